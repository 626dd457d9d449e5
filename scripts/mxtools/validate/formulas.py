"""What each microbenchmark should find, by docs/architecture.md and the meanings of the keys in docs/config.md.

A formula is a Python expression of TERMS and of keys, less their "machine.". The text that is printed is the text that
is evaluated.
"""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Unit:
    name: str
    absolute_bound: float = 0
    relative_bound: float = 0

    def holds(self, measured: float, expected: float) -> bool:
        return abs(measured - expected) <= self.absolute_bound + self.relative_bound * expected


CYCLES = Unit("cycles", absolute_bound=1)
# Of the worst case over all times of arrival, which are themselves a cycle apart.
WORST_CYCLES = Unit("cycles", absolute_bound=2)
BANDWIDTH = Unit("bytes a cycle", relative_bound=0.05)
RATE = Unit("instructions a cycle", relative_bound=0.05)
KIB = Unit("KiB")
WAYS = Unit("ways")
STORES = Unit("stores")
COUNT = Unit("count")


@dataclass(frozen=True)
class Figure:
    reported_as: str
    title: str
    unit: Unit
    formula: str


@dataclass(frozen=True)
class Benchmark:
    program: str
    figures: list[Figure]
    # Keys that it sets over the machine's, each to a formula.
    settings: dict[str, str] = field(default_factory=dict)


# Set for every benchmark that does not set them itself, so that it times one thing alone.
ISOLATING = {"l2.prefetcher": "'none'", "l2.miss_buffers": "0", "tlb.walkers": "0", "dram.refresh_interval": "0"}
WITH_REFRESH = {"dram.refresh_interval": "dram.refresh_interval"}

TERMS = {
    "L2_HIT": "core.load_latency + l2.latency",
    "ROW_HIT": "ceil(dram.controller_latency + dram.column + dram.burst)",
    "REOPEN": "dram.precharge + dram.activate",
    "ROW_MISS": "ceil(dram.controller_latency + REOPEN + dram.column + dram.burst)",
    "GAP": "max(dram.burst, dram.column_gap)",
    "GROUP_GAP": "max(GAP, (dram.bank_groups > 1) * dram.column_gap_in_group)",
    "OPEN_GAP": "max(GAP, dram.activate_gap)",
    "GROUP_OPEN_GAP": "max(GROUP_GAP, OPEN_GAP, (dram.bank_groups > 1) * dram.activate_gap_in_group)",
    "WRITE": "dram.write_column + dram.burst",
    "UNREFRESHED": "1 - (dram.refresh + REOPEN) / dram.refresh_interval if dram.refresh_interval else 1",
    "TURNS": "(dram.turnaround + dram.write_to_read + dram.column) / dram.write_queue_entries",
    "TO_DATA": "L2_HIT + gcu.translator_latency + ROW_MISS",
    "LINK": "ceil(8 / network.width) + network.latency",
    "STALL": "l2.latency + core.branch_penalty",
    "LEVELS": "ceil((44 - log2(tlb.page_size)) / (log2(tlb.page_size) - 3))",
}


ONE_ACCESS_A_CORE = {
    "cores": "6",
    "strands_per_core": "1",
    "dram.model": "'detailed'",
    "dram.mapping": "'plain'",
}


def dram_kept_busy(margin: float) -> dict[str, str]:
    """`margin` times the cores that would fill the channels if no request ever waited for a bank."""
    return WITH_REFRESH | {
        "cores": f"dram.channels * ceil({margin} * (L2_HIT + ROW_MISS) / dram.burst)",
        "strands_per_core": "1",
        "l2.size": "64 * l2.ways * max(l2.banks, 32)",
    }


