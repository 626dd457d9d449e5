/* The first of the family: stop the world, mark, choose the emptiest regions, and evacuate them in a second trace. */
#include "workloads/spaces/regions/regions.h"

static void collect(void)
{
    pause_begin();
    mark_stopped();
    evacuate_by_trace();
}

static bool step(void)
{
    return run_wanted_cycle(collect);
}

SOFTWARE_COLLECTOR(.init = plain_regions_init, .step = step, STOPPED_REGION_HOOKS);
