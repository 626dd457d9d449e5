"""Which parts of Maxwell pay for themselves: each option against the baseline."""


from ..support.command import Failure
from ..support.sweeps import Run, Sweep
from .figures import Effect, effect, span
from .page import Page, table
from .runs import check_checksums

BASELINE = "baseline"
MEAN, P99, OLD_CYCLE = "Server's mean latency", "Its p99", "Its old cycle"
SERVER_FIELDS = {MEAN: "latency.mean_cycles", P99: "latency.p99_cycles", OLD_CYCLE: "gc.mean_collection_cycles.old"}

# By option and column. None stands for a run that lacked memory.
Effects = dict[str, dict[str, Effect | None]]


def effect_on(field: str, runs: list[Run], baseline: list[Run]) -> Effect | None:
    if not all(run.ok for run in runs):
        return None
    return effect([run[field] for run in runs], [run[field] for run in baseline])


def make_claims(page: Page, effects: Effects, programs: list[str]) -> None:
    def cells(option: str, *columns: str) -> list[Effect]:
        found = [cell for column in columns if (cell := effects[option][column])]
        if len(found) < len(columns):
            raise Failure(f"the page needs the runs with '{option}' to finish")
        return found

    def worse(option: str, *columns: str) -> bool:
        return all(cell.is_clear and cell.change > 0 for cell in cells(option, *columns))

    def better(option: str, *columns: str) -> bool:
        return all(cell.is_clear and cell.change < 0 for cell in cells(option, *columns))

    def slight(option: str) -> bool:
        return all(abs(cell.change) < 0.06 or not cell.is_clear for cell in cells(option, *programs, MEAN, P99))

    page.claim("marking by the GC units", worse("software marking", "splay", "gcbench", OLD_CYCLE))
    page.claim("block-init zeroing", worse("zeroing by stores", "gcbench", "fragment", MEAN))
    page.claim("letting trapped mutators help", worse("mutators wait", P99))
    page.claim("an encoding other than concatenation", worse("concatenated addresses", MEAN))
    page.claim("a cache of the object table", better("table cache", *programs, MEAN))
    page.claim("tenuring at once", better("tenure at once", *programs))
    page.claim("The None state trims the server's tail", better("None state", P99))
    page.claim("Copying by the translator shortens old cycles", worse("software compaction", OLD_CYCLE))
    page.claim("mutators gain little by it", slight("software compaction"))
    for option, words in {
        "trap for copy-back": "copy-back in place of a trap",
        "filter cache": "the filter cache",
        "added addresses": "addition in place of XOR",
        "hashed mapping": "hashed mapping",
        "pre-tenuring": "and pre-tenuring",
    }.items():
        page.claim(words, slight(option))


def write(page: Page, sweeps: dict[str, Sweep]) -> None:
    timed, served = sweeps["options"], sweeps["options-latency"]
    programs = timed.values("program")
    for runs in [served.runs, *(timed.all(program=program) for program in programs)]:
        check_checksums(runs)

    effects: Effects = {option: {} for option in timed.values("option") if option != BASELINE}
    for option, cells in effects.items():
        for name in programs:
            baseline = timed.all(program=name, option=BASELINE)
            cells[name] = effect_on("cycles", timed.all(program=name, option=option), baseline)
        for column, field in SERVER_FIELDS.items():
            cells[column] = effect_on(field, served.all(option=option), served.all(option=BASELINE))

    heads = ["Option", *(f"`{name}` time" for name in programs), *SERVER_FIELDS]
    rows = [[option, *(str(cell or "no memory") for cell in cells.values())] for option, cells in effects.items()]
    baselines = timed.all(option=BASELINE) + served.all(option=BASELINE)
    page.set(
        options_table=table(heads, rows),
        options_old=span(run["gc.collections.old"] for run in baselines),
        copy_backs=f"{max(run['barriers.copy_backs'] for run in baselines):,.0f}",
    )
    make_claims(page, effects, programs)
