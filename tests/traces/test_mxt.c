/* The native format, and converting to and from it. */
#include <stdlib.h>
#include <string.h>

#include "tests/support/test.h"
#include "tests/traces/mxt_file.h"
#include "traces/format.h"
#include "traces/map.h"
#include "traces/mxt/writer.h"

#define QUEUE "tests/traces/samples/queue.trace"
#define VERSION_1 "tests/traces/format-1/queue.mxt"

struct reading {
    struct trace_event *events;
    size_t count;
    struct trace_log log;
    char *messages;
};

static void keep_event(void *context, const struct trace_event *event)
{
    struct reading *reading = context;
    if (!(reading->count & (reading->count - 1)))
        reading->events = reallocarray(reading->events, 2 * reading->count + 1, sizeof *event);
    reading->events[reading->count] = *event;
    reading->events[reading->count++].line = 0;
}

static struct reading read_trace(const char *path)
{
    size_t length = 0;
    struct reading reading = {.log.path = path};
    reading.log.messages = open_memstream(&reading.messages, &length);
    trace_read(&reading.log, NULL, &(struct event_sink){keep_event, &reading});
    fclose(reading.log.messages);
    return reading;
}

static void assert_read_as(struct reading reading, const struct trace_event *events, size_t count)
{
    ck_assert_str_eq(reading.messages, "");
    ck_assert_uint_eq(reading.count, count);
    for (size_t i = 0; i < count; i++) {
        const struct trace_event *found = &reading.events[i];
        if (found->kind != events[i].kind || found->thread != events[i].thread || found->object != events[i].object ||
            found->value != events[i].value || found->index != events[i].index ||
            found->size_bytes != events[i].size_bytes || found->class_id != events[i].class_id)
            ck_abort_msg("event %zu differs", i);
    }
}

static char *framed(unsigned version, unsigned type, const char *content, uint16_t length, uint8_t events)
{
    char *path = scratch_path("framed.mxt");
    struct mxt_file file = mxt_file_begin(fopen(path, "w"), version);
    mxt_file_put_block(&file, type, content, length);
    mxt_file_put_block(&file, 3, &events, 1);
    fclose(file.stream);
    return path;
}

START_TEST(every_code_means_what_the_manual_says)
{
    static const char content[] = "\x10\x07\x14\x02\xac\x02"
                                  "\x01\x00\x02\x01\x03\x04\x05\x24\x00\x01\x03\x04\x00\x02\x05\x00\x03\x06\x00\x04"
                                  "\x07\x09\x01\x28\x09\x02\x02\x09\x09\x03\x0a\x09\x04\x0b\x1c\x00\x00\x02\x00\x08";
    static const struct trace_event events[] = {
        {EVENT_ALLOCATE, .thread = 7, .object = 10, .index = 2, .size_bytes = 300},
        {EVENT_ADD_ROOT, .thread = 7, .object = 10},
        {EVENT_REMOVE_ROOT, .thread = 7, .object = 9},
        {EVENT_LOAD, .thread = 7, .object = 11, .index = 5},
        {EVENT_STORE, .thread = 7, .object = 11, .index = 1, .value = 9},
        {EVENT_STORE, .thread = 7, .object = 11, .index = 2},
        {EVENT_READ, .thread = 7, .object = 11, .index = 3},
        {EVENT_WRITE, .thread = 7, .object = 11, .index = 4},
        {EVENT_LOAD_STATIC, .thread = 7, .class_id = 9, .index = 1},
        {EVENT_STORE_STATIC, .thread = 7, .class_id = 9, .index = 2, .value = 12},
        {EVENT_READ_STATIC, .thread = 7, .class_id = 9, .index = 3},
        {EVENT_WRITE_STATIC, .thread = 7, .class_id = 9, .index = 4},
        {EVENT_START, .thread = 7},
        {EVENT_COLLECT, .thread = 0},
        {EVENT_ALLOCATE, .object = 11, .size_bytes = 8},
    };
    assert_read_as(read_trace(framed(1, 2, content, sizeof content - 1, COUNT_OF(events))), events, COUNT_OF(events));
}
END_TEST

START_TEST(a_file_of_version_1_opens_whole)
{
    struct reading text = read_trace(QUEUE);
    struct reading stored = read_trace(VERSION_1);
    assert_read_as(stored, text.events, text.count);
    ck_assert_str_eq(stored.log.origin, "converted: by mxsim 0.1.0 from queue.trace (garcosim), with 0 repairs\n");
}
END_TEST

