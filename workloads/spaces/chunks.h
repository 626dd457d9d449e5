/* Fixed-size buffers of words, for logs, remembered sets and spilled work; and shared lists of them. */
#ifndef WORKLOADS_SPACES_CHUNKS_H
#define WORKLOADS_SPACES_CHUNKS_H

#include "workloads/spaces/budget.h"

enum {
    CHUNK_ITEMS = 254
};

struct chunk {
    struct chunk *next;
    uint64_t count;
    uint64_t items[CHUNK_ITEMS];
};

/* Any thread may push or pop at any time. */
struct chunk_list {
    struct mutex mutex;
    struct chunk *volatile first;
    volatile uint64_t length;
} OWN_LINE;

/* Chunks in use are paid for from the budget. */
void chunks_init(struct budget *budget);
struct chunk *chunk_new(void);
void chunk_free(struct chunk *chunk);

void chunk_list_push(struct chunk_list *list, struct chunk *chunk);
/* Or null. */
struct chunk *chunk_list_pop(struct chunk_list *list);
/* `to` must be empty, and not in use by another thread. */
void chunk_list_move(struct chunk_list *to, struct chunk_list *from);

/* Adds an item to a thread's own chunk, which may be null. Full ones go to the list; chunk_close sends the last. */
void chunk_append(struct chunk **own, struct chunk_list *list, uint64_t item);
void chunk_close(struct chunk **own, struct chunk_list *list);

#endif
