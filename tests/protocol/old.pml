/*
 * Old space through the caches, for any number of cycles: "The old-space cycle" in docs/protocol.md.
 *
 * Two mutators each have a MOSI cache on an atomic bus, above the translator, DRAM and one GC unit. There are two
 * objects: a holder, of one line with one field, and a leaf that the field may point to. Both are allocated, dropped,
 * swept and used again. Nothing reachable may be swept, nothing free shaded or written back, and no load may be stale.
 *
 * passes  AS_BUILT
 * passes  RELOCATE                       software copies the holder, with the Modified bit and a CAS
 * passes  MARKS_BY_PHASE                 an alternative: marks are read through the phase, and never cleared
 * fails   LOG_DESTINATION                "The marking log has the datum": it has the holder, which is scanned again
 * fails   FLUSH_MODIFIED                 "The flush removes unmodified Dirty lines too": it does not
 * fails   FLUSH_MODIFIED+FLUSH_AT_ONCE   the same, even if both caches are flushed in one step
 * fails   NO_PEER_BARRIER                "A Dirty line passes the translator on its way between caches": it does not
 * fails   COPY_BACK_MODIFIED             "Copy-back always sends the data": only for a modified line
 * fails   TEST_DRAM_STATE                "write-back tests the incoming state": it tests DRAM's
 * fails   NO_FLIP_WAIT                   "Flip, clear, enable, clean": nobody waits for the flip
 * fails   BORN_BLACK                     "New objects take their creator's colour": all are black, with Clean lines
 * fails   BORN_WITH_CLEAN_LINES          a Dirty thread's are white, but have Clean lines
 * fails   SWEEP_CLEARS                   "Sweep, then flip, then clear": the sweep clears the marks
 * fails   FLIP_BEFORE_SWEEP              threads may flip during the sweep
 * fails   KEEP_DEAD_LINES                "Killing discards cached lines": it does not
 * fails   ZERO_IN_CACHE                  "allocating zeroes DRAM": only the cache
 * fails   RELOCATE+STATE_IS_UNMODIFIED   a change to a line's state alone does not set Modified
 */
#define INVALID 0
#define SHARED 1
#define OWNED 2
#define MODIFIED 3
#define PEER(cache) (1 - (cache))
#define MUST_WRITE_BACK(cache) (coherence[cache] >= OWNED)

/* A field is true if it points to the leaf. A line's state is the phase in which it reads as Clean. */
bool true_field; /* what a load must return */
bool dram_field;
bit dram_state;
bool cached_field[2];
bit cached_state[2];
byte coherence[2];

bool holder_is_valid;
bit holder_marked;
bit holder_done;
bool holder_is_modified;
bool leaf_is_valid;
bit leaf_marked;

bit unit_phase;
bool barriers_are_on;
bool cleaning_is_asked;

bit phase_of[2];
bool is_clean[2];
bool holds_holder[2];
bool holds_leaf[2];
bool has_logged[2];

#define OWN_STATE(thread) (is_clean[thread] -> phase_of[thread] : 1 - phase_of[thread])

#if defined(MARKS_BY_PHASE)
#define BLACK unit_phase
#define NEW_MARK(thread) OWN_STATE(thread)
#elif defined(BORN_BLACK)
#define BLACK 1
#define NEW_MARK(thread) 1
#else
#define BLACK 1
#define NEW_MARK(thread) is_clean[thread]
#endif

#if defined(BORN_BLACK) || defined(BORN_WITH_CLEAN_LINES)
#define NEW_STATE(thread) phase_of[thread]
#else
#define NEW_STATE(thread) OWN_STATE(thread)
#endif

#define HOLDER_IS_GREY (holder_is_valid && holder_marked == BLACK && holder_done != BLACK)

/* The translator. */

inline set_modified() {
#ifdef RELOCATE
    holder_is_modified = true
#else
    skip
#endif
}

inline shade(is_leaf) {
    if
    :: is_leaf ->
       assert(leaf_is_valid);
       leaf_marked = BLACK
    :: else
    fi
}

inline read_barrier() {
    if
    :: barriers_are_on && dram_state != unit_phase ->
       shade(dram_field);
       dram_state = unit_phase;
#ifndef STATE_IS_UNMODIFIED
       set_modified()
#endif
    :: else
    fi
}

