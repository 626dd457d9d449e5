/* What is true of a guest's regions: their table, the set of free ones, the collection set and the budget. */
#ifndef SIM_CHECK_REGION_INVARIANTS_H
#define SIM_CHECK_REGION_INVARIANTS_H

#include "models/cache/caches.h"
#include "models/isa/region_map.h"

/*
 * Threads are stopped at any instruction, so much holds only when no collection is under way, and only then is checked.
 * Returns false after stopping the run with a violation.
 */
bool regions_check_invariants(const struct caches *caches, const struct region_map *map, bool is_collecting);

#endif
