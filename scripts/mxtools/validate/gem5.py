"""Runs the yardsticks, and holds their counts against gem5's."""

import csv
from pathlib import Path

from ..support.markdown import table
from ..support.simulator import Simulator
from .part import Findings

BOUND = 0.07
COUNTS = {
    "instructions": "Instructions",
    "caches.l1d.accesses": "L1D accesses",
    "caches.l1d.misses": "L1D misses",
    "caches.l2.misses": "L2 misses",
}


def validate(mxsim: Simulator, paths: list[Path]) -> Findings:
    programs, references = paths
    rows, misses = [], []
    lines = [line for line in references.read_text().splitlines() if not line.startswith("#")]
    for reference in csv.DictReader(lines, delimiter="\t"):
        name = reference["name"]
        outcome = mxsim.attempt("exec", programs / f"{name}.elf", "--config", "configs/yardstick.yaml").checked()
        output = outcome.output.strip()
        if output != reference["output"]:
            misses.append(f"{name} prints {output}, but {reference['output']} under gem5")
        for field, title in COUNTS.items():
            ours = outcome.result[field]
            theirs = int(reference[field])
            difference = ours / theirs - 1
            rows.append([f"`{name}`", title, f"{ours:,}", f"{theirs:,}", f"{difference:+.2%}"])
            if abs(difference) > BOUND:
                misses.append(f"{field} of {name} is {difference:+.2%} from gem5's, and the bound is {BOUND:.0%}")
    return Findings([table(["Program", "Count", "mxsim", "gem5", "Difference"], rows)], misses)
