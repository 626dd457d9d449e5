#include "sim/replay/tags.h"

#include <sys/mman.h>

#include "models/memory/memory.h"

enum {
    TAG_CHUNK_BYTES = TAG_CHUNK_PLACES * sizeof(uint64_t)
};

/* No place is in chunk 0, so no entry of `recent` matches yet. */
void tags_init(struct tags *tags)
{
    *tags = (struct tags){.chunks = map_create(sizeof(uint64_t *))};
}

static void release_chunk(void *chunk)
{
    munmap(*(uint64_t **)chunk, TAG_CHUNK_BYTES);
}

void tags_release(struct tags *tags)
{
    map_release(&tags->chunks, release_chunk);
}

void tags_find_chunk(struct tags *tags, uint64_t number)
{
    uint64_t **chunk = map_insert(&tags->chunks, number, 0, NULL);
    if (!*chunk)
        *chunk = map_zeroes(TAG_CHUNK_BYTES);
    tags->recent[number % RECENT_TAG_CHUNKS] = (struct recent_chunk){number, *chunk};
}

void tags_copy(struct tags *tags, uint64_t object, uint64_t copy)
{
    uint64_t tag = *tag_of(tags, object);
    *tag_of(tags, copy) = tag;
}

/* It reads first, so that the host's pages inside a large object stay untouched. */
static void clear(uint64_t *tag)
{
    if (*tag)
        *tag = 0;
}

void tags_free(struct tags *tags, uint64_t start, uint64_t bytes)
{
    uint64_t end = place_of(start) + bytes / WORD_BYTES;
    for (uint64_t place = place_of(start); place < end;) {
        uint64_t *const *chunk = map_find(&tags->chunks, place / TAG_CHUNK_PLACES, 0);
        uint64_t first = place % TAG_CHUNK_PLACES;
        uint64_t count = earlier(end - place, TAG_CHUNK_PLACES - first);
        for (uint64_t i = 0; chunk && i < count; i++)
            clear(*chunk + first + i);
        place += count;
    }
}

void tags_keep_words(struct tags *tags, uint64_t start, uint64_t kept)
{
    uint64_t *first = tag_of(tags, start) - place_of(start) % GROUP_PLACES;
    for (uint64_t freed = ~kept; freed; freed &= freed - 1)
        clear(first + __builtin_ctzll(freed));
}
