"""Checks the suite's recordings against their size rules, and their replays against the JVM's walk and each other."""

import argparse
import json
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Sequence

from ..support.command import fail_if_any, run_command
from ..support.markdown import table
from ..support.results import read_result
from ..support.simulator import Simulator
from ..support.sizes import MIB
from ..support.sweeps import run_sweep

HEAP_SIZE = "4x"
SHOWN_COLLECTORS = ["maxwell", "stw-generational", "g1", "zgc"]

SMALL_TURNOVER = 20
LARGE_LIVE_BYTES, LARGE_LIVE_PROGRAMS = 64 * MIB, 2
LARGE_ALLOCATED_BYTES = 1024 * MIB
REPLAYER_SHARE = 0.02

Row = dict[str, str]


@dataclass(frozen=True)
class Recording:
    name: str
    origin: dict[str, str]
    replays: dict[str, Row]

    @property
    def allocated_bytes(self) -> int:
        return int(self.replays["none"]["allocation.bytes"])

    @property
    def live_bytes(self) -> int:
        """As for heap.size. `none` has room for everything instead of a multiple, so its result lacks the figure."""
        return next(int(row["heap.live_bytes"]) for collector, row in self.replays.items() if collector != "none")


def read_origin(stats: Path) -> dict[str, str]:
    lines = read_result(stats)["trace.origin"].splitlines()
    return {name: value for name, _, value in (line.partition(": ") for line in lines)}


def sweep(mxsim: Simulator, folder: Path, traces: dict[str, Path], collectors: Sequence[str]) -> list[Row]:
    """Replays each trace under each collector, unless the folder has the result. A failed replay is a failure."""
    cases = {
        "program": {name: {"trace": str(trace.resolve())} for name, trace in traces.items()},
        "collector": {
            name: {"collector.name": name} | ({} if name == "none" else {"heap.size": HEAP_SIZE}) for name in collectors
        },
    }
    file = folder.with_suffix(".yaml")
    file.write_text(json.dumps({"extends": "maxwell", "cases": cases}, indent=2, ensure_ascii=False))
    return [run.cells for run in run_sweep(mxsim, file, folder, sys.stderr).runs]


def faults(recording: Recording) -> list[str]:
    origin = recording.origin
    found = [f"{key} is {origin[key]}" for key in ("slots_differing", "objects_missing") if origin[key] != "0"]
    checksum = recording.replays["none"]["workload.checksum"]
    walk = origin["walk_live_objects"], origin["walk_live_bytes"]
    for collector, row in recording.replays.items():
        if row["workload.checksum"] != checksum:
            found.append(f"the checksum is {row['workload.checksum']} under {collector}, and {checksum} under none")
        if (live := (row["trace.live_objects"], row["trace.live_bytes"])) != walk:
            found.append(f"the live objects and bytes are {live} under {collector}, and {walk} in the JVM's walk")
        if (share := int(row["strand_cycles.replay"]) / int(row["strand_cycles.mutator"])) >= REPLAYER_SHARE:
            found.append(f"the replayer takes {share:.1%} of the mutator's cycles under {collector}")
    return [f"{recording.name}: {fault}" for fault in found]


def small_rule_misses(recordings: Sequence[Recording]) -> list[str]:
    return [
        f"{each.name} allocates {each.allocated_bytes / each.live_bytes:.2f} times its live size, not {SMALL_TURNOVER}"
        for each in recordings
        if each.allocated_bytes < SMALL_TURNOVER * each.live_bytes
    ]


def large_rule_misses(recordings: Sequence[Recording]) -> list[str]:
    misses = []
    if sum(each.live_bytes >= LARGE_LIVE_BYTES for each in recordings) < LARGE_LIVE_PROGRAMS:
        misses.append(f"fewer than {LARGE_LIVE_PROGRAMS} programs have {LARGE_LIVE_BYTES // MIB} MiB live")
    if all(each.allocated_bytes < LARGE_ALLOCATED_BYTES for each in recordings):
        misses.append(f"no program allocates {LARGE_ALLOCATED_BYTES // MIB} MiB")
    return misses


def describe(recording: Recording, collectors: Sequence[str]) -> list[str]:
    none = recording.replays["none"]
    return [
        f"`{recording.name}`",
        *(f"{int(none[field]) / 1e6:,.0f}" for field in ("trace.events", "trace.bytecodes")),
        *(f"{size / MIB:,.1f}" for size in (recording.allocated_bytes, recording.live_bytes)),
        f"{float(none['trace.mean_busy_threads']):.1f}",
        *(f"{int(recording.replays[name]['cycles']) / int(none['cycles']):.2f}" for name in collectors),
    ]


def main(words: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="test-suite", description=__doc__)
    parser.add_argument("mxsim")
    parser.add_argument("folder", type=Path, help="of each NAME-SIZE.mxt, and its NAME-SIZE.stats.json")
    parser.add_argument("size", choices=["small", "large"])
    parser.add_argument("programs", nargs="+")
    parser.add_argument("--partial", action="store_true", help="these are not all the programs of that size")
    parser.add_argument("--collectors", nargs="+", help="besides none; by default, all")
    parser.add_argument("-j", dest="jobs", type=int, default=1, help="replays at a time")
    arguments = parser.parse_args(words)

    mxsim = Simulator(arguments.mxsim, arguments.jobs)
    collectors = [name for name in arguments.collectors or mxsim.names("collectors") if name != "none"]
    if not collectors:
        parser.error("name a collector besides none")
    traces = {name: arguments.folder / f"{name}-{arguments.size}.mxt" for name in arguments.programs}
    results = arguments.folder / f"replays-{arguments.size}"
    rows = sweep(mxsim, results, traces, ["none", *collectors])
    recordings = [
        Recording(
            name,
            read_origin(trace.with_suffix(".stats.json")),
            {row["case.collector"]: row for row in rows if row["case.program"] == name},
        )
        for name, trace in traces.items()
    ]

    shown = [name for name in SHOWN_COLLECTORS if name in collectors]
    heads = ["Program", "Events, M", "Bytecodes, M", "Allocated, MiB", "Live, MiB", "Busy threads"]
    print(table(heads + [f"`{name}`" for name in shown], [describe(each, shown) for each in recordings]))

    misses = [fault for each in recordings for fault in faults(each)]
    if arguments.size == "small":
        misses += small_rule_misses(recordings)
    elif arguments.partial:
        print("\nThe sizes were not checked, since the rules for large are about all its programs together.")
    else:
        misses += large_rule_misses(recordings)
    fail_if_any(misses)
    print(f"\n{len(rows)} replays are right.")


if __name__ == "__main__":
    run_command("validate", main)
