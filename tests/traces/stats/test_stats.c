/* `mxsim trace stats`. */
#include <stdlib.h>
#include <string.h>

#include "models/support/map.h"
#include "tests/support/test.h"
#include "tests/traces/made_trace.h"
#include "traces/formats/format.h"
#include "traces/stats/stats.h"

START_TEST(the_sample_is_described)
{
    json_t *stats = run_result("trace stats tests/traces/format-1/queue.mxt");
    json_t *with_stored_fields = json_deep_copy(stats);
    ck_assert_int_eq(json_object_update_recursive(with_stored_fields,
                                                  json_load_file("tests/traces/format-1/queue-stats.json", 0, NULL)),
                     0);
    ck_assert(json_equal(stats, with_stored_fields)); /* fields may be added, but none lost or changed */
    ck_assert_uint_eq(field_count(stats, "trace.live_bytes"), 8957);
    ck_assert_uint_eq(field_count(stats, "events.stores"), 8);

    char *text = run("$MXSIM trace stats tests/traces/format-1/queue.mxt").out;
    assert_contains(text, "Origin         converted: by mxsim 0.1.0 from queue.trace");
    assert_contains(text, "8 allocated (9.00 KiB), 5 live at the end (8.75 KiB)");
    assert_contains(text, "\nLifetime, in bytes allocated");
    assert_contains(text, "(highest sample)");
}
END_TEST

START_TEST(the_events_of_version_2_are_described)
{
    json_t *stats = run_result("trace stats tests/traces/format-2/handover.mxt");
    const char *kind;
    json_t *count;
    ck_assert_uint_eq(json_object_size(field(stats, "events")), EVENT_KINDS);
    json_object_foreach (field(stats, "events"), kind, count)
        ck_assert_msg(json_integer_value(count) > 0, "no %s", kind);
    ck_assert_uint_eq(field_count(stats, "trace.bytecodes"), 1000);
    ck_assert_uint_eq(field_count(stats, "trace.live_bytes"), 192);
    assert_contains(run("$MXSIM trace stats tests/traces/format-2/handover.mxt").out,
                    "1,000 bytecodes, 8 references copied, stacks of up to 5 frames");
}
END_TEST

enum {
    OBJECTS = 3000, /* enough for several of the product's walks */
    STARTING_OBJECTS = 20,
    SLOTS = 2,
    STATICS = 3,
    RECENT = 12,
};

/* Finds deaths the slow way, by a walk before every allocation. Objects are named only while among the last RECENT. */
struct oracle {
    struct {
        uint64_t size_bytes, birth, death, last_named_at, slots[SLOTS];
        bool is_reached, is_dead;
    } objects[OBJECTS + 1];
    uint64_t statics[STATICS], root, now;
};

// NOLINTNEXTLINE(misc-no-recursion): the chains are short
static void reach(struct oracle *oracle, uint64_t id)
{
    if (!id || oracle->objects[id].is_reached)
        return;
    oracle->objects[id].is_reached = true;
    for (unsigned slot = 0; slot < SLOTS; slot++)
        reach(oracle, oracle->objects[id].slots[slot]);
}

static void bury(struct oracle *oracle, uint64_t newest, size_t next_event)
{
    for (unsigned i = 0; i < STATICS; i++)
        reach(oracle, oracle->statics[i]);
    reach(oracle, oracle->root);
    for (uint64_t id = 1; id <= newest; id++)
        if (oracle->objects[id].last_named_at >= next_event)
            reach(oracle, id);
    for (uint64_t id = 1; id <= newest; id++) {
        if (!oracle->objects[id].is_dead)
            oracle->objects[id].death = oracle->now;
        oracle->objects[id].is_dead = !oracle->objects[id].is_reached;
        oracle->objects[id].is_reached = false;
    }
}

static uint64_t draw(uint64_t *seed, uint64_t limit)
{
    return hash_number(++*seed) % limit;
}

