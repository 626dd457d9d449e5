/* A line of text for each instruction, and for each trap and its return, in the order in which they are simulated. */
#ifndef SIM_DEBUG_LOG_H
#define SIM_DEBUG_LOG_H

#include "models/core/strand.h"
#include "sim/debug/code/symbols.h"
#include "sim/debug/request.h"

struct log {
    FILE *instructions; /* gets the traps too */
    FILE *traps;        /* either may be null */
    struct cycle_range range;
    struct symbols *symbols;
};

void log_begin(const struct log *log);

/* After the strand has issued `instruction`, which it did at `cycle`. */
void log_instruction(const struct log *log, const struct strand *strand, const struct instruction *instruction,
                     uint64_t cycle, bool was_in_trap);

#endif
