/* What a workload's checksum does and does not depend on. These runs also hold it to the rule on safepoints. */
#include "tests/workloads/programs/reference.h"

START_TEST(checksum_follows_the_scale_and_not_the_threads)
{
    static const char *const scales[] = {"0.001", "0.002", "0.03"};
    static const unsigned thread_counts[] = {2, 7, 64};
    const char *previous = "";
    for (int scale = 0; scale < LENGTH(scales); scale++) {
        const char *alone = host_checksum(workloads[_i], 1, scales[scale]);
        ck_assert_str_ne(alone, previous);
        for (int i = 0; i < LENGTH(thread_counts); i++)
            ck_assert_str_eq(host_checksum(workloads[_i], thread_counts[i], scales[scale]), alone);
        previous = alone;
    }
}
END_TEST

enum {
    TRIALS = 20,
    OCCASIONS_APART = 151
};

/*
 * In a tree every store matters. Elsewhere some faults change nothing: a store of the value that is already there, or
 * a wrong answer that looks like a lost race.
 */
static const struct {
    const char *workload, *fault;
    int least_noticed;
} faults[] = {
    {"binary-trees", "lost-ref-store", TRIALS},     {"binary-trees", "lost-scalar-store", TRIALS},
    {"gcbench", "lost-ref-store", TRIALS},          {"gcbench", "lost-scalar-store", TRIALS},
    {"shuffle", "lost-ref-store", TRIALS / 2},      {"shuffle", "lost-scalar-store", TRIALS / 2},
    {"shuffle", "wrong-same-object", TRIALS / 4},   {"shuffle", "cas-lost", TRIALS / 2},
    {"shuffle", "cas-denied", TRIALS / 2},          {"shuffle", "cas-refused", TRIALS / 2},
    {"splay", "lost-ref-store", TRIALS / 2},        {"lru-cache", "lost-ref-store", TRIALS / 2},
    {"lru-cache", "lost-scalar-store", TRIALS / 2}, {"long-list", "lost-ref-store", TRIALS / 2},
    {"warehouse", "lost-ref-store", TRIALS / 2},    {"warehouse", "lost-scalar-store", TRIALS / 2},
    {"fragment", "lost-ref-store", TRIALS / 2},
};

START_TEST(a_single_fault_is_noticed)
{
    const char *right = format("%s\n", host_checksum(faults[_i].workload, 1, "0.02"));
    int noticed = 0;
    for (int trial = 1; trial <= TRIALS; trial++) {
        struct command command =
            run(HOST_CHECKSUM " %s 1 0.02 %s %d", faults[_i].workload, faults[_i].fault, trial * OCCASIONS_APART);
        if (command.status != 0)
            ck_assert_msg(strstr(command.err, "violation: ") == command.err, "%s", command.err);
        noticed += strcmp(command.out, right) != 0;
    }
    ck_assert_int_ge(noticed, faults[_i].least_noticed);
}
END_TEST

START_TEST(bad_arguments_get_the_usage)
{
    static const char *const lines[] = {
        "", "trees 1 1", "shuffle 0 1", "shuffle 4097 1", "shuffle 1 0.0005", "shuffle 1 x", "shuffle 1 1 flood 1",
    };
    for (int i = 0; i < LENGTH(lines); i++) {
        struct command command = run(HOST_CHECKSUM " %s", lines[i]);
        ck_assert_int_eq(command.status, 2);
        assert_contains(command.err, "usage:");
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, checksum_follows_the_scale_and_not_the_threads, 0, LENGTH(workloads));
    tcase_add_loop_test(tests, a_single_fault_is_noticed, 0, LENGTH(faults));
    tcase_add_test(tests, bad_arguments_get_the_usage);
}
