/*
 * The fields of a result that are worked out here; those that are counted directly are in models/counters.h and
 * models/isa/probe.h. Together they make the tables of docs/results.md. A word in capitals stands for any name.
 */
#ifndef SIM_RESULTS_FIELDS_H
#define SIM_RESULTS_FIELDS_H

/* Fields may be added within a format. None is ever removed, renamed or given another type. */
enum {
    RESULT_FORMAT = 1
};

/* X(thousandths, field within a group of pauses, label) */
#define PAUSE_PERCENTILES(X)   \
    X(500, "p50_cycles", "50") \
    X(900, "p90_cycles", "90") \
    X(950, "p95_cycles", "95") \
    X(990, "p99_cycles", "99") \
    X(999, "p99_9_cycles", "99.9")

/* X(field, type, meaning), here and below */
#define RUN_FIELDS(X)                                                                                                 \
    X("format", "integer", "the version of the result format")                                                        \
    X("command", "string", "`run`, `replay` or `exec`")                                                               \
    X("status", "string", "`ok`, or how the run failed")                                                              \
    X("failure", "string", "failed runs: a line that says what happened, then a line for each strand in use")         \
    X("check.violations", "integer",                                                                                  \
      "0, or 1: a run stops at its first. `config.sim.check` says if the checker was on")                             \
    X("workload.checksum", "string", "16 hex digits that depend only on the workload's parameters, or on the trace")  \
    X("outside_collector.name", "string", "with a `collector.source`: the name of its folder")                        \
    X("outside_collector.chart", "object", "with a `collector.source`: how its description says to draw it")          \
    X("provenance.version", "string", "the release of mxsim that made the result")                                    \
    X("provenance.model", "integer",                                                                                  \
      "the [revision of the timing model](#provenance); a result without it is of model 1")                           \
    X("provenance.input_sha256", "string",                                                                            \
      "the SHA-256 of the trace, the program or the `workload.source`; a built-in workload has none")                 \
    X("config", "object", "every key with its resolved value; sizes in bytes, times in cycles, the clock in hertz")   \
    X("heap.live_bytes", "integer",                                                                                   \
      "the [live size](config.md#the-heap-as-a-multiple); there is no `heap` unless `heap.size` was a multiple")      \
    X("heap.multiple", "real", "that multiple")                                                                       \
    X("heap.size_bytes", "integer", "what it came to; the same as `config.heap.size`")                                \
    X("host.seconds", "real", "wall time of the whole simulation, without measuring the live size")                   \
    X("host.mips", "real", "millions of instructions simulated in a second of that, in the measured region or not")   \
    X("host.total_seconds", "real",                                                                                   \
      "wall time of the whole command until the result was ready, with any compiling, planning and measuring")        \
    X("host.plan_seconds", "real",                                                                                    \
      "replays: the part of that spent in making the plan, or in finding and checking it")                            \
    X("host.plan_cached", "boolean", "replays: whether the plan came from the [cache](cache.md)")                     \
    X("host.live_size_seconds", "real",                                                                               \
      "the part spent in measuring the live size or looking it up, if `heap.size` was a multiple")                    \
    X("host.memory_touched_bytes", "integer", "simulated memory read or written in the whole run, in pages of 8 KiB") \
    X("host.config_path", "string", "the config file as given, if there was one")                                     \
    X("host.input_path", "string", "the trace, the program or the `workload.source` as given")

