/* What the hardware counts, summed over the machine. A row here is a field of every result. */
#ifndef MODELS_COUNTERS_H
#define MODELS_COUNTERS_H

#include <stdint.h>

/* X(member, result field, meaning) */
#define HARDWARE_COUNTERS(X)                                                                                          \
    X(instructions, "instructions", "instructions completed, without probes, annulled ones, spills and fills")        \
    X(window_spills, "core.window_spills", "register windows stored to the stack")                                    \
    X(window_fills, "core.window_fills", "register windows loaded from the stack")                                    \
    X(memory_stall_cycles, "core.memory_stall_cycles", "strand cycles spent waiting for TLBs, caches and GC units")   \
    X(store_buffer_full_cycles, "core.store_buffer_full_cycles", "of those, waits for an entry in a store buffer")    \
    X(drain_cycles, "core.drain_cycles",                                                                              \
      "of those, waits of fences, atomics and the like for a store buffer to empty")                                  \
    X(guarded_store_cycles, "core.guarded_store_cycles",                                                              \
      "of those, waits of stores that might have trapped, and so could not be buffered")                              \
    X(fences, "core.fences", "MEMBAR instructions that drain the store buffer")                                       \
    X(loads_forwarded, "core.loads_forwarded", "loads that a buffered store spared the wait for a line")              \
    X(issue_wait_cycles, "core.issue_wait_cycles", "strand cycles spent ready while another strand had the pipeline") \
    X(forwarded_traps, "traps.forwarded", "accesses to a Forwarded line")                                             \
    X(new_space_load_traps, "traps.new_space_load",                                                                   \
      "reference loads by an NGC-Clean strand from a line that is not Clean")                                         \
    X(old_space_load_traps, "traps.old_space_load",                                                                   \
      "reference loads by an OGC-Clean strand from a line that is not Clean")                                         \
    X(remembered_log_traps, "traps.remembered_log_full", "stores that found the remembered-set log full")             \
    X(marking_log_traps, "traps.marking_log_full", "stores that found the marking log full")                          \
    X(nmt_traps, "traps.nmt", "read barriers that found the wrong NMT bit")                                           \
    X(protected_reference_traps, "traps.protected_reference",                                                         \
      "read barriers that found a reference into a protected page")                                                   \
    X(protected_access_traps, "traps.protected_access", "loads and stores to a protected page")                       \
    X(read_barriers, "barriers.read_barriers", "read-barrier instructions completed")                                 \
    X(remembered_log_entries, "barriers.remembered_log_entries", "old-to-new stores logged")                          \
    X(marking_log_entries, "barriers.marking_log_entries", "stored references logged for marking")                    \
    X(lines_dirtied, "barriers.lines_dirtied", "lines that a reference store turned NGC-Dirty")                       \
    X(none_lines_ended, "barriers.none_lines_ended",                                                                  \
      "None lines that a store of a new-space reference made Dirty or Clean")                                         \
    X(copy_backs, "barriers.copy_backs", "object lines copied back for a reference load")                             \
    X(peer_copy_backs, "barriers.peer_copy_backs", "object lines copied back on their way from one cache to another") \
    X(itlb_misses, "tlb.instruction_misses", "instruction TLB misses")                                                \
    X(dtlb_misses, "tlb.data_misses", "data TLB misses")                                                              \
    X(walk_reads, "tlb.walk_reads", "page-table lines that walkers asked the L2 for, the accelerator's too")          \
    X(walk_misses, "tlb.walk_misses", "those that the L2 fetched from memory")                                        \
    X(walk_cycles, "tlb.walk_cycles", "cycles for which walkers were held, summed")                                   \
    X(walker_wait_cycles, "tlb.walker_wait_cycles", "cycles that TLB misses waited for a walker, summed")             \
    X(pages_protected, "tlb.pages_protected", "ranges given GC protection: one for each relocated region")            \
    X(tlb_entries_shot_down, "tlb.entries_shot_down", "data TLB entries lost to changes of protection")               \
    X(shootdowns, "tlb.shootdowns", "rounds of interrupts that followed such changes")                                \
    X(shootdown_cycles, "tlb.shootdown_cycles", "cycles that running cores lost to those, summed")                    \
    X(l1i_accesses, "caches.l1i.accesses", "fetches: one each time a strand moves to another line")                   \
    X(l1i_misses, "caches.l1i.misses", "fetches that went to the L2")                                                 \
    X(l1d_accesses, "caches.l1d.accesses", "data accesses, with spills, fills and log entries")                       \
    X(l1d_misses, "caches.l1d.misses", "data accesses that found no copy of the line")                                \
    X(l1d_merged, "caches.l1d.merged", "data accesses that waited for a line which was already on its way")           \
    X(l1d_upgrades, "caches.l1d.upgrades", "writes that found a shared copy")                                         \
    X(l1d_write_backs, "caches.l1d.write_backs", "modified lines evicted to the L2")                                  \
    X(l2_accesses, "caches.l2.accesses", "L1 misses and upgrades, and lines written by GC units")                     \
    X(l2_misses, "caches.l2.misses", "accesses that found no copy of the line, block-inits among them")               \
    X(l2_demand_accesses, "caches.l2.demand_accesses", "accesses other than block-inits")                             \
    X(l2_demand_misses, "caches.l2.demand_misses", "those that found no copy of the line, and fetched it")            \
    X(l2_block_init_misses, "caches.l2.block_init_misses", "block-inits that found no copy, and fetched nothing")     \
    X(l2_merged_misses, "caches.l2.merged_misses",                                                                    \
      "accesses that found their line on its way, and waited for it; they are not among the misses")                  \
    X(l2_buffer_waits, "caches.l2.miss_buffer_waits", "fetches that found every miss buffer taken")                   \
    X(l2_buffer_wait_cycles, "caches.l2.miss_buffer_wait_cycles", "cycles that they waited for one, summed")          \
    X(l2_write_backs, "caches.l2.write_backs", "modified lines evicted to memory")                                    \
    X(peer_transfers, "caches.peer_transfers", "lines supplied by another L1")                                        \
    X(invalidations, "caches.invalidations", "L1 copies removed by a writer or by the L2")                            \
    X(block_inits, "caches.block_inits", "lines zeroed without being read")                                           \
    X(lines_flushed, "caches.lines_flushed", "OGC-Dirty object lines flushed from an L1 or the L2")                   \
    X(lines_discarded, "caches.lines_discarded", "cached lines of dead objects dropped")                              \
    X(hardware_prefetch_requests, "prefetch.hardware.requests", "lines that the L2's prefetcher guessed")             \
    X(hardware_prefetches, "prefetch.hardware.fetched", "those that were fetched; the rest were cached or dropped")   \
    X(hardware_prefetches_useful, "prefetch.hardware.useful", "fetched lines that had arrived by their first use")    \
    X(hardware_prefetches_late, "prefetch.hardware.late", "fetched lines whose first use waited for them")            \
    X(software_prefetch_requests, "prefetch.software.requests", "PREFETCH and PREFETCHA instructions")                \
    X(software_prefetches, "prefetch.software.fetched", "those that fetched a line")                                  \
    X(software_prefetches_useful, "prefetch.software.useful", "fetched lines that had arrived by their first use")    \
    X(software_prefetches_late, "prefetch.software.late", "fetched lines whose first use waited for them")            \
    X(dram_reads, "dram.reads", "64-byte lines read")                                                                 \
    X(dram_writes, "dram.writes", "64-byte lines written, in whole or part")                                          \
    X(dram_row_hits, "dram.row_hits", "reads and writes that found their row open")                                   \
    X(dram_activates, "dram.activates", "rows opened")                                                                \
    X(dram_queue_hits, "dram.write_queue_hits",                                                                       \
      "reads and writes of a line that waited in a write queue, and so went no further")                              \
    X(dram_write_batches, "dram.write_batches", "times that a controller started on its waiting writes")              \
    X(translator_reads, "translator.reads", "object lines built from DRAM for a cache")                               \
    X(translator_writes, "translator.writes", "object lines stored to DRAM for a cache")                              \
    X(translator_straddles, "translator.straddles", "object lines that lay in two DRAM lines")                        \
    X(translator_lines_cleaned, "translator.lines_cleaned",                                                           \
      "Dirty lines whose references the read or write barrier sent for marking")                                      \
    X(table_cache_hits, "translator.table_cache_hits", "entries found in a unit's table cache")                       \
    X(table_cache_misses, "translator.table_cache_misses", "entries looked for there and read from DRAM")             \
    X(objects_relocated, "translator.objects_relocated", "objects that translators copied to new storage")            \
    X(objects_allocated, "gcu.objects_allocated", "object table entries made valid")                                  \
    X(objects_marked, "gcu.objects_marked", "objects marked and scanned by GC units")                                 \
    X(objects_swept, "gcu.objects_swept", "dead objects killed by GC units")                                          \
    X(queue_overflows, "gcu.queue_overflows", "references that found a mark queue or large-object queue full")        \
    X(filtered, "gcu.filtered", "references that a filter cache showed to have been sent already")                    \
    X(rescans, "gcu.rescans", "passes of one unit over its table entries after an overflow")                          \
    X(gcu_busy_cycles, "gcu.busy_cycles", "cycles in which a unit was marking, clearing or sweeping")                 \
    X(nmt_faults, "accelerator.nmt_faults",                                                                           \
      "cores' faults, healed by the accelerator, that were for the NMT bit alone")                                    \
    X(relocation_faults, "accelerator.relocation_faults", "faults on a protected page whose object it had to move")   \
    X(stale_faults, "accelerator.stale_faults", "faults on a protected page whose object had moved")                  \
    X(accelerator_requests, "accelerator.requests", "lines that it asked the L2 for")                                 \
    X(accelerator_tlb_misses, "accelerator.tlb_misses", "misses in its own TLB")                                      \
    X(accelerator_busy_cycles, "accelerator.busy_cycles", "cycles in which it was marking or relocating")             \
    X(accelerator_spills, "accelerator.spills", "references that went from a full mark queue to memory")              \
    X(accelerator_objects_marked, "accelerator.objects_marked", "objects that it marked")                             \
    X(accelerator_marked_ahead, "accelerator.marked_ahead",                                                           \
      "those marked while the tracer had over a line left of one object")                                             \
    X(accelerator_objects_moved, "accelerator.objects_moved", "objects that it relocated")                            \
    X(network_messages, "network.messages", "references sent from one GC unit to another")                            \
    X(network_hops, "network.hops", "links crossed, summed over messages")                                            \
    X(network_blocked_cycles, "network.blocked_cycles",                                                               \
      "cycles for which full buffers held up a sender or a link, summed over messages")                               \
    X(network_transit_cycles, "network.transit_cycles", "cycles from sending to delivery, summed over messages")

struct counters {
#define X(member, field, meaning) uint64_t member;
    HARDWARE_COUNTERS(X)
#undef X
};

#endif
