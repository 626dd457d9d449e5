/* Recordings match the JVM's own walk, and replay to its live set. */
#include <stdlib.h>
#include <string.h>

#include "tests/traces/recorder/recording.h"

/* `collectors` are names between blanks or newlines, or "all". */
static void check_program(const char *command, const char *collectors, const char *heap_size)
{
    struct recording recording = record(command);
    ck_assert_uint_lt(1000 * (recording.slots_differing + recording.late_stores), recording.slots_compared);
    ck_assert_ptr_nonnull(collectors);
    char *names =
        strcmp(collectors, "all") == 0 ? run("$MXSIM list collectors | cut -d ' ' -f 1").out : format("%s", collectors);
    json_t *checksum = NULL;
    for (const char *name; (name = strtok_r(names, " \n", &names));) {
        json_t *result = replay(&recording, name, heap_size);
        uint64_t collections = field_count(result, "gc.collections.young") + field_count(result, "gc.collections.old");
        ck_assert_msg(collections > 0 || strcmp(name, "none") == 0, "%s did not collect", name);
        ck_assert_uint_lt(100 * field_count(result, "trace.fallback_objects"), recording.objects);
        checksum = checksum ? checksum : field(result, "workload.checksum");
        ck_assert(json_equal(checksum, field(result, "workload.checksum")));
    }
    ck_assert_ptr_nonnull(checksum);
}

START_TEST(javac_replays_to_the_walks_live_set)
{
    const char *source = scratch_file("Small.java", "class Small { int twice(int x) { return 2 * x; } }\n");
    check_program(format("$JDK/bin/javac %s", source), getenv("JAVAC_COLLECTORS"), "12MiB");
    ck_assert_int_eq(run("test -s %s", scratch_path("Small.class")).status, 0);
}

START_TEST(threads_on_a_concurrent_map_replay_to_the_walks_live_set)
{
    check_program(JAVA " SearchIndex 4 130 20", "all", "4MiB");
}

START_TEST(every_kind_of_store_is_seen)
{
    struct recording recording = record(format(JAVA " -XX:%cUseCompressedOops Stores", "+-"[_i]));
    assert_exact(&recording);
    ck_assert_str_eq(recording.out, run(JAVA " Stores").out);
    replay(&recording, "maxwell", "4MiB");
}

START_TEST(every_kind_of_load_is_seen)
{
    const unsigned each = 200;
    struct recording recording = record(format(JAVA " Loads %u", each));
    ck_assert_uint_lt(field_count(replay(&recording, "none", NULL), "trace.fallback_objects"), each);
}

START_TEST(racing_stores_are_logged_in_their_true_order)
{
    struct recording recording = record(JAVA " Cases race");
    assert_exact(&recording);
}

START_TEST(unseen_stores_are_reported_and_then_mended)
{
    struct recording recording = record(JAVA " Cases jni $BUILD/tests/traces/recorder/by_jni.so 123");
    ck_assert_uint_eq(recording.slots_differing, 123);
    replay(&recording, "maxwell", "4MiB");
}

START_TEST(weakly_held_objects_die_in_the_replay)
{
    struct recording recording = record(JAVA " -Xms1g Cases weak 64");
    replay(&recording, "region", "32MiB");
}

START_TEST(a_program_may_exhaust_its_stack_and_heap)
{
    struct recording recording = record(JAVA " -Xmx16m Cases exhaust");
    ck_assert_str_eq(recording.out, "stack\nheap\n");
    replay(&recording, "none", NULL);
}

START_TEST(a_caught_stack_overflow_stops_no_other_thread)
{
    struct recording recording = record(JAVA " -Xss256k Cases overflow 12");
    ck_assert_str_eq(recording.out, "12\n");
    assert_exact(&recording);
    replay(&recording, "none", NULL);
}

START_TEST(classes_from_before_java_5_get_hooks)
{
    struct recording recording = record(JAVA ":$ASM_JAR OddClasses old");
    ck_assert_str_eq(recording.out, "3\n4\n");
    assert_exact(&recording);
}

static const struct {
    unsigned elements;
    const char *loss;
} long_methods[] = {
    {2500, "its loads, scalar accesses, monitors and bytecodes are not recorded"},
    {7000, "its accesses, monitors and bytecodes are not recorded"},
};

START_TEST(a_method_too_long_for_hooks_is_named_and_its_stores_are_found)
{
    struct recording recording = record(format(JAVA ":$ASM_JAR OddClasses long %u 0", long_methods[_i].elements));
    assert_contains(recording.err,
                    format("Lengthy.<clinit> is too long to take every hook, so %s", long_methods[_i].loss));
    assert_exact(&recording);
}

START_TEST(a_method_with_no_room_for_any_hook_is_named)
{
    struct recording recording = record(JAVA ":$ASM_JAR OddClasses long 7000 2525");
    ck_assert_str_eq(recording.out, "7000\n");
    assert_contains(recording.err, "Lengthy.<clinit>()V is too long to take every hook");
    ck_assert_uint_eq(recording.late_stores, 1);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, javac_replays_to_the_walks_live_set);
    tcase_add_test(tests, threads_on_a_concurrent_map_replay_to_the_walks_live_set);
    tcase_add_loop_test(tests, every_kind_of_store_is_seen, 0, 2);
    tcase_add_test(tests, every_kind_of_load_is_seen);
    tcase_add_test(tests, racing_stores_are_logged_in_their_true_order);
    tcase_add_test(tests, unseen_stores_are_reported_and_then_mended);
    tcase_add_test(tests, weakly_held_objects_die_in_the_replay);
    tcase_add_test(tests, a_program_may_exhaust_its_stack_and_heap);
    tcase_add_test(tests, a_caught_stack_overflow_stops_no_other_thread);
    tcase_add_test(tests, classes_from_before_java_5_get_hooks);
    tcase_add_loop_test(tests, a_method_too_long_for_hooks_is_named_and_its_stores_are_found, 0,
                        COUNT_OF(long_methods));
    tcase_add_test(tests, a_method_with_no_room_for_any_hook_is_named);
}
