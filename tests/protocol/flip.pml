/*
 * The flip, the remembered set and the None state: "The new-space cycle" in docs/protocol.md.
 *
 * Two mutators and the collector share one old object with one field, for three cycles. A reference is only the number
 * of its semi-space: in cycle n, n is from-space, n + 1 is to-space, and anything less but null dangles. No Clean
 * mutator may load a from-space reference, and none may be left when from-space is freed.
 *
 * passes  AS_BUILT                           after the flip, only newly logged objects are set Dirty
 * passes  REDIRTY_MEMBERS                    members of the remembered set are too, which is therefore needless
 * passes  NONE_STATE                         collector.none_state
 * fails   NO_REDIRTY                         "Step 7 comes before any thread is cleaned again": there is no step 7
 * fails   THREADS_REDIRTY                    each thread does it for its own log, and nobody waits
 * fails   OPEN_TO_SPACE                      "The emptied semi-space stays closed": any Dirty thread may allocate there
 * fails   FORGET_MEMBERS                     "An object stays remembered": the cycle consumes its entry
 * fails   EARLY_ROOTS                        "Heap roots are cleaned after the last thread is Clean": at any time
 * fails   NONE_STATE+NONE_WITHOUT_REREAD     the cleaner looks for new-space references before it sets None, not after
 * fails   NONE_STATE+CLEAN_STORE_KEEPS_NONE  only a Dirty thread's store ends None
 */
#define CYCLES 3
#define NULL 0

/* A line's stored bits. The next phase reads Clean as Dirty, and Dirty as Clean. */
#define BEING_CLEANED 1
#define NONE 3
#define CLEAN(phase) ((phase) % 2 -> 2 : 0)
#define DIRTY(phase) ((phase) % 2 -> 0 : 2)
#define NEEDS_CLEANING(phase) (line_state != CLEAN(phase) && line_state != NONE)

byte line_state;
byte field;
bool is_locked;
bool is_member;
bool in_handed_logs;

byte cycle = 1;
bool to_space_is_open;

byte phase_of[2] = 1;
byte held[2];
bool is_clean[2];
bool in_own_log[2];
bool owes_redirtying[2];

/* Hardware knows a semi-space only by its address, so takes a dangling reference for a from-space one. */
inline forward(reference, phase) {
    if
    :: reference != NULL && reference % 2 == phase % 2 ->
       assert(reference == phase);
       reference = phase + 1
    :: else
    fi
}

inline swap_state(expected, desired) {
    atomic {
        succeeded = line_state == expected;
        line_state = (succeeded -> desired : line_state)
    }
}

/* A Clean thread's store leaves BeingCleaned alone, so the field is read once such a store would end None. */
inline try_set_none(phase) {
#ifdef NONE_WITHOUT_REREAD
    if
    :: field == NULL -> swap_state(BEING_CLEANED, NONE)
    :: else -> swap_state(BEING_CLEANED, CLEAN(phase))
    fi
#else
    swap_state(BEING_CLEANED, NONE);
    if
    :: succeeded && field != NULL -> line_state = (line_state == NONE -> CLEAN(phase) : line_state)
    :: else
    fi
#endif
}

inline try_clean_line(phase) {
    atomic {
        !is_locked;
        is_locked = true;
        succeeded = !NEEDS_CLEANING(phase);
        line_state = (succeeded -> line_state : BEING_CLEANED)
    }
    if
    :: !succeeded ->
       atomic {
           seen = field;
           forwarded = seen;
           forward(forwarded, phase)
       }
       atomic {
           field = (field == seen -> forwarded : field);
           seen = NULL;
           forwarded = NULL
       }
#ifdef NONE_STATE
       try_set_none(phase)
#else
       swap_state(BEING_CLEANED, CLEAN(phase))
#endif
    :: else
    fi;
    is_locked = false
}

