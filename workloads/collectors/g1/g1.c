/*
 * When G1 does what. A full eden brings a young pause. Enough old data starts a marking, whose initial pause is a young
 * one too. The emptiest old regions then join the next young pauses, which are mixed, as many as the goal allows.
 *
 * Without generations, mutators allocate in old regions, and the pauses that follow a marking are spaced by the goal.
 */
#include "g1.h"

SETTING(is_generational, "collector.generational");

enum {
    CLEARING_STEP_REGIONS = 32,
    /* Mixed pauses end when the candidates that are left would free less than this share of the heap. */
    WASTE_DIVISOR = 50,
};

enum stage {
    RESTING,
    CLEARING,
    MARKING,
    EVACUATING, /* without generations */
};

static enum stage stage;
static uint64_t regions_cleared;
static uint64_t next_pause_cycle;
static struct region *candidates;
static uint64_t candidates_garbage_bytes;

static uint64_t young_cost_bytes(void)
{
    uint64_t count = mutator_regions.regions_taken + copy_regions[TO_YOUNG].regions_taken;
    return heap.has_young_cycles ? count * regions.cost_bytes : 0;
}

static uint64_t garbage_bytes(const struct region *region)
{
    return regions.region_bytes - live_bytes(region);
}

static void drop_candidates_unless_worthwhile(void)
{
    if (candidates_garbage_bytes < heap_budget.limit_bytes / WASTE_DIVISOR)
        candidates = NULL;
}

static void choose_young_regions(struct pause_record *record)
{
    for (struct region *region = regions.table; region < regions.table + regions.ever_used; region++) {
        if (region->kind != REGION_EDEN && region->kind != REGION_SURVIVOR)
            continue;
        *(region->kind == REGION_EDEN ? &record->eden_bytes : &record->survivor_bytes) += region->top - region->bottom;
        record->young_cards += remembered_set_of(region)->card_count;
        choose_region(region);
    }
    mutator_regions.current = copy_regions[TO_YOUNG].current = NULL;
    /* Survivors beyond half of eden would lengthen the next pause more than they are worth, and are tenured. */
    copy_regions[TO_YOUNG].region_limit = most(1, mutator_regions.region_limit / 2);
    mutator_regions.regions_taken = copy_regions[TO_YOUNG].regions_taken = 0;
}

/* One region is taken whatever the goal says, or old space might never shrink. */
static void choose_old_regions(struct pause_record *record)
{
    uint64_t young_bytes = record->eden_bytes + record->survivor_bytes;
    uint64_t left_cycles = cycles_left_for_old(young_bytes);
    uint64_t young_live_bytes = predict_young_survivors(young_bytes);
    uint64_t count = 0;
    for (struct region *region; (region = candidates); candidates = region->next, count++) {
        uint64_t live = young_live_bytes + record->old_live_bytes + live_bytes(region);
        bool has_room = room_for_copies(live) <= budget_free_bytes(&heap_budget);
        if (!has_room && !count) {
            candidates = NULL;
            break;
        }
        if (!has_room || (count && predict_old_region(region) > left_cycles))
            break;
        left_cycles = excess(left_cycles, predict_old_region(region));
        record->predicted_old_cycles += predict_old_region(region);
        record->old_live_bytes += live_bytes(region);
        candidates_garbage_bytes -= garbage_bytes(region);
        choose_region(region);
    }
    host_count(GUEST_COUNTER_MIXED_COLLECTIONS, count != 0);
    drop_candidates_unless_worthwhile();
}

static void size_eden(void)
{
    if (!heap.has_young_cycles)
        return;
    const struct region *last = copy_regions[TO_YOUNG].current;
    uint64_t survivor_bytes =
        last ? (copy_regions[TO_YOUNG].regions_taken - 1) * regions.region_bytes + last->top - last->bottom : 0;
    mutator_regions.region_limit = choose_eden_regions(survivor_bytes, candidates != NULL);
}

