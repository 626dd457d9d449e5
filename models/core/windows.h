/* Register windows. Spills and fills are done by the core itself, through the data cache. */
#ifndef MODELS_CORE_WINDOWS_H
#define MODELS_CORE_WINDOWS_H

#include "models/core/strand.h"

void windows_reset(struct strand *strand);

/* These make a SAVE or a RESTORE possible, and may move `r`. They return false after a fault. */
bool windows_prepare_save(struct strand *strand);
bool windows_prepare_restore(struct strand *strand);
bool windows_flush(struct strand *strand);

static inline bool windows_can_save(const struct strand *strand, const uint64_t *r)
{
    return strand->resident_callers + 2 < strand->context->parameters.core.register_windows &&
           r > strand->file + WINDOW_REGISTERS;
}

static inline uint64_t *move_globals(uint64_t *to, const uint64_t *from)
{
    /* Word by word, since a wide load of registers that were just written would stall the host. */
    const volatile uint64_t *globals = from;
#pragma GCC unroll 8
    for (unsigned i = 0; i < GLOBAL_REGISTERS; i++)
        to[i] = globals[i];
    return to;
}

/* Both return the new window. */
static inline uint64_t *windows_save(struct strand *strand, uint64_t *r)
{
    strand->resident_callers++;
    return strand->r = move_globals(r - WINDOW_REGISTERS, r);
}

static inline uint64_t *windows_restore(struct strand *strand, uint64_t *r)
{
    strand->resident_callers--;
    return strand->r = move_globals(r + WINDOW_REGISTERS, r);
}

#endif
