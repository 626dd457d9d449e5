/* Reading the dialects of Elephant Tracks into events. */
#include <inttypes.h>
#include <string.h>

#include "tests/support/test.h"
#include "traces/formats/format.h"

/* Briefly: a1:24/2 allocates 24 bytes with 2 slots, +1 and -1 are roots, 1.0=2 stores, r1 reads, and 0 is the statics.
 */
static void print_briefly(void *stream, const struct trace_event *event)
{
    if (event->kind == EVENT_ALLOCATE)
        fprintf(stream, "a%" PRIu64 ":%" PRIu64 "/%" PRIu64, event->object, event->size_bytes, event->index);
    else if (event->kind == EVENT_ADD_ROOT || event->kind == EVENT_REMOVE_ROOT)
        fprintf(stream, "%c%" PRIu64, event->kind == EVENT_ADD_ROOT ? '+' : '-', event->object);
    else if (event->kind == EVENT_STORE || event->kind == EVENT_STORE_STATIC)
        fprintf(stream, "%" PRIu64 ".%" PRIu64 "=%" PRIu64, event->object, event->index, event->value);
    else
        fprintf(stream, "r%" PRIu64, event->object);
    if (event->thread > 1)
        fprintf(stream, "@%" PRIu64, event->thread);
    fputc(' ', stream);
}

struct outcome {
    struct trace_log log;
    char *events, *messages;
};

static struct outcome read_text(const char *text, const char *format_name, bool is_strict)
{
    struct outcome outcome = {.log = {.path = scratch_file("t", text), .is_strict = is_strict}};
    size_t sizes[2];
    FILE *events = open_memstream(&outcome.events, &sizes[0]);
    outcome.log.messages = open_memstream(&outcome.messages, &sizes[1]);
    trace_read(&outcome.log, format_name, &(struct event_sink){print_briefly, events});
    fclose(events);
    fclose(outcome.log.messages);
    return outcome;
}

static const struct {
    const char *text, *format_name, *events;
} sound_traces[] = {
    /* ET1's spellings and optional columns. */
    {"N a 18 LA; 1 0 2\nD a 2\n", "et1", "a1:24/0@2 +1@2 -1@2 "},
    {"# note\nP 0xA 0x18 LA; 0x1 0x2 # more\n\nD 0xa\n", "et1", "a1:24/0@2 +1@2 -1@2 "},
    {"V 1 10 LA; 1\nM 1 1 1\nT 1 1 0 1\nH 1 0 1 1\nX 1 1 1 1\nE 1 1 0 1\nR 1 0\nC 9 9 9 9 9\n", "et1", "a1:16/0 +1 "},
    /* Fields are numbered by type, and a reference array has a slot for each element. */
    {"N 1 18 LA; 0 0 1\nN 2 18 LA; 0 0 1\nU 0 1 0 f0 1\nU 0 2 0 7 1\nN 3 10 LB; 0 0 1\n", "et1",
     "a1:24/2 +1 a2:24/2 +2 1.0=0 2.1=0 a3:16/0 +3 "},
    {"A 1 20 [LA; 0 4 1\nA 2 20 [I 0 4 1\nI 3 20 [[I 0 1\nU 0 3 0 2 1\n", "et1",
     "a1:32/4 +1 a2:32/0 +2 a3:32/3 +3 3.2=0 "},
    {"A 1 32 5 0 4 1 1,4\nA 2 32 6 0 4 1\nA 3 24 5 0 2 1\nU 1 0 3 1\n", "et3",
     "a1:32/4 +1 a2:32/0 +2 -2 a3:24/2 +3 -3 1.3=0 -1 "},
    /* Without fields, the old value picks the slot. */
    {"N 1 18 LA; 0 0 1\nU 0 1 1 1\nU 0 1 1 1\nU 1 1 0 1\nU 1 1 0 1\nU 0 1 1 1\n", "et1",
     "a1:24/2 +1 1.0=1 1.1=1 1.1=0 1.0=0 1.0=1 "},
    /* A reference that lasts takes over from the root; a cycle keeps one root; one that is overwritten does not. */
    {"N 1 10 LA; 1\nN 2 10 LA; 1\nU 0 1 2 1\nU 0 2 1 1\nN 3 10 LA; 1\nD 1\nD 2\n", "et1",
     "a1:16/1 +1 a2:16/1 +2 1.0=2 2.0=1 -1 a3:16/0 +3 -2 "},
    {"N 1 10 LA; 1\nU 0 0 1 1\nU 1 0 0 1\nN 2 10 LA; 1\nD 1\nU 0 0 2 1\n", "et1",
     "a1:16/0 +1 0.0=1 0.0=0 a2:16/0 +2 -1 0.0=2 -2 "},
    /* Without deaths, a receiver is alive too. */
    {"N 5 16 1 1 0 1\nN 6 16 1 1 0 1\nW 6 1 1\nM 1 5 1\n", "et2", "a1:16/0 +1 a2:16/0 +2 r2 -2 -1 "},
    /* The column that names an object, or is null, is the value. */
    {"N 5 16 1 1 0 1\nU 0 9 5 1\n", "et2", "a1:16/0 +1 0.0=1 -1 "},
    {"N 5 16 1 1 0 1\nU 0 5 9 1\n", "et3", "a1:16/0 +1 0.0=1 -1 "},
    {"N 5 16 1 1 0 1\nU 5 9 0 1\n", "et2", "a1:16/1 +1 1.0=0 -1 "},
    {"N 5 16 1 1 0 1\nA 6 24 1 1 2 1\nU 6 0 5 1\n", "et2", "a1:16/0 +1 a2:24/2 +2 2.0=1 -1 -2 "},
};

