"""Runs one part of `make validate`, from the project's root."""

import argparse
from importlib import import_module
from pathlib import Path

from ..support.command import run_command
from ..support.simulator import Simulator
from .part import Part, run_part


def main(words: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="validate", description=__doc__)
    parser.add_argument("mxsim")
    parser.add_argument("part")
    parser.add_argument("paths", type=Path, nargs="*", help="the part's inputs and folders")
    parser.add_argument("-j", dest="jobs", type=int, default=1, help="simulations at a time")
    parser.add_argument("--write", type=Path, metavar="PAGE", help="rewrite the part's section of this page")
    arguments = parser.parse_args(words)

    part: Part = import_module(f".{arguments.part.replace('-', '_')}", __package__).validate
    mxsim = Simulator(arguments.mxsim, arguments.jobs)
    run_part(arguments.part, lambda: part(mxsim, arguments.paths), arguments.write)


run_command("validate", main)
