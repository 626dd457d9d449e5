/* Scenarios that are run with each value of a key, so that their counts show what the key does. */
#include "tests/workloads/collectors/maxwell/guest/cycles.h"

/* Safepoint. Returns a root. Each node has two lines. */
static ref *make_list(uint64_t length)
{
    ref *list = root_push(NULL);
    for (uint64_t i = 0; i < length; i++)
        push_node(list, 1, i);
    return list;
}

/* Safepoint. */
static ref *make_old_list(uint64_t length)
{
    ref *list = make_list(length);
    collect_garbage();
    return list;
}

/* The argument is the number of objects that live. Half as many die. */
SCENARIO(marks_a_list)
{
    uint64_t length = scenario_argument(workload);
    ref *live = make_list(length);
    *make_old_list(length / 2) = NULL;
    measured_region_begin();
    run_cycle(COLLECTION_OLD);
    run_cycle(COLLECTION_OLD);
    expect_list(live, length);
    return 0;
}

SCENARIO(walks_a_list_again_and_again)
{
    ref *list = make_old_list(scenario_argument(workload));
    expect_list(list, scenario_argument(workload));
    measured_region_begin();
    for (unsigned lap = 0; lap < 20; lap++)
        expect_list(list, scenario_argument(workload));
    return 0;
}

enum {
    LAG_CYCLES = 300000
};

static volatile uint64_t is_lagging;

static void lag(ref *unused, uint64_t argument)
{
    (void)unused;
    (void)argument;
    uint64_t end = current_cycle() + LAG_CYCLES;
    for (is_lagging = true; is_lagging && current_cycle() < end;)
        word_wait(&is_lagging, true, 1000);
}

/* Safepoint. Walks the list as a Clean thread. Another, by passing no safepoint, keeps the collector from it. */
static void walk_while_clean(const ref *list, uint64_t length, enum collection kind)
{
    struct thread *laggard = thread_start(lag, NULL, 0);
    while (!is_lagging)
        continue;
    uint64_t ticket = request_cycle(kind);
    while (!(current_thread->gc.strand_bits & (kind == COLLECTION_OLD ? STRAND_OGC_CLEAN : STRAND_NGC_CLEAN)))
        safepoint_poll();
    expect_list(list, length);
    is_lagging = false;
    thread_join(laggard);
    await_cycle(kind, ticket);
}

/* In these the argument is the list's length. */

SCENARIO(reads_cached_dirty_lines)
{
    ref *list = make_old_list(scenario_argument(workload));
    expect_list(list, scenario_argument(workload));
    measured_region_begin();
    walk_while_clean(list, scenario_argument(workload), COLLECTION_OLD);
    run_cycle(COLLECTION_OLD);
    expect_list(list, scenario_argument(workload));
    return 0;
}

SCENARIO(reads_from_space_references)
{
    walk_while_clean(make_list(scenario_argument(workload)), scenario_argument(workload), COLLECTION_YOUNG);
    return 0;
}

/* Four cycles, and then three in which the list's head points to a young node that points to the rest. */
SCENARIO(reads_old_lines_in_young_cycles)
{
    uint64_t length = scenario_argument(workload);
    ref *list = make_old_list(length);
    walk_while_clean(list, length, COLLECTION_YOUNG);
    measured_region_begin();
    for (unsigned i = 0; i < 7; i++) {
        if (i == 4) {
            ref second = tagged(1, 1, length - 2);
            store_ref(second, 0, load_ref(load_ref(*list, 0), 0));
            store_ref(*list, 0, second);
        }
        walk_while_clean(list, length, COLLECTION_YOUNG);
    }
    return 0;
}

/* Goes round both semi-spaces twice, leaving ones for the next object in that place to find. */
SCENARIO(reuses_new_space)
{
    uint64_t words = 31;
    for (uint64_t bytes = 0; bytes < 4 * layout.semi_bytes; bytes += (words + 1) * WORD_BYTES) {
        ref object = allocate(0, words * WORD_BYTES);
        for (uint64_t word = 0; word < words; word++)
            EXPECT(cas_word(object, word, 0, UINT64_MAX));
    }
    return 0;
}

/* 500 long-lived nodes of 32 bytes, made while cycles run, each with a young child of 16. */
SCENARIO(hints_at_long_lives)
{
    uint64_t length = 500;
    collect_garbage();
    measured_region_begin();
    ref *list = root_push(NULL);
    for (uint64_t i = 0; i < length; i++) {
        ref node = allocate_long_lived(2, WORD_BYTES);
        EXPECT(is_tenured(node) == scenario_argument(workload) && !tag_of(node) && !load_ref(node, 1));
        store_word(node, 0, i);
        store_ref(node, 0, *list);
        *list = node;
        ref child = tagged(0, 1, i);
        store_ref(*list, 1, child);
        if (i % 50 == 0)
            request_cycle(COLLECTION_OLD);
    }
    collect_garbage();
    expect_list(list, length);
    for (; *list; *list = load_ref(*list, 0))
        EXPECT(tag_of(load_ref(*list, 1)) == tag_of(*list));
    return 0;
}

enum {
    WRITERS = 3,
    SURVIVORS = 40 * WRITERS,
    SPACING = 6,
    COUNTER_WORDS = 40,
};

static volatile uint64_t writers_stop;

/* Counts laps in every line of its share of the objects, so a write that relocation loses is seen a lap later. */
static void count_laps(ref *table, uint64_t first)
{
    for (uint64_t lap = 0, last_laps = 2; last_laps; lap++) {
        last_laps -= writers_stop;
        for (uint64_t i = first; i < SURVIVORS; i += WRITERS, safepoint_poll())
            for (uint64_t word = 0; word < COUNTER_WORDS; word += LINE_WORDS)
                insist(cas_word(load_ref(*table, i * SPACING), word, lap, lap + 1), "a write was lost");
    }
}

static uint64_t storage_of(ref object)
{
    return entry_storage(gcu_read_entry((uint64_t)object));
}

/* One object in six survives. The argument says whether those should then move, while they are being written to. */
SCENARIO(thins_old_space)
{
    static uint64_t places[SURVIVORS];
    ref *table = root_push(allocate(SURVIVORS * SPACING, 0));
    for (uint64_t i = 0; i < SURVIVORS * SPACING; i++) {
        ref object = allocate(0, COUNTER_WORDS * WORD_BYTES);
        store_ref(*table, i, object);
    }
    collect_garbage();
    for (uint64_t i = 0; i < SURVIVORS * SPACING; i++) {
        if (i % SPACING)
            store_ref(*table, i, NULL);
        else
            places[i / SPACING] = storage_of(load_ref(*table, i));
    }
    measured_region_begin();
    struct thread *writers[WRITERS];
    for (uint64_t i = 0; i < WRITERS; i++)
        writers[i] = thread_start(count_laps, *table, i);
    run_cycle(COLLECTION_OLD);
    writers_stop = true;
    uint64_t moved = 0;
    for (uint64_t i = 0; i < WRITERS; i++)
        thread_join(writers[i]);
    for (uint64_t i = 0; i < SURVIVORS; i++)
        moved += places[i] != storage_of(load_ref(*table, i * SPACING));
    EXPECT(scenario_argument(workload) ? moved > SURVIVORS / 2 : moved == 0);
    return 0;
}
