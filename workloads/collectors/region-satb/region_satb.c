/*
 * `region-scan`, but marking runs beside the mutators, between an initial and a final pause. If they run out of memory
 * first, the final pause comes early and marks the rest.
 */
#include "workloads/spaces/regions/regions.h"

static void collect(void)
{
    mark_by_snapshot();
    evacuate_by_scan_and_update();
}

static bool step(void)
{
    return run_wanted_cycle(collect);
}

SOFTWARE_COLLECTOR(.init = plain_regions_init, .step = step, CONCURRENT_REGION_HOOKS);
