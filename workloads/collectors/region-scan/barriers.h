/* Mutators never run while this collector does, so it has no barriers. */
#ifndef WORKLOADS_COLLECTORS_REGION_SCAN_BARRIERS_H
#define WORKLOADS_COLLECTORS_REGION_SCAN_BARRIERS_H

#include "workloads/spaces/software/access.h"
#include "workloads/spaces/unbarriered.h"

#endif
