"""Our figures beside published ones. None has a bound.

A section is a module, with its runs in NAME.yaml. Sweeps keep their results, so with the same mxsim they run only once.
"""

import shutil
from pathlib import Path

from ... import PROJECT
from ...support.command import BadUsage
from ...support.simulator import Simulator
from ...support.sweeps import Sweep, run_sweep_quietly
from ..part import Findings
from . import barriers, g1, marking, objects, overhead, storms, stream

SWEEPS = Path(__file__).parent


def prepare_marking(folder: Path, hprof: Path) -> Path:
    """Puts marking.yaml, its machine and the dump side by side, under the names that it gives them."""
    shutil.copy(PROJECT / "configs/machines/rocket.yaml", folder)
    link, dump = folder / "heap.hprof", hprof.resolve()
    if link.resolve() != dump:
        link.unlink(missing_ok=True)
        link.symlink_to(dump)
    return Path(shutil.copy(SWEEPS / "marking.yaml", folder))


def validate(mxsim: Simulator, paths: list[Path]) -> Findings:
    folder, hprof = paths
    if not hprof.is_file():
        raise BadUsage(f"{hprof} is not a file; give HPROF the path of a heap dump")

    def sweep(file: Path) -> Sweep:
        return run_sweep_quietly(mxsim, file, folder / file.stem)

    return Findings(
        stream.section(mxsim, folder)
        + barriers.section(sweep(SWEEPS / "barriers.yaml"))
        + g1.section(sweep(SWEEPS / "g1.yaml"))
        + storms.section(sweep(SWEEPS / "storms.yaml"))
        + marking.section(sweep(prepare_marking(folder, hprof)))
        + overhead.section(sweep(SWEEPS / "overhead.yaml"))
        + objects.section(mxsim.result("trace", "stats", PROJECT / "traces/samples/search-index-2.mxt"))
    )
