/* Frames any bytes as the blocks of an .mxt file, following docs/mxt.md and sharing nothing with the product's writer.
 */
#ifndef TESTS_TRACES_MXT_FILE_H
#define TESTS_TRACES_MXT_FILE_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <zlib.h>

struct mxt_file {
    FILE *stream;
    uLong crc;
    unsigned version;
};

static inline void mxt_file_put(struct mxt_file *file, const void *bytes, size_t count)
{
    fwrite(bytes, 1, count, file->stream);
    file->crc = crc32(file->crc, bytes, (uInt)count);
}

static inline void mxt_file_put_u32(struct mxt_file *file, uint64_t number)
{
    for (unsigned shift = 0; shift < 32; shift += 8)
        mxt_file_put(file, &(uint8_t){(uint8_t)(number >> shift)}, 1);
}

static inline void mxt_file_put_checksum(const struct mxt_file *file)
{
    struct mxt_file copy = *file;
    mxt_file_put_u32(&copy, file->crc);
}

static inline struct mxt_file mxt_file_begin(FILE *stream, unsigned version)
{
    struct mxt_file file = {stream, 0, version};
    mxt_file_put(&file, "\x89MXT\r\n\x1a\n", 8);
    mxt_file_put_u32(&file, version);
    return file;
}

enum {
    MXT_FILE_ZLIB_BYTES = 11,
    MXT_FILE_ZSTANDARD_BYTES = 12,
};

/* As one stored block, here and below, which spares a fuzzer the cost of starting a compressor. */
static inline void mxt_file_put_zlib(struct mxt_file *file, const void *content, uint16_t length)
{
    mxt_file_put(file, "\x78\x01\x01", 3);
    mxt_file_put_u32(file, ~(uint32_t)length << 16 | length);
    mxt_file_put(file, content, length);
    mxt_file_put_u32(file, __builtin_bswap32((uint32_t)adler32(1, content, length)));
}

static inline void mxt_file_put_zstandard(struct mxt_file *file, const void *content, uint16_t length)
{
    mxt_file_put(file, "\x28\xb5\x2f\xfd\xa0", 5);
    mxt_file_put_u32(file, length);
    mxt_file_put(file, (uint8_t[]){(uint8_t)(length << 3 | 1), (uint8_t)(length >> 5), (uint8_t)(length >> 13)}, 3);
    mxt_file_put(file, content, length);
}

static inline void mxt_file_put_head(struct mxt_file *file, unsigned type, uint64_t stored_bytes, uint64_t plain_bytes)
{
    mxt_file_put_u32(file, type);
    mxt_file_put_u32(file, stored_bytes);
    mxt_file_put_u32(file, plain_bytes);
    mxt_file_put_checksum(file);
}

static inline void mxt_file_put_block(struct mxt_file *file, unsigned type, const void *content, uint16_t length)
{
    bool is_zlib = file->version == 1;
    mxt_file_put_head(file, type, length + (is_zlib ? MXT_FILE_ZLIB_BYTES : MXT_FILE_ZSTANDARD_BYTES), length);
    (is_zlib ? mxt_file_put_zlib : mxt_file_put_zstandard)(file, content, length);
    mxt_file_put_checksum(file);
}

#endif
