/* What goes with each thread under every collector whose barriers are software. Each uses the parts that it needs. */
#ifndef WORKLOADS_SPACES_SOFTWARE_THREAD_STATE_H
#define WORKLOADS_SPACES_SOFTWARE_THREAD_STATE_H

#include "workloads/spaces/chunks.h"
#include "workloads/spaces/hole_space.h"

/* What barriers must do. It changes only while the world is stopped. */
enum barrier_mode {
    BARRIERS_IDLE,
    BARRIERS_MARKING,
    BARRIERS_EVACUATING,
    BARRIERS_UPDATING,
};

/* Words that a barrier appends for the collector. All zero is an empty log, which is full. */
struct log {
    uint64_t *next, *limit;
    struct chunk *chunks; /* the one being filled, then those held back until the buffer is complete */
    uint64_t entries;     /* in those held back */
};

enum destination {
    TO_YOUNG,
    TO_OLD,
    DESTINATIONS
};

enum {
    LIVE_COUNTS = 16
};

/* Live bytes that a marker has found in one region, and not yet added to it. */
struct live_count {
    struct region *region;
    uint64_t bytes;
};

struct collector_thread {
    struct buffer tlab; /* its limit may stop short of tlab_end, to bring allocation to the slow path */
    uint64_t mode;
    uint64_t region_shift;
    struct log snapshot_log, card_log;
    uint64_t tlab_start, tlab_end;
    uint64_t colour; /* of every reference that the thread holds, and of its TLAB's addresses */

    /* These two mean what the collector likes. A new thread inherits the flag, and not the word. */
    volatile uint64_t own_word;
    bool own_flag;

    struct buffer plabs[DESTINATIONS];
    uint64_t copied_bytes[DESTINATIONS];
    uint64_t cards_scanned;
    struct live_count live_counts[LIVE_COUNTS];
    struct hole_allocator storage;
};

#endif
