#include "traces/io/input.h"

#include <errno.h>
#include <inttypes.h>
#include <nettle/sha2.h>
#include <string.h>

#include "models/support/allocation.h"
#include "traces/io/unpacker.h"

enum {
    WINDOW_BYTES = 1 << 16,
    MAX_PACKED_WINDOW_BYTES = 16 << 20, /* so that endless padding or empty members end */
};

struct input_source {
    FILE *file;
    uint64_t bytes_read;
    struct sha256_ctx hash;
    struct unpacker *unpacker; /* null if the file is not compressed */
    bool is_inside_member;
    struct byte_span packed; /* what is left of `raw` */
    uint8_t *unpacked;       /* a window, if there is an unpacker */
    uint8_t raw[WINDOW_BYTES];
};

static const struct {
    const char *name, *magic;
} foreign_archives[] = {
    {"xz", "\xfd\x37zXZ"},
    {"zstd", "\x28\xb5\x2f\xfd"},
    {"zip", "PK\x03\x04"},
};

static size_t read_raw(struct input *input)
{
    struct input_source *source = input->source;
    size_t count = fread(source->raw, 1, sizeof source->raw, source->file);
    if (ferror(source->file))
        trace_fail(input->log, 0, "cannot read the trace: %s", strerror(errno));
    source->bytes_read += count;
    sha256_update(&source->hash, count, source->raw);
    source->packed = (struct byte_span){source->raw, (unsigned)count};
    return count;
}

static void fail_damaged(struct input *input, const char *problem)
{
    const struct input_source *source = input->source;
    trace_fail(input->log, 0, "the %s data is damaged at byte %" PRIu64 " (%s); copy or compress the trace again",
               unpacker_name(source->unpacker), source->bytes_read - source->packed.count, problem);
}

/* Not gzread, which takes a damaged member for trailing rubbish and so would drop the rest of the trace unannounced. */
static size_t read_packed(struct input *input)
{
    struct input_source *source = input->source;
    struct byte_span room = {source->unpacked, WINDOW_BYTES};
    uint64_t limit_bytes = source->bytes_read + MAX_PACKED_WINDOW_BYTES;
    while (room.count && !input->log->has_failed) {
        if (source->bytes_read > limit_bytes) {
            fail_damaged(input, "over the limit of 16MiB of it holds next to nothing");
            break;
        }
        if (!source->packed.count && !read_raw(input)) {
            if (source->is_inside_member)
                fail_damaged(input, "the file is cut short");
            break;
        }
        if (!source->is_inside_member && !*source->packed.next) { /* padding to a block size, which gzip allows too */
            source->packed.next++;
            source->packed.count--;
            continue;
        }
        const char *problem = unpacker_run(source->unpacker, &source->packed, &room, &source->is_inside_member);
        if (problem)
            fail_damaged(input, problem);
    }
    return WINDOW_BYTES - room.count;
}

bool input_refill(struct input *input)
{
    if (!input->source || input->log->has_failed)
        return false;
    size_t count = input->source->unpacker ? read_packed(input) : read_raw(input);
    input->next = input->source->unpacker ? input->source->unpacked : input->source->raw;
    input->end = input->next + (input->log->has_failed ? 0 : count);
    return input->next < input->end;
}

size_t input_read(struct input *input, void *bytes, size_t count)
{
    size_t done = 0;
    while (done < count && (input->next < input->end || input_refill(input))) {
        size_t available = (size_t)(input->end - input->next);
        size_t part = available < count - done ? available : count - done;
        memcpy((uint8_t *)bytes + done, input->next, part);
        input->next += part;
        done += part;
    }
    return done;
}

bool input_starts_with(const struct input *input, const char *bytes, size_t count)
{
    return (size_t)(input->end - input->next) >= count && memcmp(input->next, bytes, count) == 0;
}

static void detect_compression(struct input *input)
{
    input->source->unpacker = unpacker_create(input->source->packed);
    if (input->source->unpacker) {
        input->source->unpacked = required(malloc(WINDOW_BYTES));
        input_refill(input);
    }
    for (size_t i = 0; i < sizeof foreign_archives / sizeof *foreign_archives; i++)
        if (input_starts_with(input, foreign_archives[i].magic, strlen(foreign_archives[i].magic)))
            trace_fail(input->log, 0,
                       "the file is packed with %s; unpack it, or compress it with gzip or bzip2 instead",
                       foreign_archives[i].name);
}

bool input_open(struct input *input, struct trace_log *log)
{
    FILE *file = fopen(log->path, "rb");
    if (!file)
        return trace_fail(log, 0, "cannot open the trace: %s", strerror(errno));
    *input = (struct input){.source = required(calloc(1, sizeof(struct input_source))), .log = log};
    input->source->file = file;
    sha256_init(&input->source->hash);
    if (input_refill(input))
        detect_compression(input);
    if (log->has_failed)
        input_close(input);
    return !log->has_failed;
}

void input_close(struct input *input)
{
    while (!input->log->has_failed && read_raw(input))
        continue;
    if (!input->log->has_failed)
        input->log->input_sha256 = sha256_finish(&input->source->hash);
    unpacker_destroy(input->source->unpacker);
    fclose(input->source->file);
    free(input->source->unpacked);
    free(input->source);
    *input = (struct input){0};
}
