"""Running sweeps, and reading their tables."""

import csv
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from .command import Failure
from .results import Result, read_result
from .simulator import Simulator


@dataclass(frozen=True)
class Run:
    """A row of a sweep's table. Indexing it gives a figure, and fails if there is none."""

    cells: dict[str, str]
    folder: Path

    @property
    def ok(self) -> bool:
        return self.cells["status"] == "ok"

    def text(self, field: str) -> str:
        if not self.cells.get(field):
            raise Failure(f"the page needs {field}, which this run lacks: {self}")
        return self.cells[field]

    def __getitem__(self, field: str) -> float:
        return float(self.text(field))

    def result(self) -> Result:
        """With what the table leaves out: the config, and arrays."""
        return read_result(self.folder / f"{self.cells['run']}.json")

    def __str__(self) -> str:
        outcome = " ".join(filter(None, [self.cells["status"], self.cells["failure"]]))
        return f"{self.folder}/{self.cells['run']}.yaml ({outcome})"


class Sweep:
    """The runs of one sweep. They are picked by the last word of a column's name, or by one of the aliases."""

    ALIASES = {"collector": "collector.name", "heap": "heap.size", "workload": "workload.name"}

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        with open(folder / "results.csv", encoding="utf-8", newline="") as file:
            has_seeds = "seeds" in next(csv.reader(file))
        with open(folder / ("runs.csv" if has_seeds else "results.csv"), encoding="utf-8", newline="") as file:
            self.runs = [Run(cells, folder) for cells in csv.DictReader(file)]

    def column(self, word: str) -> str:
        # The varied keys come first, so they win over a result's field of the same name.
        return self.ALIASES.get(word) or next(name for name in self.runs[0].cells if name.split(".")[-1] == word)

    def values(self, word: str) -> list[str]:
        """In the sweep file's order."""
        column = self.column(word)
        return list(dict.fromkeys(run.cells[column] for run in self.runs))

    def all(self, **wanted: str) -> list[Run]:
        columns = {self.column(word): value for word, value in wanted.items()}
        runs = [run for run in self.runs if all(run.cells[name] == value for name, value in columns.items())]
        if not runs:
            raise Failure(f"{self.folder} has no run with {wanted}")
        return runs

    def one(self, **wanted: str) -> Run:
        runs = self.all(**wanted)
        if len(runs) > 1:
            raise Failure(f"{self.folder} has {len(runs)} runs with {wanted}, not one")
        return runs[0]


def run_sweep(
    mxsim: Simulator, file: Path, folder: Path, log: IO[str] | None = None, *, may_fail: bool = False
) -> Sweep:
    """Runs what `folder` lacks. mxsim prints to `log`, if given. With `may_fail`, the caller judges each run."""
    table = folder / "results.csv"
    # An earlier table must not stand in for a sweep that ends without writing one.
    table.unlink(missing_ok=True)
    command = [mxsim.program, "sweep", str(file), "--out", str(folder), "-j", str(mxsim.jobs)]
    status = subprocess.run(command, stdout=log, stderr=log, check=False).returncode
    if status not in ((0, 1) if may_fail else (0,)) or not table.exists():
        raise Failure(f"mxsim sweep {file} ended with status {status}")
    return Sweep(folder)


def run_sweep_quietly(mxsim: Simulator, file: Path, folder: Path) -> Sweep:
    """Keeps what mxsim prints in FOLDER.log, and shows the end of that only if a run fails."""
    log = Path(f"{folder}.log")
    log.parent.mkdir(parents=True, exist_ok=True)
    try:
        with open(log, "w", encoding="utf-8") as stream:
            return run_sweep(mxsim, file, folder, stream)
    except Failure as failure:
        ending = log.read_text("utf-8", "replace").splitlines()[-10:]
        raise Failure("\n  ".join([f"{failure}; {log} ends:", *ending])) from None
