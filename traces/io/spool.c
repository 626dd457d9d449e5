#include "traces/io/spool.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "models/support/allocation.h"

enum {
    BLOCK_BYTES = 32768,
    RELEASED_BYTES = 256 * BLOCK_BYTES,
    /* A number takes a byte for every seven bits. MORE_BELOW marks all but the first byte pushed. */
    DIGIT_BITS = 7,
    MORE_BELOW = 1 << DIGIT_BITS,
    MAX_NUMBER_BYTES = 10,
};

struct block {
    uint64_t below; /* the stack's next block in the file, counted from 1; 0 if none */
    uint64_t used_bytes;
    uint8_t bytes[BLOCK_BYTES - 2 * sizeof(uint64_t)];
};

struct spool {
    struct trace_log *log;
    FILE *file;
    uint64_t blocks_written;
    size_t stack_count;
    struct block tops[];
};

struct spool *spool_create(unsigned stack_count, struct trace_log *log)
{
    struct spool *spool = required(calloc(1, sizeof(struct spool) + stack_count * sizeof(struct block)));
    spool->log = log;
    spool->stack_count = stack_count;
    return spool;
}

void spool_destroy(struct spool *spool)
{
    if (spool && spool->file)
        fclose(spool->file);
    free(spool);
}

static const char *temporary_folder(void)
{
    const char *folder = getenv("TMPDIR");
    return folder && *folder ? folder : "/tmp";
}

static bool fail(struct trace_log *log, const char *verb)
{
    return trace_fail(log, 0, "cannot %s a temporary file in %s: %s; set TMPDIR to a folder with free space", verb,
                      temporary_folder(), strerror(errno));
}

FILE *temporary_file(struct trace_log *log)
{
    char *path = NULL;
    if (asprintf(&path, "%s/mxsim-XXXXXX", temporary_folder()) < 0)
        host_out_of_memory();
    int descriptor = mkstemp(path);
    if (descriptor < 0)
        fail(log, "create");
    else
        unlink(path);
    free(path);
    return descriptor < 0 ? NULL : required(fdopen(descriptor, "w+"));
}

static bool open_file(struct spool *spool)
{
    spool->file = temporary_file(spool->log);
    if (spool->file)
        setvbuf(spool->file, NULL, _IONBF, 0);
    return spool->file != NULL;
}

static void write_block(struct spool *spool, struct block *top)
{
    if (!spool->log->has_failed && (spool->file || open_file(spool)) && fwrite(top, sizeof *top, 1, spool->file) != 1)
        fail(spool->log, "write");
    top->below = ++spool->blocks_written;
    top->used_bytes = 0;
}

static bool read_block(struct spool *spool, struct block *top)
{
    errno = EIO; /* a short read sets none */
    off_t offset = (off_t)((top->below - 1) * sizeof *top);
    if (pread(fileno(spool->file), top, sizeof *top, offset) != sizeof *top)
        return fail(spool->log, "read");
    /* What has been read goes back to the disk, if it can, so that a pass needs no more space than its output. */
    if (spool->stack_count == 1 && offset % RELEASED_BYTES == 0 && offset)
        fallocate(fileno(spool->file), FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, offset, RELEASED_BYTES);
    return true;
}

void spool_push(struct spool *spool, unsigned stack, uint64_t number)
{
    struct block *top = &spool->tops[stack];
    if (top->used_bytes + MAX_NUMBER_BYTES > sizeof top->bytes)
        write_block(spool, top);
    uint8_t *next = top->bytes + top->used_bytes;
    *next++ = number % MORE_BELOW;
    while (number >>= DIGIT_BITS)
        *next++ = (uint8_t)(number | MORE_BELOW);
    top->used_bytes = (uint64_t)(next - top->bytes);
}

uint64_t spool_pop(struct spool *spool, unsigned stack)
{
    struct block *top = &spool->tops[stack];
    if (spool_is_empty(spool, stack) || (!top->used_bytes && !read_block(spool, top)))
        return 0;
    uint64_t number = 0;
    uint8_t byte;
    do {
        byte = top->bytes[--top->used_bytes];
        number = number << DIGIT_BITS | byte % MORE_BELOW;
    } while (byte & MORE_BELOW);
    return number;
}

bool spool_is_empty(const struct spool *spool, unsigned stack)
{
    return spool->log->has_failed || (!spool->tops[stack].used_bytes && !spool->tops[stack].below);
}

uint8_t *spool_begin_record(struct spool *spool, size_t most_bytes)
{
    struct block *top = spool->tops;
    if (top->used_bytes + most_bytes >= sizeof top->bytes)
        write_block(spool, top);
    return top->bytes + top->used_bytes;
}

void spool_end_record(struct spool *spool, size_t bytes)
{
    struct block *top = spool->tops;
    top->bytes[top->used_bytes + bytes] = (uint8_t)bytes;
    top->used_bytes += bytes + 1;
}

const uint8_t *spool_pop_record(struct spool *spool)
{
    struct block *top = spool->tops;
    if (spool_is_empty(spool, 0) || (!top->used_bytes && !read_block(spool, top)))
        return NULL;
    top->used_bytes -= top->bytes[top->used_bytes - 1] + 1U;
    return top->bytes + top->used_bytes;
}
