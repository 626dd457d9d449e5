/*
 * scan_cards in workloads/collectors/stw-generational/scavenge.c. One worker cleans a marked card and scans it. Another
 * tenures an object into a hole in that card, and then scans the copy. The copy's slot names a survivor that stays
 * young, so the card must end marked.
 */
#define THREADS 2
#define PLACES 2
#define IS_CLEANED 0 /* the card */
#define IS_IN_MAP 1  /* the copy's slot */
#include "buffers.pml"

bool is_copied;

active proctype scanner() {
    store(IS_CLEANED, true);
    FENCE;
    if
    :: LOAD(IS_IN_MAP) -> store(IS_CLEANED, false)
    :: else
    fi;
    DRAINED && is_copied;
    assert(!memory[IS_CLEANED])
}

active proctype copier() {
    bool is_won;
    cas(IS_IN_MAP, false, true, is_won);
    store(IS_CLEANED, false);
    DRAINED;
    is_copied = true
}
