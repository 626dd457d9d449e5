/* How `mxsim record` treats the command that it runs, and its failures. */
#include <inttypes.h>
#include <string.h>

#include "tests/traces/recorder/recording.h"

static void assert_trace_is_whole(void)
{
    run_result("replay %s --strict --set collector.name=none", trace_path());
}

static void assert_old_trace_is_kept(void)
{
    ck_assert_str_eq(read_file(trace_path()), "old");
    ck_assert_str_eq(run("find %s -name '.mxsim-*'", scratch_path("")).out, "");
}

START_TEST(the_program_keeps_its_input_and_output)
{
    struct command command = run("echo some text | $MXSIM record -o %s " JAVA " Cases copy", trace_path());
    ck_assert_int_eq(command.status, 0);
    ck_assert_str_eq(command.out, "some text\n");
}

START_TEST(the_origin_names_the_jar_but_no_folder_or_argument)
{
    const char *folder = scratch_path("private folder");
    ck_assert_int_eq(
        run("mkdir '%s' && $JDK/bin/jar -c -f '%s/app.jar' -e Cases -C " CLASSES " .", folder, folder).status, 0);
    ck_assert_int_eq(try_recording(format("$JDK/bin/java -jar '%s/app.jar' options private", folder)).status, 0);
    const char *stats = run("$MXSIM trace stats %s --json -", trace_path()).out;
    assert_contains(stats, "program: app.jar\\n");
    assert_contains(stats, "slots_differing");
    ck_assert_ptr_null(strstr(stats, "private"));
    ck_assert_ptr_null(strstr(stats, "/"));
}

static const char *const failures[][2] = {
    {JAVA " Cases exit 7", "exited with status 7"},
    {JAVA " Cases uncaught", "exited with status 1"},
};

START_TEST(a_program_that_fails_is_reported_and_its_trace_kept)
{
    struct command command = try_recording(failures[_i][0]);
    ck_assert_int_eq(command.status, 1);
    assert_contains(command.err, failures[_i][1]);
    assert_trace_is_whole();
}

START_TEST(a_script_has_its_first_program_recorded)
{
    struct command command = run("_JAVA_OPTIONS=-Dtheirs $MXSIM record -o %s -- sh -c \"" JAVA " -version; " JAVA
                                 " Cases child; " JAVA " Stores >/dev/null\"",
                                 trace_path());
    ck_assert_int_eq(command.status, 0);
    ck_assert_str_eq(command.out, "-Dtheirs\n");
    assert_contains(command.err, "only the command's first JVM is recorded");
    assert_contains(run("$MXSIM trace stats %s", trace_path()).out, " Cases\n");
}

/* Runs `kill` with $jvm and $mxsim set, once the program is running. */
static struct command record_until(const char *program, const char *kill)
{
    const char *pipe = scratch_path("pipe");
    return run("mkfifo %s; $MXSIM record -o %s -- " JAVA " %s >%s & mxsim=$!; read jvm <%s; %s; wait $mxsim", pipe,
               trace_path(), program, pipe, pipe, kill);
}

START_TEST(a_request_to_stop_ends_the_recording_in_order)
{
    ck_assert_int_eq(record_until(_i ? "Threads hang" : "Cases wait", "kill -TERM $mxsim").status, 1);
    assert_trace_is_whole();
}

START_TEST(a_killed_jvm_leaves_nothing)
{
    scratch_file("app.mxt", "old");
    struct command command = record_until("Cases wait", "kill -KILL $jvm");
    assert_refused(command, "signal 9");
    assert_old_trace_is_kept();
}

static const char *const refusals[][2] = {
    {JAVA " -XX:+UseSerialGC Stores", "cannot record with -XX:+UseSerialGC"},
    {"$JDK/bin/javac -J-Xcomp A.java", "cannot record with -J-Xcomp"},
    {"sh -c \"" JAVA " -XX:+UseSerialGC Stores >&2\"", "choose no collector"},
    {"--from Events.absent " JAVA " Events fields", "never entered Events.absent"},
    {"--from begin " JAVA " Events fields", "--from needs a class with its package and then a method"},
    {"true", "true ran no Java program"},
    {"no-such-java", "cannot run no-such-java"},
};

