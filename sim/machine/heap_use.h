/*
 * The bytes of the objects that have been allocated or copied and not yet freed, garbage included. Collectors free by
 * range, so the host keeps a bit for each heap word that an object covers. It needs no checker.
 */
#ifndef SIM_MACHINE_HEAP_USE_H
#define SIM_MACHINE_HEAP_USE_H

#include <stdbool.h>
#include <stdint.h>

/* All zero is an empty heap. */
struct heap_use {
    struct heap_chunk **chunks; /* by address */
    struct heap_chunk *newest_chunk;
    uint64_t bytes;
    uint64_t peak_bytes;         /* its owner may lower it */
    uint64_t bytes_before_slide; /* 0 unless objects are sliding */
};

void heap_use_release(struct heap_use *use);

void heap_use_allocate(struct heap_use *use, uint64_t reference, uint64_t header);
void heap_use_free(struct heap_use *use, uint64_t start, uint64_t bytes);
/* Frees those of 64 words that have no bit in `kept`. */
void heap_use_keep_words(struct heap_use *use, uint64_t start, uint64_t kept);
/* An object with an OID, which has no address to go by. */
void heap_use_kill(struct heap_use *use, uint64_t bytes);

/* What is live in the range is allocated again between these. Its garbage counts until the end. */
void heap_use_slide_begin(struct heap_use *use, uint64_t start, uint64_t bytes);
void heap_use_slide_end(struct heap_use *use);

static inline uint64_t heap_use_bytes(const struct heap_use *use)
{
    return use->bytes_before_slide ? use->bytes_before_slide : use->bytes;
}

#endif