START_TEST(a_sound_trace_is_detected_and_needs_no_repair)
{
    for (int is_named = 0; is_named < 2; is_named++) {
        struct outcome outcome = read_text(sound_traces[_i].text, is_named ? sound_traces[_i].format_name : NULL, true);
        ck_assert_msg(!outcome.log.has_failed, "%s", outcome.messages);
        ck_assert_str_eq(outcome.log.format, sound_traces[_i].format_name);
        ck_assert_str_eq(outcome.events, sound_traces[_i].events);
    }
}
END_TEST

#define NEW(id) "N " #id " 16 1 1 0 1\n"

static const struct {
    const char *text, *flaw, *events;
} flawed_traces[] = {
    {"E 1 1N 5 16 1 1 0 1\n", ":1: warning: records run together", "a1:16/0 +1 -1 "},
    {"N a 10 LA; 1N b 10 LA; 1\n", ":1: warning: records run together", "a1:16/0 +1 a2:16/0 +2 "},
    {NEW(5) "N 6 16", ":2: warning: the file ends in the middle", "a1:16/0 +1 -1 "},
    {"U 0 0 0 a 1\nU 0 0 0 a", ":2: warning: the file ends in the middle", "0.0=0 "},
    {"U 5 0 9 1\n" NEW(6) NEW(5), ":1: warning: an object is used before", "a1:16/1 +1 1.0=0 a2:16/1 +2 -2 -1 "},
    {NEW(5) "W 5 1 1\n" NEW(5), ":3: warning: an id is allocated again", "a1:16/0 +1 r1 -1 a2:16/0 +2 -2 "},
    {NEW(5) "D 5 1 1\n" NEW(6) "W 5 1 1\n", ":4: warning: an object is used after", "a1:16/0 +1 a2:16/0 +2 r1 -1 "},
    {NEW(5) "D 5 1 1\nD 5 1 1\n", ":3: warning: an object dies again", "a1:16/0 +1 -1 "},
    {NEW(5) "D 6 1 1\n", ":2: warning: an object dies that was never", "a1:16/0 +1 "},
    {NEW(5) "U 0 5 9 1\nD 5 1 1\n", ":2: warning: an object dies while a static", "a1:16/0 +1 0.0=1 -1 "},
    {"W 5 1 1\n", ":1: warning: an object is read that was never", "r0 "},
    {"E 1 1\nU 0 900000000 9 1\n", ":2: warning: an object is stored that was never", "0.0=0 "},
    {NEW(5) "U 6 5 9 1\n", "its field is taken for a static", "a1:16/0 +1 0.0=1 -1 "},
    {NEW(5) "U 6 5 9 1\nD 5 1 1\n", "the store is left out", "a1:16/0 +1 -1 "},
    {"A 1 18 [LA; 0 2 1\nU 0 1 1 2 1\n", ":2: warning: a store lies beyond", "a1:24/2 +1 "},
    {"N 1 10 LA; 1\nU 7 1 1 1\n", ":2: warning: a store overwrites a reference", "a1:16/1 +1 1.0=1 "},
};

