/* The native format, and converting to and from it. */
#include <stdlib.h>
#include <string.h>

#include "models/support/map.h"
#include "tests/fuzz/input_file.h"
#include "tests/support/test.h"
#include "tests/traces/mxt_file.h"
#include "traces/formats/format.h"
#include "traces/formats/mxt/layout.h"
#include "traces/formats/mxt/writer.h"

#define QUEUE "tests/traces/samples/queue.trace"
#define VERSION_1 "tests/traces/format-1/queue.mxt"
#define VERSION_2 "tests/traces/format-2/handover.mxt"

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
            found->size_bytes != events[i].size_bytes || found->class_id != events[i].class_id ||
            found->source_index != events[i].source_index || found->count != events[i].count ||
            found->bytecodes != events[i].bytecodes || found->surcharge != events[i].surcharge ||
            found->order != events[i].order)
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

START_TEST(every_code_of_version_2_means_what_the_manual_says)
{
    static const char content[] = "\x10\x07\x00\x14\x02\xac\x02\x40\x0c\x00"
                                  "\x0d\x05\x02\x04\x02\x0e\x03\x00\x08\x40\x2f\x01\x00\x01\x01\x02\x03"
                                  "\x41\x00\x01\x42\x00\x09\x53\x09\x00\x44\x00\x07\x45\x00\x28\x05"
                                  "\x46\xfc\xff\xff\xff\x3f\x03\x0a\x00\x01";
    static const struct trace_event events[] = {
        {EVENT_ALLOCATE, .thread = 7, .object = 10, .index = 2, .size_bytes = 300},
        {EVENT_LOCK, .thread = 7, .bytecodes = 3, .object = 10},
        {EVENT_READ_BYTES, ORDER_PLAIN, .thread = 7, .bytecodes = 1, .object = 11, .index = 4, .size_bytes = 2},
        {EVENT_WRITE_BYTES, ORDER_ATOMIC, .thread = 7, .object = 11, .index = 8, .size_bytes = 64},
        {EVENT_COPY, ORDER_PLAIN, .thread = 7, .object = 11, .index = 1, .value = 10, .source_index = 2, .count = 3},
        {EVENT_UNLOCK, .thread = 7, .object = 10},
        {EVENT_UNPARK, .thread = 7, .index = 9},
        {EVENT_PARK, .thread = 9},
        {EVENT_JOIN, .thread = 9, .index = 7},
        {EVENT_STACK, .thread = 9, .index = 40, .count = 5},
        {EVENT_COMPUTE, .thread = 9, .bytecodes = UINT32_MAX},
        {EVENT_LOAD, ORDER_VOLATILE, .thread = 9, .bytecodes = 2, .object = 10, .index = 1},
    };
    assert_read_as(read_trace(framed(2, 2, content, sizeof content - 1, COUNT_OF(events))), events, COUNT_OF(events));
}
END_TEST

/* Thread 1 fills an array. Thread 2 moves its elements to a longer one, under a monitor, and thread 1 then uses that.
 */
