"""The default quantum's error against lock step, from sweeps shaped like configs/sweeps/validation/quantum.yaml.

The runs of one program, machine and quantum come in the sweep's order. So the nth of each quantum are a pair, and runs
2k - 1 and 2k differ only by one cycle of latency.
"""

import math
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from statistics import fmean

from ..support.command import Failure
from ..support.markdown import table, table_row
from ..support.simulator import Simulator
from ..support.stats import paired_margin
from ..support.sweeps import Run, Sweep, run_sweep_quietly
from .part import Findings

BOUND_PERCENT = 2
# The misses that docs/validation.md admits.
ADMITTED_PERCENT = {("maxwell", "races", "32"): 4, ("steele", "shuffle", "32"): 10}

CYCLES, PAUSE, PAUSED = "cycles", "pauses.p99_cycles", "pauses.total_cycles"
HEADS = [
    *("Collector", "Workload", "Strands", "IPC", "Error in cycles", "Noise", f"Within {BOUND_PERCENT}%"),
    *("Error in p99 pause", "Noise", "Error in time paused"),
]


@dataclass(frozen=True)
class Error:
    """In percent of the mean in lock step, with half its 95% confidence interval."""

    estimate: float
    margin: float

    def is_beyond(self, bound: float) -> bool:
        return abs(self.estimate) - self.margin > bound

    @property
    def verdict(self) -> str:
        if abs(self.estimate) + self.margin <= BOUND_PERCENT:
            return "yes"
        if self.is_beyond(BOUND_PERCENT):
            return "**no**"
        return "by estimate" if abs(self.estimate) <= BOUND_PERCENT else "unresolved"

    def misses(self, what: str, bound: int) -> list[str]:
        miss = f"{what}: cycles are {self.estimate:+.1f}% from lock step, beyond {bound}%"
        return [miss] if self.is_beyond(bound) else []

    def text(self, places: int) -> str:
        return f"{self.estimate:+.{places}f}% ± {self.margin:.{places}f}"


@dataclass(frozen=True)
class Row:
    collector: str
    workload: str
    strands: str
    default: list[Run]
    lock_step: list[Run]

    def __post_init__(self) -> None:
        if len(self.default) != len(self.lock_step) or len(self.lock_step) % 2 or not self.lock_step:
            raise Failure(f"{self} needs the same even number of runs with case.quantum default and lock-step")

    def __str__(self) -> str:
        return f"`{self.collector}` | `{self.workload}` | {self.strands}"

    def percent(self, amount: float, field: str) -> float:
        if not (mean := fmean(run[field] for run in self.lock_step)):
            raise Failure(f"{self}: {field} is 0 in lock step, so it has no relative error")
        return 100 * amount / mean

    def error(self, field: str) -> Error:
        default, lock_step = ([run[field] for run in runs] for runs in (self.default, self.lock_step))
        difference = fmean(default) - fmean(lock_step)
        return Error(self.percent(difference, field), self.percent(paired_margin(default, lock_step), field))

    def noise(self, field: str) -> float:
        """The standard deviation of one run in lock step, in percent."""
        values = [run[field] for run in self.lock_step]
        squares = sum((first - second) ** 2 for first, second in zip(values[::2], values[1::2]))
        return self.percent(math.sqrt(squares / len(values)), field)

    def cells(self) -> list[str]:
        cycles = self.error(CYCLES)
        return [
            str(self),
            f"{fmean(run['ipc'] for run in self.lock_step):.1f}",
            *(cycles.text(1), f"{self.noise(CYCLES):.1f}%", cycles.verdict),
            *(self.error(PAUSE).text(0), f"{self.noise(PAUSE):.0f}%"),
            self.error(PAUSED).text(0),
        ]

    def misses(self) -> list[str]:
        bound = ADMITTED_PERCENT.get((self.collector, self.workload, self.strands), BOUND_PERCENT)
        return self.error(CYCLES).misses(str(self), bound)


def rows_of(sweep: Sweep) -> list[Row]:
    groups: dict[tuple[str, str, str], dict[str, list[Run]]] = {}
    for run in sweep.runs:
        name = run.text("collector.name"), run.text("workload.name"), run.text("case.strands")
        groups.setdefault(name, {}).setdefault(run.text("case.quantum"), []).append(run)
    if not groups:
        raise Failure(f"{sweep.folder} has no runs")
    return [Row(*name, runs.get("default", []), runs.get("lock-step", [])) for name, runs in groups.items()]


def judge_mean(strands: str, errors: list[Error]) -> tuple[str, list[str]]:
    """Chaos averages out, so a bias that the workloads share shows here first, and gets no benefit of the doubt."""
    mean = Error(fmean(each.estimate for each in errors), math.hypot(*(each.margin for each in errors)) / len(errors))
    judged = Error(mean.estimate, 0) if abs(mean.estimate) > BOUND_PERCENT else mean
    line = f"| | Mean | {strands} | | {mean.text(1)} | | {judged.verdict} | | | |"
    return line, judged.misses(f"the mean at {strands} strands", BOUND_PERCENT)


def judge(sweep: Sweep) -> Findings:
    rows = rows_of(sweep)
    has_one_collector = len({row.collector for row in rows}) == 1
    lines, misses = [table(HEADS, [])], []
    for strands, group in groupby(rows, lambda row: row.strands):
        for row in group:
            lines.append(table_row(row.cells()))
            misses += row.misses()
        errors = [row.error(CYCLES) for row in rows if row.strands == strands]
        if has_one_collector and len(errors) > 1:
            line, missed = judge_mean(strands, errors)
            lines.append(line)
            misses += missed
    return Findings(["\n".join(lines)], misses)


def validate(mxsim: Simulator, paths: list[Path]) -> Findings:
    folder, *files = paths
    found = [judge(run_sweep_quietly(mxsim, file, folder / file.stem)) for file in files]
    return Findings(
        [block for each in found for block in each.blocks], [miss for each in found for miss in each.misses]
    )
