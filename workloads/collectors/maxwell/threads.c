/* Start-up, and the GC state that goes with each thread. */
#include "maxwell.h"

SETTING(cores, "machine.cores");
SETTING(strands_per_core, "machine.strands_per_core");
SETTING(collector_threads, "collector.threads");
SETTING(marks_in_software, "collector.marking=software");
SETTING(traps_old_loads, "collector.old_read_barrier=trap");
SETTING(has_none_state, "collector.none_state");
SETTING(zeroes_by_stores, "collector.zeroing=stores");
SETTING(pretenuring, "collector.pretenuring");

struct layout layout;
struct work_pool cleaning_work;
bool is_pretenuring;

void collector_init(uint64_t mutator_count)
{
    layout.marks_in_software = marks_in_software.value;
    layout.has_none_state = has_none_state.value;
    layout.zeroes_by_stores = zeroes_by_stores.value;
    is_pretenuring = pretenuring.value;
    current_thread->gc.strand_bits =
        (has_none_state.value ? STRAND_NONE_STATE : 0) | (traps_old_loads.value ? STRAND_TRAPS_OLD_LOADS : 0);
    new_space_init(mutator_count, mutator_count + collector_threads.value);
    old_space_init();
    rings_init();
    old_cycle_init();
    clean_init();
    work_pool_init(&cleaning_work, cores.value * strands_per_core.value, collector_threads.value);
    software_marking_init(cores.value * strands_per_core.value, collector_threads.value);
    current_thread->gc.marking_pointer = (uint64_t)current_thread->gc.marking_log;
    collector_thread_begin();
    collector_thread_restore();
    gang_start(collector_threads.value, coordinate);
}

/* The strand's last thread left its buffers and logs empty. */
void collector_thread_inherit(struct thread *child)
{
    child->gc.strand_bits = current_thread->gc.strand_bits;
    child->gc.marking_pointer = (uint64_t)child->gc.marking_log;
}

void collector_thread_begin(void)
{
    asr_write(ASR_NEW_BASE, layout.new_base);
    asr_write(ASR_NEW_BYTES, 2 * layout.semi_bytes);
    asr_write(ASR_MARKING_LIMIT, (uint64_t)(current_thread->gc.marking_log + MARKING_LOG_ENTRIES));
    asr_write(ASR_TRAP_VECTOR, (uint64_t)trap_entry);
}

void collector_thread_end(void)
{
    retire_tlab(current_thread);
    current_thread->gc.plab = (struct plab){0};
    hand_in_remembered_log(current_thread);
    shade_marking_log(current_thread);
    old_space_retire_allocators();
}

void collector_thread_save(void)
{
    current_thread->gc.remembered_pointer = asr_read(ASR_REMEMBERED_POINTER);
    current_thread->gc.marking_pointer = asr_read(ASR_MARKING_POINTER);
}

/* A thread with no log has a limit of 0, so its first logged store traps for one. */
void collector_thread_restore(void)
{
    const struct collector_thread *gc = &current_thread->gc;
    asr_write(ASR_STRAND_BITS, gc->strand_bits);
    asr_write(ASR_REMEMBERED_POINTER, gc->remembered_pointer);
    asr_write(ASR_REMEMBERED_LIMIT, gc->remembered_log ? (uint64_t)(gc->remembered_log->items + CHUNK_ITEMS) : 0);
    asr_write(ASR_MARKING_POINTER, gc->marking_pointer);
}

/* A thread can fill logs without allocating, and faster than the collector reads them. */
void collector_safepoint(void)
{
    if (!remembered_logs_are_excessive())
        return;
    activity_enter(ACTIVITY_ALLOCATION_STALL);
    await_cycle(COLLECTION_YOUNG, request_cycle(COLLECTION_YOUNG));
    activity_leave();
}
