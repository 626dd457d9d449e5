/* Scenarios about what threads do while cycles are under way. */
#include "tests/workloads/collectors/maxwell/guest/cycles.h"

static bool is_clean(unsigned bit)
{
    return current_thread->gc.strand_bits & bit;
}

/* A list is marked one object at a time, which leaves room for new-space cycles beyond the one that scans the roots. */
SCENARIO(overlaps_the_cycles)
{
    uint64_t length = 20000;
    ref *list = root_push(NULL);
    for (uint64_t i = 0; i < length; i++)
        push_node(list, 1, i);
    collect_garbage();

    ref *young = root_push(NULL);
    uint64_t while_marking = 0;
    uint64_t count = 0;
    for (uint64_t ticket = request_cycle(COLLECTION_OLD); !cycle_is_done(COLLECTION_OLD, ticket);) {
        bool was_marking = layout.is_marking;
        push_node(young, 1, count++);
        run_cycle(COLLECTION_YOUNG);
        while_marking += was_marking && layout.is_marking;
    }
    EXPECT(while_marking >= 3);
    expect_list(list, length);
    expect_list(young, count);
    return 0;
}

static volatile uint64_t stage;

static void spin_until(uint64_t wanted)
{
    while (stage != wanted)
        continue;
}

/* Becomes Clean, which copies the holder; then has its first slot's object copied, and leaves the copy in a static. */
static void copy_for_the_parent(ref *holder, uint64_t unused)
{
    (void)unused;
    stage = 1;
    while (!is_clean(STRAND_NGC_CLEAN))
        safepoint_poll();
    store_ref(statics(), 0, load_ref(*holder, 0));
    stage = 2;
}

/* By passing no safepoint this thread stays Dirty, and holds both an object and its copy. */
SCENARIO(holds_both_copies)
{
    ref *holder = root_push(allocate(1, 0));
    ref *other = root_push(tagged(0, 1, 8));
    ref original = tagged(1, 1, 7);
    store_ref(*holder, 0, original);
    struct thread *copier = thread_start(copy_for_the_parent, *holder, 0);
    spin_until(1);
    original = load_ref(*holder, 0);
    uint64_t ticket = request_cycle(COLLECTION_YOUNG);
    spin_until(2);

    ref copy = load_ref(statics(), 0);
    EXPECT(copy != original && is_tenured(copy) == scenario_argument(workload));
    EXPECT(same_object(original, copy) && same_object(copy, original));
    EXPECT(!same_object(original, *other) && !same_object(*other, copy) && !same_object(original, NULL));
    EXPECT(!same_object(original, *holder));

    EXPECT(!cas_ref(statics(), 0, *other, NULL));
    EXPECT(cas_ref(statics(), 0, original, original) && load_ref(statics(), 0) == original);
    EXPECT(cas_ref(statics(), 0, copy, *other) && !cas_ref(statics(), 0, original, NULL));

    /* Through the old name, these trap and reach the copy. */
    store_word((ref)opaque((uint64_t)original), 0, 9);
    EXPECT(tag_of(copy) == 9);
    store_ref(copy, 0, original);
    EXPECT(cas_ref(original, 0, original, *holder));
    store_ref(statics(), 1, original);

    thread_join(copier);
    await_cycle(COLLECTION_YOUNG, ticket);
    EXPECT(load_ref(statics(), 0) == *other && load_ref(statics(), 1) == load_ref(*holder, 0));
    EXPECT(load_ref(load_ref(statics(), 1), 0) == *holder);
    return 0;
}

static void sleep_through_cycles(ref *shared, uint64_t unused)
{
    (void)unused;
    ref *own = root_push(tagged(1, 1, 8));
    store_ref(*own, 0, *shared);
    *shared = NULL;
    stage = 1;
    thread_wake(&stage);
    thread_wait(&stage, 1);
    EXPECT(is_tenured(*own) && tag_of(*own) == 8 && tag_of(load_ref(*own, 0)) == 7);
}

SCENARIO(collects_for_a_sleeper)
{
    struct thread *sleeper = thread_start(sleep_through_cycles, tagged(0, 1, 7), 0);
    thread_wait(&stage, 0);
    collect_garbage();
    stage = 2;
    thread_wake(&stage);
    thread_join(sleeper);
    return 0;
}

/* Once this has exited, only its log says that the old holder points into new space. */
static void store_and_exit(ref *parcel, uint64_t tag)
{
    EXPECT(tag_of(*parcel) == tag);
    ref result = tagged(0, 1, tag + 1);
    store_ref(load_ref(*parcel, 0), 0, result);
}

/* The argument is a kind of cycle. The parent starts a thread while it owes each of that cycle's handshakes. */
SCENARIO(starts_threads_in_handshakes)
{
    enum collection kind = (enum collection)scenario_argument(workload);
    ref *holder = root_push(allocate(1, 0));
    collect_garbage();
    uint64_t starts = 0;
    for (uint64_t round = 0; round < 3; round++) {
        for (uint64_t ticket = request_cycle(kind); !cycle_is_done(kind, ticket);) {
            ref parcel = tagged(1, 1, starts);
            store_ref(parcel, 0, *holder);
            while (!(current_thread->requests & REQUEST_HANDSHAKE) && !cycle_is_done(kind, ticket))
                continue;
            thread_join(thread_start(store_and_exit, parcel, starts++));
            EXPECT(tag_of(load_ref(*holder, 0)) == starts);
        }
    }
    run_cycle(COLLECTION_YOUNG);
    EXPECT(starts >= 3 && tag_of(load_ref(*holder, 0)) == starts);
    return 0;
}
