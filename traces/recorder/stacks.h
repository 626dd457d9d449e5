/* The size of a thread's stack, so that a replay can charge for scanning it. */
#ifndef TRACES_RECORDER_STACKS_H
#define TRACES_RECORDER_STACKS_H

#include <stdint.h>

struct stack_size {
    uint64_t frames;
    uint64_t slots; /* the sum of the frames' locals */
};

/* That of this thread, which must have the turn, without the frames of hooks. */
struct stack_size stack_measure(void);

#endif