#define TRACE_FIELDS(X)                                                                                                \
    X("trace.format", "string", "the format that the trace was read in")                                               \
    X("trace.repairs", "integer", "flaws in the file that were worked round, each kind with a warning")                \
    X("trace.starting_objects", "integer", "objects of the starting heap, built before the measured region")           \
    X("trace.events", "integer", "events in the trace")                                                                \
    X("trace.threads", "integer", "threads in the trace")                                                              \
    X("trace.lanes", "integer", "mutator threads that replay them, each on a strand of its own")                       \
    X("trace.waits", "integer", "places where one thread must wait if another is behind")                              \
    X("trace.fallback_objects", "integer",                                                                             \
      "objects kept in the fall-back table, because a use does not show their source")                                 \
    X("trace.fallback_slots", "integer", "reference slots in that table")                                              \
    X("trace.fallback_accesses", "integer", "loads and stores of that table, which count as the mutator's")            \
    X("trace.bytecodes", "integer",                                                                                    \
      "bytecodes that the trace's threads run after the starting heap; 0 if it does not say")                          \
    X("trace.weighted_bytecodes", "integer", "the sum of their [weights](traces.md#weights), which is what is billed") \
    X("trace.mean_busy_threads", "real", "threads that were not paused, blocked or idle, as a mean over `cycles`")     \
    X("trace.by_thread", "array",                                                                                      \
      "each thread's `thread`, `lane`, `events`, `bytecodes`, `busy_cycles`, `paused_cycles` and `blocked_cycles`")    \
    X("trace.objects_allocated", "integer", "objects that the trace allocates, with its starting heap")                \
    X("trace.bytes_allocated", "integer", "their bytes, in the trace's own sizes")                                     \
    X("trace.live_objects", "integer", "objects found by walking the simulated heap after a last collection")          \
    X("trace.live_bytes", "integer", "their bytes, in the trace's own sizes")

#define TIME_FIELDS(X)                                                                                \
    X("cycles", "integer", "the length of the measured region")                                       \
    X("seconds", "real", "the same in simulated time, at the machine's clock")                        \
    X("ipc", "real", "`instructions` / `cycles`, for the whole machine: at most the number of cores") \
    X("strands", "integer", "cores times strands in each")

#define COLLECTION_FIELDS(X)                                                                                        \
    X("allocation.objects", "integer", "objects allocated by mutators")                                             \
    X("allocation.bytes", "integer", "their bytes, with headers")                                                   \
    X("allocation.bytes_per_second", "real", "in simulated time")                                                   \
    X("gc.collections.young", "integer", "completed collections of new space")                                      \
    X("gc.collections.old", "integer", "completed collections of old space, or of a heap without generations")      \
    X("gc.collection_cycles.SPACE", "integer", "`young` or `old`: cycles from beginning to end, summed over those") \
    X("gc.mean_collection_cycles.SPACE", "real", "the mean length of one")                                          \
    X("gc.max_heap_used_bytes", "integer", "the peak of [heap use](#heap-use), between samples too")                \
    X("gc.metadata_bytes", "integer",                                                                               \
      "the most of `heap.size` that tables, maps, logs and remembered sets took at once")                           \
    X("gc.remembered_set_bytes", "integer", "the most that g1's tables of remembered cards took at once")           \
    X("gc.fragmentation.after_sweep", "real", "holes / pages in use, in OID storage after the sweeps")              \
    X("gc.fragmentation.after_cycle", "real", "the same at the ends of old-space cycles, so after any compaction")  \
    X("gc.max_pause_cycles", "integer", "the longest pause of any one mutator; the same as `pauses.max_cycles`")

/* Within "pauses", and within "pauses.by_kind.KIND". */
#define PAUSE_FIELDS(X)                                             \
    X("count", "integer", "pauses, over all mutators")              \
    X("total_cycles", "integer", "their lengths, summed")           \
    X("max_cycles", "integer", "the longest; 0 if there were none") \
    X("mean_cycles", "real", "the mean length")

/* With the same percentiles as pauses. */
#define LATENCY_FIELDS(X)                                                                                    \
    X("latency.count", "integer", "requests that the workload answered; without any, there is no `latency`") \
    X("latency.total_cycles", "integer", "from when each was due to its answer, summed")                     \
    X("latency.max_cycles", "integer", "the longest")                                                        \
    X("latency.mean_cycles", "real", "the mean")

#define WORLD_STOP_FIELDS(X)                                                                                \
    X("world_stops.count", "integer",                                                                       \
      "stops that ended in the measured region; without any, there is no `world_stops`")                    \
    X("world_stops.total_cycles", "integer", "from asking the mutators to stop to letting them go, summed") \
    X("world_stops.max_cycles", "integer", "the longest")                                                   \
    X("world_stops.mean_cycles", "real", "the mean")

