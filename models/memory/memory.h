/* The contents of DRAM, with each line's GC bits, and no timing. It is sparse: the host pays for what is touched. */
#ifndef MODELS_MEMORY_MEMORY_H
#define MODELS_MEMORY_MEMORY_H

#include "models/context.h"
#include "models/isa/object.h"
#include "models/isa/platform.h"

enum {
    CHUNK_BYTES = 2 << 20,
    HUGE_PAGE_BYTES = 2 << 20,
    MAPPING_BYTES = 8192, /* the unit in which addresses are valid or not */
};

enum permission {
    UNMAPPED,
    READ_ONLY,
    READ_WRITE,
};

struct memory_chunk {
    uint8_t data[CHUNK_BYTES];
    uint8_t gc_bits[CHUNK_BYTES / LINE_BYTES];
    uint8_t permissions[CHUNK_BYTES / MAPPING_BYTES];
    bool is_touched[CHUNK_BYTES / MAPPING_BYTES]; /* never if unmapped */
    struct memory_chunk *next;
};

struct memory_region {
    uint64_t start, end;
    enum permission permission;
};

struct memory {
    struct memory_chunk **chunks; /* by address */
    struct memory_chunk *all_chunks;
    struct memory_region *regions;
    size_t region_count;
    uint64_t touched_bytes; /* in whole units of mapping, read or written */
};

static inline uint64_t line_of(uint64_t address)
{
    return address & ~(uint64_t)(LINE_BYTES - 1);
}

void memory_init(struct memory *memory);
void memory_release(struct memory *memory);

/* All regions are mapped before the first access. Where they share a unit, the wider permission holds. */
void memory_map(struct memory *memory, uint64_t start, uint64_t bytes, enum permission permission);

/* memory_chunk, for a unit's first access. */
struct memory_chunk *memory_touch(struct memory *memory, uint64_t address);

/* Null if the address is not mapped. */
static inline struct memory_chunk *memory_chunk(struct memory *memory, uint64_t address)
{
    if (address >= ADDRESS_LIMIT)
        return NULL;
    struct memory_chunk *chunk = memory->chunks[address / CHUNK_BYTES];
    return chunk && chunk->is_touched[address % CHUNK_BYTES / MAPPING_BYTES] ? chunk : memory_touch(memory, address);
}

static inline bool memory_is_writable(struct memory *memory, uint64_t address)
{
    const struct memory_chunk *chunk = memory_chunk(memory, address);
    return chunk && chunk->permissions[address % CHUNK_BYTES / MAPPING_BYTES] == READ_WRITE;
}

/* Where some bytes are held. Null unless they are mapped and all in one unit. */
static inline uint8_t *memory_span(struct memory *memory, uint64_t address, size_t bytes)
{
    struct memory_chunk *chunk = address % MAPPING_BYTES + bytes > MAPPING_BYTES ? NULL : memory_chunk(memory, address);
    return chunk ? chunk->data + address % CHUNK_BYTES : NULL;
}

/* Only for the host's speed: starts to load what is at any address, mapped or not. It is no touch. */
static inline void memory_expect(const struct memory *memory, uint64_t address)
{
    const struct memory_chunk *chunk = memory->chunks[address % ADDRESS_LIMIT / CHUNK_BYTES];
    if (chunk)
        __builtin_prefetch(chunk->data + address % CHUNK_BYTES);
    __asm__ volatile(""); /* or GCC finds that the function has no effect, and drops calls to it */
}

/* These return false, having moved only what came before it, at an address that is not mapped. */
bool memory_read(struct memory *memory, uint64_t address, void *to, size_t bytes);
bool memory_write(struct memory *memory, uint64_t address, const void *from, size_t bytes);

/* Zeroed host pages for munmap. Unlike calloc, this is sure to touch none. */
void *map_zeroes(size_t bytes);
/* The same for memory that will all be used. Huge pages, where they fit, spare the host faults and TLB misses. */
void *map_dense_zeroes(size_t bytes);

#endif
