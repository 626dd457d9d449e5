/* Allocates until the heap is used up. It zeroes what it hands out, as any collector must. */
#include "workloads/runtime/addresses.h"
#include "workloads/runtime/collector.h"
#include "workloads/spaces/plain_zeroing.h"

SETTING(heap_bytes, "heap.size");
SETTING(tlab_bytes, "collector.tlab_size");

static volatile uint64_t top OWN_LINE;
static uint64_t limit;

void collector_init(uint64_t mutator_count)
{
    (void)mutator_count;
    top = reserve_heap(heap_bytes.value);
    limit = top + round_down(heap_bytes.value, LINE_BYTES);
}

uint64_t take_slowly(uint64_t bytes)
{
    activity_enter(ACTIVITY_ALLOCATION);
    uint64_t least_bytes = round_up(bytes, LINE_BYTES);
    bool needs_tlab = bytes <= tlab_bytes.value / 2;
    struct buffer buffer = bump_shared_buffer(&top, limit, least_bytes, needs_tlab ? tlab_bytes.value : least_bytes);
    if (!buffer.top)
        host_fail(FAILURE_OUT_OF_MEMORY, "the heap is full, and the collector `none` frees nothing; raise heap.size");
    zero_lines(buffer.top, buffer.limit);
    uint64_t start = buffer_take(&buffer, bytes);
    if (needs_tlab)
        current_thread->gc.tlab = buffer;
    activity_leave();
    return start;
}

/*
 * With nothing to collect and no GC state, there is nothing to do for the rest. The runtime's defaults would do for all
 * but the first. They lie elsewhere in the image, though, and the addresses of code decide its cache misses.
 */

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
