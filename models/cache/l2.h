/*
 * The shared L2: banked, inclusive of the L1Ds, with their MOESI directory. Cores use caches.h instead.
 * Every call changes state at once and moves `*cycle` on by what it costs.
 */
#ifndef MODELS_CACHE_L2_H
#define MODELS_CACHE_L2_H

#include "models/cache/caches.h"

enum {
    NO_OWNER = -1,
    SHARER_BITS = 64,
    TICK_CYCLES = 16, /* so that 15 bits hold twice the longest quantum */
};

enum prefetch_source {
    NOT_PREFETCHED,
    BY_HARDWARE,
    BY_SOFTWARE,
};

enum l2_purpose {
    FOR_DEMAND,
    FOR_OVERWRITE, /* so nothing is fetched */
    FOR_WALK,
};

enum l2_outcome {
    L2_HIT,
    L2_FORESEEN, /* a hit, but the first on a line that the prefetcher fetched */
    L2_MISS,
};

struct l2_line {
    uint64_t sharers; /* bit n: the L1D of core n, or of any core n + 64k, may have a copy */
    int16_t owner;    /* the core whose copy is Exclusive, Owned or Modified */
    uint8_t gc_bits;
    bool modified;
    bool read_only;
    uint8_t prefetched_by;     /* until its first use */
    uint16_t handed_over_tick; /* when it last went from one L1 to another; see hand_over */
    uint32_t prefetch_epoch;
    struct flight flight;
};

struct l2_set {
    uint8_t empty_ways;
    uint8_t likely_victim; /* a way. Only a guess, for the host to load early. */
};

void l2_init(struct caches *caches);
void l2_release(struct caches *caches);

static inline uint64_t l2_set_of(const struct caches *caches, uint64_t line)
{
    return line / LINE_BYTES & caches->l2_set_mask;
}

/* An index into the L2's arrays, or -1. */
static inline int64_t l2_find(const struct caches *caches, uint64_t line)
{
    uint64_t first = l2_set_of(caches, line) * caches->l2_ways;
    for (uint64_t index = first; index < first + caches->l2_ways; index++)
        if (caches->l2_tags[index] == line)
            return (int64_t)index;
    return -1;
}

/* Takes the line's bank for one request, and adds the L2's latency. */
void l2_visit(struct caches *caches, uint64_t line, uint64_t *cycle);

/* Serves one request: finds the line and waits for it to arrive, or makes room and fetches it. Returns -1 after a
 * fault. */
int64_t l2_obtain(struct caches *caches, uint64_t line, enum l2_purpose purpose, enum l2_outcome *outcome,
                  uint64_t *cycle);

/* The two halves of a miss. The place is the first empty way of the line's set, or else the policy's victim. */
uint64_t l2_choose_place(struct caches *caches, uint64_t line);
/* Evicts what is there, and reads the line from memory if `fetch`. Returns false after a fault. */
bool l2_fill(struct caches *caches, uint64_t index, uint64_t address, bool fetch, uint64_t *cycle);

/* Removes every L1 copy but that of core `keeper`, saving modified contents in the L2. Says whether there was one. */
bool l2_recall(struct caches *caches, uint64_t index, int keeper);
bool l2_is_in_an_l1(const struct caches *caches, uint64_t index);

/* The L1 copy that is or may be newer than the L2's, or null. */
struct l1_line *l2_owners_copy(const struct caches *caches, uint64_t index);

/* Both recall the line and free its place. Only l2_evict writes it to memory if it is modified. */
void l2_evict(struct caches *caches, uint64_t index, uint64_t *cycle);
void l2_drop(struct caches *caches, uint64_t index);

/*
 * Sends an object line through the translator, modified or not: `copy` if there is one, or else the L2's. The L2's copy
 * ends OGC-Clean.
 */
void l2_copy_back(struct caches *caches, uint64_t index, const struct l1_line *copy, uint64_t *cycle);

/* Gives up one core's copy, writing it to the L2 if it is newer. */
void l2_evict_from_l1(struct caches *caches, unsigned core, struct l1_line *copy, uint64_t cycle);

#endif
