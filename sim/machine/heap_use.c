#include "sim/machine/heap_use.h"

#include <stdlib.h>

#include "models/context.h"
#include "models/isa/object.h"
#include "sim/check/shadow.h"

enum {
    CHUNK_PLACES = 1 << 24,
    CHUNK_GROUPS = CHUNK_PLACES / GROUP_PLACES,
    CHUNK_COUNT = FIRST_OID_PLACE / CHUNK_PLACES,
};

/* They form a list, since a search of the whole table for them would take a twentieth of a short run. */
struct heap_chunk {
    struct heap_chunk *older;
    uint64_t groups[CHUNK_GROUPS];
};

void heap_use_release(struct heap_use *use)
{
    while (use->newest_chunk) {
        struct heap_chunk *chunk = use->newest_chunk;
        use->newest_chunk = chunk->older;
        free(chunk);
    }
    free(use->chunks);
}

/* Null if nothing was ever allocated near the place. */
static uint64_t *find_group(const struct heap_use *use, uint64_t place)
{
    struct heap_chunk *chunk = use->chunks && place < FIRST_OID_PLACE ? use->chunks[place / CHUNK_PLACES] : NULL;
    return chunk ? &chunk->groups[place / GROUP_PLACES % CHUNK_GROUPS] : NULL;
}

static uint64_t *create_group(struct heap_use *use, uint64_t place)
{
    if (!use->chunks)
        use->chunks = must_allocate(CHUNK_COUNT, sizeof(struct heap_chunk *));
    struct heap_chunk **chunk = &use->chunks[place / CHUNK_PLACES];
    if (!*chunk) {
        *chunk = must_allocate(1, sizeof **chunk);
        (*chunk)->older = use->newest_chunk;
        use->newest_chunk = *chunk;
    }
    return &(*chunk)->groups[place / GROUP_PLACES % CHUNK_GROUPS];
}

static void clear(struct heap_use *use, uint64_t *group, uint64_t places)
{
    if (*group & places) {
        use->bytes -= (uint64_t)__builtin_popcountll(*group & places) * WORD_BYTES;
        *group &= ~places;
    }
}

void heap_use_allocate(struct heap_use *use, uint64_t reference, uint64_t header)
{
    uint64_t bytes = header_object_bytes(header);
    if (!is_oid(reference)) {
        uint64_t place = place_of(reference) - header_references(header);
        uint64_t end = place + bytes / WORD_BYTES;
        if (place > end || end > FIRST_OID_PLACE) /* outside the heap, which is the checker's to report */
            return;
        while (place < end) {
            uint64_t *group = create_group(use, place);
            uint64_t places = take_places(&place, end);
            clear(use, group, places);
            *group |= places;
        }
    }
    use->bytes += bytes;
    use->peak_bytes = later(use->peak_bytes, use->bytes);
}

void heap_use_free(struct heap_use *use, uint64_t start, uint64_t bytes)
{
    uint64_t place = place_of(start);
    uint64_t end = earlier(place + bytes / WORD_BYTES, FIRST_OID_PLACE);
    while (place < end) {
        uint64_t *group = find_group(use, place);
        if (group)
            clear(use, group, take_places(&place, end));
        else
            place += CHUNK_PLACES - place % CHUNK_PLACES;
    }
}

void heap_use_keep_words(struct heap_use *use, uint64_t start, uint64_t kept)
{
    uint64_t *group = find_group(use, place_of(start));
    if (group)
        clear(use, group, ~kept);
}

void heap_use_kill(struct heap_use *use, uint64_t bytes)
{
    use->bytes -= earlier(bytes, use->bytes);
}

void heap_use_slide_begin(struct heap_use *use, uint64_t start, uint64_t bytes)
{
    use->bytes_before_slide = use->bytes;
    heap_use_free(use, start, bytes);
}

void heap_use_slide_end(struct heap_use *use)
{
    use->bytes_before_slide = 0;
}
