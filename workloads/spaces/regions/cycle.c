#include "workloads/spaces/regions/regions.h"

void plain_regions_init(void)
{
    regions_init(NULL, 0);
}

bool run_wanted_cycle(void (*collect)(void))
{
    if (!cycle_is_wanted(COLLECTION_OLD))
        return false;
    work_on(COLLECTION_OLD);
    if (cycle_begins(COLLECTION_OLD)) {
        pause_begin();
        compact_heap();
    } else {
        collect();
    }
    reset_trigger(0);
    old_cycle_ends();
    pause_end();
    return true;
}
