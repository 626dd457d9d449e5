/*
 * Everything that describes one machine. Each row below is a key of the config and a field of struct
 * machine_parameters; nothing else declares either. After adding a row, run `make docs`.
 *
 *     KEY(name in a config, section of the struct, field, values, options..., .help = "for docs/config.md")
 *
 * Every field is a uint64_t, and times other than durations are in core cycles. The values are one of these:
 *
 *     COUNT(default, least, most)      a whole number; CYCLES is the same, with its unit
 *     LATENCY(default, least)          cycles, up to MAX_LATENCY_CYCLES
 *     DURATION(least ticks, most cycles)  nanoseconds or cycles, as in models/duration.h; its default is derived
 *     SIZE(default, least, most)       bytes, which a config may write as 4MiB
 *     FREQUENCY(default, least, most)  hertz, which a config may write as 1.4GHz
 *     FLAG(default)                    held as 0 or 1
 *     ONE_OF(default, [A] = "a", ...)  a choice of names, each held as the constant beside it, in the enum's order
 *
 * The options are the members of struct key, in sim/config/keys/table.h, which also turns these rows into its own:
 *
 *     .is_power_of_two = true
 *     .users = &...    the runs in which the key changes something, so that other runs warn of it; all, if left out
 *     .when = "..."    a formula of other keys that must hold too, such as "machine.gcu.count > 1"
 *     FORMULA("...", "in words")  a default that depends on other keys; write DERIVED for the default
 *     OF_DEVICE("more words")     a default that sim/config/keys/dram_devices.c gives
 *
 * docs/collector-description.md has the grammar of formulas.
 */
#ifndef MODELS_PARAMETERS_H
#define MODELS_PARAMETERS_H

#include <stdint.h>

#include "models/duration.h"

enum {
    MAX_WAYS = 64,
    MAX_STRANDS = 4096,
    MAX_STRANDS_PER_CORE = 64,
    MAX_REGISTER_WINDOWS = 32,
    MAX_GC_UNITS = 64,
    MAX_LATENCY_CYCLES = 10000,
    MAX_PREFETCH_DEGREE = 16,
    MAX_DRAM_CYCLES = 1000000,
    MAX_TLB_ENTRIES = 4096,
    MAX_QUEUE_ENTRIES = 1 << 20,
};

#define STREAM_PREFETCHER "machine.l2.prefetcher=stream"
#define SEVERAL_UNITS "machine.gcu.count > 1"

enum oid_mapping {
    MAPPING_INTERLEAVE,
    MAPPING_HASH,
};

enum memory_model {
    MEMORY_SC,
    MEMORY_TSO,
};

enum block_init {
    BLOCK_INIT_ZEROES,
    BLOCK_INIT_NO_FETCH,
};

enum dram_model {
    DRAM_DETAILED,
    DRAM_SIMPLE,
};

enum dram_mapping {
    DRAM_PLAIN,
    DRAM_HASHED,
    DRAM_GROUPS_LOW,
    DRAM_HASHED_GROUPS_LOW,
};

enum topology {
    TOPOLOGY_CROSSBAR,
    TOPOLOGY_RING,
    TOPOLOGY_MESH,
};

/* These are in no section. */
#define CHIP_KEYS(KEY)                                                                                                 \
    KEY("machine.cores", cores, COUNT(8, 1, MAX_STRANDS), .help = "In-order, single-issue cores")                      \
    KEY("machine.strands_per_core", strands_per_core, COUNT(4, 1, MAX_STRANDS_PER_CORE),                               \
        .help = "Hardware threads that share a core's pipeline; each guest thread needs one")                          \
    KEY("machine.clock", clock_hz, FREQUENCY(1400000000, 1000000, 100000000000),                                       \
        .help = "The core clock, which turns cycles into seconds, and DRAM's nanoseconds into cycles")                 \
    KEY("machine.lines_arrive", lines_arrive, FLAG(true),                                                              \
        .help = "A line that is on its way to a cache makes a second request wait for it; otherwise it is there once " \
                "asked for")                                                                                           \
    KEY("machine.address_encoding", address_encoding,                                                                  \
        ONE_OF(ENCODING_XOR, [ENCODING_XOR] = "xor", [ENCODING_ADD] = "add", [ENCODING_CONCATENATE] = "concatenate"),  \
        .users = &gc_hardware_users, .help = "How an OID and an offset make the address that indexes the caches")