static void end_old_cycle(void)
{
    stage = RESTING;
    reset_trigger(young_cost_bytes() + (candidates ? candidates_garbage_bytes : 0));
    old_cycle_ends();
}

/* In a pause. It ends the old cycle that is under way. */
static void collect_fully(void)
{
    compact_heap();
    rebuild_remembered_sets();
    candidates = NULL;
    mutator_regions.regions_taken = copy_regions[TO_YOUNG].regions_taken = 0;
    size_eden();
    end_old_cycle();
}

/* Young, mixed, or without generations of old regions alone. */
static void evacuation_pause(bool begins_marking)
{
    uint64_t start = current_cycle();
    struct pause_record record = {0};
    pause_begin();
    uint64_t refine_start = current_cycle();
    record.dirty_cards = refine_all();
    record.refine_cycles = current_cycle() - refine_start;

    host_phase(GUEST_COUNTER_PHASE_SELECT);
    if (begins_marking)
        begin_marking(false);
    if (heap.has_young_cycles)
        choose_young_regions(&record);
    choose_old_regions(&record);
    evacuate_through_remembered_sets(begins_marking, &record);
    host_phase(GUEST_COUNTER_PHASE_CLEANUP);
    retire_all_plabs();
    release_collection_set();
    if (regions.evacuation_failed) {
        if (stage == RESTING)
            cycle_begins(COLLECTION_OLD);
        collect_fully();
        return;
    }
    record.total_cycles = current_cycle() - start;
    predictor_learn(&record);
    size_eden();
}

static void young_cycle(bool begins_marking)
{
    work_on(COLLECTION_YOUNG);
    cycle_begins(COLLECTION_YOUNG);
    evacuation_pause(begins_marking);
    if (!candidates)
        request_cycle_if_due(young_cost_bytes());
    cycle_ends(COLLECTION_YOUNG);
    pause_end();
}

/* Nothing young is marked: the young pause marks all that the survivors point to, and they count as live. */
static void initial_mark(void)
{
    stage = MARKING;
    if (heap.has_young_cycles) {
        young_cycle(true);
        return;
    }
    pause_begin();
    host_phase(GUEST_COUNTER_PHASE_INITIAL_MARK);
    begin_marking(true);
    mark_roots();
    pause_end();
}

static void final_mark(void)
{
    pause_begin();
    host_phase(GUEST_COUNTER_PHASE_FINAL_MARK);
    host_count(GUEST_COUNTER_MARKINGS_OUTRUN, allocation_has_outrun_marking());
    finish_marking();
    host_phase(GUEST_COUNTER_PHASE_SELECT);
    candidates = find_candidates();
    candidates_garbage_bytes = 0;
    for (const struct region *region = candidates; region; region = region->next)
        candidates_garbage_bytes += garbage_bytes(region);
    drop_candidates_unless_worthwhile();
    if (candidates && !heap.has_young_cycles) {
        stage = EVACUATING;
        word_signal(&collector_progress);
    } else {
        end_old_cycle();
    }
    pause_end();
    next_pause_cycle = current_cycle() + pause_goal_cycles();
}

static bool young_cycle_is_wanted(void)
{
    return heap.has_young_cycles && cycle_is_wanted(COLLECTION_YOUNG);
}

static bool marking_must_yield(void)
{
    return young_cycle_is_wanted() || refinement_is_due() || allocation_has_outrun_marking();
}

static void begin_old_cycle(void)
{
    if (cycle_begins(COLLECTION_OLD)) {
        pause_begin();
        collect_fully();
        pause_end();
    } else {
        stage = CLEARING;
        regions_cleared = 0;
    }
}

static void clear_some(void)
{
    host_phase(GUEST_COUNTER_PHASE_CONCURRENT_CLEAR);
    uint64_t end = least(regions.ever_used, regions_cleared + CLEARING_STEP_REGIONS * heap.workers);
    clear_some_marks(regions_cleared, end);
    regions_cleared = end;
    if (end == regions.ever_used)
        initial_mark();
}

