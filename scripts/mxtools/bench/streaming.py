"""Replays two traces with the same live set, one ten times as long, and prints the ratios of their cost to the host."""

import tempfile
from pathlib import Path

from ..support.command import BadUsage, is_count
from ..support.simulator import Simulator
from ..support.stats import ratio
from ..support.usage import measure_usage
from .traces import ring


def measure(mxsim: Simulator, chains: int) -> list[float]:
    with tempfile.TemporaryDirectory() as folder:
        trace = Path(folder, "trace.mxt")
        mxsim.convert_trace(ring(chains), trace)
        usage = measure_usage([mxsim.program, "replay", trace, "--set", "heap.size=8MiB"], with_result=True)
    result = usage.outcome.result
    figures = [result["trace.events"], result["trace.live_bytes"], usage.cpu_seconds, usage.peak_mib]
    print("{:12d} {:12d} {:10.2f} {:10.1f}".format(*figures))
    return figures


def main(words: list[str]) -> None:
    if len(words) != 2 or not is_count(words[1]):
        raise BadUsage("usage: scripts/bench-streaming MXSIM CHAINS")
    mxsim, chains = Simulator(words[0]), int(words[1])
    print(f"{'events':>12} {'live bytes':>12} {'CPU s':>10} {'peak MiB':>10}")
    short, long = measure(mxsim, chains), measure(mxsim, 10 * chains)
    print("{:11.2f}x {:11.2f}x {:9.2f}x {:9.2f}x".format(*map(ratio, long, short)))
