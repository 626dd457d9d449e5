/* What a user sees of a run: the result as JSON, and its summary. docs/results.md has the fields. */
#ifndef SIM_RESULTS_RESULT_H
#define SIM_RESULTS_RESULT_H

#include <jansson.h>
#include <stdio.h>

#include "models/support/sha256.h"
#include "sim/config/heap_multiple.h"
#include "sim/results/outcome.h"

struct run_description {
    enum run_kind kind;
    const struct config *config;
    const struct heap_multiple *heap_multiple; /* may be null */
    const char *config_path;                   /* null if there was no file */
    const char *input_path;                    /* the trace, the program or workload.source; or null */
    struct sha256 input_sha256;
};

/* The caller owns the result, which refers to neither argument. sim/results/fields.h lists its fields. */
json_t *result_build(const struct run_description *run, const struct outcome *outcome);

/* Whether a field, or a group, says which run this was. Its numbers are not to be averaged or charted. */
bool result_is_label(const char *name);

/* The revision of the timing model that gave a result of any release. */
json_int_t result_model(const json_t *result);

/* One screen. It names a failure by its first line; the caller prints all of outcome.failure to standard error. */
void result_print_summary(FILE *stream, const json_t *result);

#endif