static uint64_t any_number(uint64_t *seed)
{
    static const uint64_t edges[] = {0, UINT64_MAX, INT64_MAX, UINT64_C(1) << 63};
    uint64_t bits = hash_number(++*seed);
    return bits % 8 ? bits >> (bits >> 3) % 64 : edges[(bits >> 3) % COUNT_OF(edges)];
}

START_TEST(any_numbers_survive_several_blocks)
{
    enum {
        COUNT = 120000
    };
    struct trace_event *events = calloc(COUNT, sizeof *events);
    char *path = scratch_path("any.mxt");
    FILE *stream = fopen(path, "w");
    struct mxt_writer *writer = mxt_writer_create(stream, "first: \033[2J\n");
    uint64_t seed = 1;
    for (struct trace_event *event = events; event < events + COUNT; event++) {
        event->kind = (enum trace_event_kind[]){EVENT_ALLOCATE, EVENT_STORE, EVENT_STORE_STATIC}[(event - events) % 3];
        event->thread = any_number(&seed);
        event->index = any_number(&seed);
        *(event->kind == EVENT_STORE_STATIC ? &event->class_id : &event->object) = any_number(&seed);
        *(event->kind == EVENT_ALLOCATE ? &event->size_bytes : &event->value) = any_number(&seed);
        mxt_writer_accept(writer, event);
    }
    ck_assert(mxt_writer_finish(writer, "last: 2"));
    ck_assert_int_gt(ftell(stream), 2 << 20);
    struct reading reading = read_trace(path);
    assert_read_as(reading, events, COUNT);
    ck_assert_str_eq(reading.log.origin, "first: ?[2J\nlast: 2\n");
}
END_TEST

static void assert_refused_with_offset(const uint8_t *bytes, size_t count, size_t damage_offset)
{
    char *path = scratch_path("damaged.mxt");
    FILE *stream = fopen(path, "w");
    fwrite(bytes, 1, count, stream);
    fclose(stream);
    struct reading reading = read_trace(path);
    const char *place = strstr(reading.messages, "at byte ");
    ck_assert_msg(reading.log.has_failed && place, "damage at %zu gave: %s", damage_offset, reading.messages);
    ck_assert_uint_le(strtoul(place + strlen("at byte "), NULL, 10), damage_offset);
}

START_TEST(every_cut_and_every_changed_byte_is_refused_with_its_place)
{
    uint8_t bytes[1024] = {0};
    size_t count = fread(bytes, 1, sizeof bytes, fopen(VERSION_1, "r"));
    ck_assert_uint_gt(count, 100);
    for (size_t i = 0; i < count; i++) {
        if (i)
            assert_refused_with_offset(bytes, i, i);
        bytes[i] ^= 1 << i % 8;
        assert_refused_with_offset(bytes, count, i);
        bytes[i] ^= 1 << i % 8;
    }
    assert_refused_with_offset(bytes, count + 1, count);
    assert_refused(run("head -c 100 " VERSION_1 " | $MXSIM replay /dev/stdin"), "cut short at byte 100");
}
END_TEST

static const struct {
    unsigned version, type;
    const char *content;
    uint16_t length;
    uint8_t events;
    const char *reason;
} flaws[] = {
    {3, 2, "\x0c", 1, 1, "is 3, and this mxsim reads up to version 2; use a later mxsim"},
    {1, 9, "\x0c", 1, 1, "byte 12 is damaged (it is of no known type)"},
    {1, 2, "\x0d", 1, 1, "an event is of no known kind"},
    {1, 2, "\x21\x02\x02", 3, 1, "an event is of no known kind"},
    {1, 2, "\x01\x82", 2, 1, "a number is cut short"},
    {1, 2, "\x01\xff\xff\xff\xff\xff\xff\xff\xff\xff\x02", 11, 1, "too large"},
    {1, 2, "\x0c", 1, 2, "it counts another number of events"},
    {1, 2, "\x00\x02\x00\x10\x01\x02", 6, 2, "framed.mxt: event 2: unknown object 2"},
};

START_TEST(sound_checksums_do_not_excuse_wrong_content)
{
    char *path = framed(flaws[_i].version, flaws[_i].type, flaws[_i].content, flaws[_i].length, flaws[_i].events);
    assert_refused(run("$MXSIM trace stats %s", path), flaws[_i].reason);
}
END_TEST

