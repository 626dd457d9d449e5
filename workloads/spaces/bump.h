/* Pointer bumping: a thread's private buffer, and a shared range that buffers are cut from. */
#ifndef WORKLOADS_SPACES_BUMP_H
#define WORKLOADS_SPACES_BUMP_H

#include "workloads/runtime/sync.h"

/* All zero is an empty buffer. */
struct buffer {
    uint64_t top, limit;
};

ALWAYS_INLINE bool buffer_has_room(const struct buffer *buffer, uint64_t bytes)
{
    return buffer->top + bytes <= buffer->limit;
}

/* Returns the start of the bytes, which must fit. */
ALWAYS_INLINE uint64_t buffer_take(struct buffer *buffer, uint64_t bytes)
{
    uint64_t start = buffer->top;
    buffer->top = start + bytes;
    return start;
}

/* Takes bytes from a range that several threads share, without going past `limit`. Returns their start, or 0. */
static inline uint64_t bump_shared(volatile uint64_t *top, uint64_t limit, uint64_t bytes)
{
    for (uint64_t start = *top; start + bytes <= limit;) {
        uint64_t found = word_cas(top, start, start + bytes);
        if (found == start)
            return start;
        start = found;
    }
    return 0;
}

/* The same for as much as there is of `most_bytes`, if that is at least `least_bytes`. The buffer is empty if not. */
static inline struct buffer bump_shared_buffer(volatile uint64_t *top, uint64_t limit, uint64_t least_bytes,
                                               uint64_t most_bytes)
{
    for (uint64_t start = *top; start + least_bytes <= limit; start = *top) {
        uint64_t end = start + most_bytes < limit ? start + most_bytes : limit;
        if (word_cas(top, start, end) == start)
            return (struct buffer){start, end};
    }
    return (struct buffer){0};
}

#endif
