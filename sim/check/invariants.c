#include "sim/check/invariants.h"

#include "models/cache/invariants.h"
#include "models/memory/bytes.h"
#include "models/translator/invariants.h"
#include "sim/check/region_invariants.h"

bool invariants_init(struct invariants *invariants, const struct caches *caches, const uint8_t *region_map,
                     size_t bytes)
{
    *invariants = (struct invariants){.caches = caches, .has_regions = region_map != NULL};
    if (!region_map)
        return true;
    if (bytes != sizeof invariants->regions)
        return false;
    for (size_t at = 0; at < bytes; at += WORD_BYTES) {
        uint64_t word = read_bytes(region_map + at, WORD_BYTES);
        memcpy((uint8_t *)&invariants->regions + at, &word, sizeof word);
    }
    return true;
}

/* Each reads through those before it. */
bool invariants_check(const struct invariants *invariants)
{
    const struct caches *caches = invariants->caches;
    return !caches || (table_check_invariants(caches->translators) && caches_check_invariants(caches) &&
                       directory_check_invariants(caches) &&
                       (!invariants->has_regions ||
                        regions_check_invariants(caches, &invariants->regions, invariants->kinds_under_way != 0)));
}

void invariants_collection(struct invariants *invariants, enum collection kind, bool ends)
{
    if (!ends) {
        invariants->kinds_under_way |= 1U << kind;
        return;
    }
    invariants->kinds_under_way &= ~(1U << kind);
    invariants_check(invariants);
}
