#include "traces/io/unpacker.h"

#include <bzlib.h>
#include <string.h>
#include <zlib.h>

#include "models/support/allocation.h"

enum {
    GZIP_ONLY = 16 /* added to zlib's window bits */
};

struct unpacker {
    bool is_gzip;
    z_stream gzip;
    bz_stream bzip2;
};

static void require_memory(bool had_enough)
{
    if (!had_enough)
        host_out_of_memory();
}

static bool starts_with(struct byte_span span, const char *magic)
{
    return span.count >= strlen(magic) && memcmp(span.next, magic, strlen(magic)) == 0;
}

struct unpacker *unpacker_create(struct byte_span start)
{
    bool is_gzip = starts_with(start, "\x1f\x8b");
    if (!is_gzip && !starts_with(start, "BZh"))
        return NULL;
    struct unpacker *unpacker = required(calloc(1, sizeof *unpacker));
    unpacker->is_gzip = is_gzip;
    require_memory(is_gzip ? inflateInit2(&unpacker->gzip, MAX_WBITS + GZIP_ONLY) == Z_OK
                           : BZ2_bzDecompressInit(&unpacker->bzip2, 0, false) == BZ_OK);
    return unpacker;
}

void unpacker_destroy(struct unpacker *unpacker)
{
    if (unpacker && unpacker->is_gzip)
        inflateEnd(&unpacker->gzip);
    else if (unpacker)
        BZ2_bzDecompressEnd(&unpacker->bzip2);
    free(unpacker);
}

const char *unpacker_name(const struct unpacker *unpacker)
{
    return unpacker->is_gzip ? "gzip" : "bzip2";
}

static const char *run_gzip(z_stream *stream, struct byte_span *packed, struct byte_span *room, bool *is_inside_member)
{
    stream->next_in = packed->next;
    stream->avail_in = packed->count;
    stream->next_out = room->next;
    stream->avail_out = room->count;
    int status = inflate(stream, Z_NO_FLUSH);
    *packed = (struct byte_span){stream->next_in, stream->avail_in};
    *room = (struct byte_span){stream->next_out, stream->avail_out};
    *is_inside_member = status != Z_STREAM_END;
    if (status == Z_STREAM_END)
        inflateReset(stream);
    else if (status != Z_OK)
        return stream->msg ? stream->msg : zError(status);
    return NULL;
}

static const char *run_bzip2(bz_stream *stream, struct byte_span *packed, struct byte_span *room,
                             bool *is_inside_member)
{
    stream->next_in = (char *)packed->next;
    stream->avail_in = packed->count;
    stream->next_out = (char *)room->next;
    stream->avail_out = room->count;
    int status = BZ2_bzDecompress(stream);
    require_memory(status != BZ_MEM_ERROR);
    *packed = (struct byte_span){(uint8_t *)stream->next_in, stream->avail_in};
    *room = (struct byte_span){(uint8_t *)stream->next_out, stream->avail_out};
    *is_inside_member = status != BZ_STREAM_END;
    if (status == BZ_STREAM_END) { /* libbz2 has no reset */
        BZ2_bzDecompressEnd(stream);
        require_memory(BZ2_bzDecompressInit(stream, 0, false) == BZ_OK);
    } else if (status != BZ_OK) {
        return status == BZ_DATA_ERROR_MAGIC ? "a stream has no header" : "a block fails its check";
    }
    return NULL;
}

const char *unpacker_run(struct unpacker *unpacker, struct byte_span *packed, struct byte_span *room,
                         bool *is_inside_member)
{
    return unpacker->is_gzip ? run_gzip(&unpacker->gzip, packed, room, is_inside_member)
                             : run_bzip2(&unpacker->bzip2, packed, room, is_inside_member);
}
