"""Fits what a replay is billed for a bytecode to programs in Java and C, and holds the defaults against the fit."""

import statistics
from dataclasses import dataclass
from pathlib import Path
from typing import Sequence

from ..support.command import in_parallel
from ..support.markdown import table
from ..support.simulator import Simulator
from .part import Findings
from .twins_pair import NONE, Pair, find_pairs

# A default may be this far from the fit, since another JDK or GCC gives slightly different code.
TOLERANCE = 0.05


@dataclass(frozen=True)
class Gap:
    """What a replay that is billed nothing lacks of the C run's cycles, or of its instructions."""

    bytecodes: int
    in_c: int
    unbilled: int

    @property
    def own_rate(self) -> float:
        return (self.in_c - self.unbilled) / self.bytecodes


@dataclass(frozen=True)
class Program:
    name: str
    cycles: Gap
    instructions: Gap
    default_cycles: int
    default_rate: float
    default_share: float

    @property
    def own_share(self) -> float:
        return self.instructions.own_rate / self.cycles.own_rate

    @property
    def error(self) -> float:
        return self.default_cycles / self.cycles.in_c - 1


def measure(pair: Pair) -> Program:
    unbilled = pair.replay(NONE | {"replay.bytecode_cycles": 0})
    billed = pair.replay(NONE)
    in_c = pair.run(NONE, unbilled)
    cycles, instructions = (
        Gap(billed["trace.weighted_bytecodes"], in_c[key], unbilled[key]) for key in ("cycles", "instructions")
    )
    defaults = billed["config.replay.bytecode_cycles"], billed["config.replay.issue_share"] / 100
    return Program(pair.name, cycles, instructions, billed["cycles"], *defaults)


def fit(gaps: Sequence[Gap]) -> float:
    """The rate at which the programs' relative errors sum to zero, so that each counts alike whatever its length."""
    weights = [gap.bytecodes / gap.in_c for gap in gaps]
    return sum(weight * gap.own_rate for weight, gap in zip(weights, gaps)) / sum(weights)


def validate(mxsim: Simulator, paths: list[Path]) -> Findings:
    programs = in_parallel(measure, find_pairs(mxsim, *paths), mxsim.jobs)
    rate = fit([each.cycles for each in programs])
    share = fit([each.instructions for each in programs]) / rate

    by_program = table(
        ["Program", "Weight", "C's cycles", "Replay's, unbilled", "Cycles a weight", "Issue share", "Error"],
        [
            [
                f"`{each.name}`",
                *(f"{count:,}" for count in (each.cycles.bytecodes, each.cycles.in_c, each.cycles.unbilled)),
                f"{each.cycles.own_rate:.2f}",
                f"{each.own_share:.0%}",
                f"{each.error:+.1%}",
            ]
            for each in programs
        ],
    )
    keys = [
        ("replay.bytecode_cycles", ".2f", programs[0].default_rate, rate, [each.cycles.own_rate for each in programs]),
        ("replay.issue_share", ".0%", programs[0].default_share, share, [each.own_share for each in programs]),
    ]
    by_key = table(
        ["Key", "Default", "Fit", "Least", "Median", "Most"],
        [
            [f"`{key}`", *(format(x, style) for x in (default, fitted, min(own), statistics.median(own), max(own)))]
            for key, style, default, fitted, own in keys
        ],
    )
    misses = [
        f"{key} defaults to {default:{style}}, but the fit is {fitted:{style}}; set it in sim/config/keys/table.c"
        for key, style, default, fitted, _ in keys
        if abs(default - fitted) > TOLERANCE * fitted
    ]
    return Findings([by_program, by_key], misses)
