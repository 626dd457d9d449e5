/* Programs that, with the argument 1, damage a real collector's regions in a way that nothing else would notice. */
#include "tests/support/guest/scenario.h"
#include "workloads/spaces/regions/regions.h"

static void flag_a_region(const struct workload *workload, bool is_on)
{
    regions.chosen[(uint64_t)tagged(0, 1, 7) >> regions.shift] = is_on && scenario_argument(workload);
    compiler_barrier();
}

SCENARIO(damages_until_the_end)
{
    flag_a_region(workload, true);
    return 0;
}

SCENARIO(damages_over_a_collection)
{
    flag_a_region(workload, true);
    probe(PROBE_COLLECTION_BEGIN, 0, COLLECTION_OLD);
    probe(PROBE_COLLECTION_END, 0, COLLECTION_OLD);
    compiler_barrier();
    flag_a_region(workload, false);
    return 0;
}
