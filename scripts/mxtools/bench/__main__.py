"""Prints each part as a table of ratios beside their targets. The status is 1 if a target is missed or a run fails."""

import argparse
import platform
import re
import shutil
from pathlib import Path

from ..support.command import BadUsage, is_count, run_command
from ..support.markdown import Section, table
from ..support.simulator import Simulator
from .parts import PARTS, QEMU
from .timing import Bench, Row


def processor() -> str:
    model = re.search(r"^model name.*: (.*)", Path("/proc/cpuinfo").read_text("utf-8"), re.MULTILINE)
    return model[1] if model else platform.machine()


def count_from(variable: str, text: str) -> int:
    if not is_count(text):
        raise BadUsage(f"{variable} must be a whole number, 1 or more")
    return int(text)


def run_part(name: str, bench: Bench, section: Section | None) -> list[Row]:
    head = table([f"`make bench-{name}`, on {processor()}", "Measured", "Ratio", "Target", ""], [])
    head = head.replace("|  |", "| |")
    print(head)
    rows = []
    for row in PARTS[name](bench):
        print(row.line)
        rows.append(row)
    print()
    if section:
        section.write("\n".join([head, *(row.line for row in rows)]))
    return rows


def main(words: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="bench", description=__doc__)
    parser.add_argument("mxsim")
    parser.add_argument("parts", nargs="+", choices=PARTS)
    parser.add_argument("--repeats", required=True)
    parser.add_argument("--live-mib", required=True)
    parser.add_argument("--yardsticks", type=Path, nargs="+", required=True)
    parser.add_argument("--write", type=Path, metavar="PAGE", help="rewrite each part's section of this page")
    arguments = parser.parse_args(words)

    repeats, live_mib = count_from("BENCH_REPEATS", arguments.repeats), count_from("BENCH_LIVE_MIB", arguments.live_mib)
    bench = Bench(Simulator(arguments.mxsim), repeats, live_mib, arguments.yardsticks)
    if not shutil.which(QEMU):
        raise BadUsage(f"{QEMU} is missing: run scripts/install-packages test bench")
    written = arguments.parts if arguments.write else []
    sections = {name: Section(arguments.write, f"<!-- begin {name} -->", f"<!-- end {name} -->") for name in written}
    for section in sections.values():
        section.check_marks()

    verdicts = [row.is_met for name in arguments.parts for row in run_part(name, bench, sections.get(name))]
    print(f"{verdicts.count(True)} met, {verdicts.count(False)} missed")
    return 1 if False in verdicts else 0


run_command("bench", main)