#define CORE_KEYS(KEY)                                                                                                 \
    KEY("machine.core.register_windows", core, register_windows, COUNT(8, 3, MAX_REGISTER_WINDOWS),                    \
        .help = "Register windows of each strand")                                                                     \
    KEY("machine.core.load_latency", core, load_latency_cycles, CYCLES(3, 1, 8),                                       \
        .help = "From a load that hits in the L1 to the first use of its result")                                      \
    KEY("machine.core.branch_penalty", core, branch_penalty_cycles, LATENCY(2, 0),                                     \
        .help = "Added to a taken branch, call or jump")                                                               \
    KEY("machine.core.multiply_latency", core, multiply_latency_cycles, LATENCY(5, 1),                                 \
        .help = "Of an integer multiplication")                                                                        \
    KEY("machine.core.divide_latency", core, divide_latency_cycles, LATENCY(31, 1), .help = "Of an integer division")  \
    KEY("machine.core.float_latency", core, float_latency_cycles, LATENCY(6, 1),                                       \
        .help = "Of floating-point arithmetic other than division and square root")                                    \
    KEY("machine.core.float_divide_latency", core, float_divide_latency_cycles, LATENCY(33, 1),                        \
        .help = "Of a floating-point division or square root")                                                         \
    KEY("machine.core.trap_latency", core, trap_latency_cycles, LATENCY(5, 0), .users = &trapping_users,               \
        .help = "To enter a user-level trap handler, and again to return")                                             \
    KEY("machine.core.window_trap_latency", core, window_trap_latency_cycles, LATENCY(10, 0),                          \
        .help = "Added to the 16 stores of a window spill or the 16 loads of a fill")                                  \
    KEY("machine.core.store_buffer_entries", core, store_buffer_entries, COUNT(8, 0, 256),                             \
        .help = "Stores of each strand that can wait for their lines while it goes on; with 0, it waits too")          \
    KEY("machine.core.memory_model", core, memory_model, ONE_OF(MEMORY_SC, [MEMORY_SC] = "sc", [MEMORY_TSO] = "tso"),  \
        .help = "Whether other strands see a buffered store at once, or only when it leaves the buffer")               \
    KEY("machine.core.block_init", core, block_init,                                                                   \
        ONE_OF(BLOCK_INIT_ZEROES, [BLOCK_INIT_ZEROES] = "zeroes", [BLOCK_INIT_NO_FETCH] = "no-fetch"),                 \
        .help = "Whether the block-initialising store always zeroes its line, as on a T4, or only spares a fetch, as " \
                "on a T1 or T2")                                                                                       \
    KEY("machine.core.wake_latency", core, wake_latency_cycles, LATENCY(20, 1),                                        \
        .help = "From waking or starting another strand to its first instruction")

#define TLB_KEYS(KEY)                                                                                                 \
    KEY("machine.tlb.instruction_entries", tlb, instruction_entries, COUNT(64, 1, MAX_TLB_ENTRIES),                   \
        .help = "Entries in each core's instruction TLB")                                                             \
    KEY("machine.tlb.data_entries", tlb, data_entries, COUNT(128, 1, MAX_TLB_ENTRIES),                                \
        .help = "Entries in each core's data TLB, which object IDs bypass")                                           \
    KEY("machine.tlb.page_size", tlb, page_bytes, SIZE(4 * MIB, 4 * KIB, GIB), .is_power_of_two = true,               \
        .help = "What one TLB entry maps")                                                                            \
    KEY("machine.tlb.miss_latency", tlb, miss_latency_cycles, LATENCY(60, 0),                                         \
        .help = "The least that a TLB miss adds to an access; a walk of the page table may take longer")              \
    KEY("machine.tlb.walkers", tlb, walkers, COUNT(2, 0, 64),                                                         \
        .help = "Page-table walks that each core has in flight; with 0, a miss takes miss_latency and reads nothing") \
    KEY("machine.tlb.shootdown_latency", tlb, shootdown_latency_cycles, CYCLES(2000, 0, 1000000),                     \
        .users = &protecting_users,                                                                                   \
        .help = "What the sender, and every running strand, loses to one round of changes to GC protection")

/* In every cache the number of sets, size / (64 * ways), is a power of two. */
#define L1I_KEYS(KEY)                                                              \
    KEY("machine.l1i.size", l1i, size_bytes, SIZE(16 * KIB, LINE_BYTES, 16 * MIB), \
        .help = "Of each core's instruction cache")                                \
    KEY("machine.l1i.ways", l1i, ways, COUNT(8, 1, MAX_WAYS), .help = "Lines in a set")

