"""Which runs the study may publish."""

from collections import defaultdict
from pathlib import Path

from ..support.collectors import Collectors
from ..support.command import Failure
from ..support.simulator import Simulator
from ..support.sweeps import Run, Sweep, run_sweep


def lacked_memory(run: Run) -> bool:
    """The one failure that is a finding. A refusal for any other reason, such as a full disk, is not."""
    status = run.cells["status"]
    return status == "out_of_memory" or (status == "refused" and "heap.size" in run.cells["failure"])


def run_study_sweep(mxsim: Simulator, file: Path, folder: Path) -> Sweep:
    """Runs what `folder` lacks, and leaves a report beside it."""
    sweep = run_sweep(mxsim, file, folder, may_fail=True)
    if broken := [str(run) for run in sweep.runs if not run.ok and not lacked_memory(run)]:
        raise Failure("these runs failed, and not for want of memory:\n  " + "\n  ".join(broken))
    print(mxsim.output("report", folder, "-o", folder.with_suffix(".html")), end="")
    return sweep


def collectors_in(sweep: Sweep, known: Collectors) -> Collectors:
    """In mxsim's order."""
    names = sweep.values("collector")
    if unknown := [name for name in names if name not in known]:
        raise Failure(f"{sweep.folder} has runs of {', '.join(unknown)}, which `mxsim list collectors` lacks")
    return {name: collector for name, collector in known.items() if name in names}


def check_checksums(runs: list[Run]) -> None:
    """The runs, all of one program at one scale, must have computed the same thing."""
    by_checksum = defaultdict(list)
    for run in runs:
        if run.ok:
            by_checksum[run.cells["workload.checksum"]].append(run)
    if len(by_checksum) > 1:
        examples = [f"{checksum} from {same[0]}" for checksum, same in by_checksum.items()]
        raise Failure("checksums differ:\n  " + "\n  ".join(examples))
