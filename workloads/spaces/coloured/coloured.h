/*
 * The Pauseless algorithm (Click, Tene and Wolf, 2005), on the region heap: concurrent marking and relocation behind
 * one self-healing read barrier, with remapping folded into the next marking. This part runs its cycle.
 *
 * Every reference that a thread holds has that thread's colour. While marking, one with the new colour names an object
 * that the marker has been told of, or that is new. A relocated region's memory goes back at once, and its addresses
 * and forwarding table when the next marking has remapped every reference into it.
 */
#ifndef WORKLOADS_SPACES_COLOURED_COLOURED_H
#define WORKLOADS_SPACES_COLOURED_COLOURED_H

#include "workloads/spaces/regions/regions.h"

struct coloured {
    volatile uint64_t is_marking;
    volatile uint64_t is_flipping;     /* some threads may not have the new colour yet */
    volatile uint64_t allocates_black; /* large objects */
    struct page_record *records;       /* by region */
    uint64_t tables_base, tables_top;
    struct mark_bitmap bitmaps[2]; /* the regions' two, in either order */
} OWN_LINE;

extern struct coloured coloured;

ALWAYS_INLINE struct page_record *record_of(uint64_t address)
{
    return &coloured.records[(address - regions.base) >> regions.shift];
}

/* For a live object in a chosen region. */
ALWAYS_INLINE volatile uint64_t *forwarding_entry(uint64_t object)
{
    const struct forwarding_span *spans = (struct forwarding_span *)record_of(object)->forwarding;
    const struct forwarding_span *span = &spans[(object & (regions.region_bytes - 1)) / FORWARDING_SPAN_BYTES];
    return word_at(span->first_entry) + population_count(headers_before(span->headers, object));
}

/* cycle.c */

void coloured_init(void);
bool coloured_step(void);
void coloured_placed_large(uint64_t start, uint64_t bytes, uint64_t object);
/* Whether the slides' three pauses are to be used in place of checkpoints. */
bool uses_pauses(void);
/* Tells the host that references have just become liable to fault, and sets the colour that they heal to. */
void flip_colour(enum flip flip, uint64_t colour);
/* Pays for the forwarding tables up to here. */
void tables_reach(uint64_t top);
/* Frees the memory of a chosen region whose objects have all been moved. */
void release_memory(struct region *region);
uint64_t room_for_relocation(void);

/* The collector gives these, by itself or from the parts `healing` and `protected`. The linker names any that it lacks.
 */

uint64_t next_marking_colour(void);
/* Before any thread has flipped; and once all have, when objects may first be scanned. */
void marker_prepare(void);
void marker_start(void);
/* Tells the marker of an object. It is not scanned before marker_start. */
void marker_add_root(uint64_t object);
/* Remaps, marks and heals. For a thread that has flipped. */
void marker_visit_slot(volatile uint64_t *slot);
/* Returns when the marker has run out of work; and says whether threads have given it more since. */
void marker_drain(void);
bool marker_has_work(void);
/* Leaves each region's marked bytes and each large object's mark where regions.h has them. */
void marker_finish(void);
void relocate_sparse_regions(void);
/* Makes a relocated region's addresses usable again; the second is called once after all of them. */
void unprotect_region(const struct region *region);
void unprotecting_ends(void);
/* Gives the strand the calling thread's colour. */
void load_colour(void);

/* All of the hooks of SOFTWARE_COLLECTOR but `init`. */
#define COLOURED_HOOKS                                                                        \
    .step = coloured_step, .restore = load_colour, .take_tlab = region_take_tlab_and_trigger, \
    .spare_bytes = region_spare_bytes, .placed_large = coloured_placed_large,                 \
    .remedies = {OLD_CYCLE, OLD_CYCLE, THOROUGH_CYCLE}

#endif
