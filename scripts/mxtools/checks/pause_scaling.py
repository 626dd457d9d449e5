"""Runs configs/pause-scaling.yaml with two sizes of ballast, and prints the pauses of each.

It fails if the longest pause more than doubles, or if a run's measured region holds too few old-space cycles to tell.
"""

from .. import PROJECT
from ..support.command import BadUsage, Failure
from ..support.simulator import Simulator, set_options
from ..support.stats import ratio

ROW = "{:<8} {:>10} {:>17} {:>10} {:>14} {:>12}"
COLUMNS = {
    "old cycles": "gc.collections.old",
    "their mean length": "gc.mean_collection_cycles.old",
    "p99 pause": "pauses.p99_cycles",
    "longest pause": "gc.max_pause_cycles",
    "p99 latency": "latency.p99_cycles",
}


def longest_pause(mxsim: Simulator, ballast: str, settings: list[str]) -> int:
    options = set_options([*settings, f"workload.ballast={ballast}"])
    result = mxsim.result("run", PROJECT / "configs/pause-scaling.yaml", *options)
    # The first to end in the region may have begun before it.
    if (cycles := result["gc.collections.old"]) < 2:
        raise Failure(
            f"only {cycles} old-space cycles ended with {ballast}; raise workload.scale or lower collector.stress_bytes"
        )
    print(ROW.format(ballast, *(int(result[field]) for field in COLUMNS.values())))
    return int(result["gc.max_pause_cycles"])


def main(words: list[str]) -> None:
    if len(words) < 3:
        raise BadUsage("usage: scripts/pause-scaling MXSIM SMALL_BALLAST LARGE_BALLAST [KEY=VALUE]...")
    print(ROW.format("ballast", *COLUMNS))
    small, large = (longest_pause(Simulator(words[0]), ballast, words[3:]) for ballast in words[1:3])
    print(f"longest pause: {ratio(large, small):.2f} times")
    if large > 2 * small:
        raise Failure("the longest pause more than doubled")