START_TEST(a_flaw_is_repaired_and_counted_unless_strict)
{
    struct outcome outcome = read_text(flawed_traces[_i].text, NULL, false);
    ck_assert_msg(!outcome.log.has_failed, "%s", outcome.messages);
    ck_assert_str_eq(outcome.events, flawed_traces[_i].events);
    assert_contains(outcome.messages, flawed_traces[_i].flaw);
    ck_assert_uint_eq(outcome.log.repair_total, 1);

    outcome = read_text(flawed_traces[_i].text, NULL, true);
    ck_assert(outcome.log.has_failed);
    assert_contains(outcome.messages, "without --strict");
}
END_TEST

static const struct {
    const char *text, *format_name, *message;
} bad_traces[] = {
    {"M 1 2 3\nU 0 0 0 1\n", NULL, "hex or decimal; give --format et1"},
    {NEW(1) NEW(2) "U 1 1 2 1\n", NULL, ":3: the order of the columns of U is ambiguous; give --format et2"},
    {NEW(5) "U 5 5 9 1\nU 5 9 5 1\n", NULL, ":2: the order of the columns of U is ambiguous"},
    {NEW(5) "U 5 9 5 1\nD 5 1 1\n", NULL, ":2: the order of the columns of U is ambiguous"},
    {NEW(5) "D 5 1 1\n", "et2", ":2: et2 has no deaths; give --format et3"},
    {NEW(5) "M 1f 5 1\n", NULL, ":2: '1f' is not a decimal number below 2^64; correct it (line 1 showed"},
    {NEW(5) "N 6 16\n", NULL, ":2: the record has the wrong number of columns; write it as `N id size"},
    {NEW(18446744073709551616), "et3", ":1: '18446744073709551616' is not a decimal number"},
    {NEW(0), "et3", ":1: object 0 is null"},
    {"A 5 16 1 1 99 1\n", "et3", ":1: 99 elements cannot fit in 16 bytes"},
    {"U 0 0 0 a 1\nU 0 0 0 1\n", NULL, ":2: this store has other columns than that on line 1"},
    {"a T1 O1 S16 N0\n", "et1", ":1: 'a' is not a kind of record"},
    {NEW(5), "garcosim", ":1: 'N' is not a kind of record"},
};

START_TEST(an_ambiguous_or_malformed_trace_is_refused)
{
    struct outcome outcome = read_text(bad_traces[_i].text, bad_traces[_i].format_name, false);
    ck_assert(outcome.log.has_failed);
    assert_contains(outcome.messages, bad_traces[_i].message);
}
END_TEST

START_TEST(the_flag_settles_the_dialect_and_is_doubted_against_evidence)
{
    const char *text = NEW(1) NEW(2) "U 0 1 2 1\n";
    assert_contains(read_text(text, "et2", true).events, "0.0=2");
    assert_contains(read_text(text, "et3", true).events, "0.0=1");
    assert_contains(read_text(text, "et1", true).events, "a1:22/1");
    assert_contains(read_text(NEW(5) "U 0 9 5 1\n", "et3", false).messages, "seem to be in the order of et2");
}
END_TEST

