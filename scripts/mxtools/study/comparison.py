"""All collectors on all programs: where Maxwell wins, and where it loses."""

from pathlib import Path
from statistics import geometric_mean

from ..support.collectors import Collectors
from ..support.command import Failure
from ..support.sizes import MIB
from ..support.sweeps import Run, Sweep
from .comparison_data import HEAPS, SERVER, TRACE, Comparison
from .comparison_pictures import draw_every_run, draw_main
from .figures import digits, duration, span
from .page import Page, table
from .runs import check_checksums

P99 = "latency.p99_cycles"
LONGEST = "pauses.max_cycles"
OLD = "gc.collections.old"
READ_BARRIERS = ("pauseless", "zgc", "accelerator")


def whole_mean(data: Comparison, collector: str, heap: str) -> float:
    mean = data.mean_cost(collector, heap)
    if mean is None:
        raise Failure(f"the page needs {collector} to finish every workload at {heap}")
    return mean


def main_table(data: Comparison) -> str:
    def cell(run: Run, field: str) -> str:
        return duration(run[field]) if run.ok else "no memory"

    def row(name: str) -> list[str]:
        means = [data.mean_cost(name, heap) for heap in HEAPS]
        trace = data.run(name, TRACE, "3x")
        return [
            f"`{name}`",
            *(f"{mean:.2f}" if mean else "no memory" for mean in means),
            *(cell(data.run(name, SERVER, heap), P99) for heap in HEAPS),
            f"{data.cost(trace, TRACE):.2f}",
            cell(trace, LONGEST),
        ]

    heads = [
        "Collector",
        "Time, 2x",
        "3x",
        "5x",
        "Server's p99, 2x",
        "3x",
        "5x",
        "Trace's time, 3x",
        "Its longest pause",
    ]
    return table(heads, map(row, data.collectors))


def write_throughput(page: Page, data: Comparison) -> None:
    means = {name: whole_mean(data, name, "5x") for name in data.collectors}
    page.set(time_maxwell=digits(means["maxwell"]), time_zgc=digits(means["zgc"]), time_g1=digits(means["g1"]))
    page.set(time_generational=digits(means["stw-generational"]), time_region=digits(means["region"]))
    page.claim("only `steele` is slower", [name for name in means if means[name] > means["maxwell"]] == ["steele"])

    ours = [data.run("maxwell", program, "5x") for program in data.flat_out]
    theirs = [data.run("stw-generational", program, "5x") for program in data.flat_out]

    def over_generational(field: str) -> float:
        return geometric_mean(one[field] / other[field] for one, other in zip(ours, theirs))

    def total(field: str) -> float:
        return sum(run[field] for run in ours)

    page.set(
        tenured=span(100 * run["gc.tenured_bytes"] / run["allocation.bytes"] for run in ours),
        young_over_old=digits(total("strand_cycles.young_collection") / total("strand_cycles.old_collection")),
        mutator_ratio=digits(over_generational("strand_cycles.mutator")),
        dram_ratio=digits(over_generational("dram.reads")),
        stalled=span(100 * run["strand_cycles.allocation_stall"] / run["mutators.cycles"] for run in ours),
        longest_stall=duration(max(run["pauses.by_kind.allocation_stall.max_cycles"] for run in ours)),
    )
    page.claim(
        "The cost is in new space", total("strand_cycles.young_collection") > 3 * total("strand_cycles.old_collection")
    )
    page.claim("generations do not pay", means["stw-generational"] > means["region"])
    page.claim("Maxwell buys short pauses with much throughput", means["maxwell"] > 1.2 * means["g1"])
    page.claim("slows the mutators' own code", over_generational("strand_cycles.mutator") > 1.2)

    larger = geometric_mean(
        data.cost(data.references.one(setup="maxwell", program=program), program) for program in data.flat_out
    )
    page.set(time_larger=digits(larger))
    page.claim("helps, but does not close the gap", means["zgc"] < larger < means["maxwell"])


def write_latency(page: Page, data: Comparison) -> None:
    def p99(name: str, heap: str = "5x") -> float:
        return data.run(name, SERVER, heap)[P99]

    page.set(
        p99_maxwell=duration(p99("maxwell")),
        p99_tight=duration(p99("maxwell", "2x")),
        p99_g1=duration(p99("g1")),
        p99_zgc=duration(p99("zgc")),
        p99_generational=duration(p99("stw-generational")),
        p99_none=duration(data.references.one(setup="none", program=SERVER)[P99]),
    )
    ours = [run for run in data.runs.all(collector="maxwell") if run.ok]
    page.claim("never stops the world", all(run["gc.stop_the_world"] == 0 for run in ours))
    page.claim(
        "beats every collector that copies with the world stopped",
        all(p99("maxwell", heap) < p99(name, heap) for name in data.copying_stopped() for heap in HEAPS),
    )
    page.claim(
        "`pauseless`, `zgc` and `accelerator` beat it on both counts at every heap size",
        all(
            p99(name, heap) < p99("maxwell", heap)
            and whole_mean(data, name, heap) < (data.mean_cost("maxwell", heap) or float("inf"))
            for name in READ_BARRIERS
            for heap in HEAPS
        ),
    )
    page.claim("It needs room", p99("maxwell", "2x") > 2 * p99("maxwell"))


def write_method(page: Page, data: Comparison, threads: Sweep) -> None:
    finished = [run for run in data.runs.runs if run.ok]
    failed = [run.cells for run in data.runs.runs if not run.ok]
    few = [run for run in finished if run[OLD] < 3]
    page.set(
        failures="; ".join(
            f"`{cells['collector.name']}` on `{cells['case.program']}` at {cells['heap.size']}"
            + (" (refused)" if cells["status"] == "refused" else "")
            for cells in failed
        ),
        live=span((run["heap.live_bytes"] / MIB for run in finished), ".1f"),
        finished=len(finished),
        few=len(few),
        few_at_5x=sum(run.cells["heap.size"] == "5x" for run in few),
        without_old=sum(run[OLD] == 0 for run in finished),
    )
    page.claim("These ran out of memory", bool(failed))
    page.claim("exceeds the L2", all(run["heap.live_bytes"] > 2 * 256 * 1024 for run in finished))

    check_checksums(threads.runs + data.runs.all(program="splay"))
    counts = threads.values("threads")
    costs = {
        name: [data.cost(run, "splay") for run in threads.all(collector=name)] for name in threads.values("collector")
    }
    rows = (
        [f"{count} threads", *(f"{cost[step]:.2f}" for cost in costs.values())] for step, count in enumerate(counts)
    )
    page.set(threads_table=table(["`splay` time, 3x", *(f"`{name}`" for name in costs)], rows))
    page.claim(
        "Maxwell at its best count is behind `region` and `zgc` at their worst",
        min(costs["maxwell"]) > max(costs["region"] + costs["zgc"]),
    )


def write(page: Page, sweeps: dict[str, Sweep], known: Collectors, pictures: Path) -> None:
    data = Comparison(sweeps["collectors"], sweeps["references"], known)
    draw_main(data, pictures / "collectors.png")
    draw_every_run(data, pictures / "every-run.png")
    page.set(main_table=main_table(data))
    write_throughput(page, data)
    write_latency(page, data)
    write_method(page, data, sweeps["collector-threads"])