static const struct trace_event handover[] = {
    {EVENT_ALLOCATE, .thread = 1, .object = 1, .index = 2, .size_bytes = 32},
    {EVENT_ALLOCATE, .thread = 1, .object = 2, .index = 4, .size_bytes = 48},
    {EVENT_STORE, .thread = 1, .object = 1, .value = 2},
    {EVENT_STORE_STATIC, .thread = 1, .class_id = 1, .value = 1},
    {EVENT_ADD_ROOT, .thread = 1, .object = 1},
    {.kind = EVENT_START},
    {EVENT_STACK, .thread = 1, .index = 12, .count = 3},
    {EVENT_LOAD, ORDER_VOLATILE, 2, .thread = 1, .object = 1},
    {EVENT_ALLOCATE, .bytecodes = 2, .thread = 1, .object = 3, .size_bytes = 24},
    {EVENT_WRITE_BYTES, ORDER_PLAIN, 5, .thread = 1, .object = 3, .index = 4, .size_bytes = 4},
    {EVENT_STORE, ORDER_PLAIN, 3, .thread = 1, .object = 2, .value = 3},
    {EVENT_ALLOCATE, .bytecodes = 2, .thread = 1, .object = 4, .size_bytes = 80},
    {EVENT_WRITE_BYTES, ORDER_PLAIN, 6, .thread = 1, .object = 4, .index = 8, .size_bytes = 64},
    {EVENT_STORE, ORDER_PLAIN, 3, .thread = 1, .object = 2, .index = 1, .value = 4},
    {EVENT_WRITE_STATIC, ORDER_PLAIN, 2, .thread = 1, .class_id = 1, .index = 1},
    {EVENT_UNPARK, .bytecodes = 10, .thread = 1, .index = 2},
    {EVENT_PARK, .thread = 2},
    {EVENT_STACK, .thread = 2, .index = 20, .count = 5},
    {EVENT_LOAD_STATIC, ORDER_PLAIN, 1, .thread = 2, .class_id = 1},
    {EVENT_LOCK, .bytecodes = 3, .thread = 2, .object = 1},
    {EVENT_LOAD, ORDER_VOLATILE, 2, .thread = 2, .object = 1},
    {EVENT_ALLOCATE, .bytecodes = 2, .thread = 2, .object = 5, .index = 8, .size_bytes = 80},
    {EVENT_ADD_ROOT, .thread = 2, .object = 5},
    {EVENT_COPY, ORDER_PLAIN, 6, .thread = 2, .object = 5, .index = 1, .value = 2, .count = 3},
    {EVENT_COPY, ORDER_PLAIN, 6, .thread = 2, .object = 5, .index = 2, .value = 5, .source_index = 1, .count = 2},
    {EVENT_COPY, ORDER_PLAIN, 6, .thread = 2, .object = 5, .index = 1, .value = 5, .source_index = 2, .count = 3},
    {EVENT_STORE, ORDER_VOLATILE, 3, .thread = 2, .object = 1, .value = 5},
    {EVENT_UNLOCK, .bytecodes = 2, .thread = 2, .object = 1},
    {EVENT_REMOVE_ROOT, .thread = 2, .object = 5},
    {EVENT_WRITE, ORDER_ATOMIC, 4, .thread = 2, .object = 1},
    {EVENT_COMPUTE, .bytecodes = 900, .thread = 2},
    {EVENT_JOIN, .bytecodes = 15, .thread = 1, .index = 2},
    {EVENT_READ_STATIC, ORDER_PLAIN, 1, .thread = 1, .class_id = 1, .index = 1},
    {EVENT_READ, ORDER_VOLATILE, 2, .thread = 1, .object = 1},
    {EVENT_LOAD, ORDER_VOLATILE, 2, .thread = 1, .object = 1},
    {EVENT_LOAD, ORDER_PLAIN, 2, .thread = 1, .object = 5, .index = 2},
    {EVENT_READ_BYTES, ORDER_PLAIN, 2, .thread = 1, .object = 4, .index = 9, .size_bytes = 1},
    {EVENT_STORE, ORDER_PLAIN, 4, .thread = 1, .object = 5, .index = 1},
    {EVENT_COLLECT, .bytecodes = 2, .thread = 1},
};

