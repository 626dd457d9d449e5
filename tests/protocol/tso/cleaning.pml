/*
 * Buffered STRs into one slot of an old line. A mutator that is Dirty for both collectors stores a from-space reference
 * and an unshaded old one, in either order, and then becomes Clean. Meanwhile a Clean thread cleans the line for both
 * collectors, as often as it likes, and loads from it. It must never get the from-space reference, and the old one
 * must be shaded or logged if it gets that.
 */
#define THREADS 2
#define PLACES 3
#define SLOT 0
#define NGC 1
#define OGC 2

#define DIRTY 0
#define BEING_CLEANED 1
#define CLEAN 2

#define FROM_SPACE 1
#define TO_SPACE 2
#define OLD 3

bool storer_is_clean, old_is_known;

#define SET_DIRTY memory[NGC] = (storer_is_clean -> memory[NGC] : DIRTY)
#define LOG(datum) old_is_known = old_is_known || (datum == OLD && !storer_is_clean && memory[OGC] != DIRTY)

#if defined(DIRTIES_AT_ISSUE)
#define AT_ISSUE(datum) SET_DIRTY
#define AT_LEAVING(datum) LOG(datum)
#elif defined(LOGS_AT_ISSUE)
#define AT_ISSUE(datum) LOG(datum)
#define AT_LEAVING(datum) SET_DIRTY
#else
#define AT_ISSUE(datum) skip
#define AT_LEAVING(datum) SET_DIRTY; LOG(datum)
#endif

#define ON_LEAVING(place, value) if :: place == SLOT -> AT_LEAVING(value) :: else fi
#include "buffers.pml"

inline store_reference(datum) {
    atomic {
        store(SLOT, datum);
        AT_ISSUE(datum)
    }
}

active proctype dirty_mutator() {
    if
    :: store_reference(FROM_SPACE); store_reference(OLD)
    :: store_reference(OLD); store_reference(FROM_SPACE)
    fi;
#ifndef BITS_DO_NOT_DRAIN
    DRAINED;
#endif
    storer_is_clean = true
}

active proctype clean_mutator() {
    bool is_won;
end:
    do
    :: LOAD(NGC) != CLEAN ->
       set_state(NGC, BEING_CLEANED);
       if
       :: LOAD(SLOT) == FROM_SPACE -> cas(SLOT, FROM_SPACE, TO_SPACE, is_won)
       :: else
       fi;
       cas(NGC, BEING_CLEANED, CLEAN, is_won)
    :: LOAD(OGC) != CLEAN ->
       set_state(OGC, BEING_CLEANED);
       old_is_known = old_is_known || LOAD(SLOT) == OLD;
       set_state(OGC, CLEAN)
    :: atomic { /* LDR */
           LOAD(NGC) == CLEAN && LOAD(OGC) == CLEAN;
           assert(LOAD(SLOT) != FROM_SPACE);
           assert(LOAD(SLOT) != OLD || old_is_known)
       }
    od
}