inline store_reference() {
    field = held[me];
    in_own_log[me] = in_own_log[me] || field != NULL;
    if
    :: line_state != NONE && !is_clean[me] -> line_state = DIRTY(phase_of[me])
    :: line_state == NONE && field != NULL && !is_clean[me] -> line_state = DIRTY(phase_of[me])
#ifndef CLEAN_STORE_KEEPS_NONE
    :: line_state == NONE && field != NULL && is_clean[me] -> line_state = CLEAN(phase_of[me])
#endif
    :: else
    fi
}

inline hand_in_log() {
    in_handed_logs = in_handed_logs || in_own_log[me];
    in_own_log[me] = false
}

#ifdef OPEN_TO_SPACE
#define MAY_REACH_TO_SPACE true
#else
#define MAY_REACH_TO_SPACE to_space_is_open
#endif

proctype mutator(byte me) {
    byte seen, forwarded;
    bool succeeded;
end:
    do
    :: held[me] = phase_of[me] + is_clean[me] /* allocate */
    :: held[me] = NULL
    :: atomic { /* a Dirty thread comes by a to-space object */
           !is_clean[me] && MAY_REACH_TO_SPACE;
           held[me] = phase_of[me] + 1
       }
    :: atomic { store_reference() }
    :: atomic { /* LDR */
           !is_clean[me] || !NEEDS_CLEANING(phase_of[me]);
           held[me] = field;
           assert(!is_clean[me] || field == NULL || field == phase_of[me] + 1)
       }
    :: is_clean[me] && NEEDS_CLEANING(phase_of[me]) -> /* LDR's trap */
       try_clean_line(phase_of[me]);
       succeeded = false
    :: atomic { /* N1 */
           to_space_is_open && !is_clean[me] && !owes_redirtying[me];
           forward(held[me], phase_of[me]);
           hand_in_log();
           is_clean[me] = true
       }
    :: atomic { /* N3 */
           phase_of[me] < cycle;
           phase_of[me]++;
           is_clean[me] = false;
#ifdef THREADS_REDIRTY
           owes_redirtying[me] = true
       }
    :: atomic {
           owes_redirtying[me];
           line_state = (in_own_log[me] -> DIRTY(phase_of[me]) : line_state);
           owes_redirtying[me] = false
#else
           hand_in_log()
#endif
       }
    od
}

/* The field decides whether the object stays, even in a Clean line. A later store is logged afresh. */
inline clean_remembered() {
    if
    :: atomic {
           is_member || in_handed_logs;
           in_handed_logs = false
       }
       do
       :: !succeeded && NEEDS_CLEANING(cycle) -> try_clean_line(cycle)
       :: else -> break
       od;
       atomic {
           succeeded = false;
#ifdef FORGET_MEMBERS
           is_member = false
#else
           is_member = field != NULL
#endif
       }
    :: else
    fi
}

#if defined(NO_REDIRTY) || defined(THREADS_REDIRTY)
#define IS_REDIRTIED false
#elif defined(REDIRTY_MEMBERS)
#define IS_REDIRTIED (in_handed_logs || is_member)
#else
/* Step 3 left a member's line Clean, which the flip has turned into Dirty. */
#define IS_REDIRTIED (in_handed_logs && !is_member)
#endif

init {
    byte seen, forwarded;
    bool succeeded;
    atomic {
        if
        :: line_state = DIRTY(1)
        :: line_state = CLEAN(1)
#ifdef NONE_STATE
        :: line_state = NONE
#endif
        fi;
        run mutator(0);
        run mutator(1)
    }
    do
    :: cycle > CYCLES -> break
    :: else ->
       to_space_is_open = true;
#ifndef EARLY_ROOTS
       is_clean[0] && is_clean[1];
#endif
       clean_remembered();
       atomic { /* free from-space, and begin N3 */
           is_clean[0] && is_clean[1];
           assert(field != cycle && held[0] != cycle && held[1] != cycle);
           to_space_is_open = false;
           cycle++
       }
       phase_of[0] == cycle && phase_of[1] == cycle;
       atomic { /* step 7 */
           line_state = (IS_REDIRTIED -> DIRTY(cycle) : line_state);
           is_member = is_member || in_handed_logs;
           in_handed_logs = false
       }
    od
}
