/*
 * Probes: instructions that take no cycles and count as none, by which guest code tells the host what it is doing.
 * They return nothing, so a run cannot depend on who listens.
 */
#ifndef MODELS_ISA_PROBE_H
#define MODELS_ISA_PROBE_H

/* Each is followed by its two operands. */
enum probe {
    PROBE_ENTER,            /* -, activity: nests inside the current one */
    PROBE_LEAVE,            /* -, - */
    PROBE_MUTATOR,          /* -, 1 when the strand starts to run a mutator thread and 0 when it stops */
    PROBE_REGION_BEGIN,     /* -, - */
    PROBE_REGION_END,       /* -, - */
    PROBE_COUNT,            /* amount, guest_counter */
    PROBE_REPORT,           /* value, report */
    PROBE_FAIL,             /* address of a message, failure */
    PROBE_COLLECTION_BEGIN, /* -, collection */
    PROBE_COLLECTION_END,   /* -, collection */
    PROBE_ROOTS,            /* first slot of a root stack, address of the word that points past its last slot */
    PROBE_ALLOCATE,         /* reference, header: a new object or a new copy of one */
    PROBE_EVACUATE,         /* reference, header: mutators must not touch this copy again */
    PROBE_FREE,             /* address, bytes */
    PROBE_VIOLATION,        /* address of a message, the reference that it is about */
    PROBE_LATENCY,          /* cycles that a request took, - */
    PROBE_TICK,             /* -, guest_counter: adds 1, with no instruction to make the amount */
    PROBE_PHASE,            /* -, the guest_counter that gets the cycles until the next of these, or NO_PHASE */
    PROBE_WORLD,            /* -, 1 when all mutators are asked to stop and 0 when they are let go */
    PROBE_METADATA,         /* bytes taken, or minus those given back; metadata */
    PROBE_KEEP_WORDS,       /* address of 64 words, a bit for each that is not freed */
    PROBE_SLIDE_BEGIN,      /* address, bytes: what is live there will be allocated again, at its new place */
    PROBE_SLIDE_END,        /* -, - */
    PROBE_INDIRECTION,      /* -, -: every object has an indirection word */
    PROBE_RELOCATED,        /* reference, its copy: as PROBE_EVACUATE, when no header says where the copy is */
    PROBE_RELEASE,          /* address, bytes: the memory is gone, but references to what was relocated may remain */
    PROBE_FLIP,             /* -, flip */
    PROBE_COPIED, /* reference, a copy that no mutator can have yet: so that a replay knows which object it is */
};

/* X(identifier, result name, whether it is a pause when a mutator does it, meaning) */
#define ACTIVITIES(X)                                                                                               \
    X(IDLE, "idle", false, "no thread, a collector thread waiting, or a trace's thread that is asleep")             \
    X(MUTATOR, "mutator", false, "the workload's own code, with inline barriers and allocation")                    \
    X(ALLOCATION, "allocation", false, "getting and zeroing allocation buffers and large objects")                  \
    X(RUNTIME, "runtime", false, "start-up, and starting and ending threads")                                       \
    X(BLOCKED, "blocked", false, "a mutator waiting for another, or for a concurrent collection that it asked for") \
    X(REPLAY, "replay", false, "building a trace's starting heap and the last walk, which are not measured")        \
    X(YOUNG_COLLECTION, "young_collection", false, "collector threads working on new space")                        \
    X(OLD_COLLECTION, "old_collection", false, "collector threads working on old space")                            \
    X(TRAP, "trap", true, "barrier trap handlers, with entry and return")                                           \
    X(HANDSHAKE, "handshake", true, "a mutator answering a handshake, or waiting while it is answered for it")      \
    X(BARRIER, "barrier", true, "slow paths of barriers and of comparison, and waits for the accelerator")          \
    X(ALLOCATION_STALL, "allocation_stall", true, "a mutator waiting for the collector to free memory or catch up") \
    X(STOP_THE_WORLD, "stop_the_world", true, "a mutator held while all are stopped")                               \
    X(LOCK, "lock", false, "taking and giving back the collector's own locks, such as semaphores")                  \
    X(LOCK_WAIT, "lock_wait", true, "waiting for such a lock, which another thread has")                            \
    X(SHOOTDOWN, "shootdown", true, "the interrupt of a TLB shoot-down")

enum activity {
#define X(identifier, name, is_pause, meaning) ACTIVITY_##identifier,
    ACTIVITIES(X)
#undef X
    ACTIVITY_COUNT
};

