/*
 * Total store order: the runtime's two fences, stw-generational's, and the rules of the store buffer that let Maxwell's
 * barriers do without any. docs/fences.md has the races. The first flag of a case chooses its subject, a file in tso/.
 *
 * passes     BLOCKING
 * deadlocks  BLOCKING+NO_FENCE                 a thread reads its requests while "blocked" is still in its buffer
 * passes     DEQUE
 * fails      DEQUE+NO_FENCE                    the owner reads the top while the new bottom is still in its buffer
 * passes     SCAVENGING
 * fails      SCAVENGING+NO_FENCE               a card's cleaning leaves the buffer after another worker's mark
 * passes     FORWARDING
 * fails      FORWARDING+BUFFERS_EVERY_STORE    a store that could meet Forwarded is checked, and then buffered
 * fails      FORWARDING+BUFFERS_STATES         the copier's change to Forwarded is buffered like a store
 * passes     CLEANING
 * fails      CLEANING+DIRTIES_AT_ISSUE         a STR sets Dirty when it enters the buffer
 * fails      CLEANING+LOGS_AT_ISSUE            a STR decides whether to log when it enters the buffer
 * fails      CLEANING+BUFFERS_STATES           a cleaner's change to BeingCleaned is buffered like a store
 * fails      CLEANING+BITS_DO_NOT_DRAIN        a thread becomes Clean with a STR still in its buffer
 */
#if defined(BLOCKING)
#include "tso/blocking.pml"
#elif defined(DEQUE)
#include "tso/deque.pml"
#elif defined(SCAVENGING)
#include "tso/scavenging.pml"
#elif defined(FORWARDING)
#include "tso/forwarding.pml"
#elif defined(CLEANING)
#include "tso/cleaning.pml"
#endif

/* It comes last, so that the threads' process numbers start at 0. */
active [THREADS] proctype empty_buffer() {
    byte place, value;
end:
    do
    :: d_step {
           buffer[_pid - THREADS] ? place, value;
           memory[place] = value;
           ON_LEAVING(place, value);
           buffered[_pid - THREADS].count[place]--;
           if
           :: buffered[_pid - THREADS].count[place] == 0 -> buffered[_pid - THREADS].newest[place] = 0
           :: else
           fi;
           place = 0;
           value = 0
       }
    od
}
