"""Runs every workload under maxwell with sim.jitter, once for each seed, and compares its checksum with none's.

A failure prints the command that repeats it. Of the settings, none gets only those of the machine and the workload;
workload.name picks one workload.
"""

import sys

from .. import PROJECT
from ..support.command import BadUsage, Failure, is_count
from ..support.simulator import Outcome, Simulator, set_options

CHECKSUM = "workload.checksum"


def count_disagreements(mxsim: Simulator, workload: str, seeds: int, shared: list[str], collecting: list[str]) -> int:
    def run(*settings: str) -> Outcome:
        options = set_options([*shared, f"workload.name={workload}", *settings])
        return mxsim.attempt("run", PROJECT / "configs/maxwell.yaml", *options)

    expected = run("collector.name=none").checked().result[CHECKSUM]
    failures = 0
    for seed in range(1, seeds + 1):
        outcome = run("collector.name=maxwell", "sim.jitter=true", *collecting, f"sim.seed={seed}")
        if (found := outcome.result.get(CHECKSUM, "no checksum")) != expected:
            failures += 1
            sys.stderr.write(f"seeds: expected {expected}, got {found}: {outcome.command}\n{outcome.errors}")
    print(f"{workload}: {seeds - failures} of {seeds} seeds give {expected}")
    return failures


def main(words: list[str]) -> None:
    if len(words) < 2 or not is_count(words[0]):
        raise BadUsage("usage: scripts/seeds COUNT MXSIM [KEY=VALUE]...")
    seeds, mxsim = int(words[0]), Simulator(words[1])
    workloads = mxsim.names("workloads")
    shared: list[str] = []
    collecting: list[str] = []
    for setting in words[2:]:
        if setting.startswith("workload.name="):
            workloads = [setting.partition("=")[2]]
        else:
            (shared if setting.startswith(("machine.", "workload.")) else collecting).append(setting)
    if failures := sum(count_disagreements(mxsim, workload, seeds, shared, collecting) for workload in workloads):
        raise Failure(f"{failures} runs failed")
