/* SPARC V9's PREFETCH and PREFETCHA, which take their issue slot and nothing more. */
#ifndef MODELS_CORE_PREFETCH_H
#define MODELS_CORE_PREFETCH_H

#include "models/core/processors.h"

/* Returns false only for a reserved variant, which is an illegal instruction. No address makes it trap or fault. */
bool strand_prefetch(struct strand *strand, const struct instruction *instruction, uint32_t word);

#endif
