"""The traps that follow each flip of Azul's collector."""

from ...support.markdown import table
from ...support.sweeps import Run, Sweep
from .spelling import mebibytes, whole

HEADS = ["Program", "Live", "Flip", "Storms", "Traps a storm", "Cycles a trap"]
THEIRS = ["Theirs: SPECjbb in a 4 GB heap", "", "", "", "about 1,000", "about 1,000"]


def row(run: Run, flip: str) -> list[str]:
    flips, traps, cycles = (run[f"trap_storms.{flip}.{name}"] for name in ("flips", "traps", "cycles"))
    live = mebibytes(run["heap.live_bytes"])
    return [run.text("case.program"), live, flip, f"{flips:.0f}", whole(traps / flips), whole(cycles / traps)]


def section(sweep: Sweep) -> list[str]:
    trap_latency = sweep.runs[0].result()["config.machine.core.trap_latency"]
    return [
        "### Azul's traps",
        "`pauseless` with four mutators on `niagara2`."
        " Theirs are from Click, Tene and Wolf, VEE 2005, and their slides.\n"
        f"Entry and exit take {2 * trap_latency} cycles together, against their 4 to 10.",
        table(HEADS, [*(row(run, flip) for run in sweep.runs for flip in ("marking", "relocation")), THEIRS]),
    ]
