/* What the parts of the replayer share. Only sim/replay uses this header. */
#ifndef SIM_REPLAY_LANE_H
#define SIM_REPLAY_LANE_H

#include "models/support/pool.h"
#include "sim/replay/holds.h"
#include "sim/replay/replay.h"

enum {
    /* Billed cycles are in fixed point, so that the fractions of a rate add up. */
    FRACTION_BITS = 16,
    MAX_ROUTINE_ARGUMENTS = 5,
    REMEMBERED_STEPS = 512,
};

/*
 * A count that lanes can wait for. Cores run ahead of one another, so it may have reached a number at a cycle that is
 * still in a waiter's future. It keeps the cycles of its latest steps, which reach much further back than a quantum.
 */
struct progress_count {
    uint64_t count;
    uint64_t first_awaited; /* NEVER if no lane waits */
    struct lane *waiters;
    uint64_t cycles[REMEMBERED_STEPS];
};

/* A thread of the trace, with its stream of the plan. */
struct replay_thread {
    struct plan_cursor cursor;
    struct progress_count done; /* operations */
    struct array roots;         /* of uint32_t, by hold */
    uint64_t frame_slots;
    unsigned lane;
    bool is_taken_for_asleep; /* whenever it waits */
    uint64_t activity_cycles[ACTIVITY_COUNT];
};

enum lane_state {
    LANE_IN_GUEST,  /* between parts */
    LANE_NEXT,      /* it is to read an operation */
    LANE_COMPUTING, /* and then it does the operation */
    LANE_WAITING,
    LANE_IN_ROUTINE,
};

struct lane {
    struct replay *replay;
    struct strand *strand;
    unsigned number;
    enum replay_part part;
    enum lane_state state;
    enum routine routine;
    const struct instruction *call; /* the guest's REPLAY that began the part */
    uint64_t stack_pointer;
    struct holds holds;

    struct replay_thread *thread; /* whose turn it is */
    struct pool turns;            /* its other threads that have more to do, by their next turn */
    struct operation operation;
    uint64_t object; /* as the routine was given it */

    uint64_t owed_cycles, owed_slots;  /* with FRACTION_BITS. Issue slots are among the cycles. */
    uint64_t slots_left, stall_cycles; /* of the stretch of computation in hand */
    uint64_t poll_cycle;

    struct progress_count *awaited; /* null unless it waits, though it may be in a routine meanwhile */
    uint64_t awaited_count;
    uint64_t awaited_cycle; /* when that was reached, or NEVER */
    unsigned polls_left;
    bool is_blocked; /* as the collector sees it */
    struct lane *next_waiter;
    bool has_started, has_finished; /* its events */
};

struct routine_entry {
    const struct instruction *first;
    unsigned first_argument; /* a register */
};

struct census {
    struct array waiting; /* of references that are marked but not yet scanned */
    size_t waiting_count;
    uint64_t object, first_source, slots, slot; /* of the one in hand */
    struct trace_figures figures;
    uint64_t checksum;
};

struct replay {
    const struct trace_plan *plan;
    struct processors *processors;
    struct outcome *outcome;
    uint64_t cycles_per_bytecode, slots_per_bytecode, cycles_per_access; /* with FRACTION_BITS */

    struct routine_entry routines[ROUTINES];
    uint64_t scalar_offset;

    unsigned lane_count;
    struct lane *lanes;
    struct lane **lanes_by_strand;
    struct replay_thread *threads;  /* by stream */
    struct progress_count arrivals; /* of lanes, at the start of their events and then at the end */
    struct tags tags;
    struct census census;
};

/* The next instruction is the routine's first, and `arguments` are in its registers. */
static inline void lane_enter(struct lane *lane, enum routine routine, const uint64_t arguments[MAX_ROUTINE_ARGUMENTS])
{
    const struct routine_entry *entry = &lane->replay->routines[routine];
    struct strand *strand = lane->strand;
    if (routine >= ROUTINE_SAFEPOINT) {
        holds_publish(&lane->holds);
        holds_forget(&lane->holds);
    }
    for (unsigned i = 0; i < MAX_ROUTINE_ARGUMENTS; i++)
        strand->r[entry->first_argument + i] = arguments[i];
    strand->pc = entry->first;
    strand->npc = entry->first + 1;
    strand->fetched_line = 0;
    lane->routine = routine;
    lane->state = LANE_IN_ROUTINE;
}

#define ARGUMENTS(...) ((const uint64_t[MAX_ROUTINE_ARGUMENTS]){__VA_ARGS__})

/* lane.c */
void lane_begin_part(struct lane *lane);
void lane_end_part(struct lane *lane);
/* After the routine, if it was in one. Returns the issue slots that it has billed. */
uint64_t lane_continue(struct lane *lane, uint64_t result, uint64_t object, uint64_t limit_cycle);

/* operations.c: for those on the heap. The first says whether it has entered a routine; if not, the second is due. */
bool operation_begin(struct lane *lane);
/* Tags the object of an OPERATION_ALLOCATE. */
void operation_allocated(struct lane *lane, uint64_t object);
void operation_end(struct lane *lane, uint64_t result, uint64_t object);

/* census.c: each enters a routine or ends the part. */
void census_begin(struct lane *lane);
void census_continue(struct lane *lane, uint64_t result);

#endif
