"""Sets the replay of each Java program beside the run of its twin in C."""

from dataclasses import dataclass
from pathlib import Path

from ..support.command import in_parallel
from ..support.markdown import table
from ..support.results import Result
from ..support.simulator import Simulator
from ..support.sizes import MIB
from .part import Findings
from .twins_pair import NONE, Pair, find_pairs, starting_bytes

HEAP_SIZE = "6MiB"
# The kinds of collection that each collector has.
COLLECTORS = {"maxwell": ["young", "old"], "g1": ["young", "old"], "zgc": ["old"]}
LEAST_COLLECTIONS = 3

CYCLES_BOUND = 0.30
MISSES_BOUND = 0.20
SLOWDOWN_BOUND = 0.12


@dataclass(frozen=True)
class Results:
    in_c: Result
    replayed: Result


@dataclass(frozen=True)
class Comparison:
    twin: str
    figure: str
    in_c: float
    replayed: float
    bound: float
    style: str

    @property
    def difference(self) -> float:
        return self.replayed / self.in_c - 1

    @property
    def holds(self) -> bool:
        return abs(self.difference) <= self.bound

    def row(self) -> list[str]:
        difference = f"{self.difference:+.1%}" if self.holds else f"**{self.difference:+.1%}**"
        figures = [format(value, self.style) for value in (self.in_c, self.replayed)]
        return [f"`{self.twin}`", self.figure, *figures, difference, f"{self.bound:.0%}"]


def without_collector(pair: Pair) -> Results:
    replayed = pair.replay(NONE)
    return Results(pair.run(NONE, replayed), replayed)


def with_collector(pair: Pair, collector: str, baseline: Results) -> Results:
    keys = {"collector.name": collector, "heap.size": HEAP_SIZE}
    return Results(pair.run(keys, baseline.replayed), pair.replay(keys))


def compare(twin: str, baseline: Results, collected: dict[str, Results]) -> list[Comparison]:
    def count(figure: str, field: str, bound: float) -> Comparison:
        return Comparison(twin, f"{figure} under `none`", baseline.in_c[field], baseline.replayed[field], bound, ",")

    def slowdown(collector: str) -> Comparison:
        in_c = collected[collector].in_c["cycles"] / baseline.in_c["cycles"]
        replayed = collected[collector].replayed["cycles"] / baseline.replayed["cycles"]
        return Comparison(twin, f"Slowdown under `{collector}`", in_c, replayed, SLOWDOWN_BOUND, ".2f")

    counts = [count("Cycles", "cycles", CYCLES_BOUND), count("L1D misses", "caches.l1d.misses", MISSES_BOUND)]
    return counts + [slowdown(collector) for collector in collected]


def describe(twin: str, baseline: Results, collected: dict[str, Results]) -> list[str]:
    def collections(collector: str, result: Result) -> str:
        return " + ".join(str(result[f"gc.collections.{kind}"]) for kind in COLLECTORS[collector])

    return [
        f"`{twin}`",
        f"{baseline.replayed['trace.events'] / 1e6:.1f}",
        f"{baseline.in_c['allocation.bytes'] / MIB:.1f}",
        f"{starting_bytes(baseline.replayed) / MIB:.2f}",
        *(f"{collections(name, each.in_c)} / {collections(name, each.replayed)}" for name, each in collected.items()),
    ]


def validate(mxsim: Simulator, paths: list[Path]) -> Findings:
    pairs = find_pairs(mxsim, *paths)
    baselines = dict(zip(pairs, in_parallel(without_collector, pairs, mxsim.jobs)))
    points = [(pair, collector) for pair in pairs for collector in COLLECTORS]
    outcomes = in_parallel(lambda point: with_collector(*point, baselines[point[0]]), points, mxsim.jobs)
    results = dict(zip(points, outcomes))

    comparisons = []
    descriptions = []
    for pair, baseline in baselines.items():
        collected = {collector: results[pair, collector] for collector in COLLECTORS}
        comparisons += compare(pair.name, baseline, collected)
        descriptions.append(describe(pair.name, baseline, collected))

    counted = [f"`{name}`: {' + '.join(kinds)} collections, C / replay" for name, kinds in COLLECTORS.items()]
    tables = [
        table(["Twin", "Figure", "C", "Replay", "Difference", "Bound"], [each.row() for each in comparisons]),
        table(["Twin", "Events, M", "Allocated, MiB", "Starting heap, MiB", *counted], descriptions),
    ]
    misses = [
        f"{each.twin}: {each.figure} differs by {each.difference:+.1%}, and the bound is {each.bound:.0%}"
        for each in comparisons
        if not each.holds
    ]
    misses += [
        f"{pair.source} has fewer than {LEAST_COLLECTIONS} {kind} collections under {collector}, too few to compare"
        for (pair, collector), each in results.items()
        for kind in COLLECTORS[collector]
        if each.in_c[f"gc.collections.{kind}"] < LEAST_COLLECTIONS
    ]
    return Findings(tables, misses)
