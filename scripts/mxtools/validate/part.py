"""A part of `make validate` is a module of this package with a function `validate`, of the type Part."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Callable

from ..support.command import Failure, fail_if_any
from ..support.markdown import Section
from ..support.simulator import Simulator


@dataclass(frozen=True)
class Findings:
    blocks: list[str]  # of Markdown: tables, headings and paragraphs
    misses: list[str] = field(default_factory=list)  # a sentence for each bound that is missed


# The paths are those of the part's line in rules.mk.
Part = Callable[[Simulator, list[Path]], Findings]


def run_part(name: str, find: Callable[[], Findings], page: Path | None) -> None:
    """Prints a part's tables. If it passes, they also replace its section of `page`."""
    section = page and Section(page, f"<!-- make validate-{name} WRITE=1 -->", f"<!-- end of validate-{name} -->")
    if section:
        section.check_marks()
    try:
        findings = find()
        text = "\n\n".join(findings.blocks)
        # In one piece, since parts run side by side.
        print(f"## validate-{name}\n\n{text}\n\n", end="")
        fail_if_any(findings.misses if text else [f"{name} printed nothing"])
    except Failure as failure:
        raise Failure(*failure.args, f"{name} failed" + (f", so {page} is unchanged" if page else "")) from None
    if section:
        section.write(f"\n{text}\n")