#define L1D_KEYS(KEY)                                                              \
    KEY("machine.l1d.size", l1d, size_bytes, SIZE(32 * KIB, LINE_BYTES, 16 * MIB), \
        .help = "Of each core's write-back data cache")                            \
    KEY("machine.l1d.ways", l1d, ways, COUNT(4, 1, MAX_WAYS), .help = "Lines in a set")

#define L2_KEYS(KEY)                                                                                                  \
    KEY("machine.l2.size", l2, size_bytes, SIZE(4 * MIB, LINE_BYTES, GIB),                                            \
        .help = "Of the shared cache, all banks together")                                                            \
    KEY("machine.l2.ways", l2, ways, COUNT(16, 1, MAX_WAYS), .help = "Lines in a set")                                \
    KEY("machine.l2.banks", l2, banks, COUNT(DERIVED, 1, 256), .is_power_of_two = true,                               \
        FORMULA("clamp(machine.l2.size / (64 * machine.l2.ways), 1, 8)", "8, or the number of sets if that is less"), \
        .help = "Banks, which serve requests at the same time")                                                       \
    KEY("machine.l2.latency", l2, latency_cycles, LATENCY(23, 1), .help = "Added to an access that misses the L1")    \
    KEY("machine.l2.bank_busy", l2, bank_busy_cycles, LATENCY(2, 1), .help = "How long each request holds its bank")  \
    KEY("machine.l2.peer_latency", l2, peer_latency_cycles, LATENCY(16, 0),                                           \
        .help = "Added when another L1 must supply or give up the line")                                              \
    KEY("machine.l2.replacement", l2, replacement, ONE_OF(REPLACEMENT_lru, REPLACEMENT_NAMES),                        \
        .help = "Which line a full set gives up")                                                                     \
    KEY("machine.l2.random_seed", l2, random_seed, COUNT(1, 0, UNLIMITED), .when = "machine.l2.replacement=random",   \
        .help = "Decides the sequence of random victims")                                                             \
    KEY("machine.l2.srrip_bits", l2, srrip_bits, COUNT(2, 1, 8), .when = "machine.l2.replacement=srrip",              \
        .help = "Of each line's prediction of when it will next be used")                                             \
    KEY("machine.l2.miss_buffers", l2, miss_buffers, COUNT(DERIVED, 0, 4096),                                         \
        FORMULA("max(64, 16 * machine.dram.channels)", "64, or 16 for each DRAM channel if that is more"),            \
        .help = "Lines that can be on their way from memory at once; 0 is no bound")                                  \
    KEY("machine.l2.prefetcher", l2, prefetcher, ONE_OF(PREFETCHER_stream, PREFETCHER_NAMES),                         \
        .help = "What guesses the lines that each core will ask for next")                                            \
    KEY("machine.l2.prefetch_streams", l2, prefetch_streams, COUNT(16, 1, 256), .when = STREAM_PREFETCHER,            \
        .help = "Runs of lines that are followed for each core")                                                      \
    KEY("machine.l2.prefetch_distance", l2, prefetch_distance, COUNT(8, 1, 256), .when = STREAM_PREFETCHER,           \
        .help = "Lines by which a stream may run ahead of its core")                                                  \
    KEY("machine.l2.prefetch_degree", l2, prefetch_degree, COUNT(2, 1, MAX_PREFETCH_DEGREE),                          \
        .when = STREAM_PREFETCHER,                                                                                    \
        .help = "Lines that one request may prefetch, while its stream is less than that distance ahead")

#define DETAILED_DRAM "machine.dram.model=detailed"
#define GROUPED_DRAM DETAILED_DRAM " and machine.dram.bank_groups > 1"
#define DRAM_TIME(least) DURATION(least, MAX_DRAM_CYCLES), OF_DEVICE("")
/* These are rounded to whole cycles, as a result has them. They set latency; the times that set bandwidth are exact. */
#define DRAM_LATENCY DRAM_TIME(0), .multiple = CYCLE_TICKS

