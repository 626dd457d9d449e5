/* Replays and sweeps with the cache of plans and live sizes. */
#include <pty.h>
#include <unistd.h>

#include "sim/disk_cache/lock.h"
#include "tests/sim/sweep/sweeps.h"

#define ENTRIES "$XDG_CACHE_HOME/mxsim/traces"
/* It removes a root that it does not have, and so draws a warning. */
#define TRACE "a T0 O1 S40000 N1\n+ T0 O1\na T1 O2 S24 N0\nw T1 P1 #0 O2\n- T1 O2\n"
#define REPLAY "$MXSIM replay t.trace --set heap.size=100x --set machine.cores=2 --json -"

struct replay {
    json_t *figures; /* the result without `host` */
    bool was_cached;
    char *warnings;
};

static struct replay replay(const char *command_line)
{
    struct command command = in_scratch(command_line);
    ck_assert_msg(command.status == 0, "%s", command.err);
    json_t *result = json_loads(command.out, 0, NULL);
    struct replay found = {result, json_is_true(field(result, "host.plan_cached")), ""};
    json_object_del(result, "host");
    for (const char *line; (line = strsep(&command.err, "\n"));)
        if (strstr(line, "warning: "))
            found.warnings = format("%s%s\n", found.warnings, line);
    return found;
}

static struct replay first_replay(void)
{
    scratch_file("t.trace", TRACE);
    struct replay first = replay(REPLAY);
    ck_assert(!first.was_cached);
    return first;
}

static char *entries(void)
{
    return run("ls -A " ENTRIES " | cut -d. -f2 | sort | tr '\\n' ' '").out;
}

static void assert_same(struct replay first, struct replay later, bool was_cached)
{
    ck_assert(json_equal(first.figures, later.figures));
    ck_assert_str_eq(first.warnings, later.warnings);
    ck_assert(later.was_cached == was_cached);
}

START_TEST(the_cache_changes_nothing_outside_host)
{
    struct replay first = first_replay();
    assert_contains(first.warnings, "t.trace:5: warning: ");
    ck_assert_str_eq(entries(), "live plan ");
    in_scratch("ln " ENTRIES "/*.live held");
    assert_same(first, replay(REPLAY), true);
    ck_assert_msg(in_scratch("test held -ef " ENTRIES "/*.live").status == 0, "the live size was measured again");
    assert_same(first, replay("MXSIM_CACHE_SIZE=0 " REPLAY), false);

    struct replay renamed = replay("cp t.trace u.trace; $MXSIM replay u.trace --set collector.name=g1 --json -");
    ck_assert(renamed.was_cached);
    assert_contains(renamed.warnings, "u.trace:5: warning: ");
}
END_TEST

START_TEST(another_trace_or_another_way_to_read_it_is_planned_afresh)
{
    struct replay first = first_replay();
    assert_refused(in_scratch(REPLAY " --strict"), "without --strict");
    assert_refused(in_scratch(REPLAY " --format mxt"), "not that of an .mxt file");
    ck_assert_str_eq(entries(), "live plan ");
    struct replay edited = replay("cp -p t.trace old; sed -i s/40000/50000/ t.trace; touch -r old t.trace; " REPLAY);
    ck_assert(!edited.was_cached);
    ck_assert_uint_eq(field_count(edited.figures, "heap.live_bytes"),
                      field_count(first.figures, "heap.live_bytes") + 10000);
}
END_TEST

START_TEST(a_pipe_is_planned_each_time)
{
    struct replay first = first_replay();
    struct replay piped = replay("rm -r " ENTRIES "; mv t.trace old; ln -s /dev/stdin t.trace; cat old | " REPLAY);
    assert_same(first, piped, false);
    ck_assert_str_eq(entries(), "");
}
END_TEST

static const char *const damages[] = {
    ": >$(echo *.plan)",     "truncate -s -1 *.plan",
    "echo >>$(echo *.plan)", "printf damage | dd of=$(echo *.plan) bs=1 seek=40 conv=notrunc",
    ": >$(echo *.live)",     "sed -i s/^4/5/ *.live",
};

START_TEST(a_damaged_entry_is_made_again)
{
    struct replay first = first_replay();
    run("cd " ENTRIES " && %s", damages[_i]);
    struct replay second = replay(REPLAY);
    ck_assert(json_equal(first.figures, second.figures));
    assert_contains(second.warnings, "is damaged, and is made again");
    assert_same(first, replay(REPLAY), true);
}
END_TEST

