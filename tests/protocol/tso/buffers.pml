/*
 * Memory behind a first-in, first-out store buffer for each thread. A subject defines THREADS and PLACES first, and
 * ON_LEAVING if a store does more than write when it leaves.
 */
#ifndef ON_LEAVING
#define ON_LEAVING(place, value) skip
#endif

typedef own_stores {
    byte count[PLACES];
    byte newest[PLACES]
}

byte memory[PLACES];
chan buffer[THREADS] = [4] of { byte, byte };
own_stores buffered[THREADS];

#define LOAD(place) (buffered[_pid].count[place] > 0 -> buffered[_pid].newest[place] : memory[place])

/* As a statement it is a fence. An atomic instruction begins with it, and then works on `memory`. */
#define DRAINED (len(buffer[_pid]) == 0)

#ifdef NO_FENCE
#define FENCE skip
#else
#define FENCE DRAINED
#endif

inline store(place, value) {
    atomic {
        buffer[_pid] ! place, value;
        buffered[_pid].newest[place] = value;
        buffered[_pid].count[place]++
    }
}

inline cas(place, expected, desired, is_won) {
    atomic {
        DRAINED;
        is_won = memory[place] == expected;
        memory[place] = (is_won -> desired : memory[place])
    }
}

/* A LINE instruction that sets a state. */
inline set_state(place, state) {
#ifdef BUFFERS_STATES
    store(place, state)
#else
    atomic {
        DRAINED;
        memory[place] = state
    }
#endif
}