inline write_back(cache) {
    assert(holder_is_valid);
    if
    :: barriers_are_on ->
#ifdef TEST_DRAM_STATE
       shade(dram_state != unit_phase && cached_field[cache]);
#else
       shade(cached_state[cache] != unit_phase && cached_field[cache]);
#endif
       cached_state[cache] = unit_phase
    :: else
    fi;
    dram_field = cached_field[cache];
    dram_state = cached_state[cache];
    set_modified();
    coherence[cache] = SHARED
}

/* The caches. */

inline invalidate(cache) {
    coherence[cache] = INVALID;
    cached_field[cache] = false;
    cached_state[cache] = 0
}

inline write_back_if_modified(cache) {
    if
    :: MUST_WRITE_BACK(cache) -> write_back(cache)
    :: else
    fi
}

/* A line that the peer has only Shared may come from either source. */
inline fetch(cache) {
    if
    :: coherence[cache] != INVALID
    :: coherence[cache] == INVALID && coherence[PEER(cache)] != INVALID ->
#ifndef NO_PEER_BARRIER
       if
       :: barriers_are_on && cached_state[PEER(cache)] != unit_phase -> write_back(PEER(cache))
       :: else
       fi;
#endif
       cached_field[cache] = cached_field[PEER(cache)];
       cached_state[cache] = cached_state[PEER(cache)];
       coherence[cache] = SHARED;
       coherence[PEER(cache)] = (MUST_WRITE_BACK(PEER(cache)) -> OWNED : SHARED)
    :: coherence[cache] == INVALID && !MUST_WRITE_BACK(PEER(cache)) ->
       read_barrier();
       cached_field[cache] = dram_field;
       cached_state[cache] = dram_state;
       coherence[cache] = SHARED
    fi
}

inline fetch_exclusive(cache) {
    fetch(cache);
    invalidate(PEER(cache));
    coherence[cache] = MODIFIED
}

inline flush(cache) {
    atomic {
        if
        :: coherence[cache] != INVALID && cached_state[cache] != unit_phase ->
           write_back_if_modified(cache);
#ifndef FLUSH_MODIFIED
           invalidate(cache)
#endif
        :: else
        fi
    }
}

/* The mutators. They are the first processes, so their numbers are their caches'. */

#define me _pid

inline allocate_holder() {
    holder_is_valid = true;
    holds_holder[me] = true;
    holder_marked = NEW_MARK(me);
    holder_done = holder_marked;
    true_field = false;
#ifdef ZERO_IN_CACHE
    invalidate(PEER(me));
    coherence[me] = MODIFIED;
    cached_field[me] = false;
    cached_state[me] = NEW_STATE(me)
#else
    dram_field = false;
    dram_state = NEW_STATE(me);
    set_modified()
#endif
}

inline store_reference(is_leaf) {
    fetch_exclusive(me);
    cached_field[me] = is_leaf;
    true_field = is_leaf;
    has_logged[me] = has_logged[me] || (is_leaf && !is_clean[me] && cached_state[me] == phase_of[me])
}

inline load_reference() {
    fetch(me);
    if
    :: is_clean[me] && cached_state[me] != phase_of[me] ->
#ifdef COPY_BACK_MODIFIED
       write_back_if_modified(me);
#else
       write_back(me);
#endif
       cached_state[me] = phase_of[me]
    :: else
    fi;
    assert(cached_field[me] == true_field);
    holds_leaf[me] = cached_field[me]
}

inline become_clean() {
    holder_marked = (holds_holder[me] -> BLACK : holder_marked);
    shade(holds_leaf[me]);
#ifdef LOG_DESTINATION
    shade(has_logged[me] && holder_is_valid && true_field);
#else
    shade(has_logged[me]);
#endif
    has_logged[me] = false;
    is_clean[me] = true
}