START_TEST(a_cache_that_is_of_no_use_is_only_a_warning)
{
    struct replay first = first_replay();
    struct replay unwritable = replay("XDG_CACHE_HOME=$PWD/t.trace " REPLAY);
    ck_assert(json_equal(first.figures, unwritable.figures));
    assert_contains(unwritable.warnings, "cannot write the cache in ");
    struct replay cramped = replay("rm " ENTRIES "/*; MXSIM_CACHE_SIZE=1KiB " REPLAY);
    ck_assert(json_equal(first.figures, cramped.figures));
    assert_contains(cramped.warnings, "raise MXSIM_CACHE_SIZE");
    ck_assert_str_eq(entries(), "");
    assert_refused(in_scratch("MXSIM_CACHE_SIZE=big " REPLAY), "MXSIM_CACHE_SIZE: 'big'");
}
END_TEST

/* The replay takes its digest and then waits for the entry's lock, which the test holds while it changes the trace. */
START_TEST(a_trace_that_changes_after_its_digest_is_not_cached)
{
    struct replay first = first_replay();
    char *lock_path = run("printf %%s~lock " ENTRIES "/*.plan; rm " ENTRIES "/*").out;
    int lock = open(lock_path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    ck_assert_int_eq(lock_file(lock, false), LOCK_TAKEN);
    in_scratch("mkfifo result; " REPLAY " 1<>result 2>/dev/null & "
               "until ls -l /proc/$!/fd | grep -q '~lock'; do sleep 0.01; done; "
               "cp t.trace old; echo 'a T0 O3 S16 N0' >>t.trace");
    FILE *result = fopen(scratch_path("result"), "r");
    close(lock);
    ck_assert_uint_eq(field_count(json_loadf(result, 0, NULL), "trace.objects_allocated"), 3);
    ck_assert_str_eq(entries(), "");
    assert_same(first, replay("cp old t.trace; " REPLAY), false);
}
END_TEST

START_TEST(of_replays_that_start_together_one_plans)
{
    scratch_file("t.trace", TRACE);
    struct command command = in_scratch("for i in 1 2 3 4; do " REPLAY " >$i.json & done; wait; "
                                        "grep -ho 'plan_cached\": [a-z]*' *.json | cut -d' ' -f2 | sort");
    ck_assert_str_eq(command.out, "false\ntrue\ntrue\ntrue\n");
}
END_TEST

START_TEST(a_sweep_plans_before_its_runs_and_they_do_not)
{
    scratch_file("t.trace", TRACE);
    const char *yaml = "trace: t.trace\nheap.size: 100x\nmachine.cores: 2\nvary: {collector.name: [g1, zgc, maxwell]}";
    ck_assert_int_eq(sweep(yaml, "--out out -j3").status, 0);
    ck_assert_str_eq(column(read_table("out/results.csv"), "host.plan_cached"), "true true true ");
    ck_assert_str_eq(entries(), "live plan ");
}
END_TEST

START_TEST(the_host_time_covers_the_whole_command)
{
    scratch_file("t.trace", TRACE);
    struct command command = in_scratch(REPLAY);
    json_t *host = field(json_loads(command.out, 0, NULL), "host");
    ck_assert_double_gt(json_real_value(field(host, "total_seconds")),
                        json_real_value(field(host, "seconds")) + json_real_value(field(host, "plan_seconds")) +
                            json_real_value(field(host, "live_size_seconds")));
    assert_contains(command.err, "s in all, ");
    assert_contains(command.err, "s planning, ");
    assert_contains(in_scratch(REPLAY).err, "s for the cached plan, ");
}
END_TEST

START_TEST(planning_shows_on_a_terminal)
{
    int screen = -1;
    int terminal = -1;
    ck_assert_int_eq(openpty(&screen, &terminal, NULL, NULL, NULL), 0);
    scratch_file("s.yaml", "trace: t.trace");
    in_scratch(format("yes 's T0 C1 F0' | head -n 300000 >t.trace; "
                      "TERM=xterm $MXSIM sweep s.yaml --dry-run 2>%s",
                      ttyname(terminal)));
    close(terminal);
    char shown[4096] = "";
    ck_assert_uint_gt(fread(shown, 1, sizeof shown - 1, fdopen(screen, "r")), 0);
    assert_contains(shown, "\r\033[Kplanning, pass 1 of ");
    assert_contains(shown, "\r\033[K1 point");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_cache_changes_nothing_outside_host);
    tcase_add_test(tests, another_trace_or_another_way_to_read_it_is_planned_afresh);
    tcase_add_test(tests, a_pipe_is_planned_each_time);
    tcase_add_loop_test(tests, a_damaged_entry_is_made_again, 0, COUNT_OF(damages));
    tcase_add_test(tests, a_cache_that_is_of_no_use_is_only_a_warning);
    tcase_add_test(tests, a_trace_that_changes_after_its_digest_is_not_cached);
    tcase_add_test(tests, of_replays_that_start_together_one_plans);
    tcase_add_test(tests, a_sweep_plans_before_its_runs_and_they_do_not);
    tcase_add_test(tests, the_host_time_covers_the_whole_command);
    tcase_add_test(tests, planning_shows_on_a_terminal);
}
