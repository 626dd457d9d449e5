"""Replays each trace of a table under every collector, collecting after every 8KiB, and compares the figures.

The table is FOLDER/EXPECTED.tsv, or $TABLE. It has a header row, then: file, objects allocated, bytes allocated, live
objects, live bytes, and a remark, which goes to mxsim replay if it starts with --. So do further arguments.
$MXSIM names the program, if it is not the one in build/.
"""

import os
import re
import tempfile
from dataclasses import dataclass
from pathlib import Path

from .. import PROJECT
from ..support.command import BadUsage, Failure
from ..support.simulator import Outcome, Simulator, set_options

FIGURES = ["objects_allocated", "bytes_allocated", "live_objects", "live_bytes"]


@dataclass(frozen=True)
class Expected:
    file: str
    figures: str
    options: list[str]


def read_table(table: Path) -> list[Expected]:
    try:
        lines = table.read_text("utf-8", "surrogateescape").split("\n")[1:]
    except OSError:
        raise BadUsage(f"cannot read {table}") from None
    rows = []
    for line in filter(None, (line.strip("\t") for line in lines)):
        file, *cells = re.split("\t+", line)
        remark = " ".join(cells[len(FIGURES) :])
        rows.append(Expected(file, " ".join(cells[: len(FIGURES)]), remark.split() if remark.startswith("--") else []))
    if not rows:
        raise BadUsage(f"{table} lists no trace")
    return rows


def problem_with(outcome: Outcome, expected: Expected, first_checksum: str | None) -> str | None:
    if outcome.status:
        return f"status {outcome.status}: {outcome.errors.rstrip()}"
    found = " ".join(str(outcome.result[f"trace.{figure}"]) for figure in FIGURES)
    if found != expected.figures:
        return f"found {found}, expected {expected.figures}"
    if not (checksum := outcome.result.get("workload.checksum")):
        return "the result has no checksum"
    if checksum != first_checksum:
        return f"checksum {checksum}, but another collector gave {first_checksum}"
    return None


def count_right(mxsim: Simulator, folder: Path, expected: Expected, collectors: list[str], options: list[str]) -> int:
    right, first_checksum = 0, None
    for collector in collectors:
        settings = set_options({"collector.name": collector, "collector.stress_bytes": "8KiB"})
        outcome = mxsim.attempt("replay", f"{folder}/{expected.file}", *settings, *expected.options, *options)
        first_checksum = first_checksum or outcome.result.get("workload.checksum")
        if problem := problem_with(outcome, expected, first_checksum):
            print(f"FAILED {expected.file} under {collector}: {problem}\n  {outcome.command}")
        else:
            right += 1
            print(f"ok     {expected.file} under {collector}: {expected.figures}")
    return right


def main(words: list[str]) -> int:
    if not words or words[0].startswith("-"):
        raise BadUsage("usage: scripts/check-traces FOLDER [--set KEY=VALUE]...")
    folder = Path(words[0])
    traces = read_table(Path(os.environ.get("TABLE") or folder / "EXPECTED.tsv"))
    mxsim = Simulator(os.environ.get("MXSIM") or str(PROJECT / "build/mxsim"))
    try:
        collectors = mxsim.names("collectors")
    except Failure:
        raise BadUsage(f"cannot run {mxsim.program}; build it with make") from None

    # Each trace is planned afresh, and once for all collectors.
    with tempfile.TemporaryDirectory() as cache:
        os.environ["XDG_CACHE_HOME"] = cache
        right = sum(count_right(mxsim, folder, expected, collectors, words[1:]) for expected in traces)
    runs = len(traces) * len(collectors)
    print(f"{right} of {runs} replays are right")
    return 0 if right == runs else 1
