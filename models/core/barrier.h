/*
 * The processor's barriers: what an access does besides moving data, by kind of access, strand state and line state.
 * barrier.c holds the rules as the Maxwell note tabulates them; this is their expansion over the stored bits.
 */
#ifndef MODELS_CORE_BARRIER_H
#define MODELS_CORE_BARRIER_H

#include "models/cache/l1.h"

enum access_kind {
    SCALAR_LOAD,
    SCALAR_STORE,
    REFERENCE_LOAD,
    REFERENCE_STORE,
    RAW_LOAD,
    RAW_STORE,
    ACCESS_KINDS
};

enum barrier_action {
    PROCEED = 0,
    ERROR_FORWARDED = 1,
    TRAP_TO_FORWARD = 2,
    TRAP_TO_CLEAN_NEW = 4,
    TRAP_TO_CLEAN_OLD = 8,
    COPY_BACK = 16,
    SET_DIRTY = 32,
    LOG_DATUM = 64,

    ANY_TRAP = ERROR_FORWARDED | TRAP_TO_FORWARD | TRAP_TO_CLEAN_NEW | TRAP_TO_CLEAN_OLD,
};

/* For one pattern of strand bits. */
struct barriers {
    uint8_t actions[ACCESS_KINDS][LINE_STATUSES];
    /* Bit s: a line with status s needs an action, or write permission. */
    uint64_t slow_statuses[ACCESS_KINDS];
};

void barriers_build(struct barriers *barriers, const struct context *context, unsigned strand_bits);

static inline bool access_writes(enum access_kind kind)
{
    return kind == SCALAR_STORE || kind == REFERENCE_STORE || kind == RAW_STORE;
}

#endif
