/*
 * The worst case for the termination of marking, from Wright's note: a very long list, which can only be marked one
 * node after another, and whose only reference keeps being moved. A collector that misses one move loses all of it.
 *
 * Each move also replaces the oldest of a ring of scraps. They die in old space, and so bring on its collections.
 */
#include "workloads/programs/records.h"

enum {
    NODES = 160000,
    MOVES = 120000,
    SCRAPS = 12000,
    SCRAP_WORDS = 30,
};

/* The list is hidden in one of the first HIDING_SLOTS slots of a small object, a large one or the statics. */
enum {
    HIDING_SLOTS = 64,
    STATIC_SMALL = HIDING_SLOTS,
    STATIC_LARGE,
    STATIC_SCRAPS,
    HIDEOUTS = 3,
    LARGE_SLOTS = 2 * HIDING_SLOTS,
    MOVES_PER_PARCEL = 4,
};

static struct {
    struct lock lock; /* also over the ring of scraps */
    uint64_t hideout, slot;
    bool is_in_parcel;
} place;

static ref hideout(void)
{
    return place.hideout == HIDEOUTS - 1 ? statics() : load_ref(statics(), STATIC_SMALL + place.hideout);
}

static ref take_from(ref holder, size_t slot)
{
    insist(holder != NULL, "the list's hiding place has been lost");
    ref taken = load_ref(holder, slot);
    store_ref(holder, slot, NULL);
    return taken;
}

static ref take_list(void)
{
    ref found = take_from(hideout(), place.slot);
    return place.is_in_parcel ? take_from(found, 0) : found;
}

/* A parcel is a new object, so that the only way to the list is then through new space. */
static void hide_list(ref *list, uint64_t random)
{
    place.hideout = draw(&random, HIDEOUTS);
    place.slot = draw(&random, HIDING_SLOTS);
    place.is_in_parcel = draw(&random, MOVES_PER_PARCEL) == 0;
    if (place.is_in_parcel) {
        ref parcel = allocate(1, 0);
        store_ref(parcel, 0, *list);
        *list = parcel;
    }
    insist(load_ref(hideout(), place.slot) == NULL, "the list is still where it was taken from");
    store_ref(hideout(), place.slot, *list);
    *list = NULL;
}

static void check_node(ref node, uint64_t number)
{
    insist(node != NULL && load_word(node, 0) == number, "the long list has lost a node");
}

static void set_up(const struct workload *workload, ref *list)
{
    ref object = allocate_long_lived(HIDING_SLOTS, 0);
    store_ref(statics(), STATIC_SMALL, object);
    object = allocate_long_lived(LARGE_SLOTS, 0);
    store_ref(statics(), STATIC_LARGE, object);
    object = allocate_long_lived(scaled_size(workload, SCRAPS), 0);
    store_ref(statics(), STATIC_SCRAPS, object);

    for (uint64_t number = 1; number <= scaled_size(workload, NODES); number++) {
        ref node = allocate_long_lived(1, sizeof number);
        store_word(node, 0, number);
        store_ref(node, 0, *list);
        *list = node;
    }
    hide_list(list, 0);
}

static void move(uint64_t number, uint64_t nodes, ref *list, struct books *books)
{
    uint64_t seed = scramble(number);
    ref *scrap = root_push(record_new(0, SCRAP_WORDS, seed));
    books->put_in += seed;

    lock_acquire(&place.lock);
    *list = take_list();
    safepoint_poll(); /* with the list in a root and nowhere else */
    check_node(*list, nodes);
    hide_list(list, seed);

    ref scraps = load_ref(statics(), STATIC_SCRAPS);
    size_t slot = number % reference_count(scraps);
    ref replaced = load_ref(scraps, slot);
    store_ref(scraps, slot, *scrap);
    lock_release(&place.lock);

    if (replaced != NULL)
        books->taken_out += record_seed(replaced);
    root_pop(1);
}

static void check_list(ref *list, uint64_t nodes)
{
    for (*list = take_list(); nodes > 0; nodes--) {
        safepoint_poll();
        check_node(*list, nodes);
        *list = load_ref(*list, 0);
    }
    insist(*list == NULL, "the long list has gained a node");
}

static uint64_t work(const struct workload *workload, const struct crew *everyone)
{
    uint64_t nodes = scaled_size(workload, NODES);
    ref *list = root_push(NULL);
    if (everyone->rank == 0)
        set_up(workload, list);
    crew_meet(everyone);

    struct books books = {0};
    for (uint64_t number = everyone->rank; number < scaled_work(workload, MOVES); number += everyone->size)
        move(number, nodes, list, &books);
    crew_meet(everyone);

    struct range mine = crew_share(everyone, scaled_size(workload, SCRAPS));
    for (uint64_t slot = mine.begin; slot < mine.end; slot++) {
        safepoint_poll();
        books.taken_out += record_seed(load_ref(load_ref(statics(), STATIC_SCRAPS), slot));
    }
    if (everyone->rank == 0)
        check_list(list, nodes);
    root_pop(1);
    return books_close(everyone, &books);
}

uint64_t run_long_list(const struct workload *workload)
{
    return crew_run(workload, work);
}
