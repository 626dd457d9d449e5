#include "traces/plan/file.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>
#include <zstd.h>

#include "models/support/allocation.h"
#include "models/support/array.h"
#include "models/support/zigzag.h"
#include "traces/plan/packing.h"

enum {
    OPERATION_WORDS = 7,
    FLAGS_SHIFT = 4,

    /* All streams' blocks are in memory together, so they are smaller if there are many. */
    MAX_BLOCK_BYTES = 256 << 10,
    MIN_BLOCK_BYTES = 8 << 10,
    ALL_BLOCKS_BYTES = 16 << 20,
    MAX_STORED_BYTES = ZSTD_COMPRESSBOUND(MAX_BLOCK_BYTES),
    COMPRESSION_LEVEL = 1,

    /* Blocks other than a stream's. The summary is the last. */
    WARNING_BLOCK = MAX_STREAMS + 1,
    SUMMARY_BLOCK,
};

struct block_header {
    uint32_t stream, stored_bytes, plain_bytes;
    uint32_t checksum; /* the CRC-32 of the fields above and the stored bytes, continued from the block before */
};

_Static_assert(sizeof(struct plan_summary) + MAX_STREAMS * sizeof(struct stream_summary) <= MAX_BLOCK_BYTES,
               "the summary is one block");

static uint32_t checksum_of(uint32_t before, const struct block_header *header, const uint8_t *stored)
{
    return (uint32_t)crc32(crc32(before, (const Bytef *)header, offsetof(struct block_header, checksum)), stored,
                           header->stored_bytes);
}

/* Ids are stored as their difference from the stream's last, in a form that is small for either sign. */
static bool has_id(enum operation_kind kind, uint64_t detail)
{
    return (kind == OPERATION_LOAD || kind == OPERATION_ALLOCATE) && detail;
}

static uint64_t encode_id(uint64_t *last_id, uint64_t id)
{
    uint64_t difference = id - *last_id;
    *last_id = id;
    return zigzag_encode(difference) + 1;
}

static uint64_t decode_id(uint64_t *last_id, uint64_t coded)
{
    return *last_id += zigzag_decode(coded - 1);
}

struct open_block {
    struct array bytes;
    size_t used_bytes;
    uint64_t last_id;
};

struct plan_writer {
    FILE *file;
    struct trace_log *log;
    ZSTD_CCtx *compressor;
    uint32_t checksum;
    struct array blocks; /* of struct open_block, by stream */
    size_t block_bytes;
    uint8_t stored[MAX_STORED_BYTES];
};

struct plan_writer *plan_writer_create(FILE *file, struct trace_log *log)
{
    struct plan_writer *writer = must_allocate(1, sizeof *writer);
    writer->file = file;
    writer->log = log;
    writer->compressor = required(ZSTD_createCCtx());
    return writer;
}

static void fail_to_write(struct plan_writer *writer)
{
    trace_fail(writer->log, 0, "cannot write the plan of the replay: %s; free some space on its disk", strerror(errno));
}

static void write_block(struct plan_writer *writer, uint32_t stream, const void *plain, size_t plain_bytes)
{
    size_t stored_bytes = ZSTD_compressCCtx(writer->compressor, writer->stored, sizeof writer->stored, plain,
                                            plain_bytes, COMPRESSION_LEVEL);
    if (ZSTD_isError(stored_bytes))
        host_out_of_memory();
    struct block_header header = {stream, (uint32_t)stored_bytes, (uint32_t)plain_bytes, 0};
    header.checksum = writer->checksum = checksum_of(writer->checksum, &header, writer->stored);
    if (!writer->log->has_failed && (fwrite(&header, sizeof header, 1, writer->file) != 1 ||
                                     fwrite(writer->stored, stored_bytes, 1, writer->file) != 1))
        fail_to_write(writer);
}

static void flush(struct plan_writer *writer, unsigned stream, struct open_block *block)
{
    if (block->used_bytes)
        write_block(writer, stream, block->bytes.items, block->used_bytes);
    block->used_bytes = 0;
}

static void add_stream(struct plan_writer *writer, unsigned stream)
{
    array_grow(&writer->blocks, stream, sizeof(struct open_block));
    size_t share = ALL_BLOCKS_BYTES / writer->blocks.count;
    writer->block_bytes = share > MAX_BLOCK_BYTES ? MAX_BLOCK_BYTES : share < MIN_BLOCK_BYTES ? MIN_BLOCK_BYTES : share;
}