active [2] proctype mutator() {
end:
    do
    :: atomic {
           !leaf_is_valid;
           leaf_is_valid = true;
           holds_leaf[me] = true;
           leaf_marked = NEW_MARK(me)
       }
    :: atomic { !holder_is_valid -> allocate_holder() }
    :: holds_leaf[me] = false
    :: holds_holder[me] = false
    :: atomic { /* The holder is passed through some other object, whose barriers are taken to work. */
           holds_holder[PEER(me)] && !holds_holder[me];
           holds_holder[me] = true;
           holder_marked = (barriers_are_on && is_clean[me] && phase_of[me] == unit_phase -> BLACK : holder_marked)
       }
    :: atomic { holds_holder[me] -> fetch(me) }           /* a scalar load */
    :: atomic { holds_holder[me] -> fetch_exclusive(me) } /* a scalar store */
    :: atomic { holds_holder[me] -> store_reference(false) }
    :: atomic { holds_holder[me] && holds_leaf[me] -> store_reference(true) }
    :: atomic { holds_holder[me] -> load_reference() }
    :: atomic { /* eviction */
           coherence[me] != INVALID;
           write_back_if_modified(me);
           invalidate(me)
       }
    :: atomic { cleaning_is_asked && phase_of[me] == unit_phase && !is_clean[me] -> become_clean() } /* O1 */
    :: atomic { /* O3 */
           phase_of[me] != unit_phase;
           phase_of[me] = unit_phase;
           is_clean[me] = false
       }
    od
}

/* The collector. */

active proctype unit() {
end:
    do
    :: atomic {
           barriers_are_on && HOLDER_IS_GREY;
           read_barrier();
           holder_done = BLACK
       }
    od
}

#ifdef RELOCATE
/* The new place stands for the old one, so a stale copy shows as DRAM going back in time. */
active proctype relocator() {
    bool copied_field;
    bit copied_state;
end:
    do
    :: atomic { holder_is_valid -> holder_is_modified = false }
       atomic {
           copied_field = dram_field;
           copied_state = dram_state
       }
       atomic {
           if
           :: holder_is_valid && !holder_is_modified ->
              dram_field = copied_field;
              dram_state = copied_state
           :: else
           fi;
           copied_field = false;
           copied_state = 0;
           holder_is_modified = true
       }
    od
}
#endif

inline clear_holder_marks() {
    holder_marked = 0;
    holder_done = 0
}

inline sweep_holder() {
    if
    :: holder_is_valid && holder_marked != BLACK ->
       assert(!holds_holder[0] && !holds_holder[1]);
       holder_is_valid = false;
       true_field = false;
       clear_holder_marks();
       set_modified();
#ifndef KEEP_DEAD_LINES
       invalidate(0);
       invalidate(1)
#endif
    :: else
    fi;
#ifdef SWEEP_CLEARS
    clear_holder_marks()
#endif
}

inline sweep_leaf() {
    if
    :: leaf_is_valid && leaf_marked != BLACK ->
       assert(!holds_leaf[0] && !holds_leaf[1]);
       assert(!(true_field && (holds_holder[0] || holds_holder[1])));
       leaf_is_valid = false;
       leaf_marked = 0
    :: else
    fi;
#ifdef SWEEP_CLEARS
    leaf_marked = 0
#endif
}

#define ALL_HAVE_FLIPPED (phase_of[0] == unit_phase && phase_of[1] == unit_phase)

active proctype coordinator() {
    do
    ::
#if !defined(SWEEP_CLEARS) && !defined(MARKS_BY_PHASE)
       atomic { clear_holder_marks() }
       leaf_marked = 0;
#endif
       barriers_are_on = true;
       cleaning_is_asked = true;
       atomic { is_clean[0] && is_clean[1] && ALL_HAVE_FLIPPED -> cleaning_is_asked = false }
#ifdef FLUSH_AT_ONCE
       atomic {
           flush(0);
           flush(1)
       }
#else
       flush(0);
       flush(1);
#endif
       atomic { !HOLDER_IS_GREY -> barriers_are_on = false }
#ifdef FLIP_BEFORE_SWEEP
       unit_phase = 1 - unit_phase;
#endif
       atomic { sweep_holder() }
       atomic { sweep_leaf() }
#ifndef FLIP_BEFORE_SWEEP
       unit_phase = 1 - unit_phase;
#endif
#ifndef NO_FLIP_WAIT
       ALL_HAVE_FLIPPED
#endif
    od
}
