/* A GC unit's passes over its lines of the object table: clearing, rescanning after overflow, sweeping, listing. */
#ifndef MODELS_GCU_PASSES_H
#define MODELS_GCU_PASSES_H

#include "models/gcu/gc_units.h"

void pass_start(struct gc_unit *unit, enum gcu_pass pass);

/* False if no pass is under way, or it must wait for software to empty the ring. */
bool pass_can_step(const struct gc_unit *unit);

/* Does one line of the table, and returns when that ends. */
uint64_t pass_step(struct gc_unit *unit, uint64_t cycle);

#endif
