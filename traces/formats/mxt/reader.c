/* Reads the native format. No event is passed on before its block's checksum has been checked. */
#include <inttypes.h>
#include <string.h>
#include <zlib.h>
#include <zstd.h>

#include "models/support/allocation.h"
#include "models/support/zigzag.h"
#include "traces/formats/format.h"
#include "traces/formats/mxt/layout.h"

struct reader {
    struct input *input;
    struct trace_log *log;
    uint32_t version;
    uint64_t offset, block_offset;
    uLong checksum;
    uint64_t events;
    const uint8_t *next, *end; /* in `plain` */
    uint8_t *plain, *stored;
};

static bool fail_damaged(struct reader *reader, const char *problem)
{
    return trace_fail(reader->log, 0,
                      "the block at byte %" PRIu64 " is damaged (%s), after %" PRIu64
                      " good events; copy, convert or record the trace again",
                      reader->block_offset, problem, reader->events);
}

static bool read_bytes(struct reader *reader, uint8_t *bytes, size_t count)
{
    size_t found = input_read(reader->input, bytes, count);
    reader->offset += found;
    reader->checksum = crc32(reader->checksum, bytes, (uInt)found);
    return found == count || trace_fail(reader->log, 0,
                                        "the file is cut short at byte %" PRIu64 ", after %" PRIu64
                                        " good events; copy, convert or record the trace again",
                                        reader->offset, reader->events);
}

