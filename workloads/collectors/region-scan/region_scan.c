/* `region`, but the collection set is evacuated by a linear scan, and the second trace only updates references. */
#include "workloads/spaces/regions/regions.h"

static void collect(void)
{
    pause_begin();
    mark_stopped();
    evacuate_by_scan_and_update();
}

static bool step(void)
{
    return run_wanted_cycle(collect);
}

SOFTWARE_COLLECTOR(.init = plain_regions_init, .step = step, STOPPED_REGION_HOOKS);
