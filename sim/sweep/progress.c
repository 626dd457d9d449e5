#include "sim/sweep/progress.h"

#include <string.h>

#include "models/support/allocation.h"
#include "models/support/host_clock.h"
#include "models/support/message.h"
#include "sim/sweep/folder.h"

enum {
    MAX_WARNINGS_SHOWN = 10
};

struct sweep_progress sweep_progress_begin(const struct sweep *sweep, const char *folder, size_t total)
{
    return (struct sweep_progress){sweep, folder, 0, total, host_seconds()};
}

static void print_time_left(const struct sweep_progress *progress)
{
    double each_seconds = (host_seconds() - progress->start_seconds) / (double)progress->ended;
    unsigned long seconds = (unsigned long)(each_seconds * (double)(progress->total - progress->ended) + 0.5);
    fprintf(stderr, "[%zu/%zu, %lu:%02lu:%02lu left] ", progress->ended, progress->total, seconds / 3600,
            seconds / 60 % 60, seconds % 60);
}

void sweep_progress_report(struct sweep_progress *progress, size_t run)
{
    progress->ended++;
    json_t *result = folder_read_run(progress->folder, sweep_run_id(progress->sweep, run));
    const char *failure = json_string_value(json_object_get(result, "failure"));
    char *description = sweep_describe_run(progress->sweep, run);
    print_time_left(progress);
    fprintf(stderr, "%s: %s\n", description, json_string_value(json_object_get(result, "status")));
    if (failure)
        fprintf(stderr, "    %.*s\n", (int)strcspn(failure, "\n"), failure);
    free(description);
    json_decref(result);
}

static void print_new_warnings(const json_t *point, FILE *log, json_t *seen)
{
    char *line = NULL;
    size_t capacity = 0;
    while (getline(&line, &capacity, log) > 0) {
        if (!strstr(line, "warning: ") || json_object_get(seen, line))
            continue;
        json_object_set_new_nocheck(seen, line, json_true());
        char *description = point_describe(point);
        if (json_object_size(seen) <= MAX_WARNINGS_SHOWN)
            fprintf(stderr, "%s    (first at %s)\n", line, description);
        free(description);
    }
    free(line);
}

void sweep_print_warnings(const json_t *list, const char *folder)
{
    json_t *seen = required(json_object());
    size_t index;
    json_t *point;
    json_array_foreach (json_object_get(list, "points"), index, point) {
        const json_t *ids = json_object_get(point, "runs");
        for (size_t i = 0; i < json_array_size(ids); i++) {
            FILE *log = fopen(folder_run_path(folder, json_string_value(json_array_get(ids, i)), "log").text, "r");
            if (log) {
                print_new_warnings(point, log, seen);
                fclose(log);
            }
        }
    }
    if (json_object_size(seen) > MAX_WARNINGS_SHOWN)
        complain("%zu more warnings are in %s/points/*.log", json_object_size(seen) - MAX_WARNINGS_SHOWN, folder);
    json_decref(seen);
}
