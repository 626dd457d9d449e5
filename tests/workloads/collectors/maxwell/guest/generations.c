/* Scenarios about where objects live, and when they are freed. */
#include "tests/workloads/collectors/maxwell/guest/cycles.h"

SETTING(heap_bytes, "heap.size");

/* The argument is collector.tenure_age. Only the one object is copied in the measured region. */
SCENARIO(ages)
{
    collect_garbage();
    measured_region_begin();
    ref *object = root_push(tagged(1, 2, 7));
    for (uint64_t copies = 0; copies <= scenario_argument(workload); copies++) {
        ref before = *object;
        EXPECT(!is_tenured(before));
        run_cycle(COLLECTION_YOUNG);
        EXPECT(*object != before && tag_of(*object) == 7);
    }
    ref tenured = *object;
    run_cycle(COLLECTION_YOUNG);
    EXPECT(is_tenured(tenured) && *object == tenured);
    return 0;
}

/* The argument is the holder's number of slots. One store must keep the young object for as long as it is young. */
SCENARIO(points_from_old_to_new)
{
    uint64_t last = scenario_argument(workload) - 1;
    ref *holder = root_push(allocate(last + 1, 0));
    collect_garbage();
    EXPECT(!in_new_space((uint64_t)*holder));
    measured_region_begin();
    for (uint64_t round = 0; round < 2; round++) {
        ref young = tagged(0, 1, round);
        store_ref(*holder, last, young);
        for (uint64_t copies = 0; copies < 4; copies++) {
            EXPECT(!is_tenured(load_ref(*holder, last)));
            run_cycle(COLLECTION_YOUNG);
            EXPECT(tag_of(load_ref(*holder, last)) == round);
        }
        EXPECT(is_tenured(load_ref(*holder, last)));
        run_cycle(COLLECTION_YOUNG);
    }
    return 0;
}

/* No store is logged: the parent comes to point from old to new by being tenured first. */
SCENARIO(tenures_the_parent_first)
{
    ref *parent = root_push(allocate(1, 0));
    run_cycle(COLLECTION_YOUNG);
    run_cycle(COLLECTION_YOUNG);
    ref child = tagged(0, 1, 7);
    store_ref(*parent, 0, child);
    for (uint64_t copies = 1; copies <= 3; copies++) {
        run_cycle(COLLECTION_YOUNG);
        EXPECT(is_tenured(*parent) && is_tenured(load_ref(*parent, 0)) == (copies == 3));
        EXPECT(tag_of(load_ref(*parent, 0)) == 7);
    }
    return 0;
}

/* The holder dies while it is remembered. Its OID's next owner, which has no slots, must not be. */
SCENARIO(drops_a_remembered_object)
{
    ref *holder = root_push(allocate(SMALL_OBJECT_MAX_REFERENCES, 0));
    collect_garbage();
    ref young = tagged(0, 1, 7);
    store_ref(*holder, 0, young);
    root_push(load_ref(*holder, 0));
    *holder = NULL;
    measured_region_begin();
    run_cycle(COLLECTION_OLD);
    run_cycle(COLLECTION_OLD);
    run_cycle(COLLECTION_YOUNG);
    EXPECT(!is_tenured(holder[1]) && tag_of(holder[1]) == 7);
    return 0;
}

/* Ten dead objects of 32 bytes, in a ring through both spaces, and a dead large object of 4,608 with its link. */
SCENARIO(collects_on_request)
{
    ref *live = root_push(tagged(0, 1, 7));
    ref *ring = root_push(tagged(1, 2, 0));
    ref *last = root_push(*ring);
    for (uint64_t i = 1; i < 10; i++) {
        if (i == 5)
            collect_garbage();
        push_node(ring, 2, i);
    }
    store_ref(*last, 0, *ring);
    allocate(0, 4096);
    root_pop(2);
    measured_region_begin();
    collect_garbage();
    EXPECT(tag_of(*live) == 7);
    return 0;
}

/* Objects of every small size live just long enough to be tenured. */
SCENARIO(churns_old_objects)
{
    uint64_t random = 1;
    uint64_t kept = 512;
    ref *table = root_push(allocate(kept, 0));
    for (uint64_t i = 0; i < scenario_argument(workload); i++) {
        uint64_t limit = i % 16 ? 4 : SMALL_OBJECT_MAX_SCALAR_WORDS;
        uint64_t slots = draw(&random, limit + 2);
        ref object = tagged(slots, 1 + draw(&random, limit), i);
        store_word(object, scalar_word_count(object) - 1, i);
        if (slots)
            store_ref(object, slots - 1, object);
        ref oldest = load_ref(*table, i % kept);
        store_ref(*table, i % kept, object);
        if (!oldest)
            continue;
        EXPECT(tag_of(oldest) == i - kept && load_word(oldest, scalar_word_count(oldest) - 1) == i - kept);
        EXPECT(!reference_count(oldest) || same_object(oldest, load_ref(oldest, reference_count(oldest) - 1)));
        /* Even a table as big as the heap would have no more entries than this. */
        EXPECT(!is_tenured(oldest) || reference_oid((uint64_t)oldest) < heap_bytes.value / ENTRY_BYTES / 2);
    }
    return 0;
}

static uint64_t keep_and_drop(const struct workload *workload, const struct crew *everyone)
{
    uint64_t words = scenario_argument(workload);
    uint64_t count = 4 * layout.semi_bytes / header_object_bytes(header_make(words + 1, words)) / everyone->size;
    ref *list = root_push(NULL);
    for (uint64_t round = 0; round < 12; round++, *list = NULL) {
        for (uint64_t i = 0; i < count; i++) {
            ref node = tagged(words + 1, words, i);
            store_ref(node, 0, *list);
            *list = node;
        }
        expect_list(list, count);
    }
    root_pop(1);
    return 0;
}

/* The argument is as above. Lists of twice new space, which all survive it, are dropped until old space is full. */
SCENARIO(survives_in_bulk)
{
    return crew_run(workload, keep_and_drop);
}

/* Stores that are all logged, with no allocation that would start a cycle. */
SCENARIO(floods_the_log)
{
    ref *holder = root_push(allocate(1, 0));
    collect_garbage();
    uint64_t used_bytes = old_budget.used_bytes;
    ref *young = root_push(NULL);
    measured_region_begin();
    for (uint64_t i = 0; i < scenario_argument(workload); i += 100) {
        if (!*young || is_tenured(*young))
            *young = tagged(0, 1, 7);
        for (uint64_t j = 0; j < 100; j++)
            store_ref(*holder, 0, *young);
        safepoint_poll();
        EXPECT(old_budget.used_bytes - used_bytes < heap_bytes.value / 8);
    }
    EXPECT(tag_of(load_ref(*holder, 0)) == 7);
    return 0;
}
