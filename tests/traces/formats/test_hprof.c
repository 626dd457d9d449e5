/* Heap dumps, which the tests write themselves. */
#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/test.h"
#include "traces/formats/format.h"

enum {
    HEADER_BYTES = 31,
    WHOLE_DUMP = 0x0c,
    SEGMENT = 0x1c,
    END_OF_SEGMENTS = 0x2c,
    REFERENCE = 2,
    CHAR = 5,
    BYTE = 8,
    INT = 10,
    LONG = 11,
};

static uint8_t bytes[1 << 20];
static size_t length;
static unsigned id_bytes;
static char *messages;

/* Each character of the layout is the width of one int argument: a digit, or `i` for an id. */
static void put(const char *layout, ...)
{
    va_list arguments;
    va_start(arguments, layout);
    for (; *layout; layout++) {
        uint64_t value = (unsigned)va_arg(arguments, int);
        for (unsigned width = *layout == 'i' ? id_bytes : (unsigned)(*layout - '0'); width--;)
            bytes[length++] = (uint8_t)(value >> 8 * width);
    }
    va_end(arguments);
}

static void put_header(const char *version, unsigned width)
{
    id_bytes = width;
    length += (size_t)sprintf((char *)bytes + length, "JAVA PROFILE %s", version) + 1;
    put("48", width, 0);
}

static size_t begin_record(int tag)
{
    put("144", tag, 0, 0);
    return length;
}

static void end_record(size_t body)
{
    size_t end = length;
    length = body - 4;
    put("4", (int)(end - body));
    length = end;
}

/* Up to its three lists. */
static void put_class(int id, int super, int loader)
{
    put("1i4iiiiii4", 0x20, id, 0, super, loader, 0, 0, 0, 0, 0);
}

static void put_instance(int id, int class, unsigned field_bytes)
{
    put("1i4i4", 0x21, id, 0, class, field_bytes);
}

static void put_sample_objects(void)
{
    put("1i44", 0x03, 0x100, 1, 0);
    put_instance(0x100, 0x20, 2 * id_bytes + 5);
    put("1i4i", 7, 0x200, 7, 0x300);
    put("1i44iiii", 0x22, 0x200, 0, 3, 0x10, 0, 0x100, 0x400);
    put("1i441222", 0x23, 0x300, 0, 3, CHAR, 'a', 'b', 'c');
    put("1i441", 0x23, 0x400, 0, 0, LONG);
    put("1i4418", 0x23, 0x500, 0, 1, LONG, 0x100);
    put("1i441", 0x23, 0x600, 0, 0, BYTE);
}

/* 0x20 extends 0x18, which has no fields and extends 0x10. */
static void put_sample_classes(void)
{
    put_class(0x20, 0x18, 0);
    put("2214", 1, 9, INT, 0x500);
    put("2i1ii18", 2, 1, REFERENCE, 0x600, 2, LONG, 0x500);
    put("2i1i1", 2, 3, BYTE, 4, REFERENCE);
    put_class(0x18, 0x10, 0x400);
    put("222", 0, 0, 0);
    put_class(0x10, 0, 0);
    put("222i1i1", 0, 0, 2, 5, INT, 6, REFERENCE);
}

static const char sample_events[] = "new1(3,40) new2(4,48) new3(0,32) new4(0,24) new5(0,32) new6(0,24) new7(5,72) "
                                    "new8(4,48) new9(4,48) 1[0]=7 1[1]=2 1[2]=3 2[0]=9 2[2]=1 2[3]=4 7[0]=8 7[4]=6 "
                                    "8[0]=9 8[1]=4 root1 start collect ";

static void put_sample(const char *version, unsigned width, bool has_segments)
{
    put_header(version, width);
    put("144i1", 0x01, 0, width + 1, 1, 'x');
    size_t body = begin_record(has_segments ? SEGMENT : WHOLE_DUMP);
    put_sample_objects();
    if (has_segments) {
        end_record(body);
        body = begin_record(SEGMENT);
    }
    put_sample_classes();
    end_record(body);
    if (has_segments)
        begin_record(END_OF_SEGMENTS);
}

static char *save(void)
{
    char *path = scratch_path("t.hprof");
    FILE *file = fopen(path, "wb");
    ck_assert_uint_eq(fwrite(bytes, 1, length, file), length);
    ck_assert_int_eq(fclose(file), 0);
    return path;
}

static void list_event(void *stream, const struct trace_event *event)
{
    if (event->kind == EVENT_ALLOCATE)
        fprintf(stream, "new%" PRIu64 "(%" PRIu64 ",%" PRIu64 ") ", event->object, event->index, event->size_bytes);
    else if (event->kind == EVENT_STORE)
        fprintf(stream, "%" PRIu64 "[%" PRIu64 "]=%" PRIu64 " ", event->object, event->index, event->value);
    else if (event->kind == EVENT_ADD_ROOT)
        fprintf(stream, "root%" PRIu64 " ", event->object);
    else
        fputs(event->kind == EVENT_START ? "start " : event->kind == EVENT_COLLECT ? "collect " : "? ", stream);
}

