/* What the benchmarks share: threads that work in crews, scaling, and hashing. */
#ifndef WORKLOADS_PROGRAMS_SUPPORT_H
#define WORKLOADS_PROGRAMS_SUPPORT_H

#include "workloads/programs/list.h"
#include "workloads/programs/random.h"
#include "workloads/runtime/mutator.h"

#define X(identifier, name, description) uint64_t run_##identifier(const struct workload *workload);
PROGRAMS(X)
#undef X

enum {
    CREW_MAX_SIZE = 4096, /* the most strands that a machine can have */
    FULL_SCALE = 1000,
    /* The last static slot belongs to this module. The program has those below it. */
    CREW_STATIC_SLOT = STATIC_SLOTS - 1,
};

/* One thread's view of a group of threads. Every member must make the same collective calls in the same order. */
struct crew {
    uint64_t size;
    uint64_t rank;         /* this thread's, from 0 */
    uint64_t first_thread; /* the rank of the crew's rank 0 among all threads */
    struct crew_seat *seats;
};

typedef uint64_t crew_function(const struct workload *workload, const struct crew *everyone);

/* Safepoint. Runs `function` on all the workload's threads, this one too, and returns the sum of their results. */
uint64_t crew_run(const struct workload *workload, crew_function *function);

/*
 * Divides all threads, or the first so many, into `count` crews, at most one a thread, and returns the caller's and its
 * index. Everyone must meet between one division's last collective call and the next one's first.
 */
struct crew crew_divide(const struct crew *everyone, uint64_t count, uint64_t *index);

/* Collective safepoint. Waits for all members, and gives each the sum of their values. */
uint64_t crew_total(const struct crew *crew, uint64_t value);
/* Collective safepoint. Waits for all members. */
void crew_meet(const struct crew *crew);
/* Collective safepoint. Copies the root of rank 0 to that of every other member. */
void crew_broadcast(const struct crew *crew, ref *root);

struct range {
    uint64_t begin, end;
};

/* This member's part of the numbers below `total`. */
static inline struct range crew_share(const struct crew *crew, uint64_t total)
{
    return (struct range){total * crew->rank / crew->size, total * (crew->rank + 1) / crew->size};
}

static inline uint64_t smaller(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

/* An amount of work, given for scale 1. It is in proportion to the scale, but never zero. */
static inline uint64_t scaled_work(const struct workload *workload, uint64_t amount)
{
    return (amount * workload->scale_thousandths + FULL_SCALE - 1) / FULL_SCALE;
}

/* An amount of live data. It stops growing at scale 1, so that a longer run needs no larger heap. */
static inline uint64_t scaled_size(const struct workload *workload, uint64_t amount)
{
    return workload->scale_thousandths < FULL_SCALE ? scaled_work(workload, amount) : amount;
}

static inline void insist(bool holds, const char *message)
{
    if (__builtin_expect(!holds, 0))
        report_corruption(message);
}

#endif
