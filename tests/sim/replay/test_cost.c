/* What a replay charges for: the collector's code for each event and the program's computation, and nothing else. */
#include <stdlib.h>
#include <string.h>

#include "tests/traces/made_trace.h"

#define UNCOLLECTED "--set collector.name=none"
#define ONE_CORE "--set machine.cores=1"

enum {
    ROUNDS = 2000,
    MAX_EVENTS = 16 * ROUNDS,
};

static struct trace_event events[MAX_EVENTS];
static size_t count;

static void add(struct trace_event event)
{
    ck_assert_uint_lt(count, MAX_EVENTS);
    events[count++] = event;
}

#define ADD(...) add((struct trace_event)__VA_ARGS__)

static json_t *replay(const char *options)
{
    return run_result("replay %s %s", write_trace(events, count), options);
}

static double number(json_t *result, const char *name)
{
    return json_number_value(field(result, name));
}

static double of_thread(json_t *result, size_t row, const char *name)
{
    return number(json_array_get(field(result, "trace.by_thread"), row), name);
}

START_TEST(an_access_is_one_instruction_and_touches_only_its_own_line)
{
    ADD(ALLOCATE(1, 1, 32, 1));
    ADD(ALLOCATE(1, 2, 4096, 0));
    ADD(STORE(1, 1, 0, 2));
    json_t *before = replay(UNCOLLECTED);
    for (int i = 0; i < ROUNDS; i++) {
        ADD(ON(EVENT_LOAD, 1, 1));
        ADD(STORE(1, 1, 0, 2));
        ADD({EVENT_READ_BYTES, ORDER_PLAIN, .thread = 1, .object = 1, .size_bytes = 4});
        ADD({EVENT_WRITE_BYTES, ORDER_PLAIN, .thread = 1, .object = 1, .index = 8, .size_bytes = 1});
    }
    json_t *after = replay(UNCOLLECTED);
    const double accesses = 4 * ROUNDS;
    const double polls = accesses / 100;
    const char *const once_each[] = {"instructions", "caches.l1d.accesses"};
    for (size_t i = 0; i < COUNT_OF(once_each); i++)
        ck_assert_double_eq_tol(number(after, once_each[i]) - number(before, once_each[i]), accesses + polls / 2,
                                polls / 2);
    ck_assert_double_eq_tol(number(after, "caches.l1d.misses"), number(before, "caches.l1d.misses"), 2);
    /* A load takes its latency of 3, and a store 1. */
    ck_assert_double_eq_tol(number(after, "cycles") - number(before, "cycles"), 2 * accesses, accesses / 20);
    ck_assert_double_eq(number(after, "strand_cycles.replay"), 0);
}
END_TEST

START_TEST(an_object_has_its_own_size_or_what_its_slots_need)
{
    ADD(ALLOCATE(1, 1, 8, 0));
    ADD(ALLOCATE(1, 2, 24, 2));
    ADD(ALLOCATE(1, 3, 24, 4));
    ADD(ALLOCATE(1, 4, 1001, 3));
    ck_assert_uint_eq(field_count(replay(UNCOLLECTED), "allocation.bytes"), 8 + 24 + 40 + 1008);
}
END_TEST

START_TEST(a_range_touches_every_line_in_it)
{
    const uint64_t bytes = 1 << 20;
    ADD(ALLOCATE(1, 1, bytes + 16, 0));
    double before = number(replay(UNCOLLECTED), "caches.l1d.misses");
    ADD({_i ? EVENT_READ_BYTES : EVENT_WRITE_BYTES, .thread = 1, .object = 1, .index = 8, .size_bytes = bytes / 2});
    ck_assert_double_eq_tol(number(replay(UNCOLLECTED), "caches.l1d.misses") - before, (double)bytes / 2 / 64, 3);
    json_t *barriers = field(replay("--set collector.name=shenandoah"), "barriers");
    ck_assert_uint_eq(field_count(barriers, _i ? "brooks_read.fast" : "brooks_write.fast"), 1);
}
END_TEST

static void compute(uint64_t thread, uint32_t bytecodes)
{
    ADD({EVENT_COMPUTE, .bytecodes = bytecodes, .thread = thread});
}

