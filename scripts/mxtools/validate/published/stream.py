"""STREAM's copy, against a real Niagara."""

from pathlib import Path

from ... import PROJECT
from ...support.markdown import table
from ...support.results import Result
from ...support.simulator import Simulator
from .spelling import percent, tenths, times, whole

# The arrays' size is that in workloads/stream/copy.c. STREAM counts each byte once as read and once as written.
LINES = 250_000
COUNTED_BYTES = 2 * 64 * LINES
THEIR_RATE_BY_THREADS = {1: 430, 32: 3493}

HEADS = [
    *("Stores", "Threads", "MB/s", "Theirs", "Ratio", "Cycles a line, for a thread", "Theirs"),
    *("DRAM bytes a counted byte", "Share of DRAM's peak", "Row hits"),
]


def row(kernel: str, threads: int, result: Result) -> list[str]:
    rate, theirs = COUNTED_BYTES / result["seconds"] / 1e6, THEIR_RATE_BY_THREADS[threads]
    cycles = result["cycles"] * threads / LINES
    dram = result.group("config.machine.dram")
    return [
        *(kernel, str(threads), whole(rate), whole(theirs), times(rate / theirs)),
        *(whole(cycles), whole(cycles * rate / theirs)),
        tenths(result.total("dram", "bytes_read", "bytes_written") / COUNTED_BYTES),
        percent(result.total("dram", "reads", "writes") * dram["burst"] / dram["channels"] / result["cycles"]),
        percent(result["dram.row_hit_rate"]),
    ]


def section(mxsim: Simulator, programs: Path) -> list[str]:
    machine = PROJECT / "configs/machines/niagara1.yaml"
    rows = [
        row(kernel, threads, mxsim.result("exec", programs / kernel / f"{threads}.elf", "--config", machine))
        for kernel in ("plain", "block-init")
        for threads in THEIR_RATE_BY_THREADS
    ]
    return [
        "### STREAM copy",
        "On `niagara1`. Theirs is from a Sun T2000 (rsaxvc.net, 2014), taken to have the same clock.",
        table(HEADS, rows),
    ]
