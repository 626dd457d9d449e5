"""Markdown tables, and the sections of a page that a command writes."""

import fcntl
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Iterable, Sequence

from .command import BadUsage


def table_row(cells: Iterable[object]) -> str:
    return f"| {' | '.join(map(str, cells))} |"


def table(heads: Sequence[str], rows: Iterable[Iterable[object]], *, align_right: bool = False) -> str:
    """With no newline at its end. `align_right` is for every column but the first."""
    rule = "|---|" + ("--:|" if align_right else "---|") * (len(heads) - 1)
    return "\n".join([table_row(heads), rule, *map(table_row, rows)])


@dataclass(frozen=True)
class Section:
    """What stands in a page between the line `start` and the line `end`."""

    page: Path
    start: str
    end: str

    def page_with(self, text: str) -> str:
        """The whole page, were `text` the section."""
        lines = self.page.read_text("utf-8").split("\n")
        if [line for line in lines if line in (self.start, self.end)] != [self.start, self.end]:
            raise BadUsage(f"{self.page} needs the line '{self.start}' and then the line '{self.end}', once each")
        return "\n".join([*lines[: lines.index(self.start) + 1], text, *lines[lines.index(self.end) :]])

    def check_marks(self) -> None:
        """For use before a long run."""
        self.page_with("")

    def write(self, text: str) -> None:
        """Other commands may write other sections meanwhile. The page is replaced, so the lock is on its folder."""
        draft = self.page.with_name(f"{self.page.name}.new")
        folder = os.open(self.page.parent, os.O_RDONLY)
        try:
            fcntl.flock(folder, fcntl.LOCK_EX)
            draft.write_text(self.page_with(text), "utf-8")
            draft.replace(self.page)
        finally:
            draft.unlink(missing_ok=True)
            os.close(folder)
