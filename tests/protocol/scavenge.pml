/*
 * Two workers of stw-generational and one card, under total store order: "The rivals" in docs/fences.md.
 *
 * One worker cleans the card and scans it. The other tenures an object into a hole in it, and then scans that copy. The
 * copy's slot names a survivor that stays young, so the card must end marked.
 *
 * passes  AS_BUILT    the scanner fences between cleaning the card and reading the map; the copier has only its atomic
 * fails   NO_FENCE    the cleaning may stay in the store buffer until after the copier's mark
 */
#define CARD 0
#define MAP 1 /* the bit that says that the copy's slot holds a reference */
#define WORKERS 2

bit memory[2];
chan buffer[WORKERS] = [2] of { byte, bit };

/* Nobody loads what it has itself stored, so nothing need be forwarded from a buffer. */
#define store(place, value) buffer[me] ! place, value
#define load(place) memory[place]
#define fence empty(buffer[me])

byte workers_done;

active [WORKERS] proctype store_buffer() {
    byte place;
    bit value;
end:
    do
    :: atomic {
           buffer[_pid] ? place, value;
           memory[place] = value
       }
    od
}

proctype scanner(byte me) {
    if
    :: load(CARD) ->
       store(CARD, 0);
#ifndef NO_FENCE
       fence;
#endif
       if
       :: load(MAP) -> store(CARD, 1)
       :: else
       fi
    :: else
    fi;
    fence; /* the atomic that ends the job */
    workers_done++
}

proctype copier(byte me) {
    atomic {
        fence;
        memory[MAP] = 1
    }
    store(CARD, 1);
    fence;
    workers_done++
}

init {
    if
    :: memory[CARD] = 0
    :: memory[CARD] = 1
    fi;
    run scanner(0);
    run copier(1);
    workers_done == WORKERS;
    assert(memory[CARD])
}
