#ifndef WORKLOADS_COLLECTORS_NONE_THREAD_STATE_H
#define WORKLOADS_COLLECTORS_NONE_THREAD_STATE_H

#include "workloads/spaces/bump.h"

struct collector_thread {
    struct buffer tlab;
};

#endif
