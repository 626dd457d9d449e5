/* What g1's fences are for. A card buffer has one entry, and is refined as soon as the next entry hands it in. */
#include "tests/workloads/spaces/software/guest/software.h"

enum {
    TRIES = 200,
    CARD_SLOTS = 32,
    STEP_CYCLES = 16,
    REFINEMENT_CYCLES = TRIES * STEP_CYCLES,
};

/* It does nothing that would drain the store buffer. */
static void spin(uint64_t duration_cycles)
{
    for (uint64_t end = clock_cycles() + duration_cycles; clock_cycles() < end;)
        continue;
}

static void store_by(enum way way, ref holder, size_t slot, ref box)
{
    if (way == BY_COPY)
        copy_refs(holder, slot, box, 0, 1);
    else if (way == BY_CAS)
        EXPECT(cas_ref(holder, slot, NULL, load_ref(box, 0)));
    else
        store_ref(holder, slot, load_ref(box, 0));
}

/*
 * The argument is a way. Each try queues a card for a reference to a large object, which no set remembers, and then
 * stores a young reference into that card, a little later each time. So some stores meet the card's refinement.
 */
SCENARIO(stores_during_refinement)
{
    ref *large = root_push(allocate(0, regions.region_bytes));
    ref *holder = root_push(allocate(2 * TRIES * CARD_SLOTS, 0));
    ref *box = root_push(allocate(1, 0));
    ref young = tagged(0, 1, 7);
    store_ref(*box, 0, young);
    size_t first = card_of(slot_address(*holder, 0)) != card_of(slot_address(*holder, 1));
    measured_region_begin();
    for (uint64_t try = 0; try < TRIES; try++) {
        size_t slot = first + 2 * try * CARD_SLOTS;
        store_ref(*holder, slot + 1, *large);
        store_ref(*holder, slot + CARD_SLOTS, *large);
        spin(try * STEP_CYCLES);
        store_by((enum way)scenario_argument(workload), *holder, slot, *box);
        spin(REFINEMENT_CYCLES);
    }
    measured_region_end();
    run_cycle(COLLECTION_YOUNG);
    EXPECT(load_ref(*box, 0) != young);
    return 0;
}

/* The argument is a way. The reference crosses regions, so only the card's state spares it the fence. */
SCENARIO(stores_into_eden)
{
    ref *box = root_push(allocate(1, 0));
    ref large = allocate(0, regions.region_bytes);
    store_ref(*box, 0, large);
    ref holder = allocate(1, 0);
    measured_region_begin();
    store_by((enum way)scenario_argument(workload), holder, 0, *box);
    measured_region_end();
    return 0;
}
