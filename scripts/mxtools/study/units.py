"""How many GC units, how deep a queue and which network are enough."""

from statistics import fmean
from typing import Callable

from ..support.sweeps import Run, Sweep
from .figures import digits, duration, microseconds, percent, span
from .page import Page, table
from .runs import check_checksums

Measure = Callable[[Run], float]


def old_cycle(run: Run) -> float:
    return run["gc.mean_collection_cycles.old"]


def marking(run: Run) -> float:
    """Cycles for each object, so that a marking which the run's end cuts short counts for what it did."""
    return run["gc.phase_cycles.concurrent_mark"] / (run["gcu.objects_marked"] + run["gc.objects_marked_by_software"])


def link_load(run: Run) -> float:
    """Of the busiest link while marking, which is when it carries anything."""
    return run["network.max_link_load"] * run["cycles"] / run["gc.phase_cycles.concurrent_mark"]


def latency(run: Run) -> float:
    return run["latency.p99_cycles"]


def write(page: Page, sweeps: dict[str, Sweep]) -> None:
    sweep = sweeps["units"]
    check_checksums(sweep.runs)

    def mean(design: str, measure: Measure) -> float:
        return fmean(map(measure, sweep.all(design=design)))

    def ratio(design: str, other: str, measure: Measure = marking) -> float:
        return mean(design, measure) / mean(other, measure)

    def row(design: str) -> list[str]:
        runs = sweep.all(design=design)
        has_links = all(run.cells["network.max_link_load"] and run["network.messages"] for run in runs)
        return [
            design,
            span(map(marking, runs), ".1f"),
            duration(mean(design, old_cycle)),
            digits(mean(design, lambda run: run["gcu.queue_overflows"])),
            percent(mean(design, link_load)) if has_links else "",
            span(microseconds(latency(run)) for run in runs),
        ]

    heads = ["Design", "Marking, cycles an object", "Old cycle", "Overflows", "Busiest link", "p99 latency, µs"]
    page.set(
        units_table=table(heads, map(row, sweep.values("design"))),
        units_old=span(run["gc.collections.old"] for run in sweep.runs),
    )

    page.set(
        four_over_one=digits(ratio("1 unit", "4 units")),
        sixteen_over_four=digits(ratio("4 units", "16 units")),
        sixteen_latency=digits(ratio("16 units", "4 units", latency)),
        four_over_software=digits(ratio("software marking", "4 units")),
        short_queue=percent(ratio("queue of 64", "queue of 65536") - 1),
    )
    page.claim(
        "One unit for each DRAM channel is enough",
        ratio("1 unit", "4 units") > 3 and ratio("4 units", "8 units") < 1.7,
    )
    page.claim("take the mutators' bandwidth", ratio("16 units", "4 units", latency) > 1.5)
    page.claim("With 16 channels that goes away", ratio("wide crossbar", "4 units", latency) < 1.15)
    page.claim("A queue of 64 is enough", ratio("queue of 64", "queue of 65536") < 1.3)
    page.claim("never overflows", mean("queue of 65536", lambda run: run["gcu.queue_overflows"]) == 0)
    networks = [ratio(design, "wide crossbar") for design in ("wide mesh", "wide ring", "wide narrow ring")]
    page.claim(
        "a ring one byte wide is within 10% of a crossbar",
        all(abs(value - 1) < 0.1 for value in [*networks, ratio("narrow ring", "4 units")]),
    )
    page.claim("The server hardly feels who marks", ratio("software marking", "4 units", latency) < 1.2)
