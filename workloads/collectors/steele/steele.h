/* Steele's heap: a space of like cells for each size, which grows and shrinks at its top; and large objects apart. */
#ifndef WORKLOADS_COLLECTORS_STEELE_STEELE_H
#define WORKLOADS_COLLECTORS_STEELE_STEELE_H

#include "workloads/spaces/software/closure.h"

enum {
    /* A cell needs a word beside its header, for a new address or the next free cell. */
    MIN_CELL_WORDS = 2,
    MAX_CELL_WORDS = SMALL_OBJECT_MAX_BYTES / WORD_BYTES,
};

/* All of it is under the gcstate semaphore. A free cell has a header first, and then the next free cell. */
struct space {
    uint64_t base, cell_bytes;
    volatile uint64_t top;
    uint64_t first_free, last_free; /* the list is in order of address */
    uint64_t free_bytes;
    uint64_t sweep_index; /* while reclaiming: the cells below it have been done */
};

extern struct space spaces[MAX_CELL_WORDS + 1];
extern struct thread *collector_processor;
extern uint64_t free_list_bytes;

/* The header of whatever is in a cell: its first odd word. */
ALWAYS_INLINE uint64_t object_in(uint64_t cell)
{
    while (header_is_forwarding(header_of(cell)))
        cell += WORD_BYTES;
    return cell;
}

/* Needs the semaphore, and a list that is not empty. */
ALWAYS_INLINE void unlink_first_free(struct space *space)
{
    space->first_free = *word_at(space->first_free + WORD_BYTES);
    space->free_bytes -= space->cell_bytes;
    free_list_bytes -= space->cell_bytes;
}

/* In a handshake: pushes what the thread's roots name, unless it is marked. */
void gcpush_roots(const struct thread *subject);

/* Sets when the next cycle starts, from what is in use now. */
void set_trigger(void);

void gcmark(void);
void gcrelocate(void);
void gcupdate(void);
void gcreclaim(void);

#endif