#define STORM_FIELDS(X)                                                                                            \
    X("trap_storms.FLIP.flips", "integer",                                                                         \
      "`marking` or `relocation`: flips in the measured region; until a run's first, there is no `trap_storms`")   \
    X("trap_storms.FLIP.traps", "integer", "mutators' traps after those, each until the next flip of either kind") \
    X("trap_storms.FLIP.cycles", "integer", "the cycles that they took, summed")                                   \
    X("trap_storms.FLIP.worst.flip_cycle", "integer",                                                              \
      "when the storm with the most cycles began, from the region's start; negative if before it")                 \
    X("trap_storms.FLIP.worst.traps", "integer", "its traps")                                                      \
    X("trap_storms.FLIP.worst.cycles", "integer", "their cycles")                                                  \
    X("trap_storms.FLIP.by_age.AGE.traps", "integer",                                                              \
      "traps that began AGE cycles or more after their flip, and before the next AGE")                             \
    X("trap_storms.FLIP.by_age.AGE.cycles", "integer", "their cycles")                                             \
    X("trap_storms.FLIP.by_age.AGE.elapsed_cycles", "integer", "the time that storms spent at that age, summed")   \
    X("trap_storms.first", "array",                                                                                \
      "the first 100 storms in order, each with `kind`, `flip_cycle`, `traps` and `cycles`")

#define UTILISATION_FIELDS(X)                                                                                  \
    X("mutators.threads", "integer", "mutator threads that lived in the measured region")                      \
    X("mutators.cycles", "integer", "their lives within it, summed, without the time in which they were idle") \
    X("mutators.utilisation", "real", "1 - `pauses.total_cycles` / `mutators.cycles`")                         \
    X("mutators.mmu.WINDOW", "real", "minimum mutator utilisation in a window of WINDOW cycles")

#define HARDWARE_RATE_FIELDS(X)                                                                                      \
    X("caches.CACHE.miss_rate", "real", "`l1i`, `l1d` or `l2`: its misses / its accesses")                           \
    X("caches.l2.demand_miss_rate", "real", "demand misses / demand accesses, which the summary gives")              \
    X("prefetch.hardware.wasted", "integer", "fetched lines that were lost, overwritten or still unused at the end") \
    X("prefetch.software.wasted", "integer", "the same, of those that instructions fetched")                         \
    X("dram.bytes_read", "integer", "a whole line for each read")                                                    \
    X("dram.bytes_written", "integer", "a whole line for each write")                                                \
    X("dram.bytes_per_second", "real", "both together, in simulated time")                                           \
    X("dram.row_hit_rate", "real", "row hits / (reads + writes)")                                                    \
    X("gcu.utilisation", "real", "`gcu.busy_cycles` / (`cycles` times the number of units)")                         \
    X("gcu.max_queue_depth", "integer", "the most references in any one unit's mark queue at once")                  \
    X("gcu.units", "array", "each unit's own `objects_marked`, `busy_cycles` and `max_queue_depth`")                 \
    X("network.max_link_load", "real",                                                                               \
      "the share of `cycles` in which the busiest link carried messages; needs two units")                           \
    X("network.mean_link_load", "real", "the mean of that share over the links that some route takes")               \
    X("network.mean_hops", "real", "links that a message crosses")                                                   \
    X("network.mean_transit_cycles", "real", "from sending a message to its delivery")

#define SERIES_FIELDS(X)                                                                                           \
    X("series.interval_cycles", "integer", "the length of each interval but the last, which ends with the region") \
    X("series.heap_used_bytes", "array", "[heap use](#heap-use) at the end of each interval")                      \
    X("series.max_pause_cycles", "array", "the whole length of the longest pause that ends in it, or 0")           \
    X("series.paused_cycles", "array", "cycles of it for which mutators were paused, summed over them")            \
    X("series.traps", "array", "hardware traps of all the kinds in `traps`")                                       \
    X("series.dram_bytes", "array", "bytes read and written")                                                      \
    X("series.gcu_queue_max", "array", "the most references in any one unit's mark queue")                         \
    X("series.link_load", "array", "the share of it in which its busiest link carried messages")

#endif