static uint32_t read_u32(struct reader *reader)
{
    uint8_t bytes[4] = {0};
    read_bytes(reader, bytes, sizeof bytes);
    return bytes[0] | bytes[1] << 8 | bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

static bool read_checksum(struct reader *reader)
{
    uLong expected = reader->checksum;
    uint32_t found = read_u32(reader);
    reader->checksum = expected;
    return !reader->log->has_failed && (found == expected || fail_damaged(reader, "its checksum is wrong"));
}

static bool read_header(struct reader *reader)
{
    uint8_t magic[MXT_MAGIC_BYTES];
    if (!read_bytes(reader, magic, sizeof magic))
        return false;
    if (memcmp(magic, MXT_MAGIC, sizeof magic) != 0)
        return trace_fail(reader->log, 0,
                          "the signature at byte 0 is not that of an .mxt file; if it was one, copy it again as a "
                          "binary file");
    reader->version = read_u32(reader);
    if (reader->version < 1 || reader->version > MXT_VERSION)
        trace_fail(reader->log, 0,
                   "the version at byte %d is %" PRIu32
                   ", and this mxsim reads up to version %d; use a later mxsim, or "
                   "copy the trace again if it is damaged",
                   MXT_MAGIC_BYTES, reader->version, MXT_VERSION);
    return !reader->log->has_failed;
}

static bool inflate_block(struct reader *reader, uLong stored_bytes, uLong plain_bytes)
{
    if (reader->version > 1)
        return ZSTD_findFrameCompressedSize(reader->stored, stored_bytes) == stored_bytes &&
               ZSTD_decompress(reader->plain, plain_bytes, reader->stored, stored_bytes) == plain_bytes;
    uLongf found_bytes = plain_bytes;
    uLong used_bytes = stored_bytes;
    return uncompress2(reader->plain, &found_bytes, reader->stored, &used_bytes) == Z_OK &&
           found_bytes == plain_bytes && used_bytes == stored_bytes;
}

/* Leaves its content between `next` and `end`. */
static bool read_block(struct reader *reader, uint32_t *type)
{
    reader->block_offset = reader->offset;
    *type = read_u32(reader);
    uLong stored_bytes = read_u32(reader);
    uLong plain_bytes = read_u32(reader);
    if (!read_checksum(reader))
        return false;
    if (stored_bytes > MXT_MAX_STORED_BYTES || plain_bytes > MXT_MAX_BLOCK_BYTES)
        return fail_damaged(reader, "it is too long");
    reader->stored = required(realloc(reader->stored, stored_bytes + 1));
    reader->plain = required(realloc(reader->plain, plain_bytes + 1));
    if (!read_bytes(reader, reader->stored, stored_bytes) || !read_checksum(reader))
        return false;
    if (!inflate_block(reader, stored_bytes, plain_bytes))
        return fail_damaged(reader, "it does not inflate to its stated length");
    reader->next = reader->plain;
    reader->end = reader->plain + plain_bytes;
    return true;
}

static uint64_t take_long_number(struct reader *reader)
{
    uint64_t number = 0;
    for (unsigned shift = 0; reader->next < reader->end; shift += 7) {
        uint8_t byte = *reader->next++;
        if (shift == 63 && byte > 1)
            break;
        number |= (uint64_t)(byte & 0x7f) << shift;
        if (byte < 0x80)
            return number;
    }
    fail_damaged(reader, "a number is cut short or too large");
    return 0;
}

static inline uint64_t take_number(struct reader *reader)
{
    return reader->next < reader->end && *reader->next < 0x80 ? *reader->next++ : take_long_number(reader);
}

static uint64_t take_difference(struct reader *reader, uint64_t base)
{
    return base + zigzag_decode(take_number(reader));
}

static bool take_event(struct reader *reader, struct mxt_history *history, struct trace_event *event)
{
    unsigned first = *reader->next++;
    unsigned code = (first & MXT_CODE_MASK) + (first & MXT_HIGH_CODE ? MXT_FIRST_HIGH_CODE : 0);
    if (code >= (reader->version > 1 ? MXT_CODES : MXT_CODES_OF_VERSION_1) ||
        (first & MXT_HAS_WEIGHT && reader->version == 1) ||
        (first & MXT_HAS_VALUE && !(mxt_shapes[code].fields & MXT_VALUE)))
        return fail_damaged(reader, "an event is of no known kind");
    unsigned fields = mxt_shapes[code].fields;
    if (first & MXT_NEW_THREAD)
        history->thread = take_number(reader);
    *event = (struct trace_event){.kind = mxt_shapes[code].kind, .line = reader->events + 1, .thread = history->thread};
    if (reader->version > 1) {
        uint64_t work = take_number(reader);
        if (work >> MXT_ORDER_BITS > UINT32_MAX)
            return fail_damaged(reader, "an event has 2^32 bytecodes or more");
        event->bytecodes = (uint32_t)(work >> MXT_ORDER_BITS);
        event->order = (enum access_order)(work % (1 << MXT_ORDER_BITS));
    }
    if (first & MXT_HAS_WEIGHT) {
        uint64_t surcharge = take_number(reader) - event->bytecodes;
        event->surcharge = (int32_t)surcharge;
        if ((uint64_t)event->surcharge != surcharge || event_weight(event) >> 63)
            return fail_damaged(reader, "an event's weight is 2^31 or more from its bytecodes");
    }
    if (fields & MXT_OBJECT) {
        event->object = take_difference(reader, mxt_object_base(history, event->kind));
        mxt_note_object(history, event);
    }
    if (fields & MXT_CLASS)
        event->class_id = take_number(reader);
    if (fields & MXT_INDEX)
        event->index = take_number(reader);
    if (fields & MXT_SIZE)
        event->size_bytes = take_number(reader);
    if (first & MXT_HAS_VALUE)
        event->value = take_difference(reader, history->accessed);
    if (fields & MXT_SOURCE_INDEX)
        event->source_index = take_number(reader);
    if (fields & MXT_COUNT)
        event->count = take_number(reader);
    return !reader->log->has_failed;
}

static void take_events(struct reader *reader, const struct event_sink *sink)
{
    struct mxt_history history = {0};
    struct trace_event event;
    while (reader->next < reader->end && !reader->log->has_failed && take_event(reader, &history, &event)) {
        reader->events++;
        sink->accept(sink->context, &event);
    }
}

static void take_end(struct reader *reader)
{
    if (take_number(reader) != reader->events || reader->next != reader->end)
        fail_damaged(reader, "it counts another number of events");
    else if (input_byte(reader->input) != EOF)
        trace_fail(reader->log, 0,
                   "the trace ends at byte %" PRIu64 ", but the file goes on; .mxt files cannot be joined or padded",
                   reader->offset);
}

static void read_mxt(struct input *input, const struct event_sink *sink)
{
    struct reader *reader = &(struct reader){.input = input, .log = input->log};
    reader->log->place_unit = "event";
    read_header(reader);
    for (uint32_t type = 0; type != MXT_END && !reader->log->has_failed && read_block(reader, &type);) {
        if (type == MXT_EVENTS)
            take_events(reader, sink);
        else if (type == MXT_ORIGIN)
            trace_add_origin(reader->log, (const char *)reader->next, (size_t)(reader->end - reader->next));
        else if (type == MXT_END)
            take_end(reader);
        else
            fail_damaged(reader, "it is of no known type");
    }
    trace_repeat_caveats(reader->log);
    free(reader->stored);
    free(reader->plain);
}

/* Lenient, so that a signature which is damaged or cut short gets a message of its own. */
static bool recognises_mxt(struct input *head)
{
    size_t length = (size_t)(head->end - head->next);
    size_t matches = 0;
    for (size_t i = 0; i < length && i < MXT_MAGIC_BYTES; i++)
        matches += head->next[i] == (uint8_t)MXT_MAGIC[i];
    return matches == MXT_MAGIC_BYTES - 1 || (length && input_starts_with(head, MXT_MAGIC, length < 4 ? length : 4));
}

const struct trace_format mxt_format = {"mxt", recognises_mxt, read_mxt};
