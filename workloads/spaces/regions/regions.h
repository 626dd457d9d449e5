/*
 * The heap of the Garbage-First family, after chapter 3 of Wenyu Zhao's thesis (ANU, 2018): regions of one size that
 * are filled by bumping and freed whole, two mark bitmaps beside them, and large objects apart. Each collector of the
 * family is a sequence of the phases declared here.
 *
 * Objects that come to lie in a region above its top at the start of marking (TAMS) are live without a mark.
 */
#ifndef WORKLOADS_SPACES_REGIONS_REGIONS_H
#define WORKLOADS_SPACES_REGIONS_REGIONS_H

#include "models/isa/region_map.h"
#include "workloads/spaces/software/closure.h"
#include "workloads/spaces/software/copying.h"
#include "workloads/spaces/software/mark_bitmap.h"

struct region {
    uint64_t bottom;
    volatile uint64_t top;
    uint64_t tams;      /* of the marking under way */
    uint64_t last_tams; /* of the last one that finished */
    volatile uint64_t marked_bytes;
    uint64_t last_marked_bytes;
    uint64_t limit; /* how far the present phase is to scan, or where compaction's objects will end */
    volatile uint64_t kind;
    struct region *next; /* in the candidates, or in a chain of compaction */
};

struct regions {
    uint64_t base, span_bytes, shift, region_bytes, cost_bytes;
    struct region *table;
    uint8_t *chosen; /* by address >> shift, for large objects too: whether it is in the collection set */
    struct mark_bitmap marks, last_marks;
    bool is_marking;
    volatile uint64_t colour; /* what references are being healed to, if they have colours */

    volatile uint64_t ever_used OWN_LINE; /* regions from this one on have never been used */
    struct region **collection_set;
    uint64_t chosen_count;
    volatile uint64_t evacuation_failed;
};

extern struct regions regions;

ALWAYS_INLINE bool in_regions(uint64_t address)
{
    return address - regions.base < regions.span_bytes;
}

ALWAYS_INLINE struct region *region_of(uint64_t address)
{
    return &regions.table[(address - regions.base) >> regions.shift];
}

/* `address` is not null. */
ALWAYS_INLINE bool is_chosen(uint64_t address)
{
    return regions.chosen[address >> regions.shift];
}

/* As far as the last marking knows. */
static inline uint64_t live_bytes(const struct region *region)
{
    return region->last_marked_bytes + region->top - region->last_tams;
}

static inline void count_garbage_as_freed(const struct region *region)
{
    if (region->kind == REGION_OLD)
        host_count(GUEST_COUNTER_OLD_BYTES_FREED, region->top - region->bottom - live_bytes(region));
}

/* The header of the object that a slot is in, or of the first object from a boundary on; or `end` if there is none. */
ALWAYS_INLINE uint64_t next_header(uint64_t address, uint64_t end)
{
    while (address < end && header_is_forwarding(header_of(address)))
        address += WORD_BYTES;
    return address;
}

/* The linear scan. No other thread may forward the region's objects meanwhile, unless through an indirection word. */
ALWAYS_INLINE void visit_live_objects(const struct region *region, uint64_t end, void (*visit)(uint64_t object))
{
    for (uint64_t span = region->bottom; span < region->last_tams; span += MARK_WORD_SPAN_BYTES)
        for (uint64_t bits = *mark_word(regions.last_marks, span); bits; bits &= bits - 1)
            visit(span + lowest_bit(bits) * WORD_BYTES);
    for (uint64_t object = region->last_tams; (object = next_header(object, end)) < end;) {
        uint64_t after = object + (1 + header_scalar_words(header_of(object))) * WORD_BYTES;
        visit(object);
        object = after;
    }
}

/* regions.c: taking and freeing regions. */

/* Cuts buffers from one region after another, for any thread. */
struct region_allocator {
    struct mutex mutex;
    struct region *current;
    enum region_kind kind;
    uint64_t regions_taken, region_limit;
} OWN_LINE;