def network(topology: str, links_to_unit: dict[int, int]) -> Benchmark:
    figures = [
        Figure(f"unit_{unit}", f"{topology.capitalize()}, unit 0 to {unit}", CYCLES, f"{links} * LINK")
        for unit, links in links_to_unit.items()
    ]
    settings = {
        "network.topology": repr(topology),
        "gcu.count": "16",
        "gcu.mapping": "'interleave'",
        "gcu.requests_in_flight": "4",
        "gcu.translator_latency": "4",
        "gcu.table_cache_lines": "0",
        "dram.model": "'simple'",
        "dram.precharge": "0",
        "dram.activate": "0",
        "dram.burst": "1",
    }
    return Benchmark("network", figures, settings)


BENCHMARKS = [
    Benchmark(
        "caches",
        [
            Figure("l1d_hit", "L1D hit", CYCLES, "core.load_latency"),
            Figure("l1d_bytes", "L1D size", KIB, "l1d.size"),
            Figure("l1d_ways", "L1D set", WAYS, "l1d.ways"),
            Figure("l2_hit", "L2 hit", CYCLES, "L2_HIT"),
            Figure("l2_bytes", "L2 size", KIB, "l2.size"),
            Figure("l2_ways", "L2 set", WAYS, "l2.ways"),
        ],
    ),
    Benchmark(
        "stores",
        [
            Figure("miss", "Store that misses the L1D", CYCLES, "1"),
            Figure("fenced", "Two such stores, and a fence", CYCLES, "1 + 2 * l2.latency"),
            Figure("forwarded", "Load of a buffered store", CYCLES, "core.load_latency"),
            Figure("beside", "Store, and a load of the next word", CYCLES, "1 + l2.latency"),
        ],
        {"core.store_buffer_entries": "max(core.store_buffer_entries, 2)"},
    ),
    Benchmark(
        "stores",
        [Figure("entries", "Store buffer", STORES, "core.store_buffer_entries")],
        # No store may leave while the buffer is being filled.
        {"core.store_buffer_entries": "min(max(core.store_buffer_entries, 1), 31)", "l2.latency": "2000"},
    ),
    Benchmark(
        "sharing",
        [
            Figure("transfer", "Load from another L1D", CYCLES, "L2_HIT + l2.peer_latency"),
            Figure("upgrade", "Store to a shared line, and a fence", CYCLES, "1 + l2.latency + l2.peer_latency"),
        ],
        {"cores": "max(cores, 2)"},
    ),
    Benchmark(
        "tlb",
        [
            Figure("page_bytes", "Page", KIB, "tlb.page_size"),
            Figure("reach_bytes", "TLB reach", KIB, "tlb.data_entries * tlb.page_size"),
            Figure("miss", "TLB miss, L1D hit", CYCLES, "core.load_latency + tlb.miss_latency"),
        ],
    ),
    Benchmark(
        "walks",
        [Figure("warm", "TLB miss with a walk", CYCLES, "1 + max(tlb.miss_latency, LEVELS * l2.latency)")],
        {"tlb.walkers": "max(tlb.walkers, 1)"},
    ),
    Benchmark(
        "walks",
        [
            Figure("warm", "Walk alone, in the L2", CYCLES, "1 + LEVELS * l2.latency"),
            Figure("cold", "Walk alone, last level in DRAM", CYCLES, "1 + LEVELS * l2.latency + ROW_MISS"),
        ],
        {"tlb.walkers": "max(tlb.walkers, 1)", "tlb.miss_latency": "0"},
    ),
    Benchmark(
        "walkers",
        [
            Figure("core", "A core's walks at once", COUNT, "tlb.walkers or 64"),
            Figure(
                "accelerator", "Accelerator's walks in series, of 64", COUNT, "ceil(64 / (accelerator.walkers or 64))"
            ),
        ],
        {
            "cores": "1",
            "strands_per_core": "64",
            "tlb.walkers": "tlb.walkers",
            "tlb.miss_latency": "10000",
            "tlb.data_entries": "1024",
            "accelerator.marker_requests": "64",
            "accelerator.tlb_entries": "128",
        },
    ),
    Benchmark(
        "fetch",
        [
            Figure("miss", "L1I miss", CYCLES, "l2.latency"),
            Figure("bytes", "L1I size", KIB, "l1i.size"),
            Figure("ways", "L1I set", WAYS, "l1i.ways"),
        ],
        {
            "tlb.page_size": "'4MiB'",
            "l1i.ways": "min(l1i.ways, 16)",
            "l1i.size": "min(l1i.ways, 16) * min(l1i.size // l1i.ways, 32768)",
        },
    ),
    Benchmark(
        "fetch",
        [
            Figure("entries", "Instruction TLB entries", COUNT, "tlb.instruction_entries"),
            Figure("tlb_miss", "Instruction TLB miss", CYCLES, "tlb.miss_latency"),
        ],
        {
            "tlb.page_size": "'4KiB'",
            "tlb.instruction_entries": "min(tlb.instruction_entries, 64)",
            "l1i.ways": "8",
            "l1i.size": "'64KiB'",
        },
    ),
    Benchmark(
        "prefetch_instruction",
        [
            Figure("issue", "PREFETCH", CYCLES, "1"),
            Figure("merged", "PREFETCH and a load 9 cycles later", CYCLES, "1 + l2.latency + ROW_MISS"),
            Figure("arrived", "Load long after a PREFETCH", CYCLES, "L2_HIT"),
        ],
    ),
    Benchmark(
        "miss_buffers",
        [Figure("buffers", "Lines in flight, of 1,024", COUNT, "min(l2.miss_buffers or 1024, 1024)")],
        {"l2.miss_buffers": "l2.miss_buffers", "dram.controller_latency": "10000", "tlb.page_size": "'4MiB'"},
    ),
    Benchmark(
        "stream_prefetcher",
        [
            Figure("hit", "Load of a line that a stream fetched", CYCLES, "L2_HIT"),
            Figure("degree", "A stream's first lead", COUNT, "min(l2.prefetch_degree, l2.prefetch_distance)"),
            Figure("distance", "Its full lead", COUNT, "l2.prefetch_distance if l2.prefetch_degree > 1 else 1"),
            Figure("streams", "Streams followed", COUNT, "l2.prefetch_streams"),
        ],
        {"l2.prefetcher": "'stream'", "tlb.page_size": "'1GiB'"},
    ),
    Benchmark(
        "dram",
        [
            Figure("row_hit", "DRAM row hit", CYCLES, "L2_HIT + ROW_HIT"),
            Figure("row_miss", "DRAM row miss", CYCLES, "L2_HIT + ROW_MISS"),
            Figure("row_bytes", "DRAM row", KIB, "dram.row_size"),
        ],
        {"dram.mapping": "'hashed'"},
    ),
    Benchmark(
        "dram_rules",
        [
            Figure("other_group", "DRAM read after a read", CYCLES, "GAP"),
            Figure("same_group", "The same, in one bank group", CYCLES, "GROUP_GAP"),
            Figure("other_rank", "The same, in another rank", CYCLES, "dram.burst + dram.turnaround"),
            Figure("after_read", "The same, in another row", CYCLES, "dram.read_to_precharge + REOPEN"),
            Figure("written_other_group", "DRAM read after a write", CYCLES, "WRITE + dram.write_to_read"),
            Figure(
                "written_same_group",
                "The same, in one bank group",
                CYCLES,
                "WRITE + max(dram.write_to_read, (dram.bank_groups > 1) * dram.write_to_read_in_group)",
            ),
            Figure("after_write", "The same, in another row", CYCLES, "WRITE + dram.write_recovery + REOPEN"),
            Figure("opened_other_group", "Second of two row misses", CYCLES, "REOPEN + OPEN_GAP"),
            Figure("opened_same_group", "The same, in one bank group", CYCLES, "REOPEN + GROUP_OPEN_GAP"),
            Figure("opened_same_bank", "The same, in one bank", CYCLES, "dram.precharge + dram.row_active + REOPEN"),
            Figure(
                "fifth", "Fifth of five row misses", CYCLES, "REOPEN + max(dram.four_activate_window, 4 * OPEN_GAP)"
            ),
        ],
        ONE_ACCESS_A_CORE
        | {
            "dram.ranks": "2",
            "dram.banks": "max(dram.banks, 8, 2 * dram.bank_groups)",
            "dram.write_batch": "1",
        },
    ),
    Benchmark(
        "dram_queue",
        [
            Figure("forwarded", "DRAM read of a waiting write", CYCLES, "dram.controller_latency + dram.burst"),
            Figure("batch", "Write batch of an idle channel", COUNT, "dram.write_batch"),
            Figure("entries", "Write batch of a busy channel", COUNT, "dram.write_queue_entries"),
        ],
        ONE_ACCESS_A_CORE | {"dram.precharge": "2 * ceil(dram.write_queue_entries * (ROW_HIT + 500))"},
    ),
    Benchmark(
        "dram_refresh",
        [
            Figure("interval", "Refresh interval", CYCLES, "dram.refresh_interval"),
            Figure(
                "longest", "Longest wait for a refresh", WORST_CYCLES, "dram.read_to_precharge + dram.refresh + REOPEN"
            ),
        ],
        WITH_REFRESH | {"dram.model": "'detailed'"},
    ),
    Benchmark(
        "l2_bandwidth",
        [Figure("loads", "Peak L2 loads", BANDWIDTH, "64 * l2.banks / l2.bank_busy")],
        {
            "cores": "ceil(1.25 * min(l2.banks, 8) * (7 + STALL) / l2.bank_busy)",
            "strands_per_core": "1",
            "l2.banks": "min(l2.banks, 8)",
        },
    ),
    Benchmark(
        "dram_bandwidth",
        [Figure("loads", "Peak DRAM loads", BANDWIDTH, "64 * dram.channels / GAP * UNREFRESHED")],
        dram_kept_busy(3),
    ),
    Benchmark(
        "dram_bandwidth",
        [Figure("stores", "Peak DRAM stores", BANDWIDTH, "64 * dram.channels / (2 * GAP + TURNS) * UNREFRESHED")],
        # With few banks, the reads and the write-backs often close each other's rows, and the channel is not the limit.
        # A store buffer asks for lines far ahead of time, which breaks up the batches.
        dram_kept_busy(2) | {"dram.banks": "256", "core.store_buffer_entries": "0"},
    ),
    Benchmark(
        "strands",
        [
            Figure("one", "One strand", RATE, "7 / (7 + STALL)"),
            Figure("two", "Two strands", RATE, "min(1, 2 * 7 / (7 + STALL))"),
            Figure("all", "All strands", RATE, "min(1, strands_per_core * 7 / (7 + STALL))"),
            Figure("computing", "All strands, one only computing", RATE, "1"),
        ],
        {"strands_per_core": "max(strands_per_core, 2)"},
    ),
    Benchmark(
        "objects",
        [
            Figure("one_line", "Object in one DRAM line", CYCLES, "TO_DATA + ROW_HIT"),
            Figure("two_lines", "Object in two", CYCLES, "TO_DATA + ROW_HIT + (dram.channels == 1) * GAP"),
            Figure("two_rows", "The same, second row not open", CYCLES, "TO_DATA + ROW_MISS"),
            Figure(
                "known_entry",
                "Object whose entry was just read",
                CYCLES,
                "L2_HIT + gcu.translator_latency + (1 if gcu.table_cache_lines else ROW_HIT) + ROW_HIT",
            ),
        ],
        # Or the entry and the data, which have just been written, would be read from the write queue.
        {"dram.write_batch": "1"},
    ),
    Benchmark(
        "traps",
        [
            Figure("barrier", "Barrier trap and retry", CYCLES, "1 + 2 * core.trap_latency + 2"),
            Figure("spill", "SAVE that spills", CYCLES, "1 + core.window_trap_latency + 16"),
            Figure("fill", "RESTORE that fills", CYCLES, "1 + core.window_trap_latency + 16"),
        ],
    ),
    network("crossbar", {15: 2}),
    network("ring", {1: 1, 8: 8, 15: 1}),
    network("mesh", {1: 1, 8: 2, 15: 6}),
]