START_TEST(a_trace_replays_the_same_after_each_conversion)
{
    char *folder = scratch_path("");
    struct command command = run("cd %s && $BUILD/tests/traces/random_trace 3 4 1500 >a.trace && "
                                 "$MXSIM trace convert a.trace -o b.mxt && $MXSIM trace convert b.mxt c.trace && "
                                 "cat c.trace | $MXSIM trace convert /dev/stdin --to mxt -o - >d",
                                 folder);
    ck_assert_msg(command.status == 0, "%s", command.err);
    json_t *first = run_result("replay %s/a.trace", folder);
    for (const char *const *name = (const char *const[]){"b.mxt", "d", NULL}; *name; name++) {
        json_t *later = run_result("replay %s/%s", folder, *name);
        ck_assert_uint_eq(field_count(later, "cycles"), field_count(first, "cycles"));
        ck_assert(json_equal(field(later, "workload.checksum"), field(first, "workload.checksum")));
    }
}
END_TEST

START_TEST(garcosim_text_says_what_it_cannot_hold)
{
    char *path = framed(1, 2, "\x00\x02\x01\x18\x28\x05\x06\x00\x0b\x0c\x07\x05\x06", 13, 5);
    struct command command = run("$MXSIM trace convert %s -o - --to garcosim", path);
    ck_assert_str_eq(command.out, "a T0 O1 S24 N1\nc T0 C1 F0 O1\nr T0 C1 F0 S8 V0\n");
    assert_contains(command.err, "event 3: warning: GarCoSim text cannot mark the end of a starting heap");
    assert_contains(command.err, "event 4: warning: GarCoSim text cannot ask for a collection");
    assert_refused(run("$MXSIM trace convert %s %s --strict", path, scratch_path("t.trace")), "without --strict");
}
END_TEST

static const char *const failed_conversions[][2] = {
    {"$MXSIM trace convert bad.trace -o old.mxt", "bad.trace:2: unknown object 2"},
    {"$MXSIM trace convert old.mxt -o ./old.mxt", "is the trace to be read"},
    {"$MXSIM trace convert good.trace", "needs a file to write"},
    {"$MXSIM trace convert good.trace -o new", "add --to mxt or --to garcosim"},
    {"$MXSIM trace convert good.trace -o new.trace.gz", "would not be compressed"},
    {"$MXSIM trace convert good.trace -o new --to hprof", "--to takes mxt or garcosim"},
    {"$MXSIM trace convert good.trace -o no/new.mxt", "cannot write no/new.mxt"},
    {"$MXSIM trace convert good.trace -o /dev/full --to mxt", "No space left"},
    {"$MXSIM trace convert good.trace -o /dev/full --to garcosim", "No space left"},
    {"$MXSIM trace stats old.mxt --json old.mxt", "would overwrite the trace"},
    {"$MXSIM trace stat good.trace", "did you mean 'trace stats'?"},
    {"$MXSIM trace", "trace convert TRACE"},
};

START_TEST(a_failure_leaves_the_folder_as_it_was)
{
    scratch_file("good.trace", "a T0 O1 S16 N0\n");
    scratch_file("bad.trace", "a T0 O1 S16 N0\n+ T0 O2\n");
    char *old = scratch_file("old.mxt", "old");
    assert_refused(run("cd %s && %s", scratch_path(""), failed_conversions[_i][0]), failed_conversions[_i][1]);
    ck_assert_str_eq(read_file(old), "old");
    ck_assert_str_eq(run("ls -A %s | grep -E 'new|mxsim-'", scratch_path("")).out, "");
}
END_TEST

START_TEST(a_conversion_that_is_terminated_leaves_no_draft)
{
    struct command command = run("cd %s && mkfifo in && { $MXSIM trace convert in new.mxt & exec 3>in; ls -A; "
                                 "kill $!; wait $!; echo status $?; ls -A | grep -cE 'new|mxsim-'; }",
                                 scratch_path(""));
    assert_contains(command.out, ".mxsim-");
    assert_contains(command.out, "status 143\n0\n");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, every_code_means_what_the_manual_says);
    tcase_add_test(tests, a_file_of_version_1_opens_whole);
    tcase_add_test(tests, any_numbers_survive_several_blocks);
    tcase_add_test(tests, every_cut_and_every_changed_byte_is_refused_with_its_place);
    tcase_add_loop_test(tests, sound_checksums_do_not_excuse_wrong_content, 0, COUNT_OF(flaws));
    tcase_add_test(tests, a_trace_replays_the_same_after_each_conversion);
    tcase_add_test(tests, garcosim_text_says_what_it_cannot_hold);
    tcase_add_loop_test(tests, a_failure_leaves_the_folder_as_it_was, 0, COUNT_OF(failed_conversions));
    tcase_add_test(tests, a_conversion_that_is_terminated_leaves_no_draft);
}