/* The collector's own part in taking and freeing a region, and in freeing a large object. Any may be null. */
struct region_hooks {
    void (*taken)(struct region *region);
    void (*freed)(struct region *region);
    void (*large_freed)(uint64_t object);
    void (*marked)(void); /* a marking has visited every live slot */
};

extern struct region_allocator mutator_regions, copy_regions[DESTINATIONS];
/* What mutators must leave free beyond the reserve, for the copies of a concurrent evacuation. */
extern volatile uint64_t bytes_held_for_copies;

/* The collector's own tables take `side_thousandths` of each region and large object. */
void regions_init(const struct region_hooks *hooks, uint64_t side_thousandths);
struct buffer region_take_tlab(uint64_t least_bytes, uint64_t most_bytes);
struct buffer region_take_plab(enum destination destination, uint64_t least_bytes, uint64_t most_bytes);
uint64_t region_spare_bytes(void);
void region_placed_large(uint64_t start, uint64_t bytes, uint64_t object);
bool region_is_being_filled(const struct region *region);
void region_free(struct region *region);
/* An empty region of the caller's own, or null if that would leave less than `spare_bytes`. */
struct region *region_take(enum region_kind kind, uint64_t spare_bytes);
/* Frees a region's memory but not its addresses, which are region_free's. */
void region_give_up_memory(struct region *region);
/* The first steps of adopt_marking. */
void free_what_marking_has_left(void);

/* Concurrent collectors: asks for an old cycle if the heap, less `young_bytes`, has passed the trigger. */
void request_cycle_if_due(uint64_t young_bytes);
void reset_trigger(uint64_t young_bytes);
/* Their hooks for mutators, which also do that. */
struct buffer region_take_tlab_and_trigger(uint64_t least_bytes, uint64_t most_bytes);
void region_placed_large_and_trigger(uint64_t start, uint64_t bytes, uint64_t object);

/* marking.c */

extern struct work_pool marking_work;

ALWAYS_INLINE void mark(uint64_t reference)
{
    if (reference && (!in_regions(reference) || reference < region_of(reference)->tams) &&
        try_mark(regions.marks, reference))
        work_push(&marking_work, reference);
}

static inline void flush_live_count(struct live_count *count)
{
    if (count->bytes)
        word_add(&count->region->marked_bytes, count->bytes);
    count->bytes = 0;
}

/* An atomic add for each object would make the workers fight over the regions' lines. */
ALWAYS_INLINE void count_live(uint64_t object, uint64_t header)
{
    host_tick(GUEST_COUNTER_SOFTWARE_MARKED);
    if (unlikely(!in_regions(object)))
        return;
    struct live_count *count = &current_thread->gc.live_counts[(object >> regions.shift) % LIVE_COUNTS];
    if (unlikely(count->region != region_of(object))) {
        flush_live_count(count);
        count->region = region_of(object);
    }
    count->bytes += header_object_bytes(header);
}

void flush_live_counts(void);

/* With colours, the collector gives this: the newest address of what a reference names. */
uint64_t remapped(uint64_t reference);

/* Clears the bitmap for the next marking, from region `first` up to `end`; large objects go with the first. */
void clear_some_marks(uint64_t first, uint64_t end);
/* Clears both bitmaps, for a collector that needs nothing from its last marking. */
void clear_all_marks(void);
/* Of old regions, or of all. Mutators may be running. */
void set_tams(bool includes_young);
/* In a pause: does that and turns the snapshot barrier on; and marks from the roots. */
void begin_marking(bool includes_young);
void mark_roots(void);
/* Marks until `must_yield` says otherwise, which it does only after a request. Returns whether it ran out of work. */
bool mark_concurrently(bool (*must_yield)(void));
/* Makes a finished marking the last one, and frees what is wholly dead. Mutators may be running. */
void adopt_marking(void);
/* In a pause: marks the rest, and does that. */
void finish_marking(void);
/* In a pause: forgets a marking that is under way. */
void abandon_marking(void);
/* All of it, as the stop-the-world collectors do it in a pause; and as the snapshot collectors do, ending in a pause.
 */
