/*
 * The ranks, banks and data bus of one channel, and the rules of timing between their commands. Times are in ticks.
 *
 * An access is given its time when it is asked for, and keeps it. It takes the earliest that the rules allow among
 * all that is booked, before it or after. So it overtakes accesses that wait for other banks, and joins an open row
 * ahead of one that waits to close it, if that makes nobody late.
 */
#ifndef MODELS_MEMORY_DRAM_CHANNEL_H
#define MODELS_MEMORY_DRAM_CHANNEL_H

#include "models/memory/dram/address_map.h"
#include "models/memory/dram/calendar.h"

/* How near two commands' banks are. */
enum nearness {
    SAME_GROUP,
    SAME_RANK,
    OTHER_RANK,
    NEARNESSES
};

/* An index of two is whether the access is a write. */
struct dram_timing {
    uint64_t precharge, activate, row_active, burst;
    uint64_t to_data[2];                  /* from a column command to its burst */
    uint64_t to_precharge[2];             /* and to the closing of its row */
    uint64_t burst_gap[NEARNESSES][2][2]; /* from the start of one burst to the start of a later one */
    uint64_t longest_burst_gap;
    uint64_t activate_gap[OTHER_RANK], four_activate_window;
    uint64_t refresh_interval; /* 0 for none */
    uint64_t refresh_free;     /* the part of each interval in which rows may be open */
    uint64_t reach;            /* no burst or activation binds another that is further off than this */
};

struct dram_rank {
    struct calendar activations;
    uint64_t refresh_offset; /* ranks take turns */
};

struct dram_channel {
    struct counters *counters;
    struct dram_timing timing;
    uint64_t bank_count, rank_count;
    uint64_t group_mask; /* takes a bank's number to its group's */
    unsigned rank_shift;

    struct calendar bursts;
    struct dram_rank *ranks;
    struct calendar *banks; /* of visits */
    uint64_t last_command_tick;
    uint64_t now_tick; /* the owner's promise that no access will be asked for earlier */
};

void channel_init(struct dram_channel *channel, struct context *context);
void channel_release(struct dram_channel *channel);

/* Books an access whose first command may go at `tick`. Returns the time of its column command. */
uint64_t channel_book(struct dram_channel *channel, struct dram_place place, bool is_write, uint64_t tick);

#endif