void plan_writer_add(struct plan_writer *writer, unsigned stream, const struct operation *operation)
{
    if (stream >= writer->blocks.count)
        add_stream(writer, stream);
    struct open_block *block = (struct open_block *)writer->blocks.items + stream;
    if (block->used_bytes + MAX_PACKED_BYTES > writer->block_bytes)
        flush(writer, stream, block);
    const uint64_t words[OPERATION_WORDS] = {
        operation->kind | operation->flags << FLAGS_SHIFT,
        operation->weight,
        operation->hold,
        operation->value_hold,
        operation->index,
        operation->amount,
        has_id(operation->kind, operation->detail) ? encode_id(&block->last_id, operation->detail) : operation->detail,
    };
    array_item(&block->bytes, block->used_bytes + MAX_PACKED_BYTES + PACKING_SLACK_BYTES, 1);
    uint8_t *start = block->bytes.items;
    block->used_bytes = (size_t)(pack(start + block->used_bytes, words, OPERATION_WORDS) - start);
}

struct warning {
    uint64_t line;
    char text[MAX_WARNING_BYTES];
};

void plan_writer_add_warning(void *writer, uint64_t line, const char *text)
{
    struct warning warning = {.line = line};
    snprintf(warning.text, sizeof warning.text, "%s", text);
    write_block(writer, WARNING_BLOCK, &warning, sizeof warning);
}

void plan_writer_finish(struct plan_writer *writer, const struct plan_summary *summary,
                        const struct stream_summary *streams)
{
    for (unsigned stream = 0; stream < writer->blocks.count; stream++) {
        struct open_block *block = (struct open_block *)writer->blocks.items + stream;
        flush(writer, stream, block);
        array_release(&block->bytes);
    }
    size_t streams_bytes = summary->streams * sizeof *streams;
    uint8_t *both = must_allocate(1, sizeof *summary + streams_bytes);
    memcpy(both, summary, sizeof *summary);
    if (streams_bytes)
        memcpy(both + sizeof *summary, streams, streams_bytes);
    write_block(writer, SUMMARY_BLOCK, both, sizeof *summary + streams_bytes);
    if (fflush(writer->file) != 0)
        fail_to_write(writer);
    free(both);
    array_release(&writer->blocks);
    ZSTD_freeCCtx(writer->compressor);
    free(writer);
}

struct block_place {
    off_t offset; /* of its stored bytes */
    uint32_t stored_bytes, plain_bytes;
};

struct plan_blocks {
    struct array places;
    size_t count;
};

static bool read_at(const struct trace_plan *plan, void *to, size_t bytes, off_t offset)
{
    errno = EIO; /* a short read sets none */
    return pread(plan->descriptor, to, bytes, offset) == (ssize_t)bytes;
}

/* For free(), or null if it cannot be read. */
static uint8_t *read_block(const struct trace_plan *plan, unsigned stream, size_t number, size_t *plain_bytes)
{
    const struct block_place *place = (const struct block_place *)plan->blocks[stream].places.items + number;
    uint8_t *stored = required(malloc(place->stored_bytes));
    uint8_t *plain = required(malloc(place->plain_bytes + PACKING_SLACK_BYTES));
    *plain_bytes = place->plain_bytes;
    bool is_read = read_at(plan, stored, place->stored_bytes, place->offset) &&
                   ZSTD_decompress(plain, place->plain_bytes, stored, place->stored_bytes) == place->plain_bytes;
    free(stored);
    if (is_read)
        return plain;
    free(plain);
    return NULL;
}

static bool find_blocks(struct trace_plan *plan)
{
    uint8_t *stored = required(malloc(MAX_STORED_BYTES));
    struct block_header header = {0};
    off_t offset = 0;
    for (uint32_t before = 0; !plan->blocks[SUMMARY_BLOCK].count; before = header.checksum) {
        if (!read_at(plan, &header, sizeof header, offset) || header.stream > SUMMARY_BLOCK ||
            header.stored_bytes > MAX_STORED_BYTES ||
            !read_at(plan, stored, header.stored_bytes, offset + (off_t)sizeof header) ||
            checksum_of(before, &header, stored) != header.checksum)
            break;
        struct plan_blocks *blocks = &plan->blocks[header.stream];
        *ARRAY_ITEM(struct block_place, &blocks->places, blocks->count++) =
            (struct block_place){offset + (off_t)sizeof header, header.stored_bytes, header.plain_bytes};
        offset += (off_t)(sizeof header + header.stored_bytes);
    }
    free(stored);
    struct stat status;
    return plan->blocks[SUMMARY_BLOCK].count && fstat(plan->descriptor, &status) == 0 && status.st_size == offset;
}

