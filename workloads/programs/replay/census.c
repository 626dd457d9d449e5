/* Objects that are marked but not yet scanned wait on the root stack, and in the heap when that is full. */
#include "workloads/programs/replay/census.h"

#include "models/isa/replay.h"
#include "workloads/programs/support.h"

enum {
    MAX_WAITING = 1 << 15,
    SPILL_SLOTS = MAX_WAITING / 2, /* and one more, for the spill before */
    STATICS_SEED = 1,
    ROOTS_SEED = 2,
};

_Static_assert(REPLAY_MAX_HOLDS + 2 * MAX_WAITING <= MAX_ROOTS, "the walk needs room above the holds");

struct walk {
    struct census census;
    ref *last_spill;
    ref *scanned;
    ref *waiting;
    size_t waiting_count;
};

static void push_waiting(struct walk *walk, ref object)
{
    root_push(object);
    walk->waiting_count++;
}

static ref pop_waiting(struct walk *walk)
{
    ref object = walk->waiting[--walk->waiting_count];
    root_pop(1);
    return object;
}

/* Safepoint. */
static void spill(struct walk *walk)
{
    ref chunk = allocate(SPILL_SLOTS + 1, 0);
    for (size_t slot = 0; slot < SPILL_SLOTS; slot++)
        store_ref(chunk, slot, pop_waiting(walk));
    store_ref(chunk, SPILL_SLOTS, *walk->last_spill);
    *walk->last_spill = chunk;
}

static void refill(struct walk *walk)
{
    for (size_t slot = 0; slot < SPILL_SLOTS; slot++)
        push_waiting(walk, load_ref(*walk->last_spill, slot));
    *walk->last_spill = load_ref(*walk->last_spill, SPILL_SLOTS);
}

/* Safepoint. `source` stands for the place that refers to the object. */
static void follow(struct walk *walk, uint64_t source, ref object)
{
    if (object) {
        uint64_t tag = load_word(object, TAG_WORD) & ~TAG_VISITED;
        walk->census.checksum += scramble(scramble(source) + tag);
        if (cas_word(object, TAG_WORD, tag, tag | TAG_VISITED)) {
            walk->census.objects++;
            walk->census.bytes += tag_size_bytes(tag);
            push_waiting(walk, object);
        }
    }
    if (walk->waiting_count == MAX_WAITING)
        spill(walk);
    safepoint_poll();
}

/* Safepoint. */
static void scan(struct walk *walk, ref object, uint64_t seed)
{
    size_t slots = reference_count(object);
    uint64_t first_source = scramble(seed);
    *walk->scanned = object;
    for (size_t slot = 0; slot < slots; slot++)
        follow(walk, first_source + slot, load_ref(*walk->scanned, slot));
}

struct census census_take(ref *roots, size_t root_count, ref *statics_root)
{
    struct walk walk = {.last_spill = root_push(NULL)};
    walk.scanned = root_push(NULL);
    walk.waiting = walk.scanned + 1;

    if (statics_root)
        scan(&walk, *statics_root, STATICS_SEED);
    for (size_t i = 0; i < root_count; i++)
        follow(&walk, ROOTS_SEED, roots[i]);
    while (walk.waiting_count || *walk.last_spill) {
        if (!walk.waiting_count)
            refill(&walk);
        ref object = pop_waiting(&walk);
        scan(&walk, object, load_word(object, TAG_WORD));
    }
    root_pop(2);
    return walk.census;
}
