/* What maxwell's scenarios share. */
#ifndef TESTS_WORKLOADS_COLLECTORS_MAXWELL_GUEST_CYCLES_H
#define TESTS_WORKLOADS_COLLECTORS_MAXWELL_GUEST_CYCLES_H

#include "tests/workloads/collectors/guest/cycles.h"
#include "workloads/collectors/maxwell/maxwell.h"

static inline bool is_tenured(ref object)
{
    return is_oid((uint64_t)object);
}

#endif
