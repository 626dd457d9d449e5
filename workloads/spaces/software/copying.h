/* Copying an object while the world is stopped. The first worker to put a forwarding pointer in its header copies it.
 */
#ifndef WORKLOADS_SPACES_SOFTWARE_COPYING_H
#define WORKLOADS_SPACES_SOFTWARE_COPYING_H

#include "workloads/spaces/software/software.h"

enum {
    /* Spare bits of a header. A pinned object found no room, and stays where it is. */
    HEADER_PINNED = 1 << 5,
    HEADER_CLAIMED = 1 << 6,
};

/* Gives a buffer of at least the first size and at most the second, or an empty one. */
typedef struct buffer plab_source(enum destination destination, uint64_t least_bytes, uint64_t most_bytes);

/* For what does not fit the thread's PLAB. Returns the start of the bytes, or 0. */
uint64_t take_beyond_plab(enum destination destination, uint64_t bytes, plab_source *source);
/* Leaves what is unused of a thread's PLABs zero, so that it can be parsed, and counts what the thread has copied. */
void retire_plabs(struct thread *thread);

ALWAYS_INLINE uint64_t take_from_plab(enum destination destination, uint64_t bytes, plab_source *source)
{
    struct buffer *plab = &current_thread->gc.plabs[destination];
    return likely(buffer_has_room(plab, bytes)) ? buffer_take(plab, bytes)
                                                : take_beyond_plab(destination, bytes, source);
}

/* Undoes that, for a copy that another worker has made first. */
void return_to_plab(enum destination destination, uint64_t start, uint64_t bytes);

/* The copy gets its header from the caller, since the original's may be gone. Going upward suits a slide too. */
ALWAYS_INLINE void copy_object(uint64_t copy, uint64_t object, uint64_t header, bool ages)
{
    volatile uint64_t *to = word_at(copy) - header_references(header);
    const volatile uint64_t *end = word_at(object) + 1 + header_scalar_words(header);
    const volatile uint64_t *from = word_at(object) - header_references(header);
    do
        *to++ = *from++;
    while (from != end);
    *word_at(copy) = header + (ages && header_age(header) < HEADER_AGE_MAX ? 1 << HEADER_AGE_SHIFT : 0);
    if (COLLECTOR_HAS_INDIRECTION)
        *word_at(copy + INDIRECTION_OFFSET) = copy;
    probe(PROBE_ALLOCATE, copy, header);
    probe(PROBE_COPIED, object, copy);
}

/*
 * Tries to make the space at `start` the object's new place. Returns whether the caller has copied it there. Others
 * need only its address until the winner gives it out as work, so the claim comes first and a loser has copied nothing.
 */
ALWAYS_INLINE bool try_copy(uint64_t object, uint64_t header, uint64_t start, enum destination destination)
{
    uint64_t copy = start + header_references(header) * WORD_BYTES;
    if (unlikely(word_cas(word_at(object), header, copy) != header)) {
        host_tick(GUEST_COUNTER_LOST_COPIES);
        return false;
    }
    probe(PROBE_EVACUATE, object, header);
    copy_object(copy, object, header, true);
    current_thread->gc.copied_bytes[destination] += header_object_bytes(header);
    return true;
}

#endif
