/* Binary HPROF heap dumps: the header and the records. docs/heap-dumps.md says what becomes of them. */
#include <inttypes.h>
#include <string.h>

#include "traces/formats/format.h"
#include "traces/formats/hprof/dump.h"

#define MAGIC "JAVA PROFILE "

enum {
    TAG_WHOLE_DUMP = 0x0c,
    TAG_SEGMENT = 0x1c,
    TAG_END_OF_SEGMENTS = 0x2c,
    TIME_BYTES = 8,
};

/* The tag, time and length that another file's header seems to have: "J", "AVA ", "PROF". */
#define HEADER_TAG 'J'
#define HEADER_TIME_AND_LENGTH UINT64_C(0x4156412050524f46)

enum stage {
    BEFORE_DUMP,
    IN_SEGMENTS,
    AFTER_DUMP,
};

static const struct repair further_dump = {"a second heap dump begins here", "only the first is read"};

static bool recognises(struct input *head)
{
    return input_starts_with(head, MAGIC, strlen(MAGIC));
}

static void read_header(struct dump *dump)
{
    struct cursor *cursor = &dump->cursor;
    if (!recognises(cursor->input)) {
        trace_fail(dump->log, 0, "this is not an HPROF file, which starts with '" MAGIC "'; check --format");
        return;
    }
    cursor_skip(cursor, strlen(MAGIC));
    char version[sizeof "1.0.1"];
    for (size_t i = 0; i < sizeof version; i++)
        version[i] = (char)cursor_number(cursor, 1);
    if (version[sizeof version - 1] == ',')
        trace_fail(dump->log, 0, "this is HPROF's text form; dump the heap again with format=b");
    else if (version[sizeof version - 1] || strncmp(version, "1.0.", 4) != 0 || version[4] < '1' || version[4] > '3')
        trace_fail(dump->log, strlen(MAGIC), "unknown HPROF version; mxsim reads 1.0.1, 1.0.2 and 1.0.3");
    else
        snprintf(dump->log->origin, sizeof dump->log->origin, "heap dump: " MAGIC "%s\n", version);

    uint64_t place = cursor->offset;
    uint64_t id_bytes = cursor_number(cursor, 4);
    if (id_bytes == 4 || id_bytes == 8)
        cursor->id_bytes = (unsigned)id_bytes;
    else
        trace_fail(dump->log, place,
                   "ids have %" PRIu64 " bytes, not 4 or 8; the file is damaged, so copy it or dump the heap again",
                   id_bytes);
    cursor_skip(cursor, TIME_BYTES);
}

/* Returns false if it begins a second dump. */
static bool read_record(struct dump *dump, enum stage *stage)
{
    struct cursor *cursor = &dump->cursor;
    cursor->record_start = cursor->offset;
    cursor->record_end = UINT64_MAX;
    uint64_t tag = cursor_number(cursor, 1);
    uint64_t time_and_length = cursor_number(cursor, 8);
    uint64_t length = time_and_length & UINT32_MAX;
    cursor->record_end = cursor->offset + length;

    if (!tag && !time_and_length) /* or endless zeros would be endless empty records */
        trace_fail(dump->log, cursor->record_start,
                   "there are zeros where a record should start; copy the file or dump the heap again");
    bool is_heap = tag == TAG_WHOLE_DUMP || tag == TAG_SEGMENT;
    bool is_header = tag == HEADER_TAG && time_and_length == HEADER_TIME_AND_LENGTH;
    if ((*stage == AFTER_DUMP && is_heap) || (*stage == IN_SEGMENTS && tag == TAG_WHOLE_DUMP) || is_header)
        return false;
    if (is_heap) {
        dump_read_heap(dump);
        *stage = tag == TAG_SEGMENT ? IN_SEGMENTS : AFTER_DUMP;
    } else {
        cursor_skip(cursor, length);
        if (tag == TAG_END_OF_SEGMENTS && *stage == IN_SEGMENTS)
            *stage = AFTER_DUMP;
    }
    return true;
}

static void read_records(struct dump *dump)
{
    struct input *input = dump->cursor.input;
    enum stage stage = BEFORE_DUMP;
    bool has_second = false;
    while (!dump->log->has_failed && !has_second && (input->next < input->end || input_refill(input)))
        has_second = !read_record(dump, &stage);
    if (stage == IN_SEGMENTS)
        trace_fail(dump->log, has_second ? dump->cursor.record_start : dump->cursor.offset,
                   "the dump is cut short, for its segments have no end record; copy it or dump the heap again");
    else if (!dump->numbers.count)
        trace_fail(dump->log, 0,
                   "the file has no dump of a heap's objects; make one with `jcmd PID GC.heap_dump FILE`");
    else if (has_second)
        trace_repair(dump->log, dump->cursor.record_start, &further_dump);
}

static void read_dump(struct input *input, const struct event_sink *sink)
{
    input->log->place_unit = "byte";
    struct dump dump = {
        .log = input->log,
        .cursor = {.input = input, .record_end = UINT64_MAX},
        .numbers = map_create(sizeof(uint64_t)),
        .classes = classes_create(),
        .spool = spool_create(DUMP_STACKS, input->log),
    };
    read_header(&dump);
    read_records(&dump);
    dump_emit(&dump, sink);
    map_release(&dump.numbers, NULL);
    classes_release(&dump.classes);
    spool_destroy(dump.spool);
}

const struct trace_format hprof_format = {.name = "hprof", .recognises = recognises, .read = read_dump};
