/* Replays of traces that begin with a heap already built, or that ask for a collection. */
#include "tests/traces/made_trace.h"

static const struct trace_event every_way[] = {
    ALLOCATE(1, 1, 32, 2), /* a root of both threads */
    ALLOCATE(1, 2, 24, 1), /* loaded from 1 */
    ALLOCATE(2, 3, 16, 0), /* loaded from a static */
    ALLOCATE(2, 4, 40, 0), /* used out of nowhere */
    ALLOCATE(1, 5, 48, 0), /* garbage */
    ALLOCATE(1, 6, 56, 0), /* a root that is never named again */
    ALLOCATE(1, 7, 64, 0), /* a root that is removed */
    STORE(2, 1, 0, 2),
    {EVENT_STORE_STATIC, .thread = 1, .class_id = 1, .value = 3},
    ON(EVENT_ADD_ROOT, 1, 1),
    ON(EVENT_ADD_ROOT, 2, 1),
    ON(EVENT_ADD_ROOT, 2, 6),
    ON(EVENT_ADD_ROOT, 2, 7),
    ON(EVENT_ADD_ROOT, 2, 7),
    START,
    ON(EVENT_REMOVE_ROOT, 2, 7),
    ON(EVENT_COLLECT, 2, 0),
    ON(EVENT_REMOVE_ROOT, 2, 7),
    ON(EVENT_LOAD, 2, 1),
    {EVENT_LOAD_STATIC, .thread = 2, .class_id = 1},
    STORE(2, 2, 0, 3),
    STORE(1, 1, 1, 4),
    ALLOCATE(1, 8, 72, 0),
};

START_TEST(starting_objects_are_reached_as_any_other)
{
    static const char *const options[] = {"", "--set collector.name=none",
                                          "--set collector.name=zgc --set collector.stress_bytes=8KiB",
                                          "--set machine.cores=1 --set machine.strands_per_core=2"};
    json_t *result = run_result("replay %s %s", write_trace(every_way, COUNT_OF(every_way)), options[_i]);
    ck_assert_str_eq(json_string_value(field(result, "trace.format")), "mxt");
    ck_assert_uint_eq(field_count(result, "trace.threads"), 2);
    ck_assert_uint_eq(field_count(result, "trace.starting_objects"), 7);
    ck_assert_uint_eq(field_count(result, "trace.objects_allocated"), 8);
    ck_assert_uint_eq(field_count(result, "trace.fallback_objects"), 1);
    ck_assert_uint_eq(field_count(result, "trace.live_objects"), 5);
    ck_assert_uint_eq(field_count(result, "trace.live_bytes"), 32 + 24 + 16 + 40 + 56);
    ck_assert_uint_eq(field_count(result, "gc.collections.old"), _i != 1);
}
END_TEST

enum {
    LIST_NODES = 4000,
    NODE_BYTES = 64,
};

static char *starting_list(void)
{
    static struct trace_event events[2 * LIST_NODES + 2];
    size_t count = 0;
    for (uint64_t node = 1; node <= LIST_NODES; node++)
        events[count++] = (struct trace_event)ALLOCATE(0, node, NODE_BYTES, 1);
    for (uint64_t node = 1; node < LIST_NODES; node++)
        events[count++] = (struct trace_event)STORE(0, node, 0, node + 1);
    events[count++] = (struct trace_event)ON(EVENT_ADD_ROOT, 0, 1);
    events[count++] = (struct trace_event)START;
    events[count++] = (struct trace_event)ON(EVENT_COLLECT, 0, 0);
    return write_trace(events, count);
}

START_TEST(the_starting_heap_is_old_and_its_table_is_no_part_of_the_live_size)
{
    json_t *result = run_result("replay %s --set heap.size=8x --set collector.threads=1", starting_list());
    const uint64_t runtime_objects = 8;
    const uint64_t runtime_bytes = 2048;
    ck_assert_uint_ge(field_count(result, "heap.live_bytes"), (uint64_t)LIST_NODES * NODE_BYTES);
    ck_assert_uint_le(field_count(result, "heap.live_bytes"), (uint64_t)LIST_NODES * NODE_BYTES + runtime_bytes);
    ck_assert_uint_ge(field_count(result, "gcu.objects_marked"), LIST_NODES);
    ck_assert_uint_le(field_count(result, "gcu.objects_marked"), LIST_NODES + runtime_objects);
}
END_TEST

START_TEST(a_starting_heap_that_does_not_fit_says_what_to_set)
{
    const struct trace_event events[] = {ALLOCATE(0, 1, 40 << 20, 0), START};
    assert_refused(run("$MXSIM replay %s", write_trace(events, COUNT_OF(events))), "try --set heap.size=121MiB");
    struct command command = run("$MXSIM replay %s --set heap.size=41MiB", scratch_path("t.mxt"));
    ck_assert_int_eq(command.status, 1);
    assert_contains(command.err, "try --set heap.size=121MiB");
}
END_TEST

static const struct {
    struct trace_event events[3];
    const char *message;
} refusals[] = {
    {{ALLOCATE(0, 1, 24, 1), START, START}, "event 3: the trace starts a second time"},
    {{ALLOCATE(0, 1, 24, 1), ON(EVENT_LOAD, 0, 1), START}, "event 2: a starting heap may have only allocations"},
    {{ALLOCATE(0, 1, 24, 1), STORE(0, 1, 0, 2), START}, "unknown object 2; an earlier event must allocate it"},
    {{ALLOCATE(0, 1, 24, 1), START, ALLOCATE(0, 1, 24, 1)}, "already allocated at event 1;"},
};

START_TEST(a_senseless_start_is_refused)
{
    assert_refused(run("$MXSIM replay %s", write_trace(refusals[_i].events, 3)), refusals[_i].message);
}
END_TEST

START_TEST(computation_is_refused_where_nothing_follows_the_starting_heap)
{
    const struct trace_event events[] = {ALLOCATE(0, 1, 24, 1), ON(EVENT_ADD_ROOT, 0, 1), START,
                                         ON(EVENT_COLLECT, 0, 0), ON(EVENT_LOAD, 0, 1)};
    const char *heap = _i ? "1000x" : "1MiB";
    assert_refused(run("$MXSIM replay %s --set replay.compute_cycles=9 --set heap.size=%s",
                       write_trace(events, COUNT_OF(events) - 1), heap),
                   "replay.compute_cycles would change nothing");
    run_result("replay %s --set replay.compute_cycles=9 --set heap.size=%s", write_trace(events, COUNT_OF(events)),
               heap);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, computation_is_refused_where_nothing_follows_the_starting_heap, 0, 2);
    tcase_add_loop_test(tests, starting_objects_are_reached_as_any_other, 0, 4);
    tcase_add_test(tests, the_starting_heap_is_old_and_its_table_is_no_part_of_the_live_size);
    tcase_add_test(tests, a_starting_heap_that_does_not_fit_says_what_to_set);
    tcase_add_loop_test(tests, a_senseless_start_is_refused, 0, COUNT_OF(refusals));
}
