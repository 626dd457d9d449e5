"""What a program costs the host."""

import tempfile
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Sequence

from .command import BadUsage
from .simulator import Outcome, Word, run_program

# Linux starts a child's peak memory from its parent's, so Python is too large to be the parent.
GNU_TIME = Path("/usr/bin/time")
# With no cache of plans, every replay does the same work, planning included.
NO_CACHE = ["env", "MXSIM_CACHE_SIZE=0"]


@dataclass(frozen=True)
class Usage:
    cpu_seconds: float
    peak_mib: float
    outcome: Outcome


def measure_usage(command: Sequence[Word], *, with_result: bool) -> Usage:
    if not GNU_TIME.exists():
        raise BadUsage(f"{GNU_TIME} is missing: run scripts/install-packages bench")
    with tempfile.NamedTemporaryFile("r") as report:
        timed: list[Word] = [*NO_CACHE, GNU_TIME, "-f", "%U %S %M", "-o", report.name, *command]
        outcome = run_program(timed, with_result=with_result)
        replace(outcome, command=" ".join(map(str, command))).checked()
        user, system, peak_kib = map(float, report.read().split())
    return Usage(user + system, peak_kib / 1024, outcome)
