#include "models/cache/protection.h"

#include <string.h>
#include <sys/mman.h>

static const size_t table_bytes = ADDRESS_LIMIT >> PROTECTION_SHIFT;

bool protection_set(struct caches *caches, uint64_t start, uint64_t bytes, bool is_on)
{
    if ((start | bytes) % (1 << PROTECTION_SHIFT) || start < HEAP_BASE || start >= ADDRESS_LIMIT ||
        bytes > ADDRESS_LIMIT - start)
        return false;
    if (!caches->protections)
        caches->protections = map_zeroes(table_bytes);
    memset(caches->protections + (start >> PROTECTION_SHIFT), is_on, bytes >> PROTECTION_SHIFT);
    caches->context->counters.pages_protected += is_on;
    for (uint64_t core = 0; core < caches->context->parameters.cores; core++) {
        caches->context->counters.tlb_entries_shot_down += tlb_invalidate(&caches->l1d[core].tlb, start, bytes);
        l1_drop_hints(&caches->l1d[core]);
    }
    return true;
}

void protection_release(struct caches *caches)
{
    if (caches->protections)
        munmap(caches->protections, table_bytes);
}