/* Pauses that follow one another would be as bad as one long one, unless a mutator is waiting for memory anyway. */
static void evacuate_when_due(uint64_t requests_seen)
{
    uint64_t now = current_cycle();
    if (now < next_pause_cycle && !allocation_has_outrun_marking() && !cycle_is_wanted(COLLECTION_OLD)) {
        rest(requests_seen, next_pause_cycle - now);
        return;
    }
    evacuation_pause(false);
    if (stage == EVACUATING && !candidates)
        end_old_cycle();
    word_signal(&collector_progress);
    pause_end();
    next_pause_cycle = current_cycle() + pause_goal_cycles();
}

static void old_step(uint64_t requests_seen)
{
    work_on(COLLECTION_OLD);
    if (stage == RESTING)
        begin_old_cycle();
    else if (stage == CLEARING)
        clear_some();
    else if (stage == EVACUATING)
        evacuate_when_due(requests_seen);
    else if (mark_concurrently(marking_must_yield) || allocation_has_outrun_marking())
        final_mark();
}

/* A young pause is followed by a step of the old cycle, so that a run of them cannot starve it. */
static bool step(void)
{
    uint64_t requests_seen = cycles.requests;
    bool old_is_wanted = stage == RESTING && cycle_is_wanted(COLLECTION_OLD);
    bool has_worked = true;
    /* No marking begins while candidates remain, since it would make their live bytes out of date. */
    if (young_cycle_is_wanted() || (old_is_wanted && candidates)) {
        young_cycle(false);
    } else if (refinement_is_due()) {
        work_on(heap.has_young_cycles ? COLLECTION_YOUNG : COLLECTION_OLD);
        refine_concurrently();
    } else {
        has_worked = false;
    }
    if (stage == RESTING && (candidates || !cycle_is_wanted(COLLECTION_OLD)))
        return has_worked;
    old_step(requests_seen);
    return true;
}

static void region_taken(struct region *region)
{
    reset_cards(region->bottom, region->bottom + regions.region_bytes,
                region->kind == REGION_OLD ? CARD_CLEAN : CARD_YOUNG);
}

static void region_freed(struct region *region)
{
    remembered_set_clear(region);
}

static void init(void)
{
    static const struct region_hooks hooks = {
        .taken = region_taken, .freed = region_freed, .large_freed = cards_of_dead_large_object};
    heap.has_young_cycles = is_generational.value;
    regions_init(&hooks, remembered_sets_plan() + card_tables_thousandths());
    card_tables_init();
    remembered_sets_init();
    evacuation_pause_init();
    predictor_init();
    if (heap.has_young_cycles) {
        mutator_regions.kind = REGION_EDEN;
        mutator_regions.region_limit = initial_eden_regions();
    }
}

static struct buffer take_tlab(uint64_t least_bytes, uint64_t most_bytes)
{
    return heap.has_young_cycles ? region_take_tlab(least_bytes, most_bytes)
                                 : region_take_tlab_and_trigger(least_bytes, most_bytes);
}

/* Old regions' cards are scanned, so there an object that reaches into another card must come by the slow path. */
static uint64_t placed_in_tlab(uint64_t object, uint64_t header)
{
    const struct collector_thread *gc = &current_thread->gc;
    if (heap.has_young_cycles)
        return gc->tlab_end;
    record_crossings(object, header);
    return least(gc->tlab_end, (gc->tlab.top | (heap.card_bytes - 1)) + 1);
}

static void placed_large(uint64_t start, uint64_t bytes, uint64_t object)
{
    region_placed_large(start, bytes, object);
    cards_of_large_object(start, bytes, object);
    if (!candidates)
        request_cycle_if_due(young_cost_bytes());
}

SOFTWARE_COLLECTOR(.init = init, .step = step, .take_tlab = take_tlab, .placed_in_tlab = placed_in_tlab,
                   .spare_bytes = region_spare_bytes, .placed_large = placed_large,
                   /* The second young pause is a mixed one. */
                   .remedies = {YOUNG_CYCLE, OLD_CYCLE, YOUNG_CYCLE, THOROUGH_CYCLE});
