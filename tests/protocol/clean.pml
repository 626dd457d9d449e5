/*
 * Cleaning one to-space line: clean(line) and forward(x) in docs/protocol.md.
 *
 * One word of the line belongs to a finished copy, and the other to a copy that is being appended. A Dirty mutator
 * stores once, two Clean mutators load and clean on a trap, and the collector cleans once all are Clean. No Clean
 * mutator may load a from-space reference. NO_COPIER and NO_DIRTY_STORE remove one cause, to show that the other is enough.
 *
 * passes  AS_BUILT
 * fails   NO_LOCK+NO_COPIER                   "Cleaners always lock": they never do
 * fails   NO_LOCK+NO_DIRTY_STORE              the same, and the copier alone sets off the race
 * fails   STATE_AS_LOCK+NO_COPIER             the change to BeingCleaned serves as the lock
 * fails   LOCK_WHILE_DIRTY+NO_COPIER          they lock only while there are Dirty mutators
 * fails   DIRTY_BEFORE_MAP+NO_DIRTY_STORE     "Copy, then map, then Dirty, then publish": it dirties as it copies
 */
mtype = { DIRTY, BEING_CLEANED, CLEAN, FROM_SPACE, TO_SPACE };

#define FINISHED 0
#define APPENDED 1

mtype line_state = DIRTY;
mtype word[2] = TO_SPACE;
bool is_locked;
bool all_are_clean;
bool appended_is_mapped;
bool appended_is_published;

inline take_lock() {
    atomic {
        !is_locked;
        is_locked = true;
        holds_lock = true
    }
}

inline begin_cleaning() {
#if defined(NO_LOCK)
    line_state = BEING_CLEANED
#elif defined(STATE_AS_LOCK)
    atomic {
        line_state != BEING_CLEANED;
        line_state = BEING_CLEANED
    }
#elif defined(LOCK_WHILE_DIRTY)
    if
    :: all_are_clean
    :: else -> take_lock()
    fi;
    line_state = BEING_CLEANED
#else
    take_lock();
    line_state = BEING_CLEANED
#endif
}

/* A load and then a CAS. Locals are zeroed after use, here and in every model, so that equal states are stored once. */
inline forward_slot(slot) {
    seen = word[slot];
    atomic {
        if
        :: seen == FROM_SPACE && word[slot] == seen -> word[slot] = TO_SPACE
        :: else
        fi;
        seen = 0
    }
}

inline clean_line() {
    begin_cleaning();
    saw_appended = appended_is_mapped;
    forward_slot(FINISHED);
    if
    :: saw_appended -> forward_slot(APPENDED)
    :: else
    fi;
    atomic {
        if
        :: line_state == BEING_CLEANED -> line_state = CLEAN
        :: else
        fi;
        saw_appended = false
    }
    atomic {
        is_locked = is_locked && !holds_lock;
        holds_lock = false
    }
}

active proctype dirty_mutator() {
#ifndef NO_DIRTY_STORE
    atomic {
        word[FINISHED] = FROM_SPACE;
        line_state = DIRTY
    }
#endif
    all_are_clean = true
}

#ifndef NO_COPIER
active proctype copier() {
#ifdef DIRTY_BEFORE_MAP
    atomic {
        word[APPENDED] = FROM_SPACE;
        line_state = DIRTY
    }
    appended_is_mapped = true;
#else
    /* A cleaner that read the map too early then finds its BeingCleaned gone. */
    word[APPENDED] = FROM_SPACE;
    appended_is_mapped = true;
    line_state = DIRTY;
#endif
    appended_is_published = true
}
#endif

active [2] proctype clean_mutator() {
    mtype seen;
    bool saw_appended, holds_lock;
end:
    do
    :: atomic { /* LDR */
           line_state == CLEAN;
           assert(word[FINISHED] != FROM_SPACE);
           assert(!appended_is_published || word[APPENDED] != FROM_SPACE)
       }
    :: line_state != CLEAN -> clean_line() /* LDR's trap */
    :: word[FINISHED] = TO_SPACE           /* STR, which leaves the state alone */
    od
}

active proctype collector() {
    mtype seen;
    bool saw_appended, holds_lock;
    all_are_clean;
end:
    do
    :: line_state != CLEAN -> clean_line()
    od
}