#define DRAM_KEYS(KEY)                                                                                              \
    KEY("machine.dram.model", dram, model,                                                                          \
        ONE_OF(DRAM_DETAILED, [DRAM_DETAILED] = "detailed", [DRAM_SIMPLE] = "simple"),                              \
        .help = "The simple model has only open rows and a bus; see [DRAM](dram.md)")                               \
    KEY("machine.dram.device", dram, device, ONE_OF(DEVICE_ddr2_800, DRAM_DEVICE_NAMES),                            \
        .help = "The kind of memory, which gives the defaults of the keys below")                                   \
    KEY("machine.dram.channels", dram, channels, COUNT(4, 1, 64), .help = "Channels, each with its own controller") \
    KEY("machine.dram.width", dram, width_bytes, SIZE(8, 2, 32), .is_power_of_two = true,                           \
        .help = "Of a channel's bus; it scales the defaults of `row_size` and `burst`")                             \
    KEY("machine.dram.ranks", dram, ranks, COUNT(1, 1, 8), .is_power_of_two = true, .when = DETAILED_DRAM,          \
        .help = "Sets of chips that share a channel")                                                               \
    KEY("machine.dram.banks", dram, banks, COUNT(DERIVED, 1, 256), .is_power_of_two = true, OF_DEVICE(""),          \
        .help = "Banks in each rank, each with one open row")                                                       \
    KEY("machine.dram.bank_groups", dram, bank_groups, COUNT(DERIVED, 1, 256), .is_power_of_two = true,             \
        OF_DEVICE(", or the banks if that is less"), .when = DETAILED_DRAM,                                         \
        .help = "Groups into which a rank's banks are divided")                                                     \
    KEY("machine.dram.row_size", dram, row_bytes, SIZE(DERIVED, LINE_BYTES, MIB), .is_power_of_two = true,          \
        OF_DEVICE(""), .help = "Of one row")                                                                        \
    KEY("machine.dram.mapping", dram, mapping,                                                                      \
        ONE_OF(DRAM_HASHED_GROUPS_LOW, [DRAM_PLAIN] = "plain", [DRAM_HASHED] = "hashed",                            \
               [DRAM_GROUPS_LOW] = "groups-low", [DRAM_HASHED_GROUPS_LOW] = "hashed-groups-low"),                   \
        .when = DETAILED_DRAM, .help = "Which bits of an address choose the bank")                                  \
    KEY("machine.dram.controller_latency", dram, controller_latency, DRAM_LATENCY, .help = "Added to every access") \
    KEY("machine.dram.precharge", dram, precharge, DRAM_LATENCY, .help = "To close a row (tRP)")                    \
    KEY("machine.dram.activate", dram, activate, DRAM_LATENCY, .help = "To open a row (tRCD)")                      \
    KEY("machine.dram.column", dram, column, DRAM_LATENCY, .help = "To reach a line in the open row (CL)")          \
    KEY("machine.dram.burst", dram, burst, DRAM_TIME(1),                                                            \
        .help = "How long one line holds its channel, which sets the bandwidth")                                    \
    KEY("machine.dram.write_column", dram, write_column, DRAM_TIME(0), .when = DETAILED_DRAM,                       \
        .help = "From a write command to its data (CWL)")                                                           \
    KEY("machine.dram.row_active", dram, row_active, DRAM_TIME(0), .when = DETAILED_DRAM,                           \
        .help = "The least time for which a row is open (tRAS)")                                                    \
    KEY("machine.dram.read_to_precharge", dram, read_to_precharge, DRAM_TIME(0), .when = DETAILED_DRAM,             \
        .help = "From a read command to closing its row (tRTP)")                                                    \
    KEY("machine.dram.write_recovery", dram, write_recovery, DRAM_TIME(0), .when = DETAILED_DRAM,                   \
        .help = "From the end of a write's data to closing its row (tWR)")                                          \
    KEY("machine.dram.column_gap", dram, column_gap, DRAM_TIME(0), .when = DETAILED_DRAM,                           \
        .help = "Between two reads or two writes of a rank, if more than a burst (tCCD_S)")                         \
    KEY("machine.dram.column_gap_in_group", dram, column_gap_in_group, DRAM_TIME(0), .when = GROUPED_DRAM,          \
        .help = "The same within a bank group, if more (tCCD_L)")                                                   \
    KEY("machine.dram.activate_gap", dram, activate_gap, DRAM_TIME(0), .when = DETAILED_DRAM,                       \
        .help = "Between opening two rows of a rank (tRRD_S)")                                                      \
    KEY("machine.dram.activate_gap_in_group", dram, activate_gap_in_group, DRAM_TIME(0), .when = GROUPED_DRAM,      \
        .help = "The same within a bank group, if more (tRRD_L)")                                                   \
    KEY("machine.dram.four_activate_window", dram, four_activate_window, DRAM_TIME(0), .when = DETAILED_DRAM,       \
        .help = "A rank opens at most four rows in this time (tFAW)")                                               \
    KEY("machine.dram.write_to_read", dram, write_to_read, DRAM_TIME(0), .when = DETAILED_DRAM,                     \
        .help = "From the end of a write's data to a read command in its rank (tWTR_S)")                            \
    KEY("machine.dram.write_to_read_in_group", dram, write_to_read_in_group, DRAM_TIME(0), .when = GROUPED_DRAM,    \
        .help = "The same within a bank group, if more (tWTR_L)")                                                   \
    KEY("machine.dram.turnaround", dram, turnaround, DRAM_TIME(0), .when = DETAILED_DRAM,                           \
        .help = "The bus rests for this from a read to a write, and between ranks (tRTRS)")                         \
    KEY("machine.dram.refresh", dram, refresh, DRAM_TIME(0),                                                        \
        .when = DETAILED_DRAM " and machine.dram.refresh_interval > 0", .help = "How long a refresh takes (tRFC)")  \
    KEY("machine.dram.refresh_interval", dram, refresh_interval, DURATION(0, 100 * MAX_DRAM_CYCLES),                \
        OF_DEVICE(", or more if other times need it"), .when = DETAILED_DRAM,                                       \
        .help = "From one refresh of a rank to the next (tREFI); 0 for none")                                       \
    KEY("machine.dram.write_queue_entries", dram, write_queue_entries, COUNT(16, 1, 4096),                          \
        .help = "Writes that can wait in a controller before they hold up a writer")                                \
    KEY("machine.dram.write_batch", dram, write_batch, COUNT(DERIVED, 1, 4096),                                     \
        FORMULA("(machine.dram.write_queue_entries + 1) / 2", "half of the write queue"), .when = DETAILED_DRAM,    \
        .help = "An idle channel starts on its writes once this many wait")

