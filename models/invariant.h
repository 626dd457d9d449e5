/* For the functions that check a structure's invariants. They change nothing, unless by stopping the machine. */
#ifndef MODELS_INVARIANT_H
#define MODELS_INVARIANT_H

#include <inttypes.h>

#include "models/context.h"

/* Whether the condition holds. If not, the run stops with a violation, and the rest is its printf message. */
#define INVARIANT(context, condition, ...) \
    ((condition) || (context_fail(context, FAILURE_VIOLATION, "broken invariant: " __VA_ARGS__), false))

#endif
