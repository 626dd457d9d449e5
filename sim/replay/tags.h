/*
 * Which object of the trace each reference names. A simulated object has no room to say so, and reading it would cost
 * the strand a line. So the host keeps a tag for each, by its address or OID, and follows the collector's copies.
 */
#ifndef SIM_REPLAY_TAGS_H
#define SIM_REPLAY_TAGS_H

#include "models/support/map.h"
#include "sim/check/shadow.h"

/* A tag has the trace's size for the object, its short id, and a bit for the last walk. 0 is no object. */
#define TAG_VISITED (UINT64_C(1) << 63)

static inline uint64_t tag_make(uint64_t short_id, uint64_t size_bytes)
{
    return size_bytes << 32 | short_id;
}

static inline uint64_t tag_id(uint64_t tag)
{
    return tag & UINT32_MAX;
}

static inline uint64_t tag_size_bytes(uint64_t tag)
{
    return (tag & ~TAG_VISITED) >> 32;
}

enum {
    TAG_CHUNK_PLACES = 1 << 17,
    RECENT_TAG_CHUNKS = 1024,
};

struct tags {
    struct map chunks; /* by number, to an array of tags */
    struct recent_chunk {
        uint64_t number;
        uint64_t *tags;
    } recent[RECENT_TAG_CHUNKS];
};

void tags_init(struct tags *tags);
void tags_release(struct tags *tags);

/* Puts a chunk among the recent ones. */
void tags_find_chunk(struct tags *tags, uint64_t number);

/* For any value, even one that is no reference. */
static inline uint64_t *tag_of(struct tags *tags, uint64_t reference)
{
    uint64_t place = place_of(reference);
    const struct recent_chunk *recent = &tags->recent[place / TAG_CHUNK_PLACES % RECENT_TAG_CHUNKS];
    if (recent->number != place / TAG_CHUNK_PLACES)
        tags_find_chunk(tags, place / TAG_CHUNK_PLACES);
    return &recent->tags[place % TAG_CHUNK_PLACES];
}

void tags_copy(struct tags *tags, uint64_t object, uint64_t copy);
/* As checker_free and checker_keep_words. */
void tags_free(struct tags *tags, uint64_t start, uint64_t bytes);
void tags_keep_words(struct tags *tags, uint64_t start, uint64_t kept);

#endif
