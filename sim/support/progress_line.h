/*
 * A line that is redrawn in place a few times a second, if `stream` is a terminal. Pass progress_update,
 * progress_make_way and the struct as a simulation's on_progress, on_output and progress_context. The line is erased by
 * progress_end, and before the guest prints.
 */
#ifndef SIM_SUPPORT_PROGRESS_LINE_H
#define SIM_SUPPORT_PROGRESS_LINE_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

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
