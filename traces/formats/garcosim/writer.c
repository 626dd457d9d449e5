#include "traces/formats/garcosim/writer.h"

#include <inttypes.h>
#include <limits.h>

#include "models/support/allocation.h"
#include "models/support/map.h"
#include "traces/formats/garcosim/copies.h"
#include "traces/formats/garcosim/layout.h"

enum {
    TRACEFILESIM_THREADS = 50
};

struct garcosim_writer {
    FILE *stream;
    struct trace_log *log;
    struct map threads, classes, reference_statics, scalar_statics;
    struct copies copies;
    bool exceeds_tracefilesim;
};

static const struct repair lost_start = {"GarCoSim text cannot mark the end of a starting heap",
                                         "a replay of it measures the building of that heap too"};
static const struct repair lost_collection = {"GarCoSim text cannot ask for a collection", "the request is left out"};

static const struct repair lost_order = {"GarCoSim text cannot say how threads synchronise",
                                         "monitors, parking, joins and the marks on volatile accesses are left out"};
static const struct repair lost_stack = {"GarCoSim text has no stacks", "their depths are left out"};
static const struct repair lost_bytecodes = {"GarCoSim text cannot count bytecodes",
                                             "a replay of it has none of the program's computation"};
static const struct repair lost_range = {"a scalar access in GarCoSim text is replayed as one word",
                                         "a replay of it touches only the first word of a longer range"};

/* A kind has either the letter of its record or the reason why it has none. Copies never get here. */
static const struct {
    char letter;
    const struct repair *loss;
} records[EVENT_KINDS] = {
    [EVENT_ALLOCATE] = {.letter = 'a'},
    [EVENT_ADD_ROOT] = {.letter = '+'},
    [EVENT_REMOVE_ROOT] = {.letter = '-'},
    [EVENT_LOAD] = {.letter = 'r'},
    [EVENT_STORE] = {.letter = 'w'},
    [EVENT_READ] = {.letter = 'r'},
    [EVENT_WRITE] = {.letter = 's'},
    [EVENT_LOAD_STATIC] = {.letter = 'r'},
    [EVENT_STORE_STATIC] = {.letter = 'c'},
    [EVENT_READ_STATIC] = {.letter = 'r'},
    [EVENT_WRITE_STATIC] = {.letter = 's'},
    [EVENT_START] = {.loss = &lost_start},
    [EVENT_COLLECT] = {.loss = &lost_collection},
    [EVENT_READ_BYTES] = {.letter = 'r'},
    [EVENT_WRITE_BYTES] = {.letter = 's'},
    [EVENT_LOCK] = {.loss = &lost_order},
    [EVENT_UNLOCK] = {.loss = &lost_order},
    [EVENT_UNPARK] = {.loss = &lost_order},
    [EVENT_PARK] = {.loss = &lost_order},
    [EVENT_JOIN] = {.loss = &lost_order},
    [EVENT_STACK] = {.loss = &lost_stack},
    [EVENT_COMPUTE] = {.loss = &lost_bytecodes},
};

static void put_field(struct garcosim_writer *writer, char key, uint64_t number)
{
    fprintf(writer->stream, " %c%" PRIu64, key, number);
}

/* Reference and scalar statics take alternate words, because a read of either looks the same. */
static void put_static(struct garcosim_writer *writer, const struct trace_event *event, bool is_reference)
{
    struct map *statics = is_reference ? &writer->reference_statics : &writer->scalar_statics;
    uint64_t word = map_number(statics, event->class_id, event->index) * 2 + !is_reference;
    put_field(writer, 'C', map_number(&writer->classes, event->class_id, 0) + 1);
    put_field(writer, 'F', word * GARCOSIM_WORD_BYTES);
}

static bool is_by_offset(const struct trace_event *event)
{
    return event->kind == EVENT_READ_BYTES || event->kind == EVENT_WRITE_BYTES;
}

static void put_scalar(struct garcosim_writer *writer, const struct trace_event *event)
{
    uint64_t unit_bytes = is_by_offset(event) ? 1 : GARCOSIM_WORD_BYTES;
    put_field(writer, records[event->kind].letter == 'r' ? 'O' : 'P', event->object);
    if (event->index > (INT64_MAX - GARCOSIM_HEADER_BYTES) / unit_bytes)
        trace_fail(writer->log, event->line, "the field's offset is too large for GarCoSim text; write .mxt instead");
    put_field(writer, 'F', GARCOSIM_HEADER_BYTES + event->index * unit_bytes);
    if (event->size_bytes > GARCOSIM_WORD_BYTES)
        trace_repair(writer->log, event->line, &lost_range);
}

