"""A program in Java and in C: running the one's recording and the other's source on equal terms."""

import argparse
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Iterable, TypeVar

from bare import Keys, flatten, simulate

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")

NONE = {"collector.name": "none"}

# The most that any of the C programs starts, with the first.
THREADS = 5
# The JVM allocates a little of its own, to start threads and to print the answer.
ALLOCATION_TOLERANCE = 0.005
ALLOCATION_ALLOWANCE_BYTES = 4096


@dataclass(frozen=True)
class Pair:
    mxsim: str
    name: str
    source: Path
    recording: Path

    def _result(self, command: list[str], keys: Keys) -> Keys:
        options = [word for key, value in keys.items() for word in ("--set", f"{key}={value}")]
        return flatten(simulate([self.mxsim, *command, *options])[1])

    def replay(self, keys: Keys) -> Keys:
        return self._result(["replay", str(self.recording), "--config", "maxwell"], keys)

    def run(self, keys: Keys, baseline: Keys) -> Keys:
        """Runs the C program, and ends the script unless it did what the Java one did.

        `baseline` is a replay under `none`. Ballast takes the place of its starting heap, which is the JVM's own objects.
        """
        workload = {"source": self.source, "threads": THREADS, "ballast": starting_bytes(baseline)}
        result = self._result(["run", "maxwell"], keys | flatten({"workload": workload}))
        answer = self.recording.with_suffix(".out").read_text().split()[-1]
        if result["workload.checksum"] != answer:
            sys.exit(f"validate: {self.source} answers {result['workload.checksum']}, and {self.name}.java {answer}")
        if keys["collector.name"] == "none":
            in_c, in_java = result["allocation.bytes"], baseline["allocation.bytes"]
            if abs(in_java - in_c) > ALLOCATION_TOLERANCE * in_c + ALLOCATION_ALLOWANCE_BYTES:
                sys.exit(f"validate: {self.source} allocates {in_c} bytes, and {self.name}.java {in_java}")
        return result


def starting_bytes(baseline: Keys) -> int:
    return int(baseline["trace.bytes_allocated"] - baseline["allocation.bytes"])


@dataclass(frozen=True)
class Pairs:
    members: list[Pair]
    jobs: int

    def map(self, function: Callable[[Item], Outcome], items: Iterable[Item]) -> list[Outcome]:
        with ThreadPoolExecutor(self.jobs) as pool:
            return list(pool.map(function, items))


def pairs_from_arguments(description: str) -> Pairs:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("mxsim")
    parser.add_argument("sources", type=Path, help="a folder in which each SomeName.java has a some_name.c")
    parser.add_argument("recordings", type=Path, help="the folder of SomeName.mxt, and of SomeName.out with its answer")
    parser.add_argument("-j", dest="jobs", type=int, default=1, help="simulations at a time")
    arguments = parser.parse_args()

    members = []
    for java in sorted(arguments.sources.glob("*.java")):
        source = java.with_name(re.sub(r"(?<=.)(?=[A-Z])", "_", java.stem).lower() + ".c")
        members.append(Pair(arguments.mxsim, java.stem, source, arguments.recordings / f"{java.stem}.mxt"))
    if not members:
        parser.error(f"{arguments.sources} has no Java program")
    return Pairs(members, arguments.jobs)