/* More objects than the reader remembers for the vote, or for a late allocation. */
START_TEST(evidence_may_come_at_the_end_of_a_long_trace)
{
    const char *script = "BEGIN { for (i = 101; i <= 40100; i++) print \"N\", i, 16, 1, 1, 0, 1;"
                         "print \"U 101 9 40100 1\"; print \"U 7 9 0 1\"; print \"N 7 16 1 1 0 1\" }";
    struct outcome outcome = read_text(run("awk '%s'", script).out, NULL, false);
    ck_assert_str_eq(outcome.log.format, "et2");
    ck_assert_ptr_nonnull(strstr(outcome.events, "+40000 1.0=40000 -40000 -1 a40001:16/1 +40001 40001.0=0 -40001 "));
    ck_assert_uint_eq(outcome.log.repair_total, 1);
}
END_TEST

static const struct {
    const char *name;
    uint64_t bytes_allocated, live_bytes;
} samples[] = {{"list.et1", 185, 113}, {"list.et2", 88, 48}, {"list.et3", 96, 56}};

START_TEST(a_packed_sample_replays_from_a_pipe)
{
    char *json = scratch_path("result.json");
    struct command replay =
        run("bzip2 <tests/traces/samples/%s | $MXSIM replay /dev/stdin --strict --json %s", samples[_i].name, json);
    ck_assert_msg(replay.status == 0, "%s", replay.err);
    json_t *result = json_load_file(json, 0, NULL);
    ck_assert_uint_eq(field_count(result, "trace.bytes_allocated"), samples[_i].bytes_allocated);
    ck_assert_uint_eq(field_count(result, "trace.live_bytes"), samples[_i].live_bytes);
}
END_TEST

START_TEST(the_warning_of_missing_deaths_survives_conversion)
{
    char *path = scratch_path("t.mxt");
    ck_assert_int_eq(run("$MXSIM trace convert tests/traces/samples/list.et2 %s", path).status, 0);
    struct command replay = run("$MXSIM replay %s --strict", path);
    ck_assert_int_eq(replay.status, 0);
    assert_contains(replay.err, "t.mxt: warning: the trace records no deaths, so an object lives only until");
}
END_TEST

static const char *const ways_of_saving[] = {
    "printf '\\357\\273\\277'; sed 's/$/\\r/' $T",
    "sed 's/ /\\t/g; s/$/ \\t\\n/' $T",
    "sed 's/$/\\r/' $T | iconv -t UTF-16",
    "head -c 30 $T | gzip; tail -c +31 $T | gzip",
};

START_TEST(the_way_a_file_was_saved_changes_nothing)
{
    const char *sample = format("tests/traces/samples/list.et%d", _i + 1);
    const char *path = scratch_path("r\xc3\xa9sum\xc3\xa9 1.txt");
    const char *convert = format("$MXSIM trace convert '%s' -o - --to garcosim", path);
    struct command clean = run("cp %s '%s' && %s", sample, path, convert);
    assert_contains(clean.out, "\nw ");
    for (size_t i = 0; i < COUNT_OF(ways_of_saving); i++)
        ck_assert_str_eq(run("T=%s; (%s) >'%s' && %s", sample, ways_of_saving[i], path, convert).out, clean.out);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_way_a_file_was_saved_changes_nothing, 0, 3);
    tcase_add_test(tests, the_warning_of_missing_deaths_survives_conversion);
    tcase_add_loop_test(tests, a_sound_trace_is_detected_and_needs_no_repair, 0, COUNT_OF(sound_traces));
    tcase_add_loop_test(tests, a_flaw_is_repaired_and_counted_unless_strict, 0, COUNT_OF(flawed_traces));
    tcase_add_loop_test(tests, an_ambiguous_or_malformed_trace_is_refused, 0, COUNT_OF(bad_traces));
    tcase_add_test(tests, the_flag_settles_the_dialect_and_is_doubted_against_evidence);
    tcase_add_test(tests, evidence_may_come_at_the_end_of_a_long_trace);
    tcase_add_loop_test(tests, a_packed_sample_replays_from_a_pipe, 0, COUNT_OF(samples));
}
