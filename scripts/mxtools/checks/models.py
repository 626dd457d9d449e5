"""Runs Spin on each case in the models' opening comments. docs/model-checking.md has their format."""

import os
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from ..support.command import BadUsage, in_parallel, is_count

CASE = re.compile(r"^ \* (passes|fails|deadlocks) +([A-Z0-9_+=]+)(?: .*)?$", re.MULTILINE)
NO_VERDICT = "gives no verdict"


@dataclass(frozen=True)
class Case:
    model: Path
    expected: str
    flags: str


def cases_of(model: Path) -> list[Case]:
    comment = model.read_text("utf-8").partition("*/")[0] if model.is_file() else ""
    cases = [Case(model, expected, flags) for expected, flags in CASE.findall(comment)]
    if not cases:
        raise BadUsage(f"{model} is not a model whose opening comment has a case, such as ' * passes AS_BUILT'")
    return cases


def has_flag(model: Path, flag: str) -> bool:
    """A model's parts are in the folder of its name."""
    files = [model, *(file for file in model.with_suffix("").rglob("*") if file.is_file())]
    test = re.compile(rf"^#(el)?if.*\b{flag.partition('=')[0]}\b", re.MULTILINE)
    return flag == "AS_BUILT" or any(test.search(file.read_text("utf-8")) for file in files)


def search(case: Case) -> str:
    """Returns all that Spin, the compiler and the search print."""
    flags = case.flags.replace("+", " ").split()
    for flag in flags:
        if not has_flag(case.model, flag):
            return f"the model has no flag {flag}"
    # A counterexample is found in less time than optimising takes.
    optimise = "-O1" if case.expected == "passes" else "-O0"
    megabytes, depth = os.environ.get("SEARCH_MEGABYTES") or 900, os.environ.get("SEARCH_DEPTH") or 1_000_000
    commands = [
        ["spin", *(f"-D{flag}" for flag in flags), "-a", str(case.model.resolve())],
        ["gcc", optimise, "-w", "-DSAFETY", f"-DMEMLIM={megabytes}", "-o", "pan", "pan.c"],
        ["./pan", "-n", "-w20", f"-m{depth}"],
    ]
    log = ""
    with tempfile.TemporaryDirectory() as folder:
        for command in commands:
            run = subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
            log += run.stdout.decode(errors="replace")
            if run.returncode:
                break
    return log


def outcome_of(log: str) -> str:
    """Spin reports no errors for a search that it cut short, and an index out of range as a failed assertion."""

    def has(pattern: str) -> bool:
        return re.search(pattern, log, re.MULTILINE) is not None

    if has("depth too small|out of memory|MEMLIM bound|invalid array index"):
        return NO_VERDICT
    if has("^pan:1: assertion violated"):
        return "fails"
    if has("^pan:1: invalid end state"):
        return "deadlocks"
    return "passes" if has("errors: 0$") and not has("Search not completed") else NO_VERDICT


def check(case: Case) -> bool:
    log = search(case)
    outcome = outcome_of(log)
    what = f"{case.model} {case.flags} {outcome}"
    if outcome != case.expected:
        sys.stderr.write(f"FAILED  {what}, but its comment says that it {case.expected}\n{log.rstrip()}\n")
        return False
    states = " ".join(re.findall(r"(\S+) states, stored", log))
    sys.stderr.write(f"ok      {what} ({states} states)\n")
    return True


def main(words: list[str]) -> int:
    if len(words) < 2 or not is_count(words[0]):
        raise BadUsage("usage: scripts/check-models JOBS MODEL.pml...")
    cases = [case for model in words[1:] for case in cases_of(Path(model))]
    passed = sum(in_parallel(check, cases, int(words[0])))
    print(f"{passed} passed, {len(cases) - passed} failed")
    return 0 if passed == len(cases) else 1