static bool read_summary(struct trace_plan *plan)
{
    size_t bytes;
    uint8_t *both = read_block(plan, SUMMARY_BLOCK, 0, &bytes);
    if (both && bytes >= sizeof plan->summary) {
        memcpy(&plan->summary, both, sizeof plan->summary);
        bytes -= sizeof plan->summary;
        if (bytes == plan->summary.streams * sizeof *plan->streams)
            plan->streams = memcpy(must_allocate(bytes, 1), both + sizeof plan->summary, bytes);
    }
    free(both);
    return plan->streams != NULL;
}

bool trace_plan_open(struct trace_plan *plan, struct trace_log *log, int descriptor)
{
    *plan = (struct trace_plan){
        .log = log, .descriptor = descriptor, .blocks = must_allocate(SUMMARY_BLOCK + 1, sizeof *plan->blocks)};
    if (!find_blocks(plan) || !read_summary(plan)) {
        trace_plan_release(plan);
        return false;
    }
    log->format = plan->summary.format;
    log->place_unit = plan->summary.place_unit[0] ? plan->summary.place_unit : NULL;
    log->repair_total = plan->summary.repairs;
    return true;
}

void trace_plan_release(struct trace_plan *plan)
{
    for (unsigned stream = 0; plan->blocks && stream <= SUMMARY_BLOCK; stream++)
        array_release(&plan->blocks[stream].places);
    free(plan->blocks);
    free(plan->streams);
    plan->blocks = NULL;
    plan->streams = NULL;
}

static void fail_to_read(const struct trace_plan *plan)
{
    trace_fail(plan->log, 0, "cannot read the plan of the replay: %s; try again", strerror(errno));
}

void trace_plan_repeat_warnings(const struct trace_plan *plan)
{
    for (size_t number = 0, bytes; number < plan->blocks[WARNING_BLOCK].count; number++) {
        struct warning *warning = (struct warning *)read_block(plan, WARNING_BLOCK, number, &bytes);
        if (warning)
            trace_warn(plan->log, warning->line, "%s", warning->text);
        else
            fail_to_read(plan);
        free(warning);
    }
}

struct plan_cursor plan_cursor_create(const struct trace_plan *plan, unsigned stream)
{
    return (struct plan_cursor){.plan = plan, .stream = stream};
}

void plan_cursor_release(struct plan_cursor *cursor)
{
    free(cursor->block);
    cursor->next = cursor->end = cursor->block = NULL;
}

static bool move_to_next_block(struct plan_cursor *cursor)
{
    plan_cursor_release(cursor);
    if (cursor->blocks_read == cursor->plan->blocks[cursor->stream].count || cursor->plan->log->has_failed)
        return false;
    size_t bytes;
    cursor->block = read_block(cursor->plan, cursor->stream, cursor->blocks_read++, &bytes);
    if (!cursor->block) {
        fail_to_read(cursor->plan);
        return false;
    }
    cursor->next = cursor->block;
    cursor->end = cursor->block + bytes;
    return true;
}

void plan_cursor_next(struct plan_cursor *cursor, struct operation *operation)
{
    if (cursor->next == cursor->end && !move_to_next_block(cursor)) {
        *operation = (struct operation){.kind = OPERATION_END};
        return;
    }
    uint64_t words[OPERATION_WORDS];
    cursor->next = unpack(cursor->next, words, OPERATION_WORDS);
    enum operation_kind kind = (enum operation_kind)(words[0] % (1 << FLAGS_SHIFT));
    *operation = (struct operation){
        .kind = kind,
        .flags = (unsigned)(words[0] >> FLAGS_SHIFT),
        .weight = words[1],
        .hold = words[2],
        .value_hold = words[3],
        .index = words[4],
        .amount = words[5],
        .detail = has_id(kind, words[6]) ? decode_id(&cursor->last_id, words[6]) : words[6],
    };
}
