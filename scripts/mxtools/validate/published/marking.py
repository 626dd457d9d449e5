"""The accelerator's marking against a core's."""

from ...support.command import Failure
from ...support.markdown import table
from ...support.results import Result
from ...support.sweeps import Sweep
from .spelling import mebibytes, tenths, times, whole

CYCLES, STALLS = "gc.phase_cycles.mark", "core.memory_stall_cycles"
HEADS = [
    *("Marker", "Cycles", "Over the accelerator's", "Instructions", "Cycles of memory stall"),
    *("TLB misses", "DRAM lines"),
]


def marked(result: Result) -> int:
    return int(result["accelerator.objects_marked"] + result["gc.objects_marked_by_software"])


def row(marker: str, result: Result, device: Result) -> list[str]:
    objects = marked(result)
    is_device = result["config.collector.name"] == device["config.collector.name"]
    return [
        *(marker, tenths(result[CYCLES] / objects), times(result[CYCLES] / device[CYCLES])),
        *("" if is_device else whole(result[field] / objects) for field in ("instructions", STALLS)),
        tenths((result["tlb.data_misses"] + result["accelerator.tlb_misses"]) / objects),
        tenths(result.total("dram", "reads", "writes") / objects),
    ]


def leads(device: Result, core: Result) -> list[list[str]]:
    return [
        ["As simulated", times(core[CYCLES] / device[CYCLES])],
        ["If the core's instructions took no time, leaving its memory stalls", times(core[STALLS] / device[CYCLES])],
    ]


def section(sweep: Sweep) -> list[str]:
    results = {run.text("case.marker"): run.result() for run in sweep.runs}
    device, core = results["accelerator"], results["stw-generational"]
    if any(abs(marked(result) / marked(device) - 1) >= 0.01 for result in results.values()):
        raise Failure("the markers did not each mark the same heap once")
    return [
        "### The accelerator",
        f"One stopped marking of an HPROF dump on `rocket`: {whole(device['trace.live_objects'])} live objects of"
        f" {mebibytes(device['trace.live_bytes'])}. Figures are for one object.\n"
        "Theirs is **4.2x** (Maas et al., ISCA 2018).",
        table(HEADS, (row(marker, result, device) for marker, result in results.items())),
        table(["Worked out from those runs, for `stw-generational`", "The accelerator's lead"], leads(device, core)),
    ]
