"""Filling the study's templates, whose words are held against the data."""

from string import Template
from typing import Iterable, Sequence

from ..support import markdown
from ..support.command import Failure


class Page:
    """The figures that the templates name as $name, and the claims that their words make."""

    def __init__(self) -> None:
        self.figures: dict[str, str] = {}
        self.claims: list[tuple[str, bool]] = []

    def set(self, **figures: object) -> None:
        for name, figure in figures.items():
            if name in self.figures:
                raise Failure(f"the figure {name} is set twice")
            self.figures[name] = str(figure)

    def claim(self, words: str, holds: bool) -> None:
        """`words` are quoted from a template, so that neither they nor their test can be changed alone."""
        self.claims.append((words, holds))

    def fill(self, template: str) -> str:
        try:
            return Template(template).substitute(self.figures)
        except KeyError as name:
            raise Failure(f"a template names the figure {name}, which is not set") from None

    def check_claims(self, templates: Iterable[str]) -> None:
        text = " ".join(" ".join(templates).split())
        faults = [f'no longer true: "{words}"' for words, holds in self.claims if not holds]
        faults += [f'in no template: "{words}"' for words, _ in self.claims if words not in text]
        if faults:
            raise Failure("the words of scripts/mxtools/study/*.md.in must follow the data:\n  " + "\n  ".join(faults))


def table(heads: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return markdown.table(heads, rows, align_right=True)
