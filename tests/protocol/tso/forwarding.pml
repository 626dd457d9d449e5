/*
 * A Dirty mutator stores twice to a from-space object while another thread copies it: forward(x) in docs/protocol.md.
 * The mutator traps on Forwarded, and makes a copy itself if there is none. The winning copy must have its last store.
 */
#define THREADS 2
#define PLACES 5
#define STATE 0
#define HEADER 1 /* 0, or the place of the copy */
#define FIELD 2
#define OWN_COPY (3 + _pid)
#include "buffers.pml"

#define FORWARDED 1

inline forward() {
    set_state(STATE, FORWARDED);
    if
    :: LOAD(HEADER) == 0 ->
       seen = LOAD(FIELD);
       store(OWN_COPY, seen);
       cas(HEADER, 0, OWN_COPY, is_won)
    :: else
    fi
}

/* The check and the write are one step, after the buffer has emptied. */
inline store_field(datum) {
    do
    :: atomic {
#ifdef BUFFERS_EVERY_STORE
           field != FIELD || LOAD(STATE) != FORWARDED;
           store(field, datum)
#else
           DRAINED && (field != FIELD || memory[STATE] != FORWARDED);
           memory[field] = datum
#endif
       }
       break
    :: field == FIELD && LOAD(STATE) == FORWARDED ->
       forward();
       field = LOAD(HEADER)
    od
}

active proctype mutator() {
    byte field = FIELD, seen;
    bool is_won;
    store_field(1);
    store_field(2);
    DRAINED && memory[HEADER] != 0;
    assert(memory[memory[HEADER]] == 2)
}

active proctype copier() {
    byte seen;
    bool is_won;
    forward()
}
