/* sim.check_invariants: asks each structure whether its invariants hold. It only looks, so it changes no result. */
#ifndef SIM_CHECK_INVARIANTS_H
#define SIM_CHECK_INVARIANTS_H

#include "models/cache/caches.h"
#include "models/isa/region_map.h"

struct invariants {
    const struct caches *caches; /* null if nothing is to be checked */
    bool has_regions;
    struct region_map regions;
    unsigned kinds_under_way; /* a bit for each enum collection */
};

/* `region_map` is the contents of the program's REGION_MAP_SECTION, or null. False if it is not of this version. */
bool invariants_init(struct invariants *invariants, const struct caches *caches, const uint8_t *region_map,
                     size_t bytes);

/* Returns false after stopping the run with a violation. */
bool invariants_check(const struct invariants *invariants);
/* Checks them as a collection ends. */
void invariants_collection(struct invariants *invariants, enum collection kind, bool ends);

#endif
