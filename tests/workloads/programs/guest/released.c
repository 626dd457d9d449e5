/* A user's workload, written against the headers as they were released. Change it only by adding to it. */
#include "workloads/programs/ballast.h"
#include "workloads/programs/list.h"
#include "workloads/programs/random.h"
#include "workloads/programs/records.h"
#include "workloads/programs/replay/replay.h"
#include "workloads/programs/shuffle_scalars.h"
#include "workloads/programs/shuffle_tokens.h"
#include "workloads/programs/support.h"
#include "workloads/programs/trees.h"
#include "workloads/programs/warehouse_store.h"
#include "workloads/runtime/addresses.h"
#include "workloads/runtime/host.h"
#include "workloads/runtime/mutator.h"
#include "workloads/runtime/mxsim.h"
#include "workloads/spaces/one_cycle.h"

SETTING(seed, "sim.seed");

/* Names that a program may have chosen for itself. */
uint64_t program, programs, workloads;

static uint64_t keep_records(const struct workload *workload, const struct crew *everyone)
{
    struct books books = {0};
    struct range share = crew_share(everyone, scaled_work(workload, 100));
    ref *table = root_push(allocate(scaled_size(workload, 100), 0));
    uint64_t random = scramble(seed.value);
    for (uint64_t i = share.begin; i < share.end; i++) {
        ref record = record_new(0, 2 + least(draw(&random, 9), draw_skewed(&random, 9)), i);
        store_ref(*table, i, record);
        books.put_in += i;
    }
    struct tree_plan plan = {.depth = tree_scaled_depth(workload, 3), .order = TREE_TOP_DOWN};
    ref *tree = root_push(NULL);
    tree_build(everyone, &plan, tree);
    crew_meet(everyone);
    if (everyone->rank == 0)
        collect_once();
    insist(tree_sum(everyone, &plan, tree) != 0, "a tree has no sum");
    for (uint64_t i = share.begin; i < share.end; i++)
        books.taken_out += record_seed(load_ref(*table, i));
    root_pop(2);
    return books_close(everyone, &books);
}

static uint64_t run_crew(const struct workload *workload)
{
    return crew_run(workload, keep_records);
}

/* The sum of the numbers below 100. */
uint64_t workload_main(const struct workload *workload)
{
    struct workload laden = *workload;
    laden.ballast_bytes = 4 * (uint64_t)TREE_NODE_BYTES;
    return run_with_ballast(run_crew, &laden);
}
