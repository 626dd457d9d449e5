#include "traces/formats/mxt/writer.h"

#include <errno.h>
#include <string.h>
#include <zlib.h>
#include <zstd.h>

#include "models/support/allocation.h"
#include "models/support/zigzag.h"
#include "traces/formats/mxt/layout.h"

enum {
    MAX_EVENT_BYTES = 1 + 8 * 10,
    COMPRESSION_LEVEL = 3,
};

struct mxt_writer {
    FILE *stream;
    int error; /* the errno of the first write that failed */
    uLong checksum;
    uint64_t events;
    uint8_t codes[MXT_CODES]; /* by kind */
    struct mxt_history history;
    size_t plain_bytes;
    uint8_t plain[MXT_MAX_BLOCK_BYTES], stored[MXT_MAX_STORED_BYTES];
};

static void write_bytes(struct mxt_writer *writer, const void *bytes, size_t count)
{
    if (!writer->error && fwrite(bytes, 1, count, writer->stream) != count)
        writer->error = errno ? errno : EIO;
    writer->checksum = crc32(writer->checksum, bytes, (uInt)count);
}

static void write_u32(struct mxt_writer *writer, uint64_t number)
{
    uint8_t bytes[] = {(uint8_t)number, (uint8_t)(number >> 8), (uint8_t)(number >> 16), (uint8_t)(number >> 24)};
    write_bytes(writer, bytes, sizeof bytes);
}

/* A CRC over bytes that end with their own CRC is a constant, so a checksum must stay out of the later ones. */
static void write_checksum(struct mxt_writer *writer)
{
    uLong checksum = writer->checksum;
    write_u32(writer, checksum);
    writer->checksum = checksum;
}

static void write_block(struct mxt_writer *writer, enum mxt_block type, const void *plain, size_t plain_bytes)
{
    size_t stored_bytes = ZSTD_compress(writer->stored, sizeof writer->stored, plain, plain_bytes, COMPRESSION_LEVEL);
    if (ZSTD_isError(stored_bytes))
        host_out_of_memory();
    write_u32(writer, type);
    write_u32(writer, stored_bytes);
    write_u32(writer, plain_bytes);
    write_checksum(writer);
    write_bytes(writer, writer->stored, stored_bytes);
    write_checksum(writer);
}

static void flush_plain(struct mxt_writer *writer, enum mxt_block type)
{
    if (writer->plain_bytes)
        write_block(writer, type, writer->plain, writer->plain_bytes);
    writer->plain_bytes = 0;
    writer->history = (struct mxt_history){0};
}

static void write_origin(struct mxt_writer *writer, const char *origin)
{
    if (*origin)
        write_block(writer, MXT_ORIGIN, origin, strlen(origin));
}

struct mxt_writer *mxt_writer_create(FILE *stream, const char *origin)
{
    struct mxt_writer *writer = required(calloc(1, sizeof *writer));
    writer->stream = stream;
    for (unsigned code = 0; code < MXT_CODES; code++)
        writer->codes[mxt_shapes[code].kind] = (uint8_t)code;
    write_bytes(writer, MXT_MAGIC, MXT_MAGIC_BYTES);
    write_u32(writer, MXT_VERSION);
    write_origin(writer, origin);
    return writer;
}

static void put_number(struct mxt_writer *writer, uint64_t number)
{
    for (; number >= 0x80; number >>= 7)
        writer->plain[writer->plain_bytes++] = (uint8_t)(number | 0x80);
    writer->plain[writer->plain_bytes++] = (uint8_t)number;
}

static void put_difference(struct mxt_writer *writer, uint64_t number, uint64_t base)
{
    put_number(writer, zigzag_encode(number - base));
}

void mxt_writer_accept(void *context, const struct trace_event *event)
{
    struct mxt_writer *writer = context;
    if (writer->plain_bytes + MAX_EVENT_BYTES > sizeof writer->plain)
        flush_plain(writer, MXT_EVENTS);
    struct mxt_history *history = &writer->history;
    unsigned code = writer->codes[event->kind];
    unsigned fields = mxt_shapes[code].fields;
    bool is_new_thread = event->thread != history->thread;
    bool has_value = fields & MXT_VALUE && event->value;

    writer->plain[writer->plain_bytes++] = (code & MXT_CODE_MASK) | (code >= MXT_FIRST_HIGH_CODE ? MXT_HIGH_CODE : 0) |
                                           (is_new_thread ? MXT_NEW_THREAD : 0) | (has_value ? MXT_HAS_VALUE : 0) |
                                           (event->surcharge ? MXT_HAS_WEIGHT : 0);
    if (is_new_thread)
        put_number(writer, event->thread);
    history->thread = event->thread;
    put_number(writer, (uint64_t)event->bytecodes << MXT_ORDER_BITS | event->order);
    if (event->surcharge)
        put_number(writer, event_weight(event));
    if (fields & MXT_OBJECT) {
        put_difference(writer, event->object, mxt_object_base(history, event->kind));
        mxt_note_object(history, event);
    }
    if (fields & MXT_CLASS)
        put_number(writer, event->class_id);
    if (fields & MXT_INDEX)
        put_number(writer, event->index);
    if (fields & MXT_SIZE)
        put_number(writer, event->size_bytes);
    if (has_value)
        put_difference(writer, event->value, history->accessed);
    if (fields & MXT_SOURCE_INDEX)
        put_number(writer, event->source_index);
    if (fields & MXT_COUNT)
        put_number(writer, event->count);
    writer->events++;
}

bool mxt_writer_finish(struct mxt_writer *writer, const char *more_origin)
{
    flush_plain(writer, MXT_EVENTS);
    write_origin(writer, more_origin);
    put_number(writer, writer->events);
    flush_plain(writer, MXT_END);
    if (!writer->error && fflush(writer->stream) != 0)
        writer->error = errno;
    int error = writer->error;
    free(writer);
    errno = error;
    return !error;
}

void mxt_writer_abandon(struct mxt_writer *writer)
{
    free(writer);
}
