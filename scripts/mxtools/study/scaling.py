"""Pauses and throughput as threads and live data grow, and the trend carried on to the note's heap."""

from dataclasses import dataclass
from pathlib import Path
from statistics import correlation, linear_regression
from typing import Callable

from ..support.collectors import Collectors
from ..support.sizes import MIB
from ..support.sweeps import Run, Sweep
from .figures import digits, duration, microseconds, percent, span
from .page import Page, table
from .pictures import MARKERS, label_plainly, panels, save
from .runs import check_checksums

NOTE_HEAP_MIB = 512 * 1024

Measure = Callable[[Run], float]


def threads(run: Run) -> float:
    return run["workload.threads"]


def live_mib(run: Run) -> float:
    return run["heap.live_bytes"] / MIB


def longest_pause(run: Run) -> float:
    return microseconds(run["pauses.max_cycles"])


def latency(run: Run) -> float:
    return microseconds(run["latency.p99_cycles"])


def old_cycle(run: Run) -> float:
    return microseconds(run["gc.mean_collection_cycles.old"])


def throughput(run: Run) -> float:
    return run["allocation.bytes_per_second"] / MIB


@dataclass(frozen=True)
class Series:
    """For each collector, its runs in order of size."""

    runs: dict[str, list[Run]]
    size: Measure
    size_label: str

    def growth(self, collector: str, measure: Measure) -> float:
        return measure(self.runs[collector][-1]) / measure(self.runs[collector][0])

    def last(self, collector: str, measure: Measure) -> float:
        return measure(self.runs[collector][-1])


def series_of(sweep: Sweep, size: Measure, size_label: str, **wanted: str) -> Series:
    runs = {name: sweep.all(collector=name, **wanted) for name in sweep.values("collector")}
    for same_size in zip(*runs.values()):
        check_checksums(list(same_size))
    return Series(runs, size, size_label)


def draw(plots: list[tuple[Series, Measure, str, str]], known: Collectors, file: Path) -> None:
    figure, all_axes = panels(2, len(plots) // 2, 5.2)
    for axes, (series, measure, title, unit) in zip(all_axes, plots):
        for name, runs in series.runs.items():
            colour, mark = known[name].colour, MARKERS[known[name].marker]
            axes.plot([*map(series.size, runs)], [*map(measure, runs)], marker=mark, color=colour, label=name)
        axes.set(xscale="log", xlabel=series.size_label, ylabel=unit, title=title)
        label_plainly(axes.xaxis, [float(digits(series.size(run))) for run in series.runs["maxwell"]])
        axes.xaxis.set_ticks([], minor=True)
        axes.grid(axis="y", color="#dddddd")
        if measure is throughput:
            axes.set_ylim(bottom=0)
        else:
            axes.set_yscale("log")
            label_plainly(axes.yaxis)
    all_axes[0].legend()
    save(figure, file)


def write(page: Page, sweeps: dict[str, Sweep], known: Collectors, pictures: Path) -> None:
    busy = series_of(sweeps["threads"], threads, "mutator threads", workload="splay")
    serving = series_of(sweeps["threads"], threads, "mutator threads", workload="warehouse")
    trees = series_of(sweeps["live-flat-out"], live_mib, "live MiB")
    server = series_of(sweeps["live-server"], live_mib, "live MiB")
    draw(
        [
            (busy, throughput, "splay: throughput", "MiB allocated a second"),
            (busy, longest_pause, "splay: longest pause", "µs"),
            (serving, latency, "server: p99 latency", "µs"),
            (serving, longest_pause, "server: longest pause", "µs"),
            (trees, throughput, "binary-trees: throughput", "MiB allocated a second"),
            (trees, longest_pause, "binary-trees: longest pause", "µs"),
            (server, old_cycle, "server: old cycle", "µs"),
            (server, longest_pause, "server: longest pause", "µs"),
        ],
        known,
        pictures / "scaling.png",
    )
    every_run = [run for series in (busy, serving, trees, server) for runs in series.runs.values() for run in runs]
    page.set(scaling_old=span(run["gc.collections.old"] for run in every_run))
    write_threads(page, busy, serving)
    write_live(page, trees, server)
    write_extrapolation(page, server)


def write_threads(page: Page, busy: Series, serving: Series) -> None:
    page.set(
        speedup_maxwell=digits(busy.growth("maxwell", throughput)),
        speedup_g1=digits(busy.growth("g1", throughput)),
        speedup_zgc=digits(busy.growth("zgc", throughput)),
        threads_latency_zgc=digits(serving.growth("zgc", latency)),
        threads_latency=digits(serving.growth("maxwell", latency)),
    )
    page.claim("Maxwell does not scale freely with threads", busy.growth("maxwell", throughput) < 0.75 * 8)
    stalled = serving.last("maxwell", lambda run: run["strand_cycles.allocation_stall"] / run["pauses.total_cycles"])
    page.claim("as it begins to stall", serving.growth("maxwell", latency) > 1.2 and stalled > 0.1)


def write_live(page: Page, trees: Series, server: Series) -> None:
    def collector_work(run: Run) -> float:
        return run["strand_cycles.old_collection"] / run["gc.collections.old"]

    pauses = [longest_pause(run) for run in server.runs["maxwell"]]
    stalls = trees.growth("maxwell", longest_pause)
    page.set(
        live_growth=digits(server.growth("maxwell", live_mib)),
        live_pauses=span(pauses),
        live_pauses_zgc=span(map(longest_pause, server.runs["zgc"])),
        stall_growth=digits(stalls),
        trees_growth=digits(trees.growth("maxwell", live_mib)),
        cycle_lead=digits(server.last("zgc", old_cycle) / server.last("maxwell", old_cycle)),
        work_lead=digits(server.last("zgc", collector_work) / server.last("maxwell", collector_work)),
    )
    page.claim("While it keeps up, its pauses do not follow the live data", pauses[-1] < 2 * min(pauses[:2]))
    page.claim("Nor do those of `zgc`", server.growth("zgc", longest_pause) < 2)
    page.claim("When it is outrun, they do", stalls > trees.growth("maxwell", live_mib) / 2)
    page.claim("Throughput holds", trees.growth("maxwell", throughput) > 0.9)
    page.claim(
        "The units save processor time more than elapsed time",
        server.last("zgc", collector_work) / server.last("maxwell", collector_work)
        > 2 * server.last("zgc", old_cycle) / server.last("maxwell", old_cycle),
    )


def write_extrapolation(page: Page, server: Series) -> None:
    live_at_note = NOTE_HEAP_MIB / server.last("maxwell", lambda run: run["heap.multiple"])
    rows = []
    for name, runs in server.runs.items():
        sizes = [live_mib(run) for run in runs]
        cycles = [run["gc.mean_collection_cycles.old"] for run in runs]
        slope, intercept = linear_regression(sizes, cycles)
        rows.append([f"`{name}`", duration(cycles[-1]), duration(slope), duration(slope * live_at_note + intercept)])
        page.claim("An old cycle grows in a straight line", correlation(sizes, cycles) > 0.99)
        if name == "maxwell":
            tenured = runs[-1]["gc.tenured_bytes"] / MIB / runs[-1]["cycles"]
            page.set(note_cycle=rows[-1][-1], note_tenured=percent(tenured * slope))
    largest = server.last("maxwell", live_mib)
    heads = ["Collector", f"Old cycle at {largest:.0f} MiB live", "Each further MiB", "Extrapolated"]
    page.set(
        note_table=table(heads, rows),
        note_live=digits(live_at_note / 1024, 3),
        note_reach=digits(live_at_note / largest, 1),
    )
