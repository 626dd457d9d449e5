"""The lower-bound overhead of the collectors that are like OpenJDK's. The costs are those of docs/reports.md."""

from ...support.markdown import table
from ...support.sweeps import Sweep
from .spelling import change

PROGRAM_ACTIVITIES = ["mutator", "allocation", "runtime"]
GC_ACTIVITIES = ["young_collection", "old_collection", "trap", "handshake", "barrier", "lock", "lock_wait", "shootdown"]


def section(sweep: Sweep) -> list[str]:
    results = [run.result() for run in sweep.runs]
    least_time = min(
        result["cycles"] - (result["world_stops.total_cycles"] - result["gc.phase_cycles.stopping"])
        for result in results
    )
    least_cycles = min(result.total("strand_cycles", *PROGRAM_ACTIVITIES) for result in results)
    rows = [
        [
            f"`{result['config.collector.name']}`",
            change(result["cycles"] / least_time),
            change(result.total("strand_cycles", *PROGRAM_ACTIVITIES, *GC_ACTIVITIES) / least_cycles),
        ]
        for result in results
    ]
    return [
        "### Lower-bound overhead",
        f"The shipped recording on `ddr4-server`, in {results[0]['heap.multiple']:g} times the live size."
        " Theirs are the range over five collectors of OpenJDK 17\n"
        '(Cai et al., "Distilling the Real Cost of Production Garbage Collectors").',
        table(["Collector", "Time", "Strand cycles"], [*rows, ["Theirs", "+7% to +82%", "+6% to +92%"]]),
    ]