/* X(identifier, result field, meaning) */
#define GUEST_COUNTERS(X)                                                                                              \
    X(STOP_THE_WORLD, "gc.stop_the_world", "times all mutators were held on purpose")                                  \
    X(HANDSHAKES, "gc.handshakes", "rounds of handshakes with every thread")                                           \
    X(COPIED_BYTES, "gc.copied_bytes", "bytes evacuated that stayed in their generation")                              \
    X(TENURED_BYTES, "gc.tenured_bytes", "bytes of survivors moved to old space")                                      \
    X(LOST_COPIES, "gc.lost_copies", "copies dropped because another thread forwarded the object first")               \
    X(LINES_CLEANED, "gc.lines_cleaned", "lines cleaned of from-space references")                                     \
    X(LARGE_OBJECTS_MARKED, "gc.large_objects_marked", "large objects scanned by software")                            \
    X(SOFTWARE_MARKED, "gc.objects_marked_by_software",                                                                \
      "objects marked by the collector's threads; where objects have OIDs, only those")                                \
    X(PRETENURED_BYTES, "gc.pretenured_bytes", "bytes allocated straight into old space, without large objects")       \
    X(LINES_SET_NONE, "gc.lines_set_none", "object lines found or made to have no new-space reference, and set None")  \
    X(TRAP_WAITS, "gc.trap_waits", "traps in which a mutator waited for the collector to clean the line")              \
    X(LINES_ZEROED_BY_STORES, "gc.lines_zeroed_by_stores", "lines zeroed without block-init")                          \
    X(COMPACTIONS, "gc.compaction.passes", "times that old space was compacted")                                       \
    X(RELOCATED_OBJECTS, "gc.compaction.objects", "old objects moved to new storage")                                  \
    X(RELOCATED_BYTES, "gc.compaction.bytes", "their bytes")                                                           \
    X(RELOCATION_RETRIES, "gc.compaction.retries",                                                                     \
      "software copies thrown away because the object was written meanwhile")                                          \
    X(RELOCATIONS_SKIPPED, "gc.compaction.skipped",                                                                    \
      "objects left in a sparse page, for want of room or after three tries")                                          \
    X(SWEPT_PAGE_BYTES, "gc.fragmentation.swept_page_bytes", "storage pages in use after each sweep, summed")          \
    X(SWEPT_HOLE_BYTES, "gc.fragmentation.swept_hole_bytes", "the holes in those")                                     \
    X(FINAL_PAGE_BYTES, "gc.fragmentation.final_page_bytes",                                                           \
      "storage pages in use at the end of each old-space cycle, summed")                                               \
    X(FINAL_HOLE_BYTES, "gc.fragmentation.final_hole_bytes", "the holes in those")                                     \
    X(FULL_COLLECTIONS, "gc.full_collections", "sliding compactions of the whole heap; each ends an old collection")   \
    X(MIXED_COLLECTIONS, "gc.mixed_collections", "young pauses that evacuated old regions too")                        \
    X(EVACUATION_FAILURES, "gc.evacuation_failures",                                                                   \
      "evacuations that ran out of regions, and led to a full collection")                                             \
    X(MARKINGS_OUTRUN, "gc.markings_outrun", "concurrent markings finished in a pause because mutators had no memory") \
    X(REGIONS_EVACUATED, "gc.regions_evacuated", "regions freed by evacuation")                                        \
    X(CARDS_SCANNED, "gc.cards.scanned", "cards scanned in pauses for references to objects that move")                \
    X(CARDS_REFINED, "gc.cards.refined", "dirty cards read for the remembered sets")                                   \
    X(HOT_CARDS, "gc.cards.hot", "dirty cards whose refinement was put off until the next pause")                      \
    X(CARD_FAST, "barriers.card.fast", "card barriers that queued nothing")                                            \
    X(CARD_SLOW, "barriers.card.slow", "card barriers that queued a card")                                             \
    X(CARD_FENCES, "barriers.card.fences", "fences in card barriers: one for a store or an array copy that needs it")  \
    X(SNAPSHOT_FAST, "barriers.snapshot.fast", "snapshot barriers that found marking off")                             \
    X(SNAPSHOT_SLOW, "barriers.snapshot.slow", "overwritten slots read for the snapshot")                              \
    X(BROOKS_READ_FAST, "barriers.brooks_read.fast", "reads through the Brooks word; there is no slow path")           \
    X(BROOKS_WRITE_FAST, "barriers.brooks_write.fast", "writes to an object outside the collection set")               \
    X(BROOKS_WRITE_SLOW, "barriers.brooks_write.slow", "writes that had to copy the object, or wait for its copy")     \
    X(COMPARISON_FAST, "barriers.comparison.fast", "comparisons of objects with Brooks words that bits alone decided") \
    X(COMPARISON_SLOW, "barriers.comparison.slow", "those that went on to the Brooks words")                           \
    X(BROOKS_CAS_FAST, "barriers.brooks_cas.fast", "first tries of a reference CAS on objects with Brooks words")      \
    X(BROOKS_CAS_SLOW, "barriers.brooks_cas.slow", "further tries, with the other copy as the expected value")         \
    X(LOAD_FAST, "barriers.load.fast", "software load barriers that found a good colour or a null")                    \
    X(LOAD_SLOW, "barriers.load.slow", "those that called the slow path")                                              \
    X(REGIONS_REMAPPED, "gc.regions_remapped", "relocated regions whose addresses were freed, by the next marking")    \
    X(REGIONS_OVERDRAWN, "gc.regions_overdrawn",                                                                       \
      "regions taken beyond `heap.size` for relocations that could not wait")                                          \
    X(RELOCATED_BY_MUTATORS, "gc.relocated_by_mutators", "objects that mutators copied in a read barrier")             \
    X(SEMAPHORE_OPERATIONS, "gc.semaphore_operations", "times that a collector's semaphore was taken")                 \
    X(MUNCH_CONFLICTS, "gc.munch_conflicts", "munches that found the cell in another munch register")                  \
    X(PHASE_STOPPING, "gc.phase_cycles.stopping", "waiting for mutators to stop")                                      \
    X(PHASE_INITIAL_MARK, "gc.phase_cycles.initial_mark", "stopped: marking the roots for a concurrent marking")       \
    X(PHASE_FINAL_MARK, "gc.phase_cycles.final_mark", "stopped: ending a concurrent marking")                          \
    X(PHASE_MARK, "gc.phase_cycles.mark", "stopped: marking the whole heap")                                           \
    X(PHASE_SELECT, "gc.phase_cycles.select", "stopped: choosing the collection set")                                  \
    X(PHASE_REFINE, "gc.phase_cycles.refine", "stopped: refining cards, or rebuilding remembered sets")                \
    X(PHASE_EVACUATE, "gc.phase_cycles.evacuate", "stopped: copying, with any updating that goes with it")             \
    X(PHASE_UPDATE, "gc.phase_cycles.update",                                                                          \
      "stopped: updating references, by a trace, from remembered sets or in the roots")                                \
    X(PHASE_SWEEP, "gc.phase_cycles.sweep", "stopped: sweeping")                                                       \
    X(PHASE_COMPACT, "gc.phase_cycles.compact", "stopped: sliding objects")                                            \
    X(PHASE_CLEANUP, "gc.phase_cycles.cleanup", "stopped: freeing regions and large objects")                          \
    X(PHASE_CONCURRENT_CLEAR, "gc.phase_cycles.concurrent_clear", "clearing marks")                                    \
    X(PHASE_CONCURRENT_MARK, "gc.phase_cycles.concurrent_mark", "marking")                                             \
    X(PHASE_CONCURRENT_REFINE, "gc.phase_cycles.concurrent_refine", "refining cards")                                  \
    X(PHASE_CONCURRENT_EVACUATE, "gc.phase_cycles.concurrent_evacuate", "copying, or the whole of a new-space cycle")  \
    X(PHASE_CONCURRENT_UPDATE, "gc.phase_cycles.concurrent_update", "updating references")                             \
    X(PHASE_CONCURRENT_SWEEP, "gc.phase_cycles.concurrent_sweep", "sweeping")                                          \
    X(PHASE_CONCURRENT_COMPACT, "gc.phase_cycles.concurrent_compact", "compacting old space")                          \
    X(PHASE_CONCURRENT_CLEANUP, "gc.phase_cycles.concurrent_cleanup", "freeing the collection set")                    \
    X(OLD_BYTES_FREED, "gc.old_bytes_freed", "bytes of old and large objects reclaimed")

enum guest_counter {
#define X(identifier, field, meaning) GUEST_COUNTER_##identifier,
    GUEST_COUNTERS(X)
#undef X
    GUEST_COUNTER_COUNT,
    NO_PHASE = GUEST_COUNTER_COUNT,
};

/* Single values that hold for the whole run, whatever the measured region. */
enum report {
    REPORT_CHECKSUM,
    REPORT_COUNT
};

enum metadata {
    METADATA_OTHER,
    METADATA_REMEMBERED_SETS,
    METADATA_KINDS
};

enum collection {
    COLLECTION_YOUNG,
    COLLECTION_OLD,
    COLLECTION_KINDS
};

/* A moment from which references that passed a read barrier may not. */
enum flip {
    FLIP_MARKING,
    FLIP_RELOCATION,
    FLIP_KINDS
};

enum failure {
    FAILURE_OUT_OF_MEMORY,
    FAILURE_FAULT,     /* the program broke a rule of the runtime */
    FAILURE_VIOLATION, /* the program found the heap corrupt */
};

#endif
