/*
 * Garbage-First (Detlefs and others, 2004): `region-satb`, but each region remembers the cards that point into it, so a
 * pause can evacuate any few regions without tracing the heap, and can be fitted to a goal. This header joins its
 * files.
 *
 * The workers do one thing at a time. Refinement and concurrent marking give way to each other and to pauses.
 */
#ifndef WORKLOADS_COLLECTORS_G1_G1_H
#define WORKLOADS_COLLECTORS_G1_G1_H

#include "workloads/spaces/regions/regions.h"

/* cards.c: the card table and its refinement. A card is named by any address in it. */

struct card_tables {
    uint64_t shift;
    /* By address >> shift. */
    uint8_t *leading_scalars; /* words at the start of the card that are scalars, so where a parse can begin */
    uint8_t *hotness;
    uint8_t *scanned_in; /* the low bits of the number of the last pause that scanned it */
};

extern struct card_tables card_tables;

/* The share of a region that those three and the states take. */
uint64_t card_tables_thousandths(void);
void card_tables_init(void);
void forget_scanned_cards(void);
/* Gives a range's cards one state, no heat, and no leading scalars. */
void reset_cards(uint64_t start, uint64_t end, enum card_state state);
void cards_of_large_object(uint64_t start, uint64_t bytes, uint64_t object);
void cards_of_dead_large_object(uint64_t object);

/* Records where an object's scalars run over into later cards. */
ALWAYS_INLINE void record_crossings(uint64_t object, uint64_t header)
{
    uint64_t end = object + (1 + header_scalar_words(header)) * WORD_BYTES;
    for (uint64_t card = (object | (heap.card_bytes - 1)) + 1; card < end; card += heap.card_bytes)
        card_tables.leading_scalars[card >> card_tables.shift] =
            (uint8_t)(least(end - card, heap.card_bytes) / WORD_BYTES);
}

/* Visits the reference slots in a card that are below `limit`. They may be those of dead objects. */
ALWAYS_INLINE void visit_card(uint64_t address, uint64_t limit, slot_visitor *visit)
{
    uint64_t card = address & -heap.card_bytes;
    uint64_t start = card + card_tables.leading_scalars[card >> card_tables.shift] * (uint64_t)WORD_BYTES;
    visit_parsed_slots(start, least(card + heap.card_bytes, limit), visit);
}

/* Refines the complete buffers, but sets hot cards aside. Stops early for a pause. */
void refine_concurrently(void);
/* In a pause: refines every dirty card, and returns how many. */
uint64_t refine_all(void);
/* After compaction: makes the cards and remembered sets afresh. */
void rebuild_remembered_sets(void);

/* remembered_sets.c: for each region, a bitmap of cards for each region-sized range that points into it. */

struct source_table {
    struct source_table *next;
    uint64_t start; /* of the range */
    volatile uint64_t cards[];
};

struct remembered_set {
    volatile uint64_t card_count;
    struct source_table *volatile buckets[];
};

/* Returns the thousandths of a region that an empty set takes. */
uint64_t remembered_sets_plan(void);
void remembered_sets_init(void);
struct remembered_set *remembered_set_of(const struct region *region);
uint64_t remembered_set_buckets(void);
void remembered_set_clear(const struct region *region);
void remember_slowly(uint64_t slot, uint64_t reference);

/* For a slot outside the young regions. Large objects never move, so nothing is remembered for them. */
ALWAYS_INLINE void remember(volatile uint64_t *slot, uint64_t reference)
{
    if (((uint64_t)slot ^ reference) >> regions.shift && in_regions(reference))
        remember_slowly((uint64_t)slot, reference);
}

/* evacuation_pause.c */

/* What a pause did, and how long each part took. */
struct pause_record {
    uint64_t eden_bytes, survivor_bytes; /* in its collection set */
    uint64_t young_cards, old_live_bytes, predicted_old_cycles;
    uint64_t dirty_cards, refine_cycles;
    uint64_t remembered_cards, scan_cycles;
    uint64_t copied_bytes, copy_cycles;
    uint64_t total_cycles;
};

void evacuation_pause_init(void);
/* In a pause: copies the collection set's live objects. `marks` makes it also mark all that they and the roots name. */
void evacuate_through_remembered_sets(bool marks, struct pause_record *record);

/* predictor.c: the model of a pause's length, and what is chosen by it. */

void predictor_init(void);
void predictor_learn(const struct pause_record *record);
/* What the goal leaves for old regions, in a pause with so much young data. */
uint64_t cycles_left_for_old(uint64_t young_bytes);
uint64_t predict_old_region(const struct region *region);
uint64_t predict_young_survivors(uint64_t young_bytes);
uint64_t initial_eden_regions(void);
/* The most eden regions for the next pause, by the goal and the room that is left. */
uint64_t choose_eden_regions(uint64_t survivor_bytes, bool leaves_time_for_old);
uint64_t pause_goal_cycles(void);

#endif
