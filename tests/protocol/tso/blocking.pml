/*
 * thread_block against handshake, in workloads/runtime/thread.c. A thread blocks twice, the second time until both of
 * two handshakes are over. Each handshake must be acted on exactly once, and never for a thread that is running.
 */
#define THREADS 2
#define PLACES 2
#define STATUS 0
#define REQUEST 1
#include "buffers.pml"

#define RUNNING 0
#define BLOCKED 1
#define BORROWED 2

byte actions;
bool uses_heap = true, are_over;

inline act() {
    actions++;
    atomic {
        DRAINED;
        memory[REQUEST] = false
    }
}

inline unblock() {
    atomic {
        DRAINED && memory[STATUS] == BLOCKED;
        memory[STATUS] = RUNNING;
        uses_heap = true
    }
    if
    :: LOAD(REQUEST) -> act()
    :: else
    fi
}

inline block() {
    do
    :: uses_heap = false;
       store(STATUS, BLOCKED);
       FENCE;
       if
       :: LOAD(REQUEST) -> unblock()
       :: else -> break
       fi
    od
}

active proctype mutator() {
    block();
    unblock();
    block();
    are_over;
    unblock()
}

active proctype coordinator() {
    byte round;
    bool is_won;
    for (round : 1 .. 2) {
        atomic {
            DRAINED;
            memory[REQUEST] = true
        }
        is_won = false;
        if
        :: LOAD(STATUS) == BLOCKED -> cas(STATUS, BLOCKED, BORROWED, is_won)
        :: else
        fi;
        if
        :: is_won ->
           if
           :: LOAD(REQUEST) -> assert(!uses_heap); act()
           :: else
           fi;
           store(STATUS, BLOCKED)
        :: else
        fi;
        DRAINED && !memory[REQUEST];
        assert(actions == round)
    }
    are_over = true
}
