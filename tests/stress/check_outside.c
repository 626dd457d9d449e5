/* The campaign on collectors from outside the tree. Each is compiled, so `make test-install` runs these. */
#include <string.h>

#include "tests/support/test.h"

/* A copy of stw-generational with no `stress` section, which includes its own headers. */
static char *copy_collector(void)
{
    char *folder = scratch_path("mine");
    struct command copy = run("set -e; cp -r workloads/collectors/stw-generational %s; cd %s; "
                              "sed -i '/^stress:/,$d' collector.yaml; "
                              "sed -i 's|workloads/collectors/stw-generational/||' *.[ch]",
                              folder, folder);
    ck_assert_msg(copy.status == 0, "%s", copy.err);
    return folder;
}

#define CAMPAIGN "$MXSIM stress --runs 4 -j 2 --programs races %s"

START_TEST(a_sound_collector_passes_and_a_broken_barrier_is_caught)
{
    char *folder = copy_collector();
    struct command sound = run(CAMPAIGN, folder);
    ck_assert_msg(sound.status == 0, "%.3000s%s", sound.out, sound.err);
    assert_contains(sound.out, "\nmine ");

    run("sed -i 's/has_barrier(\"CARD_ON_STORE\")/false/' %s/barriers.h", folder);
    struct command broken = run(CAMPAIGN, folder);
    ck_assert_int_eq(broken.status, 1);
    const char *complaint = strstr(strsep(&broken.out, "\n"), "violation: ");
    ck_assert_ptr_nonnull(complaint);
    struct command again = run("cd / && %s", strsep(&broken.out, "\n"));
    ck_assert_int_eq(again.status, 1);
    assert_contains(again.err, complaint);
}
END_TEST

START_TEST(a_compile_error_is_shown_once_and_starts_no_run)
{
    char *folder = copy_collector();
    scratch_file("mine/a.c", "#error unfinished\n");
    struct command command = run(CAMPAIGN, folder);
    assert_refused(command, "a.c:1:2: error");
    ck_assert_ptr_null(strstr(strstr(command.err, "a.c:1:2: error") + 1, "a.c:1:2: error"));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_sound_collector_passes_and_a_broken_barrier_is_caught);
    tcase_add_test(tests, a_compile_error_is_shown_once_and_starts_no_run);
}