START_TEST(a_file_of_version_2_opens_whole)
{
    struct reading stored = read_trace(VERSION_2);
    assert_read_as(stored, handover, COUNT_OF(handover));
    ck_assert_str_eq(stored.log.origin, "program: a handover of an array between two threads\n");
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

static struct trace_event any_event(const struct mxt_shape *shape, uint64_t *seed)
{
    struct trace_event event = {.kind = shape->kind, .thread = any_number(seed)};
    event.bytecodes = (uint32_t)any_number(seed);
    event.surcharge = (int32_t)(any_number(seed) % INT32_MAX) - (int32_t)(event.bytecodes / 2);
    event.order = (enum access_order)(any_number(seed) % (ORDER_ATOMIC + 1));
    event.object = shape->fields & MXT_OBJECT ? any_number(seed) : 0;
    event.class_id = shape->fields & MXT_CLASS ? any_number(seed) : 0;
    event.index = shape->fields & MXT_INDEX ? any_number(seed) : 0;
    event.size_bytes = shape->fields & MXT_SIZE ? any_number(seed) : 0;
    event.value = shape->fields & MXT_VALUE ? any_number(seed) : 0;
    event.source_index = shape->fields & MXT_SOURCE_INDEX ? any_number(seed) : 0;
    event.count = shape->fields & MXT_COUNT ? any_number(seed) : 0;
    return event;
}

START_TEST(any_numbers_in_any_kind_of_event_survive_several_blocks)
{
    enum {
        COUNT = 150000
    };
    ck_assert_uint_eq(MXT_CODES, EVENT_KINDS);
    struct trace_event *events = calloc(COUNT, sizeof *events);
    char *path = scratch_path("any.mxt");
    FILE *stream = fopen(path, "w");
    struct mxt_writer *writer = mxt_writer_create(stream, "first: \033[2J\n");
    uint64_t seed = 1;
    for (size_t i = 0; i < COUNT; i++) {
        events[i] = any_event(&mxt_shapes[i % MXT_CODES], &seed);
        mxt_writer_accept(writer, &events[i]);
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
    struct input_file file = input_file_create(bytes, count);
    struct reading reading = read_trace(file.path);
    close(file.descriptor);
    const char *place = strstr(reading.messages, "at byte ");
    ck_assert_msg(reading.log.has_failed && place, "damage at %zu gave: %s", damage_offset, reading.messages);
    ck_assert_uint_le(strtoul(place + strlen("at byte "), NULL, 10), damage_offset);
}

START_TEST(every_cut_and_every_changed_bit_is_refused_with_its_place)
{
    const char *path = _i == 1 ? VERSION_1 : VERSION_2;
    uint8_t bytes[1024] = {0};
    size_t count = fread(bytes, 1, sizeof bytes, fopen(path, "r"));
    ck_assert(count > 100 && count < sizeof bytes);
    for (size_t i = 0; i < count; i++) {
        if (i)
            assert_refused_with_offset(bytes, i, i);
        for (unsigned bit = 0; bit < 8; bit++) {
            bytes[i] ^= 1 << bit;
            assert_refused_with_offset(bytes, count, i);
            bytes[i] ^= 1 << bit;
        }
    }
    assert_refused_with_offset(bytes, count + 1, count);
    assert_refused(run("head -c 100 %s | $MXSIM replay /dev/stdin", path), "cut short at byte 100");
    assert_refused(run("{ head -c 99 %s; printf '\\%o'; tail -c +101 %s; } | $MXSIM replay /dev/stdin", path,
                       bytes[99] ^ 1U, path),
                   "its checksum is wrong");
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
    {0, 2, "\x0c\x00", 2, 1, "the version at byte 8 is 0"},
    {1, 2, "\x43", 1, 1, "an event is of no known kind"},
    {2, 2, "\x47\x00", 2, 1, "an event is of no known kind"},
    {1, 2, "\x8c\x00", 2, 1, "an event is of no known kind"},
    {2, 2, "\x8c\x00\x80\x80\x80\x80\x08", 7, 1, "weight is 2^31 or more"},
    {2, 2, "\x60\x00\x02\x02", 4, 1, "an event is of no known kind"},
    {2, 2, "\x46", 1, 1, "a number is cut short"},
    {2, 2, "\x2f\x00\x02\x00\x00\x00", 6, 1, "a number is cut short"},
    {2, 2, "\x46\x80\x80\x80\x80\x40", 6, 1, "2^32 bytecodes or more"},
    {2, 2, "\x46\x04", 2, 0, "it counts another number of events"},
};

START_TEST(sound_checksums_do_not_excuse_wrong_content)
{
    char *path = framed(flaws[_i].version, flaws[_i].type, flaws[_i].content, flaws[_i].length, flaws[_i].events);
    assert_refused(run("$MXSIM trace stats %s", path), flaws[_i].reason);
}
END_TEST

/* A frame that holds one event of two bytes. */
#define FRAME "\x28\xb5\x2f\xfd\x20\x02\x11\x00\x00\x46\x04"

static const struct {
    const char *stored;
    size_t stored_bytes, plain_bytes;
    const char *reason;
} packings[] = {
    {FRAME, 11, 2, NULL},
    {FRAME, 11, 1, "to its stated length"},
    {FRAME, 11, 3, "to its stated length"},
    {FRAME, 10, 2, "to its stated length"},
    {FRAME, 0, 0, "to its stated length"},
    {FRAME "\x00", 12, 2, "to its stated length"},
    {FRAME FRAME, 22, 4, "to its stated length"},
    {"\x78\x9c\x73\x63\x01\x00\x00\x92\x00\x4b", 10, 2, "to its stated length"}, /* zlib */
    {FRAME, 11, MXT_MAX_BLOCK_BYTES + 1, "it is too long"},
};

START_TEST(a_block_of_version_2_is_exactly_one_zstandard_frame)
{
    char *path = scratch_path("packed.mxt");
    struct mxt_file file = mxt_file_begin(fopen(path, "w"), 2);
    mxt_file_put_head(&file, 2, packings[_i].stored_bytes, packings[_i].plain_bytes);
    mxt_file_put(&file, packings[_i].stored, packings[_i].stored_bytes);
    mxt_file_put_checksum(&file);
    mxt_file_put_block(&file, 3, "\x01", 1);
    fclose(file.stream);
    if (packings[_i].reason)
        assert_refused(run("$MXSIM trace stats %s", path), packings[_i].reason);
    else
        assert_read_as(read_trace(path), &(struct trace_event){EVENT_COMPUTE, .bytecodes = 1}, 1);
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

static void assert_replays_as_the_handover(json_t *result)
{
    ck_assert_uint_eq(field_count(result, "trace.objects_allocated"), 5);
    ck_assert_uint_eq(field_count(result, "trace.bytes_allocated"), 264);
    ck_assert_uint_eq(field_count(result, "trace.live_objects"), 3);
    ck_assert_uint_eq(field_count(result, "trace.live_bytes"), 192);
}

START_TEST(every_kind_of_event_converts_to_a_trace_of_the_same_heap)
{
    json_t *first = run_result("replay " VERSION_2);
    assert_replays_as_the_handover(first);
    char *copy = scratch_path("copy.mxt");
    ck_assert_str_eq(run("$MXSIM trace convert " VERSION_2 " %s", copy).err, "");
    assert_read_as(read_trace(copy), handover, COUNT_OF(handover));

    char *text = scratch_path("t.trace");
    struct command command = run("$MXSIM trace convert " VERSION_2 " %s", text);
    json_t *later = run_result("replay %s", text);
    assert_replays_as_the_handover(later);
    ck_assert(json_equal(field(later, "workload.checksum"), field(first, "workload.checksum")));
    assert_contains(read_file(text), "s T0 P3 F20 S4 V0\n");
    assert_contains(read_file(text), "r T1 O2 I0 S8 V0\nw T1 P5 #1 O3\n");
    assert_contains(command.err, "event 7: warning: GarCoSim text has no stacks");
    assert_contains(command.err, "event 8: warning: GarCoSim text cannot count bytecodes");
    assert_contains(command.err, "event 8: warning: GarCoSim text cannot say how threads synchronise");
    assert_contains(command.err, "event 13: warning: a scalar access in GarCoSim text is replayed as one word");
    assert_refused(run("cat " VERSION_2 " | $MXSIM trace convert /dev/stdin %s", text), "not through a pipe");
}
END_TEST

START_TEST(a_static_that_is_loaded_first_stays_a_reference)
{
    char *path = framed(1, 2, "\x07\x05\x07\x00\x02\x01\x18\x28\x05\x06\x00", 11, 3);
    char *text = scratch_path("t.trace");
    ck_assert_str_eq(run("$MXSIM trace convert %s %s", path, text).err, "");
    ck_assert(json_equal(field(run_result("replay %s", text), "workload.checksum"),
                         field(run_result("replay %s", path), "workload.checksum")));
}
END_TEST

START_TEST(a_copy_out_of_range_is_not_converted)
{
    static const char content[] = "\x00\x00\x02\x01\x10\x2f\x00\x00\x00\x00\x00\xff\xff\xff\xff\xff\x01";
    char *path = framed(2, 2, content, sizeof content - 1, 2);
    assert_refused(run("$MXSIM trace convert %s %s", path, scratch_path("t.trace")), "framed.mxt: event 2: ");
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
    tcase_add_test(tests, every_code_of_version_2_means_what_the_manual_says);
    tcase_add_test(tests, a_file_of_version_2_opens_whole);
    tcase_add_test(tests, any_numbers_in_any_kind_of_event_survive_several_blocks);
    tcase_add_loop_test(tests, every_cut_and_every_changed_bit_is_refused_with_its_place, 1, MXT_VERSION + 1);
    tcase_add_loop_test(tests, a_block_of_version_2_is_exactly_one_zstandard_frame, 0, COUNT_OF(packings));
    tcase_add_loop_test(tests, sound_checksums_do_not_excuse_wrong_content, 0, COUNT_OF(flaws));
    tcase_add_test(tests, a_trace_replays_the_same_after_each_conversion);
    tcase_add_test(tests, garcosim_text_says_what_it_cannot_hold);
    tcase_add_test(tests, every_kind_of_event_converts_to_a_trace_of_the_same_heap);
    tcase_add_test(tests, a_static_that_is_loaded_first_stays_a_reference);
    tcase_add_test(tests, a_copy_out_of_range_is_not_converted);
    tcase_add_loop_test(tests, a_failure_leaves_the_folder_as_it_was, 0, COUNT_OF(failed_conversions));
    tcase_add_test(tests, a_conversion_that_is_terminated_leaves_no_draft);
}