START_TEST(what_cannot_be_recorded_is_refused)
{
    scratch_file("app.mxt", "old");
    assert_refused(try_recording(refusals[_i][0]), refusals[_i][1]);
    assert_old_trace_is_kept();
}

START_TEST(bad_outputs_are_refused)
{
    assert_refused(run("$MXSIM record -- " JAVA " Stores"), "-o");
    assert_refused(run("$MXSIM record -o - -- " JAVA " Stores"), "standard output is the recorded program's");
    assert_refused(run("$MXSIM record -o %s -- " JAVA " Stores", scratch_path("no/app.mxt")), "cannot write");
    assert_refused(run("$MXSIM record -o /dev/full -- " JAVA " Stores >/dev/null"), "No space left");
}

START_TEST(the_recorder_is_found_beside_mxsim)
{
    const char *folder = scratch_path("a b");
    const char *record = format("'%s/mxsim' record -o %s -- " JAVA " Cases options", folder, trace_path());
    assert_refused(run("mkdir '%s' && cp $MXSIM '%s' && %s", folder, folder, record), "run 'make recorder'");
    ck_assert_str_eq(run("cp -r $BUILD/recorder '%s' && %s", folder, record).out, "null\n");
}

static const char *const samples[] = {"search-index.mxt", "search-index-2.mxt"};

START_TEST(the_shipped_recordings_replay_as_expected)
{
    json_t *result = run_result("replay traces/samples/%s --strict --set heap.size=6MiB", samples[_i]);
    assert_contains(read_file("traces/samples/EXPECTED.tsv"),
                    format("%s\t%" PRIu64 "\t%" PRIu64 "\t%" PRIu64 "\t%" PRIu64 "\n", samples[_i],
                           field_count(result, "trace.objects_allocated"), field_count(result, "trace.bytes_allocated"),
                           field_count(result, "trace.live_objects"), field_count(result, "trace.live_bytes")));
}

START_TEST(a_dump_by_jcmd_replays)
{
    /* The JVM has started once it has echoed something, and lives until its input ends. */
    struct command command =
        run("cd %s && mkfifo in && { " JAVA " Cases copy <in >out & } && exec 3>in && "
            "head -c 20000 /dev/zero >&3 && until [ -s out ]; do kill -0 $! || exit; sleep 0.1; done && "
            "$JDK/bin/jcmd $! GC.heap_dump \"$PWD/app.hprof\"",
            scratch_path(""));
    ck_assert_msg(command.status == 0, "%s%s", command.out, command.err);
    json_t *result = run_result("replay %s --set collector.name=none", scratch_path("app.hprof"));
    ck_assert_uint_gt(field_count(result, "trace.live_objects"), 1000);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_program_keeps_its_input_and_output);
    tcase_add_test(tests, the_origin_names_the_jar_but_no_folder_or_argument);
    tcase_add_loop_test(tests, a_program_that_fails_is_reported_and_its_trace_kept, 0, COUNT_OF(failures));
    tcase_add_test(tests, a_script_has_its_first_program_recorded);
    tcase_add_loop_test(tests, a_request_to_stop_ends_the_recording_in_order, 0, 2);
    tcase_add_test(tests, a_killed_jvm_leaves_nothing);
    tcase_add_loop_test(tests, what_cannot_be_recorded_is_refused, 0, COUNT_OF(refusals));
    tcase_add_test(tests, bad_outputs_are_refused);
    tcase_add_test(tests, the_recorder_is_found_beside_mxsim);
    tcase_add_test(tests, a_dump_by_jcmd_replays);
    tcase_add_loop_test(tests, the_shipped_recordings_replay_as_expected, 0, COUNT_OF(samples));
}
