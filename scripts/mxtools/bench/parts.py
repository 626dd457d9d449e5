"""The parts of `make bench`: their runs and their targets."""

import tempfile
from pathlib import Path
from statistics import geometric_mean
from typing import Callable, Iterator

from ..support.results import Result
from ..support.sizes import MIB
from .timing import Bench, Row, Timed, ratio_row, verdict
from .traces import live_heap

QEMU = "qemu-sparc64"


def has_both_kinds(result: Result) -> bool:
    return bool(result["gc.collections.young"] and result["gc.collections.old"])


def speed(bench: Bench) -> Iterator[Row]:
    emulated = [Timed([QEMU, program], with_result=False) for program in bench.yardsticks]
    simulated = [
        Timed([bench.mxsim.program, "exec", program, "--config", "configs/yardstick.yaml"])
        for program in bench.yardsticks
    ]
    gcbench = "workload.name=gcbench", "workload.threads=8"
    checked, unchecked = bench.simulation(*gcbench), bench.simulation(*gcbench, "sim.check=false")
    for _ in range(bench.repeats):
        for qemu, mxsim in zip(emulated, simulated):
            qemu.run().require("taken long enough to time: raise BENCH_SCALE", qemu.best_seconds >= 0.05)
            mxsim.run().require("printed what QEMU does", mxsim.output == qemu.output)
        checked.run()
        unchecked.run()

    for program, qemu, mxsim in zip(bench.yardsticks, emulated, simulated):
        yield ratio_row(f"`{program.stem}`: mxsim / QEMU", mxsim.best_seconds, qemu.best_seconds, "s")
    ours, theirs = (geometric_mean(each.best_seconds for each in runs) for runs in (simulated, emulated))
    yield ratio_row("Their geometric mean", ours, theirs, "s", at_most=8)
    mips = geometric_mean(each.mips for each in simulated)
    yield ratio_row("`maxwell` on `gcbench`, checker off / the yardsticks", unchecked.mips, mips, "MIPS", at_least=0.5)
    yield ratio_row("The same, checker on", checked.mips, mips, "MIPS", at_least=0.5)
    yield ratio_row("Checker on / off", checked.best_seconds, unchecked.best_seconds, "s", at_most=1.5)


def mean_running_strands(result: Result) -> float:
    not_running = result.total("strand_cycles", "idle", "blocked", "allocation_stall")
    return float((sum(result.group("strand_cycles").values()) - not_running) / result["cycles"])


def strands(bench: Bench) -> Iterator[Row]:
    trees = "workload.scale=0.5", "heap.size=64MiB"
    eight = *trees, "workload.threads=7", "collector.threads=1"
    shared = bench.simulation(*eight, "machine.cores=2")
    alone = bench.simulation(*eight, "machine.strands_per_core=1")
    many = bench.simulation(*trees, "workload.threads=224", "collector.threads=32", "machine.cores=64")
    idle_strands = bench.simulation(*eight, "machine.strands_per_core=64")
    idle_cores = bench.simulation(*eight, "machine.cores=64", "machine.strands_per_core=64")
    bench.take_turns(shared, alone, many, idle_strands, idle_cores)

    many.require("had 224 mutators", many.result["mutators.threads"] >= 224)
    what = f"256 strands, {mean_running_strands(many.result):.0f} running on average / 8 on 2 cores"
    yield ratio_row(what, many.mips, shared.mips, "MIPS", at_least=0.4)
    yield ratio_row("The same / 8 on 8 cores", many.mips, alone.mips, "MIPS")
    yield ratio_row("8 threads, with 504 idle strands / with none", idle_strands.mips, alone.mips, "MIPS", at_least=0.9)
    yield ratio_row("With 4,088 idle, and 56 idle cores", idle_cores.mips, alone.mips, "MIPS", at_least=0.9)
    yield thousand_strands(bench)


def thousand_strands(bench: Bench) -> Row:
    gcbench = "workload.name=gcbench", "workload.scale=0.25"
    expected = bench.simulation(*gcbench, "collector.name=none").run().result["workload.checksum"]
    machine = "machine.cores=256", "workload.threads=992", "collector.threads=32"
    large = bench.simulation(*gcbench, *machine, "heap.size=256MiB", "collector.stress_bytes=2MiB").run()
    result = large.result
    large.require(
        "been checked, with 992 mutators, through both kinds of collection",
        result["config.sim.check"] and result["mutators.threads"] >= 992 and has_both_kinds(result),
    )
    collections = f"{result['gc.collections.young']} young and {result['gc.collections.old']} old collections"
    is_met = result["workload.checksum"] == expected
    return Row(
        f"| 1,024 strands, checker on, {collections} | checksum {result['workload.checksum']} | |"
        f" that of `none` on 4 threads | {verdict(is_met)} |",
        is_met,
    )


def work(bench: Bench) -> Iterator[Row]:
    """The long run is made once and cannot pick its quietest moment, so it is compared with the short runs' mean."""
    short = bench.simulation("workload.name=warehouse").run()
    long = bench.simulation("workload.name=warehouse", "workload.scale=10").run()
    short.run()
    yield ratio_row("`warehouse` at scale 10 / 1: time", long.best_seconds, short.mean_seconds, "s", at_most=11)
    yield ratio_row("Instructions", long.result["instructions"] / 1e6, short.result["instructions"] / 1e6, "M")
    yield ratio_row("Host memory", long.peak_mib, short.peak_mib, "MiB")


def touched_row(what: str, run: Timed) -> Row:
    return ratio_row(what, run.peak_mib, run.result["host.memory_touched_bytes"] / MIB, "MiB", at_most=2)


def memory(bench: Bench) -> Iterator[Row]:
    huge = bench.simulation("workload.name=gcbench", "heap.size=512GiB", "collector.stress_bytes=8MiB").run()
    huge.require("made both kinds of collection", has_both_kinds(huge.result))
    yield ratio_row("`heap.size: 512GiB`: host memory / 1 GiB", huge.peak_mib, 1024, "MiB", at_most=1)

    with tempfile.TemporaryDirectory() as folder:
        trace = Path(folder, "live.mxt")
        bench.mxsim.convert_trace(live_heap(bench.live_mib), trace)
        heap = f"heap.size={2 * bench.live_mib + 64}MiB", "heap.new_size=16MiB"
        live = bench.simulation(*heap, "collector.tenure_age=0", trace=trace).run()
    live.require("ended with all of it live", live.result["trace.live_bytes"] == bench.live_mib * MIB)
    objects = live.result["trace.live_objects"]
    yield touched_row(f"{bench.live_mib} MiB live, in {objects} objects: host / touched memory", live)

    ballast = "workload.scale=0.01", "workload.ballast=64MiB", "heap.size=256MiB", "collector.pretenuring=true"
    yield touched_row("64 MiB live, all in 32-byte nodes", bench.simulation(*ballast).run())


PARTS: dict[str, Callable[[Bench], Iterator[Row]]] = {part.__name__: part for part in (speed, strands, work, memory)}
