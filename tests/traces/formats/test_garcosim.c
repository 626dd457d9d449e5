/* Reading GarCoSim text into events, in every encoding and packing. */
#include <inttypes.h>
#include <string.h>

#include "tests/support/test.h"
#include "traces/formats/format.h"

static const char *const kind_names[] = {"allocate",     "add",         "remove",      "load",
                                         "store",        "read",        "write",       "load_static",
                                         "store_static", "read_static", "write_static"};

static void print_field(FILE *stream, const char *name, uint64_t value)
{
    if (value)
        fprintf(stream, " %s=%" PRIu64, name, value);
}

static void print_event(void *stream, const struct trace_event *event)
{
    fprintf(stream, "%" PRIu64 ": %s", event->line, kind_names[event->kind]);
    print_field(stream, "thread", event->thread);
    print_field(stream, "object", event->object);
    print_field(stream, "class", event->class_id);
    print_field(stream, "index", event->index);
    print_field(stream, "value", event->value);
    print_field(stream, "size", event->size_bytes);
    fputc('\n', stream);
}

/* The events, one a line, and then any message. */
static char *read_as(const char *path, const char *format_name, bool should_succeed)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    struct trace_log log = {.path = path, .messages = stream};
    bool succeeded = trace_read(&log, format_name, &(struct event_sink){print_event, stream});
    fclose(stream);
    ck_assert_msg(succeeded == should_succeed, "%s gives:\n%.2000s", path, text);
    return text;
}

static char *events_of(const char *trace)
{
    return read_as(scratch_file("t.trace", trace), NULL, true);
}

/* The output of a shell command that is given `text` as the file $T. */
static char *converted(const char *text, const char *command)
{
    char *path = scratch_path("converted");
    ck_assert_int_eq(run("T=%s; (%s) >%s", scratch_file("plain", text), command, path).status, 0);
    return path;
}

START_TEST(each_record_becomes_its_event)
{
    ck_assert_str_eq(events_of("a T3 O7 S41 N2 C9\n"
                               "+ T3 O7\n"
                               "w T4 P7 #1 O8 F99 S8 V0\n"
                               "r T4 O7 I1 S8 V0\n"
                               "r T4 O7 F33 S1 V0\n"
                               "s T4 P7 F24 S8 V1\n"
                               "s T4 O7 F8 S8 V1\n"
                               "s T4 C2 F16 S8 V0\n"
                               "x L1\n"
                               "- T3 O7\n"),
                     "1: allocate thread=3 object=7 index=2 size=41\n"
                     "2: add thread=3 object=7\n"
                     "3: store thread=4 object=7 index=1 value=8\n"
                     "4: load thread=4 object=7 index=1\n"
                     "5: read thread=4 object=7 index=2\n"
                     "6: write thread=4 object=7 index=1\n"
                     "7: write thread=4 object=7\n"
                     "8: write_static thread=4 class=2 index=32\n"
                     "10: remove thread=3 object=7\n");
}
END_TEST

START_TEST(a_static_is_a_reference_once_one_is_stored_in_it)
{
    ck_assert_str_eq(events_of("r T0 C1 F8\nc T0 C1 F8 O5\nr T0 C1 F8\nr T0 C1 I8\nr T0 C2 F8\n"),
                     "1: read_static class=1 index=16\n"
                     "2: store_static class=1 index=16 value=5\n"
                     "3: load_static class=1 index=16\n"
                     "4: read_static class=1 index=17\n"
                     "5: read_static class=2 index=16\n");
}
END_TEST

START_TEST(a_missing_thread_is_that_of_the_event_before)
{
    ck_assert_str_eq(events_of("+ O1\n- T6 O1\n+ O2\nc C1 F0 O2\n"), "1: add object=1\n"
                                                                     "2: remove thread=6 object=1\n"
                                                                     "3: add thread=6 object=2\n"
                                                                     "4: store_static thread=6 class=1 value=2\n");
}
END_TEST

START_TEST(fields_come_in_any_order_and_the_last_of_a_key_wins)
{
    ck_assert_str_eq(events_of("alloc N1 O2 S24 T5 O9223372036854775807"),
                     "1: allocate thread=5 object=9223372036854775807 index=1 size=24\n");
}
END_TEST

static const char plain[] = "% caf\xc3\xa9\na T1 O2 S24 N1\n\n+ T1 O2\n";
static const char *const same_as_plain[] = {
    "sed 's/$/\\r/' $T",
    "tr '\\n' '\\r' <$T",
    "tr ' ' '\\t' <$T",
    "sed 's/ /   /g; s/.*/  & /' $T",
    "sed 's/$/ % note/' $T",
    "head -c -1 $T",
    "printf '\\357\\273\\277'; cat $T",
    "head -n 1 $T; printf '\\357\\273\\277'; tail -n +2 $T",
    "sed 's/$/\\r/' $T | iconv -f UTF-8 -t UTF-16",
    "printf '\\376\\377'; iconv -f UTF-8 -t UTF-16BE $T",
    "iconv -f UTF-8 -t UTF-16LE $T",
    "iconv -f UTF-8 -t UTF-16BE $T",
    "iconv -f UTF-8 -t LATIN1 $T",
    "printf '%%%9000s' x; cat $T",
    "gzip <$T",
    "head -c 12 $T | gzip; gzip </dev/null; tail -c +13 $T | gzip",
    "gzip <$T; head -c 512 /dev/zero",
    "iconv -f UTF-8 -t UTF-16 $T | gzip",
    "bzip2 <$T",
    "head -c 12 $T | bzip2; bzip2 </dev/null; tail -c +13 $T | bzip2",
};

