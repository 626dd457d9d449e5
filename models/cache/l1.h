/*
 * A private L1 with its TLB: set-associative, LRU, indexed and tagged by encoded address, holding real data.
 *
 * `hints` lets a core find a line with one compare. A hint is set only after a TLB look-up, and all are dropped when
 * the TLB says that look-ups matter again, so a hit through a hint covers the TLB too. Hints never affect timing.
 */
#ifndef MODELS_CACHE_L1_H
#define MODELS_CACHE_L1_H

#include "models/cache/tlb.h"
#include "models/isa/encoding.h"
#include "models/isa/gc_state.h"
#include "models/memory/memory.h"

#define NO_LINE UINT64_MAX

enum coherence {
    INVALID,
    SHARED,
    EXCLUSIVE,
    OWNED,
    MODIFIED,
};

/* With the GC bits, these are all that decides whether an access needs more than the data. */
enum {
    LINE_IS_OBJECT = 1 << GC_BITS,
    LINE_NOT_MODIFIED = 2 << GC_BITS,
    LINE_STATUSES = 4 << GC_BITS,

    L1_HINTS = 1024,
};

struct l1_line {
    uint64_t tag;       /* the line's encoded address, or NO_LINE */
    uint64_t last_used; /* 0 if invalid */
    uint8_t status;
    uint8_t coherence;
    uint16_t fetch_cycles; /* that it took to come, or UINT16_MAX for more */
    uint32_t l2_index;
    uint64_t ready_cycle; /* when it arrives */
    uint8_t data[LINE_BYTES];
};

struct l1 {
    uint64_t accesses; /* also the clock for LRU */
    /* From then on no line is on its way and no store buffer holds anything, so a hit needs no further look. */
    uint64_t busy_until_cycle;
    struct l1_line *hints[L1_HINTS];
    struct l1_line *lines;
    uint64_t set_mask, ways;
    uint64_t contended_until_cycle; /* till then its core is competing with another for a line */
    struct tlb tlb;
    struct l1_line never_matches;
};

void l1_init(struct l1 *l1, uint64_t size_bytes, uint64_t ways, uint64_t tlb_entries, uint64_t page_bytes);
void l1_release(struct l1 *l1);
void l1_drop_hints(struct l1 *l1);

static inline struct l1_line **l1_hint(struct l1 *l1, uint64_t address)
{
    return &l1->hints[address / LINE_BYTES % L1_HINTS];
}

static inline struct l1_line *l1_set(const struct l1 *l1, uint64_t line)
{
    return &l1->lines[(line / LINE_BYTES & l1->set_mask) * l1->ways];
}

static inline struct l1_line *l1_end(const struct l1 *l1)
{
    return &l1->lines[(l1->set_mask + 1) * l1->ways];
}

static inline struct l1_line *l1_find(const struct l1 *l1, uint64_t line)
{
    struct l1_line *set = l1_set(l1, line);
    for (uint64_t way = 0; way < l1->ways; way++)
        if (set[way].tag == line)
            return &set[way];
    return NULL;
}

static inline struct l1_line *l1_victim(const struct l1 *l1, uint64_t line)
{
    struct l1_line *set = l1_set(l1, line);
    struct l1_line *victim = set;
    for (uint64_t way = 1; way < l1->ways; way++)
        victim = set[way].last_used < victim->last_used ? &set[way] : victim;
    return victim;
}

static inline void l1_touch(struct l1 *l1, struct l1_line *line)
{
    line->last_used = ++l1->accesses;
}

static inline void l1_note_busy(struct l1 *l1, uint64_t until_cycle)
{
    l1->busy_until_cycle = later(l1->busy_until_cycle, until_cycle);
}

static inline void l1_set_coherence(struct l1_line *line, enum coherence coherence)
{
    line->coherence = (uint8_t)coherence;
    line->status = (uint8_t)((line->status & ~LINE_NOT_MODIFIED) | (coherence == MODIFIED ? 0 : LINE_NOT_MODIFIED));
}

static inline void l1_set_gc_bits(struct l1_line *line, unsigned gc_bits)
{
    line->status = (uint8_t)((line->status & ~GC_MASK) | (gc_bits & GC_MASK));
}

static inline bool l1_is_newer_than_l2(const struct l1_line *line)
{
    return line->coherence >= OWNED;
}

static inline void l1_invalidate(struct l1_line *line)
{
    line->tag = NO_LINE;
    line->last_used = 0;
    l1_set_coherence(line, INVALID);
}

#endif
