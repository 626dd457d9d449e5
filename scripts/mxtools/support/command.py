"""How a command starts, fails and ends."""

import io
import re
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from typing import Callable, Iterable, NoReturn, Sequence, TypeVar

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")


class Failure(Exception):
    """Ends the command with a message. Each argument is a complaint of its own."""

    status = 1

    def __str__(self) -> str:
        return "\n".join(self.args)


class BadUsage(Failure):
    """The fault is in what the command was given."""

    status = 2


def fail_if_any(complaints: Sequence[str]) -> None:
    if complaints:
        raise Failure(*complaints)


def is_count(text: str) -> bool:
    """Whether it is a whole number, 1 or more."""
    return re.fullmatch("[1-9][0-9]*", text) is not None


def in_parallel(function: Callable[[Item], Outcome], items: Iterable[Item], jobs: int) -> list[Outcome]:
    with ThreadPoolExecutor(jobs) as pool:
        return list(pool.map(function, items))


def run_command(name: str, main: Callable[[list[str]], int | None]) -> NoReturn:
    """`main` takes the command line's arguments, and may return a status."""
    # So that progress shows through a pipe, and in order with the complaints.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(line_buffering=True)
    # Python's own way to end on this signal would leave scratch folders behind.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        sys.exit(main(sys.argv[1:]))
    except Failure as failure:
        for complaint in failure.args:
            print(f"{name}: {complaint}", file=sys.stderr)
        sys.exit(failure.status)
    except OSError as error:
        sys.exit(f"{name}: {error}")
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)
