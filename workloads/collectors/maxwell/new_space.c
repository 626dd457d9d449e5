/*
 * The two semi-spaces. A Dirty thread allocates in its from-space and a Clean one in its to-space, which after the flip
 * is the same place.
 *
 * A copy cannot be abandoned, because its source is Forwarded already. So each cycle keeps room for all of from-space:
 * as much in to-space as it expects to need, and the rest in old space, or in to-space too if old space lacks it.
 */
#include "maxwell.h"

SETTING(new_bytes, "heap.new_size");
SETTING(tlab_setting, "collector.tlab_size");
SETTING(trigger_percent, "collector.young_trigger");

enum {
    MIN_PLAB_BYTES = SMALL_OBJECT_MAX_BYTES,
    MAX_PLAB_BYTES = 4096,
};

struct semi_space {
    volatile uint64_t top;
    uint64_t start;
    uint64_t tlab_allowance_bytes;
};

/* All but `top` are under the mutex. */
static struct {
    struct mutex mutex;
    struct semi_space semis[2];
    bool is_collecting;
    uint64_t grants;
    uint64_t tlab_bytes_in_cycle;
    uint64_t survivor_bytes; /* left in new space by the last cycle */
} space OWN_LINE;

static struct {
    uint64_t mutators;
    uint64_t tlab_bytes;
    uint64_t usable_bytes; /* of a semi-space; the rest is for what copying wastes */
    uint64_t trigger_bytes;
} sizes;

volatile uint64_t old_bytes_held_for_copies;

void new_space_init(uint64_t mutators, uint64_t threads)
{
    uint64_t semi_bytes = layout.semi_bytes = new_bytes.value / 2;
    layout.new_base = reserve_heap(2 * semi_bytes);
    layout.plab_bytes =
        least(MAX_PLAB_BYTES, most(MIN_PLAB_BYTES, round_down(semi_bytes / threads / 32, MAP_UNIT_BYTES)));
    layout.shared_plab_bytes =
        least((uint64_t)SMALL_OBJECT_MAX_BYTES * WASTE_DIVISOR, round_down(semi_bytes / WASTE_DIVISOR, MAP_UNIT_BYTES));
    sizes.mutators = mutators;
    sizes.usable_bytes =
        semi_bytes - semi_bytes / WASTE_DIVISOR - threads * layout.plab_bytes - layout.shared_plab_bytes;
    sizes.trigger_bytes = sizes.usable_bytes * trigger_percent.value / 100;

    /* Small enough that the threads' unused tails waste little, and that stress counts bytes soon after their use. */
    uint64_t tlab_bytes = least(tlab_setting.value, sizes.usable_bytes / mutators / 8);
    tlab_bytes = tlab_bytes_under_stress(tlab_bytes, mutators);
    sizes.tlab_bytes = most(MAP_UNIT_BYTES, round_down(tlab_bytes, MAP_UNIT_BYTES));

    for (unsigned i = 0; i < 2; i++)
        space.semis[i].top = space.semis[i].start = layout.new_base + i * semi_bytes;
    space.semis[0].tlab_allowance_bytes = UINT64_MAX;
}

void retire_tlab(struct thread *thread)
{
    note_allocation(thread->gc.tlab.top - thread->gc.tlab_start);
    thread->gc.tlab = (struct buffer){0};
    thread->gc.tlab_start = 0;
}

struct grant {
    uint64_t start; /* 0 if refused */
    uint64_t grants;
    bool is_collecting;
};

static struct grant ask_for_tlab(uint64_t bytes)
{
    bool is_clean = current_thread->gc.strand_bits & STRAND_NGC_CLEAN;
    struct semi_space *semi = &space.semis[from_space_index() ^ is_clean];
    uint64_t start = 0;
    mutex_lock(&space.mutex);
    if (bytes <= semi->tlab_allowance_bytes)
        start = bump_shared(&semi->top, semi->start + sizes.usable_bytes, bytes);
    if (start) {
        semi->tlab_allowance_bytes -= bytes;
        space.tlab_bytes_in_cycle += is_clean ? bytes : 0;
        space.grants++;
        if (!space.is_collecting && start + bytes - semi->start >= sizes.trigger_bytes)
            request_cycle(COLLECTION_YOUNG);
    }
    struct grant grant = {start, space.grants, space.is_collecting};
    mutex_unlock(&space.mutex);
    return grant;
}

void refill_tlab(uint64_t needed_bytes)
{
    uint64_t bytes = most(sizes.tlab_bytes, round_up(needed_bytes, MAP_UNIT_BYTES));
    struct stall state = {0};
    struct grant grant;
    retire_tlab(current_thread);
    for (;;) {
        uint64_t progress_seen = collector_progress;
        safepoint_poll();
        grant = ask_for_tlab(bytes);
        if (grant.start)
            break;
        stall(&state, progress_seen, grant.grants, !grant.is_collecting, false);
    }

    /* All of it now: initialising a line later could erase a Forwarded that had spilled onto it. */
    uint64_t end = grant.start + bytes;
    zero_units(grant.start, end);
    current_thread->gc.tlab = (struct buffer){grant.start, end};
    current_thread->gc.tlab_start = grant.start;

    /* A thread that is still Dirty may store a from-space reference into what this one makes here. */
    if (dirty_threads_may_see_copies && current_thread->gc.strand_bits & STRAND_NGC_CLEAN)
        work_push(&cleaning_work, run_of_lines(grant.start, end));
}

uint64_t take_plab(uint64_t bytes)
{
    struct semi_space *to = &space.semis[!from_space_index()];
    return bump_shared(&to->top, to->start + layout.semi_bytes, bytes);
}

void open_to_space(void)
{
    struct semi_space *from = &space.semis[from_space_index()];
    struct semi_space *to = &space.semis[!from_space_index()];
    mutex_lock(&space.mutex);
    /* Each thread may need one more TLAB in from-space before it hears of the cycle. */
    from->tlab_allowance_bytes = sizes.mutators * sizes.tlab_bytes;
    uint64_t worst_bytes = least(from->top - from->start + from->tlab_allowance_bytes, layout.semi_bytes);
    uint64_t expected_bytes = 2 * space.survivor_bytes + sizes.usable_bytes / 8;
    uint64_t tenurable_bytes = budget_free_bytes(&old_budget) / TENURING_EXPANSION;
    uint64_t reserve_bytes = least(worst_bytes, most(expected_bytes, excess(worst_bytes, tenurable_bytes)));
    old_bytes_held_for_copies = (worst_bytes - reserve_bytes) * TENURING_EXPANSION;
    to->tlab_allowance_bytes = excess(sizes.usable_bytes, reserve_bytes);
    space.tlab_bytes_in_cycle = 0;
    space.is_collecting = true;
    mutex_unlock(&space.mutex);
}

void close_from_space(void)
{
    struct semi_space *from = &space.semis[from_space_index()];
    struct semi_space *to = &space.semis[!from_space_index()];
    probe(PROBE_FREE, from->start, from->top - from->start);
    mutex_lock(&space.mutex);
    /* It stays closed until all have flipped: a thread that had not would take what is made there for from-space's. */
    from->top = from->start;
    from->tlab_allowance_bytes = 0;
    to->tlab_allowance_bytes = UINT64_MAX;
    space.survivor_bytes = to->top - to->start - space.tlab_bytes_in_cycle;
    space.is_collecting = false;
    old_bytes_held_for_copies = 0;
    mutex_unlock(&space.mutex);
    word_signal(&collector_progress);
}

bool new_space_is_crowded(void)
{
    return space.survivor_bytes > sizes.usable_bytes / 2;
}
