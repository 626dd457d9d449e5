/* One instruction after each reference load, which traps if the reference needs healing. */
#ifndef WORKLOADS_COLLECTORS_PAUSELESS_BARRIERS_H
#define WORKLOADS_COLLECTORS_PAUSELESS_BARRIERS_H

#include "workloads/spaces/coloured/barrier_instructions.h"
#include "workloads/spaces/coloured/barriers.h"

#endif