/* Null if the dump is refused. */
static char *events(void)
{
    char *text;
    size_t text_bytes, message_bytes;
    FILE *stream = open_memstream(&text, &text_bytes);
    struct trace_log log = {.path = save(), .messages = open_memstream(&messages, &message_bytes)};
    bool is_read = trace_read(&log, "hprof", &(struct event_sink){list_event, stream});
    fclose(stream);
    fclose(log.messages);
    return is_read ? text : NULL;
}

START_TEST(id_width_and_segments_make_no_difference)
{
    put_sample(_i & 1 ? "1.0.2" : "1.0.1", _i & 2 ? 4 : 8, _i & 1);
    ck_assert_pstr_eq(events(), sample_events);
    ck_assert_str_eq(messages, "");
}
END_TEST

START_TEST(every_kind_of_root_and_androids_sub_records_are_read)
{
    put_header("1.0.3", 4);
    size_t body = begin_record(WHOLE_DUMP);
    put("14i", 0xfe, 'A', 1);
    put("1i4411i441", 0xc3, 8, 0, 100, INT, 0xc3, 9, 0, 0, INT);
    put("1i1i", 0x90, 9, 0xff, 0);
    put("1i1i1i1i1i1i1i1i", 0xff, 8, 0x05, 8, 0x07, 8, 0x89, 8, 0x8a, 8, 0x8b, 8, 0x8c, 8, 0x8d, 8);
    put("1ii1i41i4", 0x01, 8, 9, 0x04, 8, 9, 0x06, 8, 9);
    put("1i441i441i441i44", 0x02, 8, 9, 9, 0x03, 8, 9, 9, 0x08, 8, 9, 9, 0x8e, 8, 9, 9);
    end_record(body);
    ck_assert_pstr_eq(events(), "new1(0,424) new2(0,24) root1 root1 root1 root1 root1 root1 root1 root1 root1 root1 "
                                "root1 root1 root1 root1 root1 start collect ");
    ck_assert_str_eq(messages, "");
}
END_TEST

START_TEST(flaws_are_repaired_and_counted)
{
    put_header("1.0.2", 8);
    size_t body = begin_record(WHOLE_DUMP);
    put("1i44iii", 0x22, 1, 0, 2, 0x70, 0x71, 2);
    put("1i44ii", 0x22, 1, 0, 1, 2, 2);
    put_class(3, 0x72, 0);
    put("222i1", 0, 0, 1, 1, REFERENCE);
    put_instance(2, 3, 8);
    put("i1i1i", 1, 0xff, 0x73, 0xff, 1);
    end_record(body);
    ck_assert_pstr_eq(events(), "new1(3,40) new2(4,48) new3(1,24) 1[2]=3 3[0]=2 root1 start collect ");
    assert_contains(messages,
                    "byte 40: warning: a reference names an object that is not in the dump; it becomes null (3 ");
    assert_contains(messages, "a root names an object that is not in the dump; it is ignored (1 ");
    assert_contains(messages, "byte 81: warning: an object is in the dump twice");
    assert_contains(messages, "or a superclass of it, is not in the dump");
    ck_assert_uint_eq(field_count(run_result("replay %s --set collector.name=none", save()), "trace.repairs"), 6);
    assert_refused(run("$MXSIM replay %s --strict", save()), "byte 81: an object is in the dump twice");
}
END_TEST

START_TEST(a_second_dump_is_announced_and_can_be_cut_out)
{
    put_sample("1.0.2", 8, _i == 1);
    size_t second = length;
    if (_i == 2)
        put_header("1.0.2", 8);
    size_t body = begin_record(WHOLE_DUMP);
    put("1i441", 0x23, 0x100, 0, 0, INT);
    end_record(body);
    ck_assert_pstr_eq(events(), sample_events);
    assert_contains(messages, format("byte %zu: warning: a second heap dump begins here; only the first", second));
    char *path = save();
    struct command command = run("{ head -c %d %s; tail -c +%zu %s; } | $MXSIM replay /dev/stdin",
                                 _i == 2 ? 0 : HEADER_BYTES, path, second + 1, path);
    assert_contains(command.out, "1 allocated (24 B)");
}
END_TEST

START_TEST(every_truncation_is_refused_with_its_offset)
{
    put_sample("1.0.2", 4, true);
    const size_t after_string = HEADER_BYTES + 14;
    while (--length >= strlen("JAVA PROFILE ")) {
        ck_assert_ptr_null(events());
        bool is_whole = length == HEADER_BYTES || length == after_string;
        assert_contains(messages, is_whole ? "has no dump" : format("byte %zu: the ", length));
        assert_contains(messages, is_whole ? "jcmd" : " is cut short");
    }
}
END_TEST

