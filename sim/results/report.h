/* What a user sees of a run: the result as JSON, its summary, and the progress line. docs/results.md has the fields. */
#ifndef SIM_RESULTS_REPORT_H
#define SIM_RESULTS_REPORT_H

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

/* The caller owns the result, which refers to neither argument. */
json_t *report_build(const struct run_description *run, const struct outcome *outcome);

/* Adds or replaces a field by its dotted name, and takes over `value`. List the field in sim/results/fields.h. */
void report_set(json_t *result, const char *name, json_t *value);

/* JSON holds only UTF-8, so in other text each byte past ASCII becomes \xNN. */
json_t *report_string(const char *text);

/* Null if the result has no such field. */
json_t *report_get(const json_t *result, const char *name);

/* Whether a field, or a group, says which run this was. Its numbers are not to be averaged or charted. */
bool report_is_label(const char *name);

/* The revision of the timing model that gave a result of any release. */
json_int_t report_model(const json_t *result);

/* The result as the text of a file, ending in a newline. The caller frees it. */
char *report_to_text(const json_t *result);

/* One screen. It names a failure by its first line; the caller prints all of outcome.failure to standard error. */
void report_print_summary(FILE *stream, const json_t *result);

/*
 * A line that is redrawn in place a few times a second, if `stream` is a terminal. Pass progress_update,
 * progress_make_way and the struct as a simulation's on_progress, on_output and progress_context. The line is erased by
 * progress_end, and before the guest prints.
 */
struct progress {
    FILE *stream; /* null if nothing is to be shown */
    double start_seconds, next_draw_seconds;
    bool is_drawn;
    bool is_guest_mid_line; /* drawing would wipe out what it has printed */
};

void progress_begin(struct progress *progress, FILE *stream);
void progress_update(void *context, uint64_t cycle, uint64_t instructions);
/* `done` and `total` are the events of one pass over a trace. `total` is 0 if it is not known. */
void progress_update_planning(struct progress *progress, unsigned pass, unsigned passes, uint64_t done, uint64_t total);
void progress_make_way(void *context, bool ends_line);
void progress_end(struct progress *progress);

#endif