static size_t make_events(struct trace_event *events, uint64_t seed)
{
    size_t count = 0;
    uint64_t root = 0;
    for (uint64_t id = 1; id <= OBJECTS; id++) {
        events[count++] =
            (struct trace_event){EVENT_ALLOCATE, .object = id, .index = SLOTS, .size_bytes = 1 + draw(&seed, 99)};
        if (id == STARTING_OBJECTS)
            events[count++] = (struct trace_event){.kind = EVENT_START};
        for (uint64_t stores = id > RECENT ? draw(&seed, 3) : 0; stores; stores--)
            events[count++] = (struct trace_event){EVENT_STORE, .object = id - draw(&seed, RECENT),
                                                   .index = draw(&seed, SLOTS), .value = id - draw(&seed, RECENT)};
        if (id > STARTING_OBJECTS && !draw(&seed, 3)) {
            uint64_t slots = 1 + draw(&seed, SLOTS);
            struct trace_event *copy = &events[count++];
            *copy = (struct trace_event){EVENT_COPY, .object = id - draw(&seed, RECENT), .count = slots};
            copy->value = id - draw(&seed, RECENT);
            copy->index = draw(&seed, SLOTS - slots + 1);
            copy->source_index = draw(&seed, SLOTS - slots + 1);
        }
        if (!draw(&seed, 40))
            events[count++] = (struct trace_event){EVENT_STORE_STATIC, .index = draw(&seed, STATICS), .value = id};
        if (id > STARTING_OBJECTS && !draw(&seed, 60)) {
            if (root)
                events[count++] = (struct trace_event){EVENT_REMOVE_ROOT, .object = root};
            events[count++] = (struct trace_event){EVENT_ADD_ROOT, .object = root = id};
        }
    }
    return count;
}

static void consult(struct oracle *oracle, const struct trace_event *events, size_t count)
{
    for (size_t i = 0; i < count; i++)
        oracle->objects[events[i].object].last_named_at = oracle->objects[events[i].value].last_named_at = i;
    for (const struct trace_event *event = events; event < events + count; event++) {
        if (event->kind == EVENT_ALLOCATE) {
            bury(oracle, event->object - 1, (size_t)(event - events));
            oracle->now += event->object > STARTING_OBJECTS ? event->size_bytes : 0;
            oracle->objects[event->object].size_bytes = event->size_bytes;
            oracle->objects[event->object].birth = oracle->now;
        } else if (event->kind == EVENT_STORE) {
            oracle->objects[event->object].slots[event->index] = event->value;
        } else if (event->kind == EVENT_COPY) {
            memmove(oracle->objects[event->object].slots + event->index,
                    oracle->objects[event->value].slots + event->source_index, event->count * sizeof(uint64_t));
        } else if (event->kind == EVENT_STORE_STATIC) {
            oracle->statics[event->index] = event->value;
        } else if (event->kind == EVENT_ADD_ROOT) {
            oracle->root = event->object;
        }
    }
    bury(oracle, OBJECTS, count);
}

START_TEST(lifetimes_and_live_sizes_are_exact)
{
    static struct trace_event events[8 * OBJECTS];
    static struct oracle oracle;
    size_t count = make_events(events, (uint64_t)_i << 32);
    consult(&oracle, events, count);
    static struct trace_stats stats;
    ck_assert(
        trace_stats_take(&stats, &(struct trace_log){.path = write_trace(events, count), .messages = stderr}, NULL));

    uint64_t bytes_by_lifetime[STATS_CLASSES] = {0};
    for (uint64_t id = STARTING_OBJECTS + 1; id <= OBJECTS; id++)
        if (oracle.objects[id].is_dead)
            bytes_by_lifetime[stats_class(oracle.objects[id].death - oracle.objects[id].birth)] +=
                oracle.objects[id].size_bytes;
    for (unsigned i = 0; i < STATS_CLASSES; i++)
        ck_assert_uint_eq(stats.by_lifetime[i].bytes, bytes_by_lifetime[i]);
    for (unsigned sample = 0; sample < STATS_SAMPLES; sample++) {
        uint64_t time = oracle.now * sample / (STATS_SAMPLES - 1);
        uint64_t live_bytes = 0;
        for (uint64_t id = 1; id <= OBJECTS; id++)
            if (oracle.objects[id].birth <= time && (!oracle.objects[id].is_dead || oracle.objects[id].death > time))
                live_bytes += oracle.objects[id].size_bytes;
        ck_assert_uint_eq(stats.live[sample].bytes, live_bytes);
    }
    ck_assert_uint_eq(stats.starting.objects, STARTING_OBJECTS);
    ck_assert_uint_gt(stats.live_at_end.objects, 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_sample_is_described);
    tcase_add_test(tests, the_events_of_version_2_are_described);
    tcase_add_loop_test(tests, lifetimes_and_live_sizes_are_exact, 0, 4);
}