START_TEST(the_way_a_file_was_saved_changes_nothing)
{
    ck_assert_str_eq(read_as(converted(plain, same_as_plain[_i]), NULL, true),
                     "2: allocate thread=1 object=2 index=1 size=24\n4: add thread=1 object=2\n");
}
END_TEST

START_TEST(a_long_trace_reads_the_same_packed)
{
    char *trace = run("$BUILD/tests/traces/random_trace 1 4 30000").out;
    char *events = events_of(trace);
    assert_contains(events, "\n30000: ");
    ck_assert(strcmp(read_as(converted(trace, "split -b 70001 --filter=gzip $T"), NULL, true), events) == 0);
    ck_assert(strcmp(read_as(converted(trace, "split -b 250001 --filter='bzip2 -1' $T"), NULL, true), events) == 0);
}
END_TEST

static const struct {
    const char *command, *message;
} bad_files[] = {
    {"gzip <$T | head -c -1", "cut short"},
    {"gzip <$T | head -c 20", "damaged at byte 20 (the file is cut short)"},
    {"gzip <$T | head -c -8; printf 12345678", "incorrect data check"},
    {"gzip <$T; gzip <$T | tail -c +2", "incorrect header check"},
    {"bzip2 <$T | head -c 20", "the bzip2 data is damaged at byte 20 (the file is cut short)"},
    {"bzip2 <$T | head -c -4; printf 1234", "a block fails its check"},
    {"bzip2 <$T; bzip2 <$T | tail -c +2", "a stream has no header"},
    {"printf '\\375\\067zXZ'", "packed with xz; unpack it"},
    {"true", "the trace is empty"},
    {"echo Z 1 16 2 3 0 1", ":1: this is not the start of a trace in a known format; --format can name one of: "},
    {"cat $T; printf '+ T1 O2%5000s\\n' 7", ":5: the line is over 4096 characters long"},
    {"cat $T; printf '+ T1 O2\\0003\\n'", ":5: 'O2?3' is not a field"},
    {"head -c -1 $T | iconv -f UTF-8 -t UTF-16LE; printf 3", ":4: 'O2?' is not a field"},
};

START_TEST(a_damaged_or_foreign_file_is_refused)
{
    assert_contains(read_as(converted(plain, bad_files[_i].command), NULL, false), bad_files[_i].message);
}
END_TEST

static const struct {
    const char *line, *message;
} bad_lines[] = {
    {"q T1 O1", "'q' is not a kind of record"},
    {"# note", "with % for a comment"},
    {"+T1 O1", "'+T1' is not a kind of record"},
    {"a T1 O3 S16", "the field N is missing; write this record as `a T<thread> O<object> S<bytes> N<slots>`"},
    {"a T1 O3 S16 N0 Z4", "'Z4' is not a field"},
    {"a T1 O-3 S16 N0", "'O-3' is not a field; write O and then decimal digits only"},
    {"a T1 O0x3 S16 N0", "'O0x3' is not a field"},
    {"a T1 O S16 N0", "'O' is not a field"},
    {"a T1 O9223372036854775808 S16 N0", "'O9223372036854775808' is too large"},
    {"a T1 R0 O3 S16 N0", "'R0' is a numbered root of the old dialect"},
    {"a T1 P2 #0 O3 S16 N0", "an allocation into a parent is not supported"},
    {"- O2", "the field T is missing"},
    {"w T1 P2 F16 O2", "the field # is missing"},
    {"c T1 C1 O2", "the field F is missing"},
    {"r T1 F16", "the field O is missing"},
    {"s T1 F16", "the field P is missing"},
    {"x T1", "the field L is missing"},
};

START_TEST(a_malformed_line_is_refused_by_number)
{
    char *path = scratch_file("t.trace", format("%s%s\n+ T1 O2\n", plain, bad_lines[_i].line));
    char *text = read_as(path, NULL, false);
    assert_contains(text, format("object=2\nmxsim: %s:5: ", path));
    assert_contains(text, bad_lines[_i].message);
    ck_assert_ptr_null(strstr(text, "6: add"));
}
END_TEST

START_TEST(the_format_can_be_named)
{
    char *path = scratch_file("t.trace", "hello\n");
    assert_contains(read_as(path, "garcosim", false), ":1: 'hello' is not a kind of record");
    assert_contains(read_as(path, "gcsim", false), "no trace format 'gcsim'; --format takes: ");
}
END_TEST

START_TEST(a_file_that_cannot_be_read_is_refused)
{
    assert_contains(read_as(scratch_path("absent"), NULL, false), "cannot open the trace: No such file");
    assert_contains(read_as(scratch_path(""), NULL, false), "cannot read the trace: Is a directory");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, each_record_becomes_its_event);
    tcase_add_test(tests, a_static_is_a_reference_once_one_is_stored_in_it);
    tcase_add_test(tests, a_missing_thread_is_that_of_the_event_before);
    tcase_add_test(tests, fields_come_in_any_order_and_the_last_of_a_key_wins);
    tcase_add_loop_test(tests, the_way_a_file_was_saved_changes_nothing, 0,
                        sizeof same_as_plain / sizeof *same_as_plain);
    tcase_add_test(tests, a_long_trace_reads_the_same_packed);
    tcase_add_loop_test(tests, a_damaged_or_foreign_file_is_refused, 0, sizeof bad_files / sizeof *bad_files);
    tcase_add_loop_test(tests, a_malformed_line_is_refused_by_number, 0, sizeof bad_lines / sizeof *bad_lines);
    tcase_add_test(tests, the_format_can_be_named);
    tcase_add_test(tests, a_file_that_cannot_be_read_is_refused);
}
