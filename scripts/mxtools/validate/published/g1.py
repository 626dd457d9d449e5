"""The steps from a stopped region collector to G1."""

from ...support.markdown import table
from ...support.sizes import KIB
from ...support.sweeps import Run, Sweep
from .spelling import change, mebibytes, percent, whole

BASE_STEP = "stopped"
THEIR_CHANGE_BY_STEP = {BASE_STEP: "", "concurrent marking": "-64%", "generations": "-93%"}
P95, STOPPED = "world_stops.p95_cycles", "world_stops.total_cycles"

PAUSE_HEADS = [
    *("Program", "Live", "Step", "Stops", "95th percentile, cycles", "Against stopped", "Theirs"),
    *("Stopped time that is marking", "Markings outrun"),
]
SET_HEADS = [
    *("Program", "Region", "Remembered sets at their peak", "Of the heap", "Theirs"),
    "Stopped time that is refinement",
]


def pause_row(run: Run, sweep: Sweep) -> list[str]:
    program, step, result = run.text("case.program"), run.text("case.step"), run.result()
    return [
        *(program, mebibytes(result["heap.live_bytes"]), step, result["world_stops.count"], whole(result[P95])),
        "" if step == BASE_STEP else change(result[P95] / sweep.one(program=program, step=BASE_STEP)[P95]),
        THEIR_CHANGE_BY_STEP[step],
        percent(result.total("gc.phase_cycles", "mark", "initial_mark", "final_mark") / result[STOPPED]),
        result["gc.markings_outrun"],
    ]


def set_row(run: Run) -> list[str]:
    result = run.result()
    peak_bytes = result["gc.remembered_set_bytes"]
    return [
        run.text("case.program"),
        f"{result['config.collector.region_size'] // KIB} KiB",
        f"{whole(peak_bytes / KIB)} KiB",
        percent(peak_bytes / result["config.heap.size"]),
        "typically under 1%",
        percent(result["gc.phase_cycles.refine"] / result[STOPPED]),
    ]


def section(sweep: Sweep) -> list[str]:
    of_g1 = sweep.all(collector="g1")
    first = of_g1[0].result()
    return [
        "### G1's pauses and remembered sets",
        f"Four mutators and four workers on `ddr4-server`, in {first['heap.multiple']:g} times the live size, with a"
        f" pause goal of {whole(first['config.collector.pause_goal'])} cycles.\n"
        "The steps are `region-scan`, `region-satb` and `g1`. Theirs are from Zhao and Blackburn, VEE 2020.",
        table(PAUSE_HEADS, (pause_row(run, sweep) for run in sweep.runs)),
        table(SET_HEADS, map(set_row, of_g1)),
    ]
