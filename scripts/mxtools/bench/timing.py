"""What the parts of `make bench` are made of: runs that are timed, and the rows of their tables."""

from dataclasses import dataclass
from pathlib import Path
from statistics import fmean
from typing import Sequence

from ..support.command import Failure
from ..support.markdown import table_row
from ..support.results import Result
from ..support.simulator import Simulator, Word, set_options
from ..support.usage import Usage, measure_usage

CONFIG = "configs/maxwell.yaml"


class Timed:
    """A command, and what each of its runs so far has cost."""

    def __init__(self, command: Sequence[Word], *, with_result: bool = True) -> None:
        self.command = command
        self.with_result = with_result
        self.usages: list[Usage] = []

    def run(self) -> "Timed":
        self.usages.append(measure_usage(self.command, with_result=self.with_result))
        return self

    @property
    def output(self) -> str:
        return self.usages[-1].outcome.output

    @property
    def result(self) -> Result:
        return self.usages[-1].outcome.result

    @property
    def best_seconds(self) -> float:
        return min(usage.cpu_seconds for usage in self.usages)

    @property
    def mean_seconds(self) -> float:
        return fmean(usage.cpu_seconds for usage in self.usages)

    @property
    def peak_mib(self) -> float:
        return max(usage.peak_mib for usage in self.usages)

    @property
    def mips(self) -> float:
        return float(self.result["instructions"] / 1e6 / max(self.best_seconds, 0.01))

    def require(self, what: str, holds: bool) -> None:
        """A figure counts only if its run did what its label says."""
        if not holds:
            raise Failure(f"{' '.join(map(str, self.command))}: the run should have {what}")


@dataclass(frozen=True)
class Bench:
    mxsim: Simulator
    repeats: int
    live_mib: int
    yardsticks: list[Path]

    def simulation(self, *settings: str, trace: Path | None = None) -> Timed:
        start: list[Word] = ["replay", trace, "--config"] if trace else ["run"]
        return Timed([self.mxsim.program, *start, CONFIG, *set_options(settings)])

    def take_turns(self, *commands: Timed) -> None:
        """Runs that are compared take turns, so that they meet like load."""
        for _ in range(self.repeats):
            for command in commands:
                command.run()


@dataclass(frozen=True)
class Row:
    line: str
    is_met: bool | None  # None if it has no target


def verdict(is_met: bool | None) -> str:
    return {True: "met", False: "MISSED", None: ""}[is_met]


def ratio_row(
    what: str, value: float, base: float, unit: str, *, at_most: float | None = None, at_least: float | None = None
) -> Row:
    ratio = value / base
    target, is_met = "", None
    if at_most is not None:
        target, is_met = f"at most {at_most:g}", ratio <= at_most
    elif at_least is not None:
        target, is_met = f"at least {at_least:g}", ratio >= at_least
    return Row(table_row([what, f"{value:.2f} / {base:.2f} {unit}", f"{ratio:.2f}", target, verdict(is_met)]), is_met)
