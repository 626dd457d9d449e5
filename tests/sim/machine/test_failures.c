/* A run that cannot finish ends with status 1, and says why and what each strand was doing. */
#include <string.h>

#include "tests/support/scenario.h"

static const char *const collectors[] = {"none", "maxwell"};

#define ANY_CYCLE "cycle [1-9][0-9]*"

static struct failed_run ending(const char *collector, const char *function, unsigned argument, const char *status)
{
    struct scenario scenario = {
        "tests/sim/machine/guest/endings.c",
        collector,
        function,
        "heap.size: 512KiB\nworkload.threads: 2\ncollector.threads: 2",
        argument,
    };
    char *limit = strcmp(status, "cycle_limit") == 0 ? "--set sim.max_cycles=1234567" : "";
    struct failed_run failed = run_failure(format("%s %s", scenario_arguments(scenario), limit), status);

    assert_matches(failed.message, format("^  strand 0, [a-z_]+: (running|waiting) in (.* )?%s( |$)", function));
    assert_matches(failed.message, "^  strand [13], blocked: waiting in .* < bystander");
    if (strcmp(collector, "maxwell") == 0) {
        assert_matches(failed.message, "^  strand 1, [a-z_]+: (running|waiting) in [a-z_]+");
        assert_matches(failed.message, "^  strand 2, [a-z_]+: (running|waiting) in [a-z_]+");
    }
    ck_assert_msg(!strstr(failed.message, "strand 4") && !strchr(failed.message, '?'), "%.2000s", failed.message);
    return failed;
}

static const struct {
    const char *collector;
    unsigned scalar_words;
    const char *reason;
} hoards[] = {
    {"none", 8, "the heap is full"},
    {"none", 1000, "the heap is full"},
    {"maxwell", 8, "live objects fill both old and new space"},
    {"maxwell", 1000, "no room in old space for a large object"},
};

START_TEST(a_full_heap_is_out_of_memory)
{
    struct failed_run failed = ending(hoards[_i].collector, "hoards", hoards[_i].scalar_words, "out_of_memory");
    assert_matches(
        failed.message,
        format("^out of memory: " ANY_CYCLE ", strand 0 in [a-z_.0-9]+: %s.*; raise heap.size$", hoards[_i].reason));
    /* All of it is live, so the heap neither gave up early nor held more than its size. */
    uint64_t bytes = field_count(failed.result, "allocation.bytes");
    ck_assert_uint_gt(bytes, (512 << 10) * 6 / 10);
    ck_assert_uint_le(bytes, 512 << 10);
}
END_TEST

START_TEST(an_object_larger_than_the_heap_is_out_of_memory_at_once)
{
    struct failed_run failed = ending(collectors[_i], "asks_for_more_than_the_heap", 0, "out_of_memory");
    assert_matches(failed.message, "^out of memory: .*raise heap.size$");
    ck_assert_uint_eq(field_count(failed.result, "gc.collections.old"), 0);
}
END_TEST

START_TEST(a_bad_access_is_a_guest_fault)
{
    assert_matches(ending(collectors[_i], "follows_null", 0, "guest_fault").message,
                   "^guest fault: " ANY_CYCLE ", strand 0 in follows_null: .*unmapped");
}
END_TEST

START_TEST(breaking_a_rule_of_the_runtime_is_a_guest_fault)
{
    assert_matches(ending(collectors[_i], "starts_too_many_threads", 0, "guest_fault").message,
                   "^guest fault: " ANY_CYCLE ", strand 0 in .*raise workload.threads$");
}
END_TEST

START_TEST(a_deadlock_is_found)
{
    const char *message = ending(collectors[_i], "locks_twice", 0, "deadlock").message;
    assert_matches(message, "^deadlock: " ANY_CYCLE ": every strand");
    assert_matches(message, "^  strand 0, blocked: waiting in lock_acquire \\(0x[0-9a-f]+\\) < locks_twice");
}
END_TEST

START_TEST(a_run_stops_at_the_cycle_limit)
{
    struct failed_run failed = ending(collectors[_i], "spins", 0, "cycle_limit");
    assert_matches(failed.message, "^cycle limit: cycle 1234567: .*sim.max_cycles");
    assert_matches(failed.message, "^  strand 0, mutator: running in spins ");
    ck_assert_uint_eq(field_count(failed.result, "cycles"), 1234567);
}
END_TEST

START_TEST(a_workload_that_fails_has_no_checksum)
{
    struct failed_run failed =
        run_failure("run configs/maxwell.yaml --set collector.name=none --set heap.size=256KiB", "out_of_memory");
    for (unsigned strand = 0; strand < 4; strand++)
        assert_matches(failed.message, format("^  strand %u, [a-z_]+: (running|waiting) in [a-z_]+", strand));
    ck_assert_ptr_null(json_object_get(json_object_get(failed.result, "workload"), "checksum"));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_full_heap_is_out_of_memory, 0, COUNT_OF(hoards));
    tcase_add_loop_test(tests, an_object_larger_than_the_heap_is_out_of_memory_at_once, 0, COUNT_OF(collectors));
    tcase_add_loop_test(tests, a_bad_access_is_a_guest_fault, 0, COUNT_OF(collectors));
    tcase_add_loop_test(tests, breaking_a_rule_of_the_runtime_is_a_guest_fault, 0, COUNT_OF(collectors));
    tcase_add_loop_test(tests, a_deadlock_is_found, 0, COUNT_OF(collectors));
    tcase_add_loop_test(tests, a_run_stops_at_the_cycle_limit, 0, COUNT_OF(collectors));
    tcase_add_test(tests, a_workload_that_fails_has_no_checksum);
}
