"""Run from the project's root. The docs change only if every run, checksum and claim passes."""

import argparse
import shutil
import sys
from pathlib import Path

from ..support.collectors import Collectors, list_collectors
from ..support.command import run_command
from ..support.markdown import Section
from ..support.simulator import Simulator
from ..support.sweeps import Sweep
from . import comparison, options, scaling, units
from .page import Page
from .runs import run_study_sweep

SWEEPS = Path("configs/sweeps/study")
TEMPLATES = Path(__file__).parent
README = Section(
    Path("README.md"),
    "<!-- `make study` writes from here to the next comment, from scripts/mxtools/study/readme.md.in. -->",
    "<!-- End of the study's part. -->",
)


def write(sweeps: dict[str, Sweep], known: Collectors, draft: Path) -> None:
    shutil.rmtree(draft, ignore_errors=True)
    pictures = draft / "docs/study"
    pictures.mkdir(parents=True)

    page = Page()
    page.set(runs=sum(len(sweep.runs) for sweep in sweeps.values()))
    comparison.write(page, sweeps, known, pictures)
    options.write(page, sweeps)
    units.write(page, sweeps)
    scaling.write(page, sweeps, known, pictures)

    study, part = ((TEMPLATES / name).read_text("utf-8") for name in ("study.md.in", "readme.md.in"))
    (draft / "docs/study.md").write_text(page.fill(study), "utf-8")
    (draft / README.page).write_text(README.page_with(page.fill(part).removesuffix("\n")), "utf-8")
    print(f"study: the draft is in {draft}")
    page.check_claims([study, part])
    shutil.copytree(draft, ".", dirs_exist_ok=True, copy_function=shutil.copyfile)
    print(f"study: {len(page.claims)} claims hold; wrote docs/study.md, docs/study/ and README.md")


def main(words: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="study", description=__doc__)
    parser.add_argument("mxsim", help="the program")
    parser.add_argument("folder", type=Path, help="where the results are kept")
    parser.add_argument("-j", type=int, default=1, dest="jobs", help="runs at a time")
    arguments = parser.parse_args(words)

    mxsim = Simulator(arguments.mxsim, arguments.jobs)
    README.check_marks()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    sweeps = {}
    try:
        for file in sorted(SWEEPS.glob("*.yaml")):
            print(f"study: {file}")
            sweeps[file.stem] = run_study_sweep(mxsim, file, arguments.folder / file.stem)
        write(sweeps, list_collectors(mxsim), arguments.folder / "draft")
    except KeyboardInterrupt:
        print("study: interrupted; the same command goes on from here", file=sys.stderr)
        raise


run_command("study", main)
