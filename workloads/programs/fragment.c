/*
 * Leaves old space sparse, and then needs the room. A round fills the heap with small objects, drops all but every
 * eighth, and allocates nearly as many bytes again as blocks that fit none of the holes.
 */
#include "workloads/programs/records.h"

enum {
    ROUNDS = 6,
    GRAINS = 36000,
    MIN_GRAIN_WORDS = 14,
    GRAIN_SIZES = 16,
    GRAINS_PER_SURVIVOR = 8,
    BLOCKS = 1500,
    BLOCK_WORDS = 500,
};

static void push(ref *list, ref record, struct books *books)
{
    books->put_in += load_word(record, 0);
    store_ref(record, 0, *list);
    *list = record;
}

static ref pop(ref *list)
{
    ref record = *list;
    *list = load_ref(record, 0);
    store_ref(record, 0, NULL);
    return record;
}

static void drop_all(ref *list, struct books *books)
{
    for (; *list != NULL; safepoint_poll())
        books->taken_out += record_seed(pop(list));
}

/* The list runs from the last of `grains` to the first. */
static void thin_out(ref *list, struct range grains, ref *survivors, struct books *books)
{
    for (uint64_t grain = grains.end; grain-- > grains.begin; safepoint_poll()) {
        insist(*list != NULL, "a list has lost its tail");
        ref record = pop(list);
        books->taken_out += record_seed(record);
        if (grain % GRAINS_PER_SURVIVOR == 0)
            push(survivors, record, books);
    }
    insist(*list == NULL, "a list has grown a tail");
}

static uint64_t work(const struct workload *workload, const struct crew *everyone)
{
    struct range grains = crew_share(everyone, scaled_size(workload, GRAINS));
    struct range blocks = crew_share(everyone, scaled_size(workload, BLOCKS));
    /* Up to scale 1 the rounds grow, and from there on their number. */
    uint64_t rounds = workload->scale_thousandths < FULL_SCALE ? ROUNDS : scaled_work(workload, ROUNDS);
    ref *fresh = root_push(NULL);
    ref *survivors = root_push(NULL);
    struct books books = {0};

    for (uint64_t round = 0; round < rounds; round++) {
        uint64_t first_seed = scramble(round);
        for (uint64_t grain = grains.begin; grain < grains.end; grain++) {
            uint64_t seed = scramble(first_seed + grain);
            push(fresh, record_new(1, MIN_GRAIN_WORDS + seed % GRAIN_SIZES, seed), &books);
        }
        crew_meet(everyone);
        drop_all(survivors, &books);
        thin_out(fresh, grains, survivors, &books);
        crew_meet(everyone);
        for (uint64_t block = blocks.begin; block < blocks.end; block++)
            push(fresh, record_new(1, BLOCK_WORDS, scramble(first_seed + GRAINS + block)), &books);
        crew_meet(everyone);
        drop_all(fresh, &books);
        crew_meet(everyone);
    }
    drop_all(survivors, &books);
    root_pop(2);
    return books_close(everyone, &books);
}

uint64_t run_fragment(const struct workload *workload)
{
    return crew_run(workload, work);
}
