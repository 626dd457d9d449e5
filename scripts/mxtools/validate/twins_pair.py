"""A program in Java and in C: running the one's recording and the other's source on equal terms."""

import re
from dataclasses import dataclass
from pathlib import Path

from ..support.command import BadUsage, Failure
from ..support.results import Keys, Result, flatten
from ..support.simulator import Simulator, set_options

NONE = {"collector.name": "none"}

# The most that any of the C programs starts, with the first.
THREADS = 5
# The JVM allocates a little of its own, to start threads and to print the answer.
ALLOCATION_TOLERANCE = 0.005
ALLOCATION_ALLOWANCE_BYTES = 4096


@dataclass(frozen=True)
class Pair:
    mxsim: Simulator
    name: str
    source: Path
    recording: Path

    def replay(self, keys: Keys) -> Result:
        return self.mxsim.result("replay", self.recording, "--config", "maxwell", *set_options(keys))

    def run(self, keys: Keys, baseline: Result) -> Result:
        """Runs the C program, and fails unless it did what the Java one did.

        `baseline` is a replay under `none`. Ballast takes the place of its starting heap: the JVM's own objects.
        """
        workload = {"source": self.source, "threads": THREADS, "ballast": starting_bytes(baseline)}
        result = self.mxsim.result("run", "maxwell", *set_options(keys | flatten({"workload": workload})))
        answer = self.recording.with_suffix(".out").read_text().split()[-1]
        if result["workload.checksum"] != answer:
            raise Failure(f"{self.source} answers {result['workload.checksum']}, and {self.name}.java {answer}")
        if keys["collector.name"] == "none":
            in_c, in_java = result["allocation.bytes"], baseline["allocation.bytes"]
            if abs(in_java - in_c) > ALLOCATION_TOLERANCE * in_c + ALLOCATION_ALLOWANCE_BYTES:
                raise Failure(f"{self.source} allocates {in_c} bytes, and {self.name}.java {in_java}")
        return result


def starting_bytes(baseline: Result) -> int:
    return int(baseline["trace.bytes_allocated"] - baseline["allocation.bytes"])


def find_pairs(mxsim: Simulator, sources: Path, recordings: Path) -> list[Pair]:
    """Each SomeName.java in `sources` has a some_name.c. `recordings` has SomeName.mxt and its answer, SomeName.out."""
    pairs = []
    for java in sorted(sources.glob("*.java")):
        source = java.with_name(re.sub(r"(?<=.)(?=[A-Z])", "_", java.stem).lower() + ".c")
        pairs.append(Pair(mxsim, java.stem, source, recordings / f"{java.stem}.mxt"))
    if not pairs:
        raise BadUsage(f"{sources} has no Java program")
    return pairs
