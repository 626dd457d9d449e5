/* Start-up, the coordinator's loop, and the GC state that goes with each thread. */
#include "workloads/spaces/software/copying.h"

SETTING(cores, "machine.cores");
SETTING(strands_per_core, "machine.strands_per_core");
SETTING(collector_threads, "collector.threads");
SETTING(heap_bytes, "heap.size");
SETTING(tlab_bytes, "collector.tlab_size");
SETTING(card_bytes, "collector.card_size");

enum {
    LOG_MARGIN_DIVISOR = 64
};

struct heap heap;
struct budget heap_budget;
struct large_space large_objects;

uint64_t heap_usable_bytes(void)
{
    return heap_bytes.value - heap_bytes.value / LOG_MARGIN_DIVISOR;
}

static uint64_t whole_units(uint64_t bytes)
{
    return most(BUFFER_UNIT_BYTES, round_down(bytes, BUFFER_UNIT_BYTES));
}

void size_buffers(uint64_t space_bytes, uint64_t most_bytes)
{
    uint64_t tlab = least(least(tlab_bytes.value, most_bytes), space_bytes / heap.mutators / 8);
    heap.tlab_bytes = whole_units(tlab_bytes_under_stress(tlab, heap.mutators));
    heap.plab_bytes = whole_units(least(least(MAX_PLAB_BYTES, most_bytes), space_bytes / heap.workers / 32));
}

uint64_t card_size_bytes(void)
{
    return card_bytes.value;
}

void cards_init(void)
{
    uint64_t shift = lowest_bit(heap.card_bytes = card_bytes.value);
    uint64_t table = (uint64_t)reserve_metadata(((reserve_heap(0) - HEAP_BASE) >> shift) + 2 * LINE_BYTES);
    heap.card_register = table - (HEAP_BASE >> shift) + shift;
    card_register = heap.card_register;
}

void rest(uint64_t requests_seen, uint64_t timeout_cycles)
{
    host_phase(NO_PHASE);
    activity_leave();
    activity_enter(ACTIVITY_IDLE);
    word_wait(&cycles.requests, requests_seen, timeout_cycles);
}

static void coordinate(ref *unused, uint64_t argument)
{
    (void)unused;
    (void)argument;
    activity_enter(ACTIVITY_IDLE);
    for (;;) {
        uint64_t seen = cycles.requests;
        if (!collector.step())
            rest(seen, 0);
    }
}

void collector_init(uint64_t mutator_count)
{
    heap.mutators = mutator_count;
    heap.workers = collector_threads.value;
    heap.strands = cores.value * strands_per_core.value;
    collector.init();
    collector_thread_restore();
    chunks_init(&heap_budget);
    gang_start(heap.workers, coordinate);
}

void collect_garbage(void)
{
    activity_enter(collector.never_stops_the_world ? ACTIVITY_BLOCKED : ACTIVITY_STOP_THE_WORLD);
    request_thoroughness(COLLECTION_OLD);
    await_cycle(COLLECTION_OLD, request_cycle(COLLECTION_OLD));
    activity_leave();
}

/* The strand's last thread left its buffers and logs empty. */
void collector_thread_inherit(struct thread *child)
{
    child->gc.mode = current_thread->gc.mode;
    child->gc.region_shift = current_thread->gc.region_shift;
    child->gc.colour = current_thread->gc.colour;
    child->gc.own_flag = current_thread->gc.own_flag;
}

void collector_thread_begin(void)
{
    card_register = heap.card_register;
}

void collector_thread_end(void)
{
    retire_tlab(current_thread);
    hand_in_logs(current_thread);
    if (COLLECTOR_HAS_COLOURS)
        retire_plabs(current_thread);
}

/* A strand's registers have only copies of GC state, and no mutator is asked to wait at a safepoint. */

void collector_thread_save(void)
{
}

void collector_thread_restore(void)
{
    if (COLLECTOR_HAS_COLOURS)
        collector.restore();
}

void collector_safepoint(void)
{
}
