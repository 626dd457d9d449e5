/*
 * Errors and warnings about one trace. A failure sticks: every stage stops once `has_failed` is set, and only the first
 * failure is shown, because the rest follow from it.
 */
#ifndef TRACES_LOG_H
#define TRACES_LOG_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

struct trace_log {
    const char *path;
    FILE *messages;
    bool has_failed;
};

/* Line 0 stands for the whole file. trace_fail returns false. */
bool trace_fail(struct trace_log *log, uint64_t line, const char *pattern, ...) __attribute__((format(printf, 3, 4)));
void trace_warn(struct trace_log *log, uint64_t line, const char *pattern, ...) __attribute__((format(printf, 3, 4)));

#endif
