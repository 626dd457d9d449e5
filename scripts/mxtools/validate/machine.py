"""Runs the microbenchmarks on the default machine and on others, and holds each figure against its formula."""

import math
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..support.markdown import table
from ..support.results import Keys
from ..support.simulator import Simulator
from .formulas import BENCHMARKS, ISOLATING, KIB, RATE, TERMS, Figure
from .part import Findings

NAME = re.compile(r"\b[A-Za-z][\w.]*")
# Far more than any benchmark needs, so that one that never sees what it waits for fails.
CYCLE_LIMIT = "sim.max_cycles=2e9"


def expand(formula: str) -> str:
    return NAME.sub(lambda name: f"({expand(TERMS[name[0]])})" if name[0] in TERMS else name[0], formula)


def evaluate(formula: str, keys: Keys) -> Any:
    text = NAME.sub(lambda name: repr(keys[name[0]]) if name[0] in keys else name[0], expand(formula))
    return eval(text, {"__builtins__": {}, "min": min, "max": max, "ceil": math.ceil, "log2": math.log2})


@dataclass
class Measurement:
    figure: Figure
    value: float
    keys: Keys

    def holds(self, **other_keys: Any) -> bool:
        return self.figure.unit.holds(self.value, evaluate(self.figure.formula, self.keys | other_keys))

    def __str__(self) -> str:
        unit = self.figure.unit
        pair = [self.value, evaluate(self.figure.formula, self.keys)]
        places = 3 if unit == RATE else 1
        text = " / ".join(f"{round(value / (1024 if unit == KIB else 1), places):,.12g}" for value in pair)
        return text if self.holds() else f"**{text}**"


def measure(mxsim: Simulator, programs: Path, config: Path | None) -> tuple[Keys, list[Measurement]]:
    """Returns the machine's own keys, and a measurement of each figure."""
    common = ["--set", CYCLE_LIMIT] + (["--config", str(config)] if config else [])
    # Any program will do: it is run only for its config.
    machine = mxsim.result("exec", programs / "traps.elf", *common).group("config.machine")
    measurements = []
    for benchmark in BENCHMARKS:
        options = list(common)
        for key, formula in (ISOLATING | benchmark.settings).items():
            options += ["--set", f"machine.{key}={evaluate(formula, machine)}"]
        outcome = mxsim.attempt("exec", programs / f"{benchmark.program}.elf", *options).checked()
        keys = outcome.result.group("config.machine")
        words = outcome.output.split()
        found = {name: int(a, 16) / int(b, 16) for name, a, b in zip(words[::3], words[1::3], words[2::3])}
        measurements += [Measurement(figure, found[figure.reported_as], keys) for figure in benchmark.figures]
    return machine, measurements


def untested_keys(defaults: Keys, measurements: list[Measurement]) -> list[str]:
    """The formulas' keys that a model could hold at their defaults, and still meet every bound."""
    used = {name for each in measurements for name in NAME.findall(expand(each.figure.formula))} & set(defaults)
    return sorted(key for key in used if all(each.holds(**{key: defaults[key]}) for each in measurements))


def validate(mxsim: Simulator, paths: list[Path]) -> Findings:
    programs, *machines = paths
    defaults, on_default = measure(mxsim, programs, None)
    configs = [Path(__file__).with_name("altered.yaml"), *machines]
    columns = [("default", on_default)]
    columns += [(config.stem, measure(mxsim, programs, config)[1]) for config in configs]

    rows = [
        [f"{row[0].figure.title}, {row[0].figure.unit.name}", f"`{row[0].figure.formula}`", *map(str, row)]
        for row in zip(*(column for _, column in columns))
    ]
    tables = [
        table(["Measured / formula", "Formula", *(name for name, _ in columns)], rows),
        table(["Term", "Formula"], [[f"`{term}`", f"`{formula}`"] for term, formula in TERMS.items()]),
    ]
    misses = [
        f"{each.figure.title} on {name} misses its formula: {each} {each.figure.unit.name}"
        for name, column in columns
        for each in column
        if not each.holds()
    ]
    misses += [
        f"no figure depends on machine.{key} enough to test it; change it further in {configs[0]}"
        for key in untested_keys(defaults, columns[1][1])
    ]
    return Findings(tables, misses)