#define GCU_KEYS(KEY)                                                                                                 \
    KEY("machine.gcu.count", gcu, count, COUNT(4, 1, MAX_GC_UNITS), .users = &gc_hardware_users,                      \
        .help = "GC units, which mark and sweep old space")                                                           \
    KEY("machine.gcu.queue_entries", gcu, queue_entries, COUNT(256, 1, MAX_QUEUE_ENTRIES),                            \
        .users = &unit_marking_users,                                                                                 \
        .help = "Of a unit's mark queue, and of its queue of large objects for software")                             \
    KEY("machine.gcu.requests_in_flight", gcu, requests_in_flight, COUNT(4, 1, 64), .users = &gc_hardware_users,      \
        .help = "Objects or table lines that a unit works on at a time")                                              \
    KEY("machine.gcu.command_latency", gcu, command_latency_cycles, LATENCY(30, 1), .users = &gc_hardware_users,      \
        .help = "Of a strand's command to a unit")                                                                    \
    KEY("machine.gcu.translator_latency", gcu, translator_latency_cycles, LATENCY(4, 0), .users = &gc_hardware_users, \
        .help = "Added when an object line passes through a translator")                                              \
    KEY("machine.gcu.mapping", gcu, mapping,                                                                          \
        ONE_OF(MAPPING_INTERLEAVE, [MAPPING_INTERLEAVE] = "interleave", [MAPPING_HASH] = "hash"),                     \
        .users = &gc_hardware_users, .when = SEVERAL_UNITS, .help = "How blocks of OIDs are dealt out to the units")  \
    KEY("machine.gcu.mapping_block", gcu, mapping_block_oids, COUNT(4, 4, 1 << 30), .is_power_of_two = true,          \
        .users = &gc_hardware_users, .when = SEVERAL_UNITS, .help = "Consecutive OIDs that have the same unit")       \
    KEY("machine.gcu.filter_entries", gcu, filter_entries, COUNT(0, 0, MAX_QUEUE_ENTRIES),                            \
        .users = &unit_marking_users,                                                                                 \
        .help = "Of each unit's direct-mapped cache of references that it need not send again")                       \
    KEY("machine.gcu.table_cache_lines", gcu, table_cache_lines, COUNT(0, 0, MAX_QUEUE_ENTRIES),                      \
        .users = &gc_hardware_users,                                                                                  \
        .help = "Of each unit's direct-mapped, write-through cache of the object table; a line has four entries")

