/* The host's mutator API must refuse the mistakes that it is there to find, and pass a program without them. */
#include <stdio.h>

#include "tests/support/test.h"
#include "workloads/programs/ballast.h"

static void count_in_shared(ref *shared, uint64_t times)
{
    static struct lock lock;
    for (uint64_t i = 0; i < times; i++) {
        lock_acquire(&lock);
        store_word(*shared, 0, load_word(*shared, 0) + 1);
        lock_release(&lock);
    }
}

static uint64_t count_together(const struct workload *workload)
{
    ref *counter = root_push(allocate(0, 1));
    struct thread *other = thread_start(count_in_shared, *counter, workload->scale_thousandths);
    count_in_shared(counter, workload->scale_thousandths);
    thread_join(other);
    return load_word(*counter, 0);
}

START_TEST(threads_share_a_rooted_object_under_a_lock)
{
    ck_assert_uint_eq(host_run(count_together, &(struct workload){.threads = 2, .scale_thousandths = 20000}), 40000);
}
END_TEST

static uint64_t hold_across_allocation(const struct workload *workload)
{
    ref *root = root_push(allocate(1, 0));
    ref stale = *root;
    store_ref(stale, 0, allocate(workload->threads, 0));
    return 0;
}

static uint64_t root_too_late(const struct workload *workload)
{
    ref stale = allocate(workload->threads, 0);
    safepoint_poll();
    root_push(stale);
    safepoint_poll();
    return 0;
}

static uint64_t pass_last_slot(const struct workload *workload)
{
    return load_ref(allocate(workload->threads, 8), workload->threads) == NULL;
}

static uint64_t pass_last_byte(const struct workload *workload)
{
    return load_u8(allocate(workload->threads, 8), 8);
}

static uint64_t (*const mistakes[])(const struct workload *) = {
    hold_across_allocation, root_too_late, pass_last_slot, pass_last_byte, count_together /* one thread too many */,
};

START_TEST(a_mistake_ends_the_program)
{
    ck_assert_ptr_nonnull(freopen(scratch_path("errors"), "w", stderr));
    host_run(mistakes[_i], &(struct workload){.threads = 1});
}
END_TEST

static uint64_t answer(const struct workload *workload)
{
    return workload->threads + 41;
}

static uint64_t answer_with_ballast(const struct workload *workload)
{
    return run_with_ballast(answer, workload);
}

static const struct workload ten_nodes = {.threads = 1, .ballast_bytes = 289};

START_TEST(ballast_is_rounded_up_and_leaves_the_checksum)
{
    host_plan_fault(FAULT_LOST_SCALAR_STORE, 11);
    ck_assert_uint_eq(host_run(answer_with_ballast, &ten_nodes), 42);
}
END_TEST

START_TEST(every_node_of_the_ballast_is_checked)
{
    ck_assert_ptr_nonnull(freopen(scratch_path("errors"), "w", stderr));
    host_plan_fault(FAULT_LOST_SCALAR_STORE, _i);
    host_run(answer_with_ballast, &ten_nodes);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, ballast_is_rounded_up_and_leaves_the_checksum);
    tcase_add_loop_exit_test(tests, every_node_of_the_ballast_is_checked, 1, 1, 11);
    tcase_add_test(tests, threads_share_a_rooted_object_under_a_lock);
    tcase_add_loop_exit_test(tests, a_mistake_ends_the_program, HOST_MISUSE_STATUS, 0,
                             sizeof mistakes / sizeof *mistakes);
}