START_TEST(bytecodes_are_billed_at_the_rate_and_its_fractions_add_up)
{
    ADD(ALLOCATE(1, 1, 16, 0));
    for (int i = 0; i < 10 * ROUNDS; i++)
        ADD({EVENT_WRITE_BYTES, .bytecodes = 3, .thread = 1, .object = 1, .size_bytes = 8});
    ADD({EVENT_COMPUTE, .bytecodes = 7 * ROUNDS, .surcharge = 23 * ROUNDS, .thread = 1});
    json_t *free = replay(UNCOLLECTED " --set replay.bytecode_cycles=0");
    json_t *billed = replay(UNCOLLECTED " --set replay.bytecode_cycles=1.25 --set replay.issue_share=40");
    const double cycles = 60 * ROUNDS * 1.25;
    ck_assert_uint_eq(field_count(billed, "trace.bytecodes"), 37UL * ROUNDS);
    ck_assert_uint_eq(field_count(billed, "trace.weighted_bytecodes"), 60UL * ROUNDS);
    ck_assert_double_eq_tol(number(billed, "cycles") - number(free, "cycles"), cycles, cycles / 50);
    ck_assert_double_eq_tol(number(billed, "instructions") - number(free, "instructions"), 0.4 * cycles, cycles / 50);
}
END_TEST

START_TEST(threads_on_one_core_compete_for_its_issue_slots)
{
    for (uint64_t thread = 1; thread <= 4; thread++)
        compute(thread, 100000);
    const char *options = UNCOLLECTED " --set replay.bytecode_cycles=1 --set replay.issue_share=50";
    ck_assert_double_eq_tol(number(replay(options), "cycles"), 100000, 3000);
    ck_assert_double_eq_tol(number(replay(format("%s " ONE_CORE, options)), "cycles"), 200000, 10000);
}
END_TEST

START_TEST(the_rate_draws_a_warning_for_a_trace_without_bytecodes)
{
    const char *key = _i ? "replay.issue_share" : "replay.bytecode_cycles";
    struct command command = run("$MXSIM replay tests/traces/samples/queue.trace --set %s=7", key);
    ck_assert_int_eq(command.status, 0);
    assert_contains(command.err, format("warning: %s has no effect", key));
}
END_TEST

START_TEST(a_sleeping_thread_is_idle_and_one_that_wants_a_monitor_is_blocked)
{
    const uint32_t work = 100000;
    ADD(ALLOCATE(1, 1, 16, 0));
    ADD({EVENT_STORE_STATIC, .thread = 1, .value = 1});
    ADD(ON(EVENT_LOCK, 1, 1));
    ADD({EVENT_UNPARK, .bytecodes = work, .thread = 1, .index = 2});
    ADD({EVENT_PARK, .thread = 2});
    ADD({EVENT_LOAD_STATIC, .thread = 2});
    ADD({EVENT_UNLOCK, .bytecodes = work, .thread = 1, .object = 1});
    ADD(ON(EVENT_LOCK, 2, 1));
    compute(2, work);
    ADD({EVENT_JOIN, .thread = 1, .index = 2});
    json_t *result = replay("--set replay.bytecode_cycles=1");
    const double error = work / 10.0;
    ck_assert_double_eq_tol(number(result, "cycles"), 3 * work, error);
    ck_assert_double_eq_tol(number(result, "strand_cycles.blocked"), work, error);
    ck_assert_double_eq_tol(number(result, "mutators.cycles"), 4 * work, error);
    ck_assert_double_eq_tol(number(result, "trace.mean_busy_threads"), 1, 0.02);
    ck_assert_double_eq_tol(of_thread(result, 0, "busy_cycles"), 2 * work, error);
    ck_assert_double_eq(of_thread(result, 0, "blocked_cycles"), 0);
    ck_assert_double_eq(of_thread(result, 1, "thread"), 2);
    ck_assert_double_eq(of_thread(result, 1, "bytecodes"), work);
    ck_assert_double_eq_tol(of_thread(result, 1, "busy_cycles"), work, error);
    ck_assert_double_eq_tol(of_thread(result, 1, "blocked_cycles"), work, error);
}
END_TEST

START_TEST(without_bytecodes_a_thread_that_does_little_is_taken_to_sleep)
{
    const int own_events = _i ? ROUNDS / 9 : ROUNDS / 11;
    for (int i = 0; i < own_events; i++)
        ADD({EVENT_READ_STATIC, .thread = 2});
    for (int i = 0; i < ROUNDS; i++)
        ADD({EVENT_WRITE_STATIC, .thread = 1, .index = 1});
    ADD({EVENT_READ_STATIC, .thread = 2, .index = 1});
    json_t *result = replay(UNCOLLECTED " --set replay.compute_cycles=50");
    ck_assert_int_eq(of_thread(result, 0, "blocked_cycles") > 0, _i);
}
END_TEST

static const struct {
    uint32_t threads, bytecodes;
} rings[] = {{8, 200}, {6, 175}, {4, 30}, {5, 2500}};

