/* What is true of the object table, and of the units' caches of it, between any two requests. */
#ifndef MODELS_TRANSLATOR_INVARIANTS_H
#define MODELS_TRANSLATOR_INVARIANTS_H

#include "models/translator/state.h"

/* Returns false after stopping the run with a violation. */
bool table_check_invariants(struct translators *all);

#endif
