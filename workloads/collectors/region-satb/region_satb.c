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

const struct software_collector collector = {
    .init = plain_regions_init,
    .step = step,
    .take_tlab = region_take_tlab_and_trigger,
    .spare_bytes = region_spare_bytes,
    .placed_large = region_placed_large_and_trigger,
    /* What was allocated during a marking survives it, so a second can free more. */
    .remedies = {OLD_CYCLE, OLD_CYCLE, THOROUGH_CYCLE},
};
