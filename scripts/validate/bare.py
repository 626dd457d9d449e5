"""Running mxsim and printing tables, for the parts of `make validate`."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, Sequence

Keys = dict[str, Any]


def simulate(command: Sequence[str]) -> tuple[str, Keys]:
    """Returns what an mxsim command printed, and its result. A failed run ends the script."""
    with tempfile.TemporaryDirectory() as folder:
        result = Path(folder, "result.json")
        run = subprocess.run([*command, "--json", str(result)], capture_output=True, text=True, check=False)
        if run.returncode:
            sys.exit(f"validate: {' '.join(command)} ended with status {run.returncode}:\n{run.stderr}")
        return run.stdout, json.loads(result.read_text())


def execute(mxsim: str, program: Path, options: Sequence[str]) -> tuple[str, Keys]:
    """The same for a program without the runtime."""
    return simulate([mxsim, "exec", str(program), *options])


def flatten(tree: Keys, prefix: str = "") -> Keys:
    keys: Keys = {}
    for name, value in tree.items():
        keys |= flatten(value, f"{prefix}{name}.") if isinstance(value, dict) else {prefix + name: value}
    return keys


def print_table(heads: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    print(f"| {' | '.join(heads)} |\n|{'---|' * len(heads)}")
    for row in rows:
        print(f"| {' | '.join(row)} |")


def finish(misses: Sequence[str]) -> None:
    if misses:
        sys.exit("\n".join(f"validate: {miss}" for miss in misses))
