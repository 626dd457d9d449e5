/* Data accesses that need more than an L1 hit: misses, barriers, logs and user-level traps. */
#ifndef MODELS_CORE_ACCESS_H
#define MODELS_CORE_ACCESS_H

#include "models/core/processors.h"

/* One access by one instruction. `base` may be an OID, to which the offset is never added. */
struct access {
    const struct instruction *instruction;
    uint64_t base, offset;
    unsigned size;
    enum access_kind kind;

    /* Set by access_begin. */
    uint64_t address; /* encoded */
    struct l1_line *line;
};

/* Faults unless the virtual address is aligned and in range. */
bool strand_check_address(struct strand *strand, uint64_t address, unsigned size);

/* caches_access on the strand's own clock, with no barrier. */
struct l1_line *strand_reach(struct strand *strand, uint64_t address, enum intent intent);

/* All of these return false if the strand trapped or the machine stopped, and then memory is unchanged. */
bool access_resolve(struct strand *strand, struct access *access);

/*
 * Resolves the address, gets the line and takes the traps and copy-back that its state calls for. A store takes this
 * way only if it has drained the store buffer, as an atomic does.
 */
bool access_begin(struct strand *strand, struct access *access, enum intent intent);

/* After access_begin: stores at once. A reference also changes the line's state and writes the logs, as one step. */
bool access_store_now(struct strand *strand, const struct access *access, enum access_kind kind, uint64_t datum);

/* Tells the observer, if it is watching. */
void access_end(struct strand *strand, const struct access *access);

/* A whole load, and a whole store, each by way of the store buffer. */
bool access_load(struct strand *strand, struct access *access, uint64_t *value);
bool access_store(struct strand *strand, struct access *access, uint64_t datum);

/* The hardware's own store of a word, which has no barrier and cannot trap. Its address has been checked. */
bool strand_store_word(struct strand *strand, uint64_t address, uint64_t datum);

/*
 * After access_prepare: gets the line for a block-init, which the caller does at once. It holds an entry of the store
 * buffer until its line comes, but does not wait for the stores before it.
 */
bool access_take_line(struct strand *strand, struct access *access, enum intent intent);

/* The first step of all these: access_resolve, and any trap for a protected page. */
bool access_prepare(struct strand *strand, struct access *access);

static inline uint8_t *access_data(const struct access *access)
{
    return access->line->data + access->address % LINE_BYTES;
}

/* The handler runs in the trapping window, and must save whatever it uses. Always returns false. */
bool strand_trap(struct strand *strand, const struct access *access, enum trap_cause cause);
/* The RETRY instruction. */
bool strand_retry(struct strand *strand);

#endif
