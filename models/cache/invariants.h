/* What is true of the caches between any two requests. Each returns false after stopping the run with a violation. */
#ifndef MODELS_CACHE_INVARIANTS_H
#define MODELS_CACHE_INVARIANTS_H

#include "models/cache/caches.h"

/* Each cache alone, the L2's inclusion of the L1Ds, and that every cached object line is part of an object. */
bool caches_check_invariants(const struct caches *caches);
/* MOESI ownership, and that copies agree in data and GC bits. The caches' own invariants must hold. */
bool directory_check_invariants(const struct caches *caches);

#endif
