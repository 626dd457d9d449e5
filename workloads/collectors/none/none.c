/* Allocates until the heap is used up. Memory is zero when the machine starts, so nothing is cleared. */
#include "workloads/runtime/addresses.h"
#include "workloads/runtime/collector.h"

SETTING(heap_bytes, "heap.size");
SETTING(tlab_bytes, "collector.tlab_size");

static volatile uint64_t top OWN_LINE;
static uint64_t limit;

void collector_init(uint64_t mutator_count)
{
    (void)mutator_count;
    top = reserve_heap(heap_bytes.value);
    limit = top + heap_bytes.value;
}

uint64_t take_slowly(uint64_t bytes)
{
    activity_enter(ACTIVITY_ALLOCATION);
    uint64_t start = bytes <= tlab_bytes.value / 2 ? bump_shared(&top, limit, tlab_bytes.value) : 0;
    if (start)
        current_thread->gc.tlab = (struct buffer){start + bytes, start + tlab_bytes.value};
    else
        start = bump_shared(&top, limit, round_up(bytes, LINE_BYTES));
    if (!start)
        host_fail(FAILURE_OUT_OF_MEMORY, "the heap is full, and the collector `none` frees nothing; raise heap.size");
    activity_leave();
    return start;
}

/* With nothing to collect and no GC state, there is nothing to do for the rest. */

void collect_garbage(void)
{
}

void collector_thread_inherit(struct thread *child)
{
    (void)child;
}

void collector_thread_begin(void)
{
}

void collector_thread_end(void)
{
}

void collector_thread_save(void)
{
}

void collector_thread_restore(void)
{
}

void collector_safepoint(void)
{
}
