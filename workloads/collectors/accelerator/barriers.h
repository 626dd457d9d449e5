/* One instruction after each reference load. The accelerator heals what needs it, with no trap. */
#ifndef WORKLOADS_COLLECTORS_ACCELERATOR_BARRIERS_H
#define WORKLOADS_COLLECTORS_ACCELERATOR_BARRIERS_H

#include "workloads/spaces/coloured/barrier_instructions.h"
#include "workloads/spaces/coloured/barriers.h"

#endif