static void put_fields(struct garcosim_writer *writer, const struct trace_event *event)
{
    switch (event->kind) {
    case EVENT_ALLOCATE:
        put_field(writer, 'O', event->object);
        put_field(writer, 'S', event->size_bytes);
        put_field(writer, 'N', event->index);
        break;
    case EVENT_LOAD:
        put_field(writer, 'O', event->object);
        put_field(writer, 'I', event->index);
        break;
    case EVENT_STORE:
        put_field(writer, 'P', event->object);
        put_field(writer, '#', event->index);
        put_field(writer, 'O', event->value);
        break;
    case EVENT_READ:
    case EVENT_WRITE:
    case EVENT_READ_BYTES:
    case EVENT_WRITE_BYTES:
        put_scalar(writer, event);
        break;
    case EVENT_STORE_STATIC:
        put_static(writer, event, true);
        put_field(writer, 'O', event->value);
        break;
    case EVENT_LOAD_STATIC:
    case EVENT_READ_STATIC:
    case EVENT_WRITE_STATIC:
        put_static(writer, event, event->kind == EVENT_LOAD_STATIC);
        break;
    default:
        put_field(writer, 'O', event->object);
    }
}

static void check_range(struct garcosim_writer *writer, const struct trace_event *event, uint64_t thread)
{
    if (event->object > INT64_MAX)
        trace_fail(writer->log, event->line, "the id %" PRIu64 " is too large for GarCoSim text; write .mxt instead",
                   event->object);
    if (!writer->exceeds_tracefilesim && (event->object > INT_MAX || thread >= TRACEFILESIM_THREADS)) {
        writer->exceeds_tracefilesim = true;
        trace_warn(writer->log, event->line,
                   "mxsim can read the text, but TraceFileSim takes only %d threads, and ids below 2^31",
                   TRACEFILESIM_THREADS);
    }
}

static void put_record(void *context, const struct trace_event *event)
{
    struct garcosim_writer *writer = context;
    uint64_t thread = map_number(&writer->threads, event->thread, 0);
    check_range(writer, event, thread);
    char letter = records[event->kind].letter;
    fputc(letter, writer->stream);
    put_field(writer, 'T', thread);
    put_fields(writer, event);
    if (letter == 'r' || letter == 's') {
        put_field(writer, 'S', is_by_offset(event) ? event->size_bytes : GARCOSIM_WORD_BYTES);
        put_field(writer, 'V', 0);
    }
    fputc('\n', writer->stream);
}

/* A read of a static that was never stored to would come back as a scalar's, and change the replay's checksum. */
static void introduce_static(struct garcosim_writer *writer, const struct trace_event *load)
{
    struct trace_event store_of_null = *load;
    store_of_null.kind = EVENT_STORE_STATIC;
    if (!map_find(&writer->reference_statics, load->class_id, load->index))
        put_record(writer, &store_of_null);
}

void garcosim_writer_accept(void *context, const struct trace_event *event)
{
    struct garcosim_writer *writer = context;
    if (event->bytecodes && event->kind != EVENT_COMPUTE)
        trace_repair(writer->log, event->line, &lost_bytecodes);
    if (event->order == ORDER_VOLATILE || event->order == ORDER_ATOMIC)
        trace_repair(writer->log, event->line, &lost_order);
    if (event->kind == EVENT_LOAD_STATIC)
        introduce_static(writer, event);
    if (records[event->kind].loss)
        trace_repair(writer->log, event->line, records[event->kind].loss);
    else
        copies_expand(&writer->copies, event);
}

struct garcosim_writer *garcosim_writer_create(FILE *stream, struct trace_log *log)
{
    struct garcosim_writer *writer = required(malloc(sizeof *writer));
    *writer = (struct garcosim_writer){
        .stream = stream,
        .log = log,
        .threads = map_create(sizeof(uint64_t)),
        .classes = map_create(sizeof(uint64_t)),
        .reference_statics = map_create(sizeof(uint64_t)),
        .scalar_statics = map_create(sizeof(uint64_t)),
        .copies = copies_create(log, (struct event_sink){put_record, writer}),
    };
    return writer;
}

void garcosim_writer_destroy(struct garcosim_writer *writer)
{
    map_release(&writer->threads, NULL);
    map_release(&writer->classes, NULL);
    map_release(&writer->reference_statics, NULL);
    map_release(&writer->scalar_statics, NULL);
    copies_release(&writer->copies);
    free(writer);
}