START_TEST(work_that_is_handed_round_a_ring_takes_its_sum)
{
    const uint64_t hand_overs = ROUNDS / 4;
    for (uint64_t i = 0; i < hand_overs; i++) {
        ADD({EVENT_PARK, .thread = i % rings[_i].threads});
        ADD({EVENT_UNPARK, .bytecodes = rings[_i].bytecodes, .thread = i % rings[_i].threads,
             .index = (i + 1) % rings[_i].threads});
    }
    json_t *result = replay(UNCOLLECTED " --set replay.bytecode_cycles=1");
    double sum = (double)hand_overs * rings[_i].bytecodes;
    ck_assert_double_ge(number(result, "cycles"), sum);
    ck_assert_double_le(number(result, "cycles"), sum * 1.06 + 1000);
    ck_assert_double_le(number(result, "trace.mean_busy_threads"), 1.01);
}
END_TEST

START_TEST(a_join_waits_for_a_thread_that_ends_with_a_join)
{
    compute(3, 100000);
    ADD({EVENT_JOIN, .thread = 2, .index = 3});
    ADD({EVENT_JOIN, .thread = 1, .index = 2});
    compute(1, 100000);
    ck_assert_double_ge(number(replay(UNCOLLECTED " --set replay.bytecode_cycles=1"), "cycles"), 200000);
}
END_TEST

START_TEST(threads_that_share_a_lane_have_their_own_figures_and_the_busiest_are_apart)
{
    for (int i = 0; i < 10; i++) {
        compute(1, 10000);
        compute(2, 1000);
        compute(3, 20000);
    }
    json_t *result =
        replay(UNCOLLECTED " --set machine.cores=2 --set machine.strands_per_core=1 --set replay.bytecode_cycles=1");
    ck_assert_double_eq_tol(number(result, "cycles"), 200000, 5000);
    ck_assert_double_eq(of_thread(result, 0, "lane"), of_thread(result, 1, "lane"));
    ck_assert_double_eq_tol(of_thread(result, 0, "busy_cycles"), 100000, 3000);
    ck_assert_double_eq_tol(of_thread(result, 1, "busy_cycles"), 10000, 1000);
}
END_TEST

START_TEST(a_deep_stack_takes_longer_to_scan)
{
    ADD({EVENT_STACK, .thread = 1, .index = 8, .count = 2});
    ADD(ON(EVENT_COLLECT, 1, 0));
    double shallow = number(replay("--set collector.name=region"), "pauses.max_cycles");
    const uint64_t slots = 20000;
    events[0].index = slots;
    ck_assert_double_gt(number(replay("--set collector.name=region"), "pauses.max_cycles"), shallow + 3.0 * slots);
}
END_TEST

START_TEST(a_profile_changes_no_cycle_and_shows_computation_apart)
{
    ADD(ALLOCATE(1, 1, 16, 1));
    ADD({EVENT_STORE_STATIC, .thread = 1, .value = 1});
    for (uint32_t i = 0; i < ROUNDS / 4; i++) {
        ADD({EVENT_LOAD_STATIC, .bytecodes = i % 700, .thread = 1 + i % 3});
        ADD({EVENT_STORE, .bytecodes = i % 7, .thread = 1 + i % 3, .object = 1});
    }
    const char *options = "--set machine.cores=2 --set collector.threads=1";
    json_t *plain = replay(options);
    json_t *profiled = replay(format("%s --profile %s", options, scratch_path("profile")));
    json_object_del(plain, "host");
    json_object_del(profiled, "host");
    ck_assert(json_equal(plain, profiled));
    assert_contains(run("grep -m 1 replayed_ %s", scratch_path("profile")).out, "replayed_computation");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, an_access_is_one_instruction_and_touches_only_its_own_line);
    tcase_add_test(tests, an_object_has_its_own_size_or_what_its_slots_need);
    tcase_add_loop_test(tests, a_range_touches_every_line_in_it, 0, 2);
    tcase_add_test(tests, bytecodes_are_billed_at_the_rate_and_its_fractions_add_up);
    tcase_add_test(tests, threads_on_one_core_compete_for_its_issue_slots);
    tcase_add_loop_test(tests, the_rate_draws_a_warning_for_a_trace_without_bytecodes, 0, 2);
    tcase_add_test(tests, a_sleeping_thread_is_idle_and_one_that_wants_a_monitor_is_blocked);
    tcase_add_loop_test(tests, without_bytecodes_a_thread_that_does_little_is_taken_to_sleep, 0, 2);
    tcase_add_loop_test(tests, work_that_is_handed_round_a_ring_takes_its_sum, 0, COUNT_OF(rings));
    tcase_add_test(tests, a_join_waits_for_a_thread_that_ends_with_a_join);
    tcase_add_test(tests, threads_that_share_a_lane_have_their_own_figures_and_the_busiest_are_apart);
    tcase_add_test(tests, a_deep_stack_takes_longer_to_scan);
    tcase_add_test(tests, a_profile_changes_no_cycle_and_shows_computation_apart);
}
