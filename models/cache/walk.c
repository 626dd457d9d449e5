#include "models/cache/walk.h"

#include "models/cache/l2.h"

enum {
    ENTRY_SHIFT = 3
};

/* The tables of one level lie end to end, in a range that would hold them with any page size. */
#define LEVEL_BYTES (UINT64_C(1) << 40)

static void read_entries(struct caches *caches, uint64_t address, uint64_t *cycle)
{
    unsigned page_shift = (unsigned)__builtin_ctzll(caches->context->parameters.tlb.page_bytes);
    unsigned page_number_bits = (unsigned)__builtin_ctzll(ADDRESS_LIMIT) - page_shift;
    unsigned bits_per_level = page_shift - ENTRY_SHIFT;
    uint64_t page = address % ADDRESS_LIMIT >> page_shift;
    for (unsigned level = (page_number_bits + bits_per_level - 1) / bits_per_level; level-- > 0;) {
        uint64_t entry = PAGE_TABLE_BASE + level * LEVEL_BYTES + (page >> level * bits_per_level << ENTRY_SHIFT);
        enum l2_outcome outcome;
        l2_obtain(caches, line_of(entry), FOR_WALK, &outcome, cycle);
    }
}

struct flight walk_page_table(struct caches *caches, struct servers *walkers, uint64_t address, uint64_t cycle)
{
    uint64_t least_cycles = caches->context->parameters.tlb.miss_latency_cycles;
    if (!walkers->count)
        return flight_of(cycle, cycle, cycle + least_cycles);

    uint64_t start = cycle;
    struct server *walker = servers_find(walkers, &start);
    uint64_t end = start;
    read_entries(caches, address, &end);
    end = later(end, start + least_cycles);
    server_hold(walker, start, end);

    struct counters *counters = &caches->context->counters;
    counters->walk_cycles += end - start;
    counters->walker_wait_cycles += start - cycle;
    return flight_of(cycle, start, end);
}
