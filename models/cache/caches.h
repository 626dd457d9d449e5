/*
 * The cache hierarchy: an L1I and a write-back L1D for each core, over a shared L2.
 *
 * A request changes all state at once and moves `*cycle` on to when it completes, so the caches
 * themselves are sequentially consistent. A line's GC bits go wherever its data goes. Addresses are encoded addresses.
 */
#ifndef MODELS_CACHE_CACHES_H
#define MODELS_CACHE_CACHES_H

#include "models/cache/l1.h"
#include "models/cache/prefetchers/prefetcher.h"
#include "models/cache/replacement/policy.h"
#include "models/cache/servers.h"
#include "models/memory/dram.h"
#include "models/memory/memory.h"
#include "models/occupancy.h"
#include "models/translator/state.h"

/* Lets observers see stores that have not reached the caches. The result may be `data`, or else is `spare`. */
struct line_overlay {
    const uint8_t *(*apply)(const struct line_overlay *overlay, uint64_t line, const uint8_t *data,
                            uint8_t spare[LINE_BYTES]);
};

struct caches {
    struct context *context;
    struct memory *memory;
    struct dram *dram;
    struct translators *translators;
    struct l1 *l1i, *l1d;               /* by core */
    const struct line_overlay *overlay; /* may be null */
    uint8_t *protections;               /* see protection.h; null until a page is first protected */
    struct servers *walkers;            /* by core, for both its TLBs */

    /* The L2, in parallel arrays so that a search touches little. */
    uint64_t *l2_tags;
    uint64_t *l2_policy_words;
    struct l2_line *l2_lines;
    uint8_t (*l2_data)[LINE_BYTES];
    struct l2_set *l2_sets;
    uint64_t l2_set_mask, l2_ways;
    struct replacement_policy l2_policy;
    struct replacement l2_replacement;
    struct occupancy *l2_banks;
    struct servers miss_buffers;

    const struct prefetcher *prefetcher; /* null if there is none */
    void **prefetcher_states;            /* by core */
    uint32_t prefetch_epoch;             /* see prefetching_restart_counts */
};

enum intent {
    TO_READ,
    TO_WRITE,
    TO_OVERWRITE, /* the whole line and its GC bits, so nothing is fetched */
};

void caches_init(struct caches *caches, struct context *context, struct memory *memory, struct dram *dram,
                 struct translators *translators);
void caches_release(struct caches *caches);

/* Brings the line into the core's L1D, Modified unless TO_READ. It stays until the next request. Null after a fault. */
struct l1_line *caches_access(struct caches *caches, unsigned core, uint64_t address, enum intent intent,
                              uint64_t *cycle);
/* Whether the L2 has the line, or has asked for it. */
bool caches_hold(const struct caches *caches, uint64_t line);
/* The data TLB's part of an access, alone. */
void caches_translate(struct caches *caches, unsigned core, uint64_t address, uint64_t *cycle);
/* Only timing: code is decoded when it is loaded and cannot be written, so the L1Is need no coherence. */
void caches_fetch(struct caches *caches, unsigned core, uint64_t address, uint64_t *cycle);

/* Sends an L1's object line through the translator and leaves it OGC-Clean. Other L1s' copies keep their state. */
void caches_copy_back(struct caches *caches, struct l1_line *copy, uint64_t *cycle);

/*
 * Flushes the OGC-Dirty object lines from one part of one cache. Steps count from 0 and cover each L1D and then the
 * L2. Returns false once `step` is past the last.
 */
bool caches_flush(struct caches *caches, uint64_t step, uint64_t *cycle);

/* Drops a line from every cache without writing it back. */
void caches_discard(struct caches *caches, uint64_t line, uint64_t *cycle);

/* A coherent write by a device, within one line. */
void caches_device_write(struct caches *caches, uint64_t address, const uint8_t *data, size_t bytes, uint64_t *cycle);
/* For a device that uses many words of a line: the time to get it, and whether it hit; then a write that takes none. */
bool caches_device_request(struct caches *caches, uint64_t address, bool writes, uint64_t *cycle);
void caches_device_put(struct caches *caches, uint64_t address, uint64_t value);
/* And a read that takes none. It is 0 if there is no such word. */
uint64_t caches_device_get(const struct caches *caches, uint64_t address);

/*
 * For observers: the newest contents of a line, buffered stores included, with no effect on the machine, or null if
 * there is no such line. The result may point into `spare`, and is good until the machine next runs.
 */
const uint8_t *caches_peek(const struct caches *caches, uint64_t line, uint8_t spare[LINE_BYTES]);
bool caches_peek_word(const struct caches *caches, uint64_t address, uint64_t *value);

/* For the host: changes every copy of some mapped bytes of one line, which is no object's. No state or time changes. */
void caches_poke(struct caches *caches, uint64_t address, const uint8_t *data, size_t bytes);

#endif