void mark_stopped(void);
void mark_by_snapshot(void);

/* selection.c */

/* The old regions that are worth evacuating, in a list from the least live bytes up. */
struct region *find_candidates(void);
void choose_region(struct region *region);
/* The end of the run of candidates whose copies fit in `room_bytes`; or `first`, if they would free too little. */
struct region *worthwhile_candidates_end(struct region *first, uint64_t room_bytes, uint64_t *chosen_bytes);
/* Chooses candidates while their live bytes fit in `room_bytes`. Returns what their copies will need. */
uint64_t choose_collection_set(uint64_t room_bytes);
/* What copying so many live bytes can take, with the ends of buffers and regions. */
uint64_t room_for_copies(uint64_t bytes);
/* Mutators need room too until the cycle ends, so copies get the reserve, or half of what is free if that is more. */
ALWAYS_INLINE uint64_t room_for_concurrent_copies(void)
{
    uint64_t free_bytes = budget_free_bytes(&heap_budget);
    return most(free_bytes / 2, least(free_bytes, region_spare_bytes()));
}

/* Empties the collection set, freeing its regions unless evacuation has failed. */
void release_collection_set(void);

/* evacuation.c: while the world is stopped. */

/* Returns whether the caller pinned it. */
bool try_pin(uint64_t object, uint64_t header);

/* Where a chosen object is from now on. `copied` is told if the caller was the one to copy or pin it. */
ALWAYS_INLINE uint64_t evacuate(uint64_t object, uint64_t tenure_age, void (*copied)(uint64_t copy, uint64_t header))
{
    for (;;) {
        uint64_t header = header_of(object);
        if (header_is_forwarding(header))
            return header;
        if (unlikely(header & HEADER_PINNED))
            return object;
        uint64_t bytes = header_object_bytes(header);
        enum destination destination = header_age(header) < tenure_age ? TO_YOUNG : TO_OLD;
        uint64_t start = take_from_plab(destination, bytes, region_take_plab);
        if (unlikely(!start) && destination == TO_YOUNG)
            start = take_from_plab(destination = TO_OLD, bytes, region_take_plab);
        if (start ? try_copy(object, header, start, destination) : try_pin(object, header)) {
            uint64_t copy = start ? start + header_references(header) * WORD_BYTES : object;
            if (copied)
                copied(copy, header);
            return copy;
        }
        if (start)
            return_to_plab(destination, start, bytes);
    }
}

void retire_all_plabs(void);
/* After marking: chooses a collection set, copies its live objects in order of address, updates, and finishes. */
void evacuate_by_scan_and_update(void);
/* The same, but a second trace of the whole heap both copies and updates. */
void evacuate_by_trace(void);
/* Frees the collection set, or compacts the heap if some of it could not be copied. */
void finish_evacuation(void);

/* compaction.c */

/* In a pause: marks, and slides every live object down. It needs no free region, and leaves only old ones. */
void compact_heap(void);

/* cycle.c: for the collectors that do a whole cycle at a time. */

void plain_regions_init(void);
/* Their step: runs `collect`, which may leave the world stopped, or compacts the heap if the cycle is to be thorough.
 */
bool run_wanted_cycle(void (*collect)(void));

/* All of their hooks but `init` and `step`, if they mark in a pause. */
#define STOPPED_REGION_HOOKS                                                                               \
    .take_tlab = region_take_tlab, .spare_bytes = region_spare_bytes, .placed_large = region_placed_large, \
    .remedies = {OLD_CYCLE, THOROUGH_CYCLE}

/* The same if they mark concurrently. What was allocated during a marking survives it, so a second can free more. */
#define CONCURRENT_REGION_HOOKS                                                   \
    .take_tlab = region_take_tlab_and_trigger, .spare_bytes = region_spare_bytes, \
    .placed_large = region_placed_large_and_trigger, .remedies = {OLD_CYCLE, OLD_CYCLE, THOROUGH_CYCLE}

#endif
