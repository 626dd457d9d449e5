/*
 * The races of `shuffle` on scalars. Both kinds of object are often replaced, so threads mostly meet in young ones,
 * which a collector may be copying.
 *
 * A counter is added to with cas_word. A board is written with plain stores of every width, each thread in its own
 * lane.
 */
#ifndef WORKLOADS_PROGRAMS_SHUFFLE_SCALARS_H
#define WORKLOADS_PROGRAMS_SHUFFLE_SCALARS_H

#include "workloads/programs/support.h"

enum {
    COUNTERS = 8,
    BOARD_LANES = 16,
};

/* In these, `table` is a root: it holds an object with a slot for each counter, null at first. */

/* Safepoint. Returns what this adds to the result of counters_audit. */
uint64_t counter_add(const ref *table, uint64_t *random);
/* Safepoint. */
void counter_renew(const ref *table, uint64_t *random);
uint64_t counters_audit(const ref *table);

/* What one thread wrote last, and where. */
struct board_writer {
    ref *table; /* a root: holds an object with a slot for each BOARD_LANES threads, null at first */
    ref *board; /* a root, null at first */
    uint64_t thread;
    uint64_t value;
};

/* Safepoint. Checks that the last writing still stands, and writes on the current board or on a new one. */
void board_write(struct board_writer *writer, uint64_t *random);

#endif
