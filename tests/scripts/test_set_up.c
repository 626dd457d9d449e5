/* scripts/install-packages and scripts/run-tests, against stand-ins for the programs that they call. */
#include <string.h>
#include <sys/stat.h>

#include "tests/support/test.h"

static const char *stand_in(const char *name, const char *body)
{
    const char *path = scratch_file(name, format("#!/bin/sh\n%s\n", body));
    ck_assert_int_eq(chmod(path, 0700), 0);
    return path;
}

/* A system on which the packages that match a shell pattern are missing. */
static void pretend_debian(const char *missing, int user)
{
    stand_in("dpkg-query", format("case $3 in %s) printf 'rc ' ;; *) printf 'ii ' ;; esac", missing));
    stand_in("apt-get", "echo \"apt-get $*\"");
    stand_in("id", format("echo %d", user));
    stand_in("env", "shift; \"$@\"");
}

/* Only the stand-ins are on its path, so it cannot install anything. */
static struct command install(const char *groups)
{
    return run("PATH=%s scripts/install-packages %s", scratch_path(""), groups);
}

START_TEST(root_installs_what_is_missing_and_says_so)
{
    pretend_debian("libyaml-dev|check|shellcheck", 0);
    stand_in("sudo", "echo sudo");
    struct command command = install("build test");
    ck_assert_int_eq(command.status, 0);
    assert_contains(command.out, "Installing missing packages: libyaml-dev check\napt-get update");
    assert_contains(strstr(command.out, "apt-get install"), " libyaml-dev check\n");
    ck_assert_ptr_null(strstr(command.out, "sudo"));
}
END_TEST

START_TEST(a_complete_system_is_left_alone)
{
    pretend_debian("shellcheck", 1000);
    struct command command = install("build test");
    ck_assert_int_eq(command.status, 0);
    ck_assert_str_eq(command.out, "");
}
END_TEST

START_TEST(another_user_needs_sudo_or_is_given_the_command)
{
    pretend_debian("gcc", 1000);
    struct command without = install("build");
    ck_assert_int_eq(without.status, 1);
    assert_contains(without.err, "As root, run: apt-get update && apt-get install gcc\n");

    stand_in("sudo", "printf 'sudo '; \"$@\"");
    struct command with = install("build");
    ck_assert_int_eq(with.status, 0);
    assert_contains(with.out, "sudo apt-get install");
}
END_TEST

START_TEST(another_system_is_told_what_it_needs)
{
    struct command command = install("build");
    ck_assert_int_eq(command.status, 0);
    assert_contains(command.out, "libsystemc-dev");
}
END_TEST

START_TEST(make_compiles_nothing_until_packages_are_installed)
{
    pretend_debian("gcc", 0);
    stand_in("apt-get", "exit 100");
    struct command command = run("unset MAKEFLAGS MAKELEVEL; PATH=%s:$PATH make -j4 all demo BUILD=%s",
                                 scratch_path(""), scratch_path("build"));
    assert_refused(command, "Installing missing packages: gcc\n");
    ck_assert_int_ne(run("test -e %s", scratch_path("build")).status, 0);
}
END_TEST

START_TEST(the_runner_counts_failures_crashes_and_empty_programs)
{
    const char *good = stand_in("good", "echo '100%: Checks: 3, Failures: 0, Errors: 0'");
    const char *bad = stand_in("bad", "echo '40%: Checks: 5, Failures: 2, Errors: 1'; echo 'the reason'; exit 1");
    const char *empty = stand_in("empty", "echo '100%: Checks: 0, Failures: 0, Errors: 0'");
    const char *crash = stand_in("crash", "echo '100%: Checks: 1, Failures: 0, Errors: 0'; exit 255");

    struct command passing = run("scripts/run-tests 2 %s %s", good, good);
    ck_assert_int_eq(passing.status, 0);
    ck_assert_str_eq(passing.out, "6 passed, 0 failed\n");

    struct command failing = run("scripts/run-tests 2 %s %s %s %s", crash, bad, empty, good);
    ck_assert_int_eq(failing.status, 1);
    ck_assert_str_eq(failing.out, "6 passed, 5 failed\n");
    assert_contains(failing.err, "the reason");
    assert_refused(run("scripts/run-tests 2"), "no tests to run");
}
END_TEST

START_TEST(the_runner_runs_two_programs_at_once)
{
    const char *pipe = scratch_path("pipe");
    const char *writer = stand_in("writer", format("echo 'Checks: 1, Failures: 0, Errors: 0' | tee %s", pipe));
    const char *reader = stand_in("reader", format("cat %s", pipe));
    ck_assert_str_eq(run("mkfifo %s && scripts/run-tests 1 %s %s", pipe, writer, reader).out, "2 passed, 0 failed\n");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, root_installs_what_is_missing_and_says_so);
    tcase_add_test(tests, a_complete_system_is_left_alone);
    tcase_add_test(tests, another_user_needs_sudo_or_is_given_the_command);
    tcase_add_test(tests, another_system_is_told_what_it_needs);
    tcase_add_test(tests, make_compiles_nothing_until_packages_are_installed);
    tcase_add_test(tests, the_runner_counts_failures_crashes_and_empty_programs);
    tcase_add_test(tests, the_runner_runs_two_programs_at_once);
}
