"""Every collector's runs, in units of the same program with no collector."""

from statistics import geometric_mean

from ..support.collectors import Collectors
from ..support.sweeps import Run, Sweep
from .runs import check_checksums, collectors_in

HEAPS = ("2x", "3x", "5x")
SERVER = "warehouse"
TRACE = "search-index"


class Comparison:
    def __init__(self, runs: Sweep, references: Sweep, known: Collectors) -> None:
        self.runs = runs
        self.references = references
        self.collectors = collectors_in(runs, known)
        self.programs = runs.values("program")
        self.flat_out = [name for name in self.programs if name not in (SERVER, TRACE)]
        for program in self.programs:
            check_checksums(runs.all(program=program) + references.all(program=program))

    def copying_stopped(self) -> list[str]:
        """The collectors that copy with the world stopped."""
        return [
            name for name, each in self.collectors.items() if not each.traits & {"concurrent-copying", "never-collects"}
        ]

    def run(self, collector: str, program: str, heap: str) -> Run:
        return self.runs.one(collector=collector, program=program, heap=heap)

    def cost(self, run: Run, program: str) -> float:
        """The server's schedule fixes its run time, so its latency stands in."""
        field = "latency.p99_cycles" if program == SERVER else "cycles"
        return run[field] / self.references.one(setup="none", program=program)[field]

    def mean_cost(self, collector: str, heap: str) -> float | None:
        """Over the flat-out workloads. A mean of only those that finished would reward a failure, so there is none."""
        runs = {program: self.run(collector, program, heap) for program in self.flat_out}
        if not all(run.ok for run in runs.values()):
            return None
        return geometric_mean(self.cost(run, program) for program, run in runs.items())