static const char *put_damage(int kind)
{
    switch (kind) {
    case 0:
        put("1i", 0x42, 1);
        return "byte 40: a heap dump has no sub-record 0x42";
    case 1:
        put("1i441", 0x23, 1, 0, 0, 12);
        return "byte 57: there is no type 12";
    case 2:
        put("1i44i", 0x22, 1, 0, -1, 0);
        return "byte 65: the contents of the record at byte 31 run past its end at byte 65";
    case 3:
        put("1i441", 0xc3, 0xab, 0, -1, LONG);
        return "byte 40: object 0xab has 34359738384 bytes";
    case 4:
        put("1i441", 0x23, 0, 0, 0, INT);
        return "byte 40: an object has the id 0";
    case 5:
        put_instance(1, 0x10, 0);
        put_sample_classes();
        return "byte 40: this instance has 0 bytes of fields, but its class at byte";
    default:
        put_class(1, 2, 0);
        put("222", 0, 0, 0);
        put_class(2, 1, 0);
        put("222", 0, 0, 0);
        put_instance(3, 1, 0);
        return "byte 40: this class is its own superclass";
    }
}

START_TEST(damage_is_refused_with_its_offset)
{
    put_header("1.0.2", 8);
    size_t body = begin_record(WHOLE_DUMP);
    const char *message = put_damage(_i);
    end_record(body);
    ck_assert_ptr_null(events());
    assert_contains(messages, message);
}
END_TEST

START_TEST(a_wrong_header_is_explained)
{
    static const struct {
        const char *version;
        unsigned id_bytes;
        const char *message;
    } headers[] = {
        {"1.0.1, created", 4, "format=b"}, {"1.0.4", 4, "unknown HPROF version"}, {"1.0.2", 2, "not 4 or 8"}};
    put_header(headers[_i].version, headers[_i].id_bytes);
    ck_assert_ptr_null(events());
    assert_contains(messages, headers[_i].message);
}
END_TEST

enum {
    TREE_NODES = 1000
};

static void put_tree(int nodes)
{
    length = 0;
    put_header("1.0.2", 8);
    size_t body = begin_record(WHOLE_DUMP);
    put_class(TREE_NODES + 1, 0, 0);
    put("222i1i1", 0, 0, 2, 1, REFERENCE, 2, REFERENCE);
    for (int node = 1; node <= TREE_NODES; node++) {
        put_instance(node, TREE_NODES + 1, 16);
        put("ii", 2 * node <= nodes ? 2 * node : 0, 2 * node < nodes ? 2 * node + 1 : 0);
    }
    put("1i", 0xff, 1);
    end_record(body);
}

/* No marker can take an object in a cycle, so the cycles must grow by more than the objects do. */
START_TEST(every_collector_measures_one_marking_of_the_heap)
{
    const int few = 10;
    char *collectors = run("$MXSIM list collectors | cut -d ' ' -f 1 | grep -vx none").out;
    ck_assert_ptr_nonnull(strstr(collectors, "maxwell"));
    for (char *rest, *name = strtok_r(collectors, "\n", &rest); name; name = strtok_r(NULL, "\n", &rest)) {
        put_tree(few);
        json_t *small = run_result("replay %s --set collector.name=%s --set heap.size=2MiB", save(), name);
        put_tree(TREE_NODES);
        json_t *large = run_result("replay %s --set collector.name=%s --set heap.size=2MiB", save(), name);
        ck_assert_uint_eq(field_count(small, "trace.live_objects"), few + 1);
        ck_assert_uint_eq(field_count(large, "trace.live_objects"), TREE_NODES + 1);
        ck_assert_uint_eq(field_count(large, "gc.collections.old"), 1);
        ck_assert_uint_eq(field_count(large, "gc.full_collections"), 0);
        ck_assert_uint_eq(field_count(large, "gc.tenured_bytes"), 0);
        ck_assert_uint_gt(field_count(large, "cycles"), field_count(small, "cycles") + TREE_NODES);
        ck_assert_uint_le(field_count(large, "gc.collection_cycles.old"), field_count(large, "cycles"));
    }
}
END_TEST

START_TEST(a_dump_may_come_packed_through_a_pipe_and_none_says_that_it_does_nothing)
{
    put_sample("1.0.2", 8, true);
    struct command command = run("gzip <%s | $MXSIM replay /dev/stdin --set collector.name=none", save());
    ck_assert_int_eq(command.status, 0);
    assert_contains(command.out, "9 allocated (368 B)");
    assert_contains(command.out, "8 live at the end (336 B)");
    assert_contains(command.err, "`none` collects nothing");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, id_width_and_segments_make_no_difference, 0, 4);
    tcase_add_test(tests, every_kind_of_root_and_androids_sub_records_are_read);
    tcase_add_test(tests, flaws_are_repaired_and_counted);
    tcase_add_loop_test(tests, a_second_dump_is_announced_and_can_be_cut_out, 0, 3);
    tcase_add_test(tests, every_truncation_is_refused_with_its_offset);
    tcase_add_loop_test(tests, damage_is_refused_with_its_offset, 0, 7);
    tcase_add_loop_test(tests, a_wrong_header_is_explained, 0, 3);
    tcase_add_test(tests, every_collector_measures_one_marking_of_the_heap);
    tcase_add_test(tests, a_dump_may_come_packed_through_a_pipe_and_none_says_that_it_does_nothing);
}
