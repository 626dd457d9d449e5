/*
 * Follows runs of lines, upwards or downwards. A miss starts a stream, a miss next to it gives the direction, and each
 * request after that asks for a few more lines, until the stream is a set distance ahead of the core.
 */
#include <string.h>

#include "models/cache/prefetchers/prefetcher.h"

struct stream {
    int64_t position;  /* of its last request */
    int32_t direction; /* 1 or -1; 0 until its second request */
    int32_t lead;      /* lines beyond `position` that have been asked for */
};

struct table {
    const struct l2_parameters *parameters;
    uint64_t count;
    struct stream streams[]; /* the most recently used first */
};

static void *create(struct context *context)
{
    const struct l2_parameters *p = &context->parameters.l2;
    struct table *table = must_allocate(1, sizeof *table + p->prefetch_streams * sizeof(struct stream));
    table->parameters = p;
    return table;
}

/* A stream may skip lines, since it is not shown those that were cached anyway. */
static bool continues(const struct stream *stream, int64_t position, int64_t distance)
{
    int64_t step = position - stream->position;
    if ((uint64_t)(step + distance) > (uint64_t)(2 * distance))
        return false;
    return stream->direction ? step * stream->direction > 0 : step == 1 || step == -1;
}

static unsigned run_ahead(const struct l2_parameters *p, struct stream *stream, int64_t step, bool missed,
                          int64_t *guesses)
{
    /* A miss shows that earlier guesses were dropped, as they are at the end of a page. */
    stream->lead = missed || step > stream->lead ? 0 : stream->lead - (int32_t)step;
    unsigned count = 0;
    while (count < p->prefetch_degree && (uint64_t)stream->lead < p->prefetch_distance)
        guesses[count++] = (int64_t)++stream->lead * stream->direction;
    return count;
}

static unsigned observe(void *state, int64_t position, bool missed, int64_t *guesses)
{
    struct table *table = state;
    const struct l2_parameters *p = table->parameters;
    struct stream *old = table->streams, *end = old + table->count;
    while (old < end && !continues(old, position, (int64_t)p->prefetch_distance))
        old++;

    struct stream stream = {.position = position};
    unsigned count = 0;
    if (old < end && old->direction) {
        stream = (struct stream){position, old->direction, old->lead};
        count = run_ahead(p, &stream, (position - old->position) * old->direction, missed, guesses);
    } else if (old < end) {
        stream.direction = (int32_t)(position - old->position);
    } else if (table->count < p->prefetch_streams) {
        table->count++;
    } else {
        old--;
    }
    memmove(table->streams + 1, table->streams, (size_t)(old - table->streams) * sizeof stream);
    table->streams[0] = stream;
    return count;
}

const struct prefetcher stream_prefetcher = {.create = create, .observe = observe};
