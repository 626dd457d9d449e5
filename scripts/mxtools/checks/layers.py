"""Holds the includes of the source folders to the table in scripts/layers.txt, which explains its own form."""

import argparse
import graphlib
import os
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

SOURCE_SUFFIXES = {".c", ".cpp", ".h"}
INCLUDE = re.compile(r'\s*#\s*include\s*(?:"(?P<quoted>[^"]+)"|<(?P<angled>[^>]+)>)')
SUBTREE = "/..."


@dataclass(frozen=True)
class Include:
    file: Path
    line: int
    header: str
    target: str  # the header's folder, or <NAME> for a library's

    @property
    def folder(self) -> str:
        return self.file.parent.as_posix()

    def __str__(self) -> str:
        return f"{self.file}:{self.line}: includes {self.header}"


class Table:
    def __init__(self, text: str) -> None:
        self.stacks: list[dict[str, int]] = []  # the depth of each entry, from the top
        for paragraph in re.split(r"\n\s*\n", text):
            layers = [line.partition("#")[0].split() for line in paragraph.splitlines()]
            self.stacks.append({entry: depth for depth, layer in enumerate(layers) for entry in layer})
        self.entries = {entry for stack in self.stacks for entry in stack}

    def entry_of(self, folder: str) -> str | None:
        """The most exact entry that covers a folder."""
        candidates = [folder, *(path.as_posix() + SUBTREE for path in (Path(folder), *Path(folder).parents))]
        return next((entry for entry in candidates if entry in self.entries), None)

    def allows(self, user: str, used: str) -> bool:
        return user == used or any(
            user in stack and used in stack and stack[user] < stack[used] for stack in self.stacks
        )


def includes_of(root: Path, file: Path) -> Iterator[Include]:
    """A header is looked for as the compiler would. One that is not in the tree is taken to be a library's."""
    for number, line in enumerate((root / file).read_text().splitlines(), 1):
        if match := INCLUDE.match(line):
            header = match["quoted"] or match["angled"]
            places = [file.parent / header, Path(header)] if match["quoted"] else [Path(header)]
            found = next((place for place in places if (root / place).is_file()), None)
            yield Include(file, number, header, os.path.normpath(found.parent) if found else f"<{header}>")


def table_problems(table: Table, folders: set[str]) -> Iterator[str]:
    for folder in sorted(folders):
        if not table.entry_of(folder):
            yield f"{folder}: the table does not place this folder; add it below all that use it"
    for entry in sorted(table.entries - {table.entry_of(folder) for folder in folders}):
        if not entry.startswith("<"):
            yield f"{entry}: the table names this folder, but it has no source; take it out"


def direction_problems(table: Table, includes: list[Include], folders: set[str]) -> Iterator[str]:
    for include in includes:
        user, used = table.entry_of(include.folder), table.entry_of(include.target)
        if user and used and not table.allows(user, used):
            yield f"{include}, but the table does not put {used} below {user}"
        elif not used and not include.target.startswith("<") and include.target not in folders:
            yield f"{include}, which is outside the folders of the table"


def cycle_problems(includes: list[Include]) -> Iterator[str]:
    """Each cycle is reported with an include for each of its steps, and then cut so that the next can be found."""
    steps: dict[str, dict[str, Include]] = {}
    for include in includes:
        if include.target != include.folder:
            steps.setdefault(include.folder, {}).setdefault(include.target, include)
    while True:
        try:
            graphlib.TopologicalSorter(steps).prepare()
            return
        except graphlib.CycleError as error:
            cycle: list[str] = error.args[1][::-1]
            examples = [f"\n    {steps[user][used]}" for user, used in zip(cycle, cycle[1:])]
            yield f"these folders form a cycle: {' > '.join(cycle)}{''.join(examples)}"
            del steps[cycle[0]][cycle[1]]


def problems(root: Path, table: Table, top_folders: list[str]) -> list[str]:
    paths = [path for top in top_folders for path in sorted((root / top).rglob("*"))]
    files = [path.relative_to(root) for path in paths if path.suffix in SOURCE_SUFFIXES]
    folders = {file.parent.as_posix() for file in files}
    includes = [include for file in files for include in includes_of(root, file)]
    return [*table_problems(table, folders), *direction_problems(table, includes, folders), *cycle_problems(includes)]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", type=Path)
    parser.add_argument("folders", nargs="+", help="the top folders to check, from the working folder")
    arguments = parser.parse_args()
    found = problems(Path(), Table(arguments.table.read_text()), arguments.folders)
    for problem in found:
        print(problem, file=sys.stderr)
    if found:
        print(f"Move what is shared to a lower folder, or change the layers in {arguments.table}.", file=sys.stderr)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
