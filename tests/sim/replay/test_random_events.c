/* Seeded traces with every kind of event that a recording has, against a plain model of their heap. */
#include <stdlib.h>
#include <string.h>

#include "sim/config/collectors/catalogue.h"
#include "tests/traces/made_trace.h"
#include "workloads/programs/random.h"

enum {
    EVENTS = 9000,
    THREADS = 5,
    IN_HAND = 6, /* objects that a thread may use */
    STATICS = 12,
};

static struct object {
    uint64_t size_bytes, slot_count, *slots;
    bool is_live;
} objects[EVENTS];

static uint64_t object_count, hands[THREADS][IN_HAND], statics[STATICS], state;
static struct trace_event events[EVENTS];

static struct trace_event allocation(uint64_t *hand)
{
    static const uint64_t limits[] = {1, 4, 9, 9, 200};
    struct object *object = &objects[ *hand = ++object_count];
    object->slot_count = draw(&state, limits[draw(&state, COUNT_OF(limits))]);
    object->size_bytes = 8 + object->slot_count * 4 + draw(&state, 8 * limits[draw(&state, COUNT_OF(limits))]);
    object->slots = calloc(object->slot_count + 1, sizeof *object->slots);
    return (struct trace_event)ALLOCATE(0, object_count, object->size_bytes, object->slot_count);
}

static struct trace_event copy(uint64_t to, uint64_t from)
{
    uint64_t most =
        objects[to].slot_count < objects[from].slot_count ? objects[to].slot_count : objects[from].slot_count;
    struct trace_event event = {EVENT_COPY, .object = to, .value = from, .count = draw(&state, most + 1)};
    event.index = draw(&state, objects[to].slot_count - event.count + 1);
    event.source_index = draw(&state, objects[from].slot_count - event.count + 1);
    memmove(objects[to].slots + event.index, objects[from].slots + event.source_index, event.count * sizeof(uint64_t));
    return event;
}

static struct trace_event bytes(uint64_t id, enum trace_event_kind kind)
{
    uint64_t offset = draw(&state, objects[id].size_bytes);
    return (struct trace_event){kind, .object = id, .index = offset,
                                .size_bytes = 1 + draw_skewed(&state, objects[id].size_bytes - offset)};
}

static struct trace_event next_event(uint64_t *hand)
{
    static const enum trace_event_kind others[] = {EVENT_UNPARK, EVENT_PARK, EVENT_JOIN, EVENT_STACK, EVENT_COMPUTE};
    uint64_t *result = &hand[draw(&state, IN_HAND)];
    uint64_t id = hand[draw(&state, IN_HAND)];
    uint64_t value = hand[draw(&state, IN_HAND)];
    uint64_t slot = draw(&state, objects[id].slot_count);
    uint64_t field = draw(&state, STATICS);
    uint64_t choice = id ? draw(&state, 16) : 0;
    if (choice < 3)
        return allocation(result);
    if (choice < 6 && objects[id].slot_count) {
        objects[id].slots[slot] = value;
        return (struct trace_event)STORE(0, id, slot, value);
    }
    if (choice < 9 && objects[id].slot_count) {
        *result = objects[id].slots[slot] ? objects[id].slots[slot] : *result;
        return (struct trace_event){EVENT_LOAD, .object = id, .index = slot};
    }
    if (choice < 10) {
        *result = statics[field];
        return (struct trace_event){EVENT_LOAD_STATIC, .index = field};
    }
    if (choice == 10)
        return (struct trace_event){EVENT_STORE_STATIC, .index = field, .value = statics[field] = value};
    if (choice == 11)
        return copy(id, value ? value : id);
    if (choice < 14)
        return bytes(id, choice == 12 ? EVENT_READ_BYTES : EVENT_WRITE_BYTES);
    if (choice == 14)
        return (struct trace_event)ON(field % 2 ? EVENT_LOCK : EVENT_UNLOCK, 0, id);
    return (struct trace_event){others[draw(&state, COUNT_OF(others))], .index = field};
}

// NOLINTNEXTLINE(misc-no-recursion): at most EVENTS deep
static uint64_t live_bytes_from(uint64_t id)
{
    if (!id || objects[id].is_live)
        return 0;
    objects[id].is_live = true;
    uint64_t total = objects[id].size_bytes;
    for (uint64_t slot = 0; slot < objects[id].slot_count; slot++)
        total += live_bytes_from(objects[id].slots[slot]);
    return total;
}

START_TEST(every_load_is_right_and_so_is_the_live_set)
{
    state = scramble((uint64_t)_i);
    for (uint64_t i = 0, thread = 0; i < EVENTS; i++) {
        thread = draw(&state, 8) ? thread : draw(&state, THREADS);
        events[i] = next_event(hands[thread]);
        events[i].thread = thread;
        events[i].bytecodes = (uint32_t)draw_skewed(&state, 40);
        events[i].order = (enum access_order)draw(&state, ORDER_ATOMIC + 1);
    }
    uint64_t live_bytes = 0;
    for (size_t i = 0; i < STATICS; i++)
        live_bytes += live_bytes_from(statics[i]);

    const char *path = write_trace(events, EVENTS);
    json_t *result =
        run_result("replay %s --set collector.name=%s --set collector.stress_bytes=16KiB --set heap.size=4MiB "
                   "--set sim.jitter=true --set machine.core.memory_model=%s",
                   path, collector_at(_i / 2)->name, _i % 2 ? "tso" : "sc");
    ck_assert_uint_eq(field_count(result, "trace.objects_allocated"), object_count);
    ck_assert_uint_eq(field_count(result, "trace.live_bytes"), live_bytes);
    ck_assert_uint_eq(field_count(result, "trace.fallback_objects"), 0);
    json_t *alone =
        run_result("replay %s --set collector.name=none --set machine.cores=1 --set machine.strands_per_core=1", path);
    ck_assert(json_equal(field(result, "workload.checksum"), field(alone, "workload.checksum")));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_load_is_right_and_so_is_the_live_set, 0, 2 * built_in_collector_count());
}