#define NETWORK_KEYS(KEY)                                                                                             \
    KEY("machine.network.topology", network, topology,                                                                \
        ONE_OF(                                                                                                       \
            TOPOLOGY_CROSSBAR, [TOPOLOGY_CROSSBAR] = "crossbar", [TOPOLOGY_RING] = "ring", [TOPOLOGY_MESH] = "mesh"), \
        .users = &unit_marking_users, .when = SEVERAL_UNITS, .help = "How the GC units are joined")                   \
    KEY("machine.network.latency", network, latency_cycles, LATENCY(8, 1), .users = &unit_marking_users,              \
        .when = SEVERAL_UNITS, .help = "Of each link between GC units")                                               \
    KEY("machine.network.width", network, width_bytes, SIZE(4, 1, 8), .users = &unit_marking_users,                   \
        .when = SEVERAL_UNITS, .help = "What a link carries each cycle; a message has 8 bytes")                       \
    KEY("machine.network.buffer_entries", network, buffer_entries, COUNT(16, 1, MAX_QUEUE_ENTRIES),                   \
        .users = &unit_marking_users, .when = SEVERAL_UNITS,                                                          \
        .help = "Messages that can wait for a link before they hold up their sender or the link before")

#define ACCELERATOR_KEYS(KEY)                                                                                          \
    KEY("machine.accelerator.mark_queue_entries", accelerator, mark_queue_entries, COUNT(1024, 1, MAX_QUEUE_ENTRIES),  \
        .users = &accelerated_users, .help = "References that wait on chip for the marker; more spill to memory")      \
    KEY("machine.accelerator.trace_queue_entries", accelerator, trace_queue_entries, COUNT(128, 1, MAX_QUEUE_ENTRIES), \
        .users = &accelerated_users,                                                                                   \
        .help = "Marked objects that can wait for the tracer before they hold up the marker")                          \
    KEY("machine.accelerator.marker_requests", accelerator, marker_requests, COUNT(16, 1, 256),                        \
        .users = &accelerated_users, .help = "Headers that the marker has in flight")                                  \
    KEY("machine.accelerator.tracer_requests", accelerator, tracer_requests, COUNT(16, 1, 256),                        \
        .users = &accelerated_users, .help = "Lines of references that the tracer and the root reader have in flight") \
    KEY("machine.accelerator.relocation_requests", accelerator, relocation_requests, COUNT(8, 1, 256),                 \
        .users = &accelerated_users, .help = "Objects that the relocation unit moves at a time")                       \
    KEY("machine.accelerator.tlb_entries", accelerator, tlb_entries, COUNT(32, 1, MAX_TLB_ENTRIES),                    \
        .users = &accelerated_users, .help = "Entries in the accelerator's own TLB")                                   \
    KEY("machine.accelerator.walkers", accelerator, walkers, COUNT(DERIVED, 0, 64),                                    \
        FORMULA("min(machine.tlb.walkers, 1)", "1, or 0 if the cores have none"), .users = &accelerated_users,         \
        .help = "Page-table walks that it has in flight; with 0, any number of misses overlap and read nothing")       \
    KEY("machine.accelerator.command_latency", accelerator, command_latency_cycles, LATENCY(30, 1),                    \
        .users = &accelerated_users,                                                                                   \
        .help = "Of a strand's command to the accelerator, or of its read barrier's call for healing")

/* SECTION(its member of struct machine_parameters, its rows), in the order of docs/config.md. */
#define MACHINE_SECTIONS(SECTION)  \
    SECTION(core, CORE_KEYS)       \
    SECTION(tlb, TLB_KEYS)         \
    SECTION(l1i, L1I_KEYS)         \
    SECTION(l1d, L1D_KEYS)         \
    SECTION(l2, L2_KEYS)           \
    SECTION(dram, DRAM_KEYS)       \
    SECTION(gcu, GCU_KEYS)         \
    SECTION(network, NETWORK_KEYS) \
    SECTION(accelerator, ACCELERATOR_KEYS)

/* The section `l2` is a struct l2_parameters, and so on. */
#define CHIP_FIELD(name, field, ...) uint64_t field;
#define SECTION_FIELD(name, section, field, ...) uint64_t field;
#define SECTION_STRUCT(section, KEYS) \
    struct section##_parameters {     \
        KEYS(SECTION_FIELD)           \
    } section; /* NOLINT(bugprone-macro-parentheses): it is a name */

struct machine_parameters {
    CHIP_KEYS(CHIP_FIELD)
    MACHINE_SECTIONS(SECTION_STRUCT)
};

#undef CHIP_FIELD
#undef SECTION_FIELD
#undef SECTION_STRUCT

#endif
