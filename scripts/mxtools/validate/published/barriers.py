"""What each kind of barrier costs a mutator."""

from dataclasses import dataclass
from statistics import geometric_mean

from ...support.command import Failure
from ...support.markdown import table
from ...support.results import Result
from ...support.sweeps import Sweep
from .spelling import change, percent, tenths, whole

TIME, INSTRUCTIONS, STALLS = "strand_cycles.mutator", "instructions", "core.memory_stall_cycles"


@dataclass(frozen=True)
class Barrier:
    """It is what `collector` has and `base` lacks."""

    title: str
    collector: str
    base: str
    counters: list[str]  # under `barriers`, of its executions
    their_time: str = ""
    their_instructions: str = ""


BARRIERS = [
    Barrier("No barrier", "region", "none", []),
    Barrier("Card", "stw-generational", "region", ["card.fast"], "+1.8%", "+1.3%"),
    Barrier("Cross-region", "g1", "region-satb", ["card.fast", "card.slow"], "+9.3%", "+8.5%"),
    Barrier("Both of G1's", "g1", "region", ["card.fast", "card.slow"], "about +12%"),
    Barrier(
        "Unconditional read", "shenandoah", "region-satb", ["brooks_read.fast", "brooks_write.fast"], "+5.5%", "+8.5%"
    ),
    Barrier("Conditional read", "zgc", "region", ["load.fast"], "+9.1%", "+20.9%"),
    Barrier("Azul's instruction", "pauseless", "region", ["read_barriers"]),
]
HEADS = [
    *("Barrier", "Measured as", "Time", "Theirs", "Instructions", "Theirs", "Time over `none`"),
    *("Instructions over `none`", "Barriers in 1,000 instructions", "Instructions a barrier"),
]

# For each collector, a result for each workload.
Results = dict[str, list[Result]]


def ratio(results: Results, collector: str, base: str, field: str) -> float:
    pairs = zip(results[collector], results[base], strict=True)
    return geometric_mean(one[field] / other[field] for one, other in pairs)


def row(results: Results, barrier: Barrier) -> list[str]:
    name, base = barrier.collector, barrier.base
    count = sum(result.total("barriers", *barrier.counters) for result in results[name])
    after, before = (sum(result[INSTRUCTIONS] for result in results[each]) for each in (name, base))
    return [
        *(barrier.title, f"`{name}` over `{base}`"),
        *(change(ratio(results, name, base, TIME)), barrier.their_time),
        *(change(ratio(results, name, base, INSTRUCTIONS)), barrier.their_instructions),
        *(change(ratio(results, name, "none", field)) for field in (TIME, INSTRUCTIONS)),
        *((whole(1000 * count / before), tenths((after - before) / count)) if count else ("", "")),
    ]


def section(sweep: Sweep) -> list[str]:
    if any(run["gc.collections.young"] + run["gc.collections.old"] + run["pauses.count"] for run in sweep.runs):
        raise Failure("a collection disturbed the barriers' runs")
    results = {name: [run.result() for run in sweep.all(collector=name)] for name in sweep.values("collector")}
    workloads = ", ".join(f"`{name}`" for name in sweep.values("workload"))

    def more(collector: str, base: str, field: str) -> str:
        return percent(ratio(results, collector, base, field) - 1)

    return [
        "### Barriers",
        "One thread on `rocket`, with no collection. Time is `strand_cycles.mutator`."
        " Changes are geometric means over\n"
        f"{workloads} at scale {results['none'][0]['config.workload.scale']:g}.\n"
        "Theirs are time on an in-order Atom and instructions on an i7 (Yang et al., ISMM 2012),"
        " and for G1 total time\n"
        "(Zhao and Blackburn, VEE 2020).",
        table(HEADS, (row(results, barrier) for barrier in BARRIERS)),
        f"Under `shenandoah`, objects take {more('shenandoah', 'region-satb', 'allocation.bytes')} more bytes"
        f" and memory stalls are {more('shenandoah', 'region-satb', STALLS)} longer.\n"
        f"The card table makes memory stalls {more('stw-generational', 'region', STALLS)} longer.",
    ]
