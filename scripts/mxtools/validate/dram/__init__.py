"""Runs the DRAM model on every row of some tables of DRAMsim3's results, and holds its bandwidth against theirs."""

import csv
import math
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from statistics import mean

from ...support.command import BadUsage, Failure
from ...support.markdown import table
from ...support.simulator import Simulator, run_program
from ..part import Findings

MEAN_BOUND = 0.12
ROW_BOUND = 0.30
# These depend most on the scheduler, and DRAMsim3's is one design among many. They count only towards the mean.
LOOSE_PATTERNS = ("copy", "streams8")
MEASURED_REQUESTS = 49152
USUAL_BURST_CLOCKS = 4
CONFIG_SUFFIXES = (".yaml", ".yml", ".json")


@dataclass(frozen=True)
class Row:
    place: str
    device: str
    variant: str
    mapping: str
    pattern: str
    outstanding: int
    share: float
    burst_clocks: int

    def __str__(self) -> str:
        return f"{self.place}: {self.device}, {self.variant}, {self.mapping}, {self.pattern}, N = {self.outstanding}"


def read_row(place: str, cells: dict[str, str]) -> Row:
    try:
        share = float(cells["share_of_peak"])
        if not 0 < share <= 1:
            raise ValueError(f"share_of_peak is {share}, and must be over 0 and at most 1")
        window = cells.get("window_clocks")
        burst_clocks = round(share * int(window) / MEASURED_REQUESTS) if window else USUAL_BURST_CLOCKS
        names = (cells["device"], cells.get("variant", "full"), cells["mapping"], cells["pattern"])
        return Row(place, *names, int(cells["outstanding"]), share, burst_clocks)
    except KeyError as error:
        raise BadUsage(f"{place}: the table has no column {error}") from None
    except ValueError as error:
        raise BadUsage(f"{place}: {error}") from None


def read_table(path: Path) -> list[Row]:
    try:
        text = path.read_text(encoding="utf-8-sig", errors="replace")
    except OSError as error:
        raise BadUsage(f"cannot read {path}: {error.strerror}") from None
    lines = {number: line for number, line in enumerate(text.splitlines(), 1) if line.strip() and line[0] != "#"}
    if len(lines) < 2:
        raise BadUsage(f"{path} has no rows")
    (_, names), *body = zip(lines, csv.reader(lines.values(), delimiter="\t", quoting=csv.QUOTE_NONE))
    for number, cells in body:
        if len(cells) != len(names):
            raise BadUsage(f"{path}:{number}: the row has {len(cells)} cells, and the heading has {len(names)}")
    return [read_row(f"{path}:{number}", dict(zip(names, cells))) for number, cells in body]


def configs_by_device(configs: list[Path], rows: list[Row]) -> dict[str, Path]:
    devices = sorted({row.device for row in rows})
    if len(configs) == len(devices) == 1:
        return {devices[0]: configs[0]}
    found: dict[str, Path] = {}
    for config in configs:
        if config.stem not in devices or config.stem in found:
            raise BadUsage(f"{config} would not be used; name each config after one of {', '.join(devices)}")
        found[config.stem] = config
    return found


def error_of(driver: Path, row: Row, config: Path | None) -> float:
    device = [str(config)] if config else ["-", f"machine.dram.device={row.device}"]
    loop = [row.pattern, str(row.outstanding), str(row.burst_clocks), row.variant]
    outcome = run_program([driver, *loop, *device, f"machine.dram.mapping={row.mapping}"])
    if outcome.status:
        hint = "" if config or "machine.dram.device" not in outcome.errors else ", or give DRAM_DEVICE=CONFIG"
        raise Failure(f"{row} cannot be run: {outcome.errors.rstrip()}{hint}")
    return float(outcome.output.split()[0]) / row.share - 1


def is_bounded(row: Row) -> bool:
    return row.pattern not in LOOSE_PATTERNS


def mean_error(errors: dict[Row, float]) -> float:
    return mean(abs(error) for error in errors.values())


def summary(variants: dict[str, dict[Row, float]]) -> str:
    rows = []
    for variant, errors in variants.items():
        kinds = [[error for row, error in errors.items() if is_bounded(row) == bounded] for bounded in (True, False)]
        cells = [f"{max(kind, key=math.fabs):+.1%}" if kind else "" for kind in kinds]
        rows.append([f"`{variant}`", str(len(errors)), f"{mean_error(errors):.1%}", *cells])
    return table(["Variant", "Rows", "Mean error", "Worst", "Worst of `copy` and `streams8`"], rows)


def details(errors: dict[Row, float]) -> str:
    counts = sorted({row.outstanding for row in errors})
    lines: dict[tuple[str, str, str], dict[int, str]] = defaultdict(dict)
    for row, error in errors.items():
        lines[row.device, row.mapping, row.pattern][row.outstanding] = f"{row.share:.3f}, {error:+.1%}"
    rows = [
        [*(f"`{name}`" for name in names), *(cells.get(count, "") for count in counts)]
        for names, cells in lines.items()
    ]
    return table(["Device", "Mapping", "Pattern", *(f"N = {count}" for count in counts)], rows)


def validate(mxsim: Simulator, paths: list[Path]) -> Findings:
    driver, *files = paths
    rows = [row for path in files if path.suffix not in CONFIG_SUFFIXES for row in read_table(path)]
    if not rows:
        raise BadUsage("DRAM_TABLE names no table")
    configs = configs_by_device([path for path in files if path.suffix in CONFIG_SUFFIXES], rows)
    variants: dict[str, dict[Row, float]] = defaultdict(dict)
    with ThreadPoolExecutor(mxsim.jobs) as pool:
        for row, error in zip(rows, pool.map(lambda row: error_of(driver, row, configs.get(row.device)), rows)):
            variants[row.variant][row] = error

    misses = []
    for variant, errors in variants.items():
        average = mean_error(errors)
        if average > MEAN_BOUND:
            misses.append(f"the mean error of the {variant} rows is {average:.1%}, and the bound is {MEAN_BOUND:.0%}")
        misses += [
            f"{row} is off by {error:+.1%}, and the bound is {ROW_BOUND:.0%}"
            for row, error in errors.items()
            if is_bounded(row) and abs(error) > ROW_BOUND
        ]
    return Findings([summary(variants), *([details(variants["full"])] if "full" in variants else [])], misses)
