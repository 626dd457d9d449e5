#include "tests/fuzz/trace_target.h"

#include <assert.h>
#include <stdlib.h>
#include <sys/mman.h>

#include "tests/fuzz/input_file.h"
#include "traces/formats/format.h"
#include "traces/plan/planner.h"
#include "traces/stats/stats.h"

enum {
    /* A few bytes can rightly ask for gigabytes of slots, which the later stages would then have to keep. */
    MAX_PLANNED_SLOTS = 1 << 16,
};

static void count_slots(void *context, const struct trace_event *event)
{
    uint64_t *slots = context;
    if (event->kind == EVENT_ALLOCATE)
        *slots += event->index < MAX_PLANNED_SLOTS ? event->index : MAX_PLANNED_SLOTS;
}

static void read_streams(const struct trace_plan *plan)
{
    for (unsigned stream = 0; stream <= plan->summary.streams; stream++) {
        struct plan_cursor cursor = plan_cursor_create(plan, stream);
        struct operation operation;
        for (unsigned ends = 0; ends < 2; ends += operation.kind == OPERATION_END)
            plan_cursor_next(&cursor, &operation);
        plan_cursor_release(&cursor);
    }
    assert(!plan->log->has_failed);
}

static void plan_and_measure(const struct trace_log *fresh_log, const char *format_name)
{
    struct trace_log log = *fresh_log;
    FILE *file = fdopen(memfd_create("plan", 0), "w+");
    if (!trace_plan_write(&log, format_name, file)) {
        fclose(file);
        return;
    }
    struct trace_plan plan;
    bool is_open = trace_plan_open(&plan, &log, fileno(file));
    assert(is_open);
    read_streams(&plan);
    fclose(file);
    log = *fresh_log;
    static struct trace_stats stats;
    bool is_taken = trace_stats_take(&stats, &log, format_name);
    assert(is_taken && stats.events == plan.summary.events && stats.threads == plan.summary.threads);
    assert(stats.live[STATS_SAMPLES - 1].bytes == stats.live_at_end.bytes);
    trace_plan_release(&plan);
}

void fuzz_trace(const void *bytes, size_t count, const char *format_name)
{
    struct input_file file = input_file_create(bytes, count);
    char *messages = NULL;
    size_t message_bytes = 0;
    const struct trace_log fresh_log = {.path = file.path, .messages = open_memstream(&messages, &message_bytes)};

    struct trace_log log = fresh_log;
    uint64_t slots = 0;
    bool is_read = trace_read(&log, format_name, &(struct event_sink){count_slots, &slots});
    if (is_read && slots < MAX_PLANNED_SLOTS)
        plan_and_measure(&fresh_log, format_name);
    fclose(fresh_log.messages);
    assert(is_read || message_bytes);
    free(messages);
    close(file.descriptor);
}
