/*
 * A strand's store buffer: the stores that have issued and are waiting for their lines, oldest first.
 *
 * A store gets its line when it issues, as every access does, but on the buffer's clock and not the strand's. Its entry
 * keeps the cycle at which it leaves. Under `sc` it also takes effect at once, so the buffer is only timing. Under
 * `tso` its entry is *pending*: nobody but its own strand sees it until it is committed. That happens when the strand
 * needs the entry or drains the buffer, or at the strand's first turn after the whole machine has reached that cycle.
 * So a store can be seen up to a quantum late, as under `sc` it can be seen up to a quantum early.
 */
#ifndef MODELS_CORE_STORE_BUFFER_H
#define MODELS_CORE_STORE_BUFFER_H

#include "models/cache/caches.h"
#include "models/core/barrier.h"

struct processors;
struct strand;

struct store {
    uint64_t address; /* encoded */
    uint64_t datum;
    uint64_t base, offset; /* as the instruction gave them */
    uint8_t size;          /* 0 for a block-init, which has taken effect and only holds its place */
    uint8_t kind;          /* an enum access_kind */
    bool is_watched;       /* by the observer */
    uint64_t leaves_cycle;
};

struct store_buffer {
    uint64_t empty_cycle; /* when the youngest leaves */
    bool defers;          /* under tso */
    unsigned capacity;    /* 0 if there is no buffer */
    unsigned oldest;      /* a ring that always holds the last `capacity` stores, even those that have left */
    unsigned pending;     /* the youngest so many */
    struct store *entries;
};

enum {
    PENDING_BUCKETS = 4096
};

/* How many stores are pending in the whole machine, by a hash of their line, so that observers seldom search. */
struct pending_stores {
    struct line_overlay overlay;
    const struct processors *processors;
    uint32_t counts[PENDING_BUCKETS];
};

void pending_stores_init(struct processors *processors);
void store_buffer_init(struct strand *strand);
void store_buffer_release(struct store_buffer *buffer);

/*
 * Whether the store must wait for the buffer to empty and for its line, as every store does without a buffer. Maxwell's
 * traps are precise, so one that a line's state could make trap cannot be left for later.
 */
bool store_must_wait(const struct strand *strand, const struct store *store);

/* Stalls the strand until an entry is free. Returns when a store that enters now may ask for its line. */
uint64_t store_buffer_make_room(struct strand *strand);

/* After that. `line` is Modified, and is there at `ready_cycle`. */
void store_buffer_add(struct strand *strand, struct l1_line *line, struct store store, uint64_t ready_cycle);

/* Both of those, for a store at `cycle` to a Modified line, if it need not stall. Otherwise does nothing. */
bool store_buffer_try_add(struct strand *strand, struct l1_line *line, const struct store *store, uint64_t cycle);

/* Whether the youngest store is to the same line as `address`, and has not left by `cycle`. */
bool store_buffer_awaits_line(const struct store_buffer *buffer, uint64_t address, uint64_t cycle);

/* Whether one store that has not left by `cycle` supplies all of a load. */
bool store_buffer_forwards(const struct store_buffer *buffer, uint64_t address, unsigned size, uint64_t cycle);

/* What the strand reads from a line: its contents, under the strand's own pending stores. */
uint64_t store_buffer_read(const struct store_buffer *buffer, const struct l1_line *line, uint64_t address,
                           unsigned size);

/* For observers: what a load of a word by the strand would give. It disturbs nothing. */
uint64_t store_buffer_peek_word(const struct strand *strand, uint64_t address);

/* Commits every pending store, and stalls the strand until the buffer is empty. Returns the cycles that it waited. */
uint64_t store_buffer_drain(struct strand *strand);

/* Commits those that have left by `cycle`, which may be NEVER. It takes none of the strand's time. */
void store_buffer_commit_until(struct strand *strand, uint64_t cycle);

/* Commits any that are to this line, and all older ones. */
void store_buffer_commit_line(struct strand *strand, uint64_t line);

#endif
