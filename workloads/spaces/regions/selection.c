/* The collection set: garbage first. */
#include "workloads/spaces/regions/regions.h"

SETTING(live_limit_percent, "collector.live_limit");

enum {
    /* Regions are sorted to within this fraction of their size. */
    GRADES = 64,
    /* Evacuation is skipped unless it would add this share to the room that mutators have already. */
    WORTHWHILE_DIVISOR = 8,
};

struct region *find_candidates(void)
{
    struct region *by_grade[GRADES] = {0};
    uint64_t limit_bytes = regions.region_bytes * live_limit_percent.value / 100;
    for (struct region *region = regions.table; region < regions.table + regions.ever_used; region++) {
        if (region->kind != REGION_OLD || region_is_being_filled(region) || live_bytes(region) >= limit_bytes)
            continue;
        /* A forwarding table is built from marks alone. */
        if (COLLECTOR_HAS_COLOURS && (region->top != region->last_tams || !region->last_marked_bytes))
            continue;
        struct region **grade = &by_grade[live_bytes(region) * GRADES >> regions.shift];
        region->next = *grade;
        *grade = region;
    }
    struct region *candidates = NULL;
    for (unsigned grade = GRADES; grade-- > 0;) {
        for (struct region *region; (region = by_grade[grade]);) {
            by_grade[grade] = region->next;
            region->next = candidates;
            candidates = region;
        }
    }
    return candidates;
}

void choose_region(struct region *region)
{
    regions.chosen[region->bottom >> regions.shift] = true;
    regions.collection_set[regions.chosen_count++] = region;
}

uint64_t room_for_copies(uint64_t bytes)
{
    uint64_t copiers = heap.workers + (COLLECTOR_HAS_INDIRECTION || COLLECTOR_HAS_COLOURS ? heap.mutators : 0);
    return ((bytes + bytes / 8 + copiers * heap.plab_bytes) / regions.region_bytes + 1) * regions.cost_bytes;
}

struct region *worthwhile_candidates_end(struct region *first, uint64_t room_bytes, uint64_t *chosen_bytes)
{
    struct region *end = first;
    uint64_t bytes = 0;
    uint64_t garbage_bytes = 0;
    for (; end && room_for_copies(bytes + live_bytes(end)) <= room_bytes; end = end->next) {
        bytes += live_bytes(end);
        garbage_bytes += regions.region_bytes - live_bytes(end);
    }
    /* Updating references costs a pass over all that is live, however little has moved. */
    bool is_worthwhile =
        garbage_bytes >= excess(budget_free_bytes(&heap_budget), region_spare_bytes()) / WORTHWHILE_DIVISOR;
    *chosen_bytes = is_worthwhile ? bytes : 0;
    return is_worthwhile ? end : first;
}

uint64_t choose_collection_set(uint64_t room_bytes)
{
    if (!COLLECTOR_HAS_COLOURS)
        host_phase(GUEST_COUNTER_PHASE_SELECT);
    uint64_t chosen_bytes;
    struct region *first = find_candidates();
    struct region *end = worthwhile_candidates_end(first, room_bytes, &chosen_bytes);
    for (struct region *region = first; region != end; region = region->next)
        choose_region(region);
    return first == end ? 0 : room_for_copies(chosen_bytes);
}

void release_collection_set(void)
{
    for (uint64_t i = 0; i < regions.chosen_count; i++) {
        struct region *region = regions.collection_set[i];
        regions.chosen[region->bottom >> regions.shift] = false;
        if (regions.evacuation_failed)
            continue;
        host_tick(GUEST_COUNTER_REGIONS_EVACUATED);
        count_garbage_as_freed(region);
        region_free(region);
    }
    regions.chosen_count = 0;
}
