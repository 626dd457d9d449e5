/*
 * Marking by GC units, with overflow and termination: the last three rules of "The old-space cycle" in docs/protocol.md.
 *
 * Two units own the even and the odd ones of six live objects, each one line long. A unit's queue and the link into it
 * hold one reference each, so overflow is common. Every object must be Done when the coordinator finds quiescence.
 *
 * passes     AS_BUILT
 * passes     THREE_FIELDS                 enough references in an object to fill both links
 * fails      RESCAN_PARENT                "Overflow marks the target": it drops it, and leaves the parent not Done
 * fails      SKIP_MARKED                  "only Done is skipped": a visit ends at any Marked object
 * deadlocks  BACK_PRESSURE+THREE_FIELDS   "A receiver always accepts": it waits for room in its queue
 * fails      ONE_POLL                     "Two polls, with counts": one poll that finds each unit idle
 */
#define OBJECTS 6
#define UNITS 2
#define EMPTY 255
#define OWNER(object) ((object) % UNITS)

byte first_field[OBJECTS] = { 1, 2, 3, 0, 1, 0 };
byte second_field[OBJECTS] = { 3, 4, 5, 4, 5, 2 };
byte third_field[OBJECTS] = { 5, 0, 1, 2, 3, 4 };

bool is_marked[OBJECTS];
bool is_done[OBJECTS];
bool line_is_clean[OBJECTS];
bool lost_a_child[OBJECTS]; /* only under RESCAN_PARENT */

byte queue[UNITS] = EMPTY;
byte link[UNITS] = EMPTY;
byte link_parent[UNITS];
bool has_overflowed[UNITS];
bool is_busy[UNITS];
byte sent[UNITS];
byte received[UNITS];

inline send(target) {
    atomic {
        link[OWNER(target)] == EMPTY;
        link[OWNER(target)] = target;
#ifdef RESCAN_PARENT
        link_parent[OWNER(target)] = object;
#endif
        sent[me]++
    }
}

#ifdef SKIP_MARKED
#define IS_SKIPPED(object) is_marked[object]
#else
#define IS_SKIPPED(object) is_done[object]
#endif

/* The translator sends a line's references only as it turns the line Clean, so a second visit sends nothing. */
inline visit() {
    if
    :: atomic {
           !IS_SKIPPED(object);
           is_marked[object] = true;
           is_done[object] = false;
           lost_a_child[object] = false
       }
       if
       :: !line_is_clean[object] ->
#ifdef THREE_FIELDS
          send(third_field[object]);
#endif
          send(first_field[object]);
          atomic {
              send(second_field[object]);
              line_is_clean[object] = true
          }
       :: else
       fi;
       atomic {
           is_done[object] = !lost_a_child[object];
           lost_a_child[object] = false
       }
    :: else
    fi
}

/* Moves `next` on to an object that is Marked and not Done, and takes it. The unit is idle if there is none. */
inline take_from_rescan() {
    atomic {
        do
        :: next < OBJECTS && (!is_marked[next] || is_done[next]) -> next = next + UNITS
        :: else -> break
        od;
        is_busy[me] = next < OBJECTS;
        object = (is_busy[me] -> next : 0);
        next = (is_busy[me] -> next + UNITS : OBJECTS)
    }
}

proctype unit(byte me) {
    byte object;
    byte next = OBJECTS;
end:
    do
    :: is_busy[me] ->
       visit();
       take_from_rescan()
    :: atomic {
           !is_busy[me] && queue[me] != EMPTY;
           object = queue[me];
           queue[me] = EMPTY;
           is_busy[me] = true
       }
    :: atomic { /* The flag is cleared first, so that an overflow behind the rescan causes another. */
           !is_busy[me] && has_overflowed[me];
           has_overflowed[me] = false;
           next = me;
           take_from_rescan()
       }
    od
}

inline overflow() {
#ifdef RESCAN_PARENT
    is_done[link_parent[me]] = false;
    lost_a_child[link_parent[me]] = true;
    has_overflowed[OWNER(link_parent[me])] = true
#else
    is_marked[link[me]] = true;
    has_overflowed[me] = true
#endif
}

proctype receiver(byte me) {
end:
    do
    :: atomic {
#ifdef BACK_PRESSURE
           link[me] != EMPTY && queue[me] == EMPTY;
#else
           link[me] != EMPTY;
#endif
           if
           :: queue[me] == EMPTY -> queue[me] = link[me]
           :: else -> overflow()
           fi;
           link[me] = EMPTY;
           link_parent[me] = 0;
           received[me]++
       }
    od
}

inline poll(polled) {
    atomic {
        !is_busy[polled] && queue[polled] == EMPTY && link[polled] == EMPTY && !has_overflowed[polled];
        total_sent = total_sent + sent[polled];
        total_received = total_received + received[polled]
    }
}

init {
    byte total_sent, total_received, object;
    byte last_total = EMPTY;
    atomic {
        queue[0] = 0; /* the root */
        run unit(0);
        run unit(1);
        run receiver(0);
        run receiver(1)
    }
    do
    :: poll(0);
       poll(1);
#ifdef ONE_POLL
       break
#else
       atomic {
           if
           :: total_sent == total_received && total_sent == last_total -> break
           :: else ->
              last_total = (total_sent == total_received -> total_sent : EMPTY);
              total_sent = 0;
              total_received = 0
           fi
       }
#endif
    od;
    atomic {
        for (object : 0 .. OBJECTS - 1) {
            assert(is_done[object])
        }
    }
}
