/*
 * A replacement policy chooses the line that a full set of the L2 gives up. docs/adding-hardware.md adds one.
 *
 * The policy has a word of its own for each line, and is given those of one set as an array, by way. The L2 fills an
 * empty way, if the set has one, without asking. Hits are requests that reach the L2: an L1's hits and write-backs are
 * not among them. A policy takes no cycles, and must depend on nothing but the config and the calls that it has had.
 */
#ifndef MODELS_CACHE_REPLACEMENT_POLICY_H
#define MODELS_CACHE_REPLACEMENT_POLICY_H

#include "models/context.h"

enum {
    REPLACEMENT_REGISTERS = 4
};

struct replacement {
    struct context *context; /* for the policy's keys and counters */
    uint64_t ways;
    uint64_t registers[REPLACEMENT_REGISTERS]; /* the policy's own, for the whole cache; 0 at first */
    /* choose_victim may guess here which way it will choose next in that set. It only makes the host faster. */
    uint64_t likely_next_way;
};

/* None may be null. */
struct replacement_policy {
    /* A line has been put in the way. Its word is 0, or as the way's last line left it. */
    void (*inserted)(struct replacement *replacement, uint64_t *set, uint64_t way);
    void (*hit)(struct replacement *replacement, uint64_t *set, uint64_t way);
    /* Returns a way. Every way of the set has a line. */
    uint64_t (*choose_victim)(struct replacement *replacement, uint64_t *set);
};

#endif
