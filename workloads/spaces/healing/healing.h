/* Marking and relocation by the collector's threads, and the barrier's slow path, for the part `coloured`. */
#ifndef WORKLOADS_SPACES_HEALING_HEALING_H
#define WORKLOADS_SPACES_HEALING_HEALING_H

#include "workloads/spaces/coloured/coloured.h"

/* Where an object in a chosen region is. Any thread copies one that has not been copied. */
uint64_t relocate(uint64_t object);

/* Returns a reference that the calling thread may hold. `slot` is where it was loaded from, or 0. */
uint64_t heal(uint64_t reference, uint64_t slot);

/* A checkpoint's action: relocates what the thread's roots name, and gives it and them the present colour. */
void heal_roots(struct thread *subject);

/* Each of the two gives these. The first makes every reference into the collection set fault, and heals all roots. */
void begin_relocation(void);
/* Lets the calling thread touch protected pages, until load_colour. */
void enter_gc_mode(void);

#endif
