"""Running mxsim."""

import shlex
import subprocess
import tempfile
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Iterable, Sequence

from .command import BadUsage, Failure
from .results import Keys, Result, read_result

Word = str | Path


def set_options(settings: Keys | Iterable[str]) -> list[str]:
    """From keys and their values, or from words of the form KEY=VALUE."""
    if isinstance(settings, dict):
        settings = [f"{key}={value}" for key, value in settings.items()]
    return [word for setting in settings for word in ("--set", setting)]


@dataclass(frozen=True)
class Outcome:
    command: str  # as a shell would take it, to repeat the run
    status: int
    output: str
    errors: str
    result: Result  # empty unless the run succeeded, and was asked for one

    def checked(self) -> "Outcome":
        if self.status:
            raise Failure(f"{self.command} failed with status {self.status}: {self.errors.rstrip()}")
        return self


def run_program(command: Sequence[Word], *, with_result: bool = False) -> Outcome:
    """Runs any program to its end. `with_result` is for one that takes --json FILE."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "result.json")
        words = [*command, "--json", file] if with_result else command
        try:
            run = subprocess.run(words, stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace")
        except OSError as error:
            raise BadUsage(f"cannot run {command[0]}: {error.strerror}") from None
        result = read_result(file) if with_result and run.returncode == 0 else Result()
    status = run.returncode if run.returncode >= 0 else 128 - run.returncode
    return Outcome(shlex.join(map(str, command)), status, run.stdout, run.stderr, result)


@dataclass(frozen=True)
class Simulator:
    program: str
    jobs: int = 1  # how many simulations may run at a time

    def attempt(self, *arguments: Word) -> Outcome:
        """Runs a subcommand that has a result, and leaves it to the caller to judge a failure."""
        return run_program([self.program, *arguments], with_result=True)

    def result(self, *arguments: Word) -> Result:
        return self.attempt(*arguments).checked().result

    def output(self, *arguments: Word) -> str:
        return run_program([self.program, *arguments]).checked().output

    def names(self, kind: str) -> list[str]:
        """Of the `collectors` or the `workloads`, in mxsim's order."""
        return [line.split()[0] for line in self.output("list", kind).splitlines()]

    def convert_trace(self, lines: Iterable[str], file: Path) -> None:
        """Makes an .mxt file of a text trace, which may be too long to keep."""
        command: list[Word] = [self.program, "trace", "convert", "/dev/stdin", "-o", file]
        converter = subprocess.Popen(command, stdin=subprocess.PIPE, text=True)
        # If mxsim stops reading, it has said why.
        with suppress(BrokenPipeError), converter:
            assert converter.stdin
            converter.stdin.writelines(lines)
        if converter.wait():
            raise Failure(f"mxsim trace convert failed with status {converter.returncode}")
