/* The order of a replay's parts, and the collections between them. The host runs each part. */
#include "workloads/programs/replay/replay.h"

#include "workloads/programs/replay/routines.h"
#include "workloads/programs/support.h"
#include "workloads/spaces/one_cycle.h"

static void share_fixed_holds(const struct crew *everyone, ref *holds)
{
    if (everyone->rank == 0) {
        holds[HOLD_STATICS] = allocate(host_fact(FACT_STATIC_SLOTS), host_fact(FACT_STATIC_WORDS) * WORD_BYTES);
        holds[HOLD_TABLE] = allocate(host_fact(FACT_TABLE_SLOTS), 0);
        /* One array, so that it leaves no holes among the objects when it goes. */
        if (host_fact(FACT_HAS_START))
            holds[HOLD_STARTING] = allocate(host_fact(FACT_STARTING_OBJECTS), 0);
    }
    for (unsigned hold = HOLD_STATICS; hold < HOLD_FIRST_FREE; hold++)
        crew_broadcast(everyone, &holds[hold]);
}

/* Afterwards what is reachable is old, the rest and the starting table have been freed, and the collector is idle. */
static void build_starting_heap(const struct crew *everyone, ref *holds)
{
    if (everyone->rank == 0)
        replay_part(PART_BUILD, 0, holds);
    crew_meet(everyone);
    replay_part(PART_ROOTS, everyone->rank, holds);
    if (everyone->rank != 0)
        holds[HOLD_STARTING] = NULL;
    crew_meet(everyone);
    if (everyone->rank != 0 || !holds[HOLD_STARTING])
        return;
    /* The first collection tenures what is still young while the table, in the file's order, leads to it. */
    collect_garbage();
    holds[HOLD_STARTING] = NULL;
    collect_garbage();
    await_idle_collector();
}

static uint64_t replay_lane(const struct workload *workload, const struct crew *everyone)
{
    (void)workload;
    ref *holds = root_push(NULL);
    for (unsigned hold = HOLD_STATICS; hold < HOLD_FIRST_FREE; hold++)
        root_push(NULL);
    share_fixed_holds(everyone, holds);
    build_starting_heap(everyone, holds);
    replay_part(PART_EVENTS, everyone->rank, holds);

    /* Every other hold has ended at its last use, so those that are left are the trace's own roots. */
    holds[HOLD_TABLE] = NULL;
    crew_meet(everyone);
    if (everyone->rank == 0) {
        collect_garbage();
        await_idle_collector();
        replay_part(PART_CENSUS, 0, holds);
    }
    return 0;
}

uint64_t run_replay(const struct workload *workload)
{
    return crew_run(workload, replay_lane);
}
