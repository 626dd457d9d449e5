#include "sim/stress/verdict.h"

#include <inttypes.h>
#include <jansson.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

#include "models/support/allocation.h"

enum {
    CHECKSUM_DIGITS = 16
};

__attribute__((format(printf, 1, 2))) static char *complaint(const char *pattern, ...)
{
    char *text;
    va_list arguments;
    va_start(arguments, pattern);
    int length = vasprintf(&text, pattern, arguments);
    va_end(arguments);
    if (length < 0)
        host_out_of_memory();
    return text;
}

static char *check_checksum(const struct trial *trial, const json_t *result, const char *reference)
{
    static const char label[] = "checksum ";
    const char *found = json_string_value(json_object_get(json_object_get(result, "workload"), "checksum"));
    const char *right = strstr(reference, label);
    if (!right)
        return complaint("no checksum came from %s: %.*s", trial->reference_command, (int)strcspn(reference, "\n"),
                         reference);
    right += strlen(label);
    return found && strncmp(found, right, CHECKSUM_DIGITS) == 0
               ? NULL
               : complaint("the checksum is %s, and should be %.16s", found ? found : "missing", right);
}

static uint64_t count_in(const json_t *object, const char *name)
{
    return (uint64_t)json_integer_value(json_object_get(object, name));
}

static char *check_trace_figures(const struct trial *trial, const json_t *result)
{
    static const char *const names[] = {"objects_allocated", "bytes_allocated", "live_objects", "live_bytes"};
    const struct trace_figures *figures = &trial->trace_figures;
    const uint64_t right[] = {figures->objects_allocated, figures->bytes_allocated, figures->live_objects,
                              figures->live_bytes};
    for (size_t i = 0; trial->is_replay && i < sizeof names / sizeof *names; i++) {
        uint64_t found = count_in(json_object_get(result, "trace"), names[i]);
        if (found != right[i])
            return complaint("trace.%s is %" PRIu64 ", and should be %" PRIu64, names[i], found, right[i]);
    }
    return NULL;
}

static char *check_ending(int status, const json_t *result, const char *errors)
{
    const char *failure = json_string_value(json_object_get(result, "failure"));
    if (failure)
        return complaint("%.*s", (int)strcspn(failure, "\n"), failure);
    /* A warning means that a key had no effect, or a trace lost lanes, so the run did not test what was drawn. */
    if (status == 0 && result && !strstr(errors, "warning:"))
        return NULL;
    return complaint("status %d: %.*s", WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
                     (int)strcspn(errors, "\n"), errors);
}

struct verdict judge(const struct trial *trial, int status, const char *output, const char *errors,
                     const char *reference)
{
    json_t *result = json_loads(output, 0, NULL);
    const json_t *collections = json_object_get(json_object_get(result, "gc"), "collections");
    struct verdict verdict = {check_ending(status, result, errors), count_in(collections, "young"),
                              count_in(collections, "old")};
    if (!verdict.complaint)
        verdict.complaint = check_trace_figures(trial, result);
    if (!verdict.complaint)
        verdict.complaint = check_checksum(trial, result, reference);
    json_decref(result);
    return verdict;
}
