#include "tests/traces/recorder/recording.h"

#include <stdlib.h>
#include <string.h>

#include "models/support/map.h"
#include "traces/formats/format.h"

char *trace_path(void)
{
    return scratch_path("app.mxt");
}

struct command try_recording(const char *command)
{
    return run("$MXSIM record -o %s %s", trace_path(), command);
}

void read_recording(void (*accept)(void *context, const struct trace_event *event), void *context)
{
    struct trace_log log = {.path = trace_path(), .messages = stderr, .is_strict = true};
    ck_assert(trace_read(&log, "mxt", &(struct event_sink){accept, context}));
}

static void check_monitor(void *owners, const struct trace_event *event)
{
    if (event->kind != EVENT_LOCK && event->kind != EVENT_UNLOCK)
        return;
    uint64_t *owner = map_insert(owners, event->object, 0, NULL);
    /* An assertion that holds still writes to a file, and there are many events. */
    if (*owner != (event->kind == EVENT_LOCK ? 0 : event->thread))
        ck_abort_msg("event %lu enters a monitor that is held, or leaves one that is not", (unsigned long)event->line);
    *owner = event->kind == EVENT_LOCK ? event->thread : 0;
}

static uint64_t number_after(const char **text, const char *words)
{
    assert_contains(*text, words);
    char *end;
    uint64_t number = strtoull(strstr(*text, words) + strlen(words), &end, 10);
    *text = end;
    return number;
}

struct recording record(const char *command)
{
    struct command ran = try_recording(command);
    ck_assert_msg(ran.status == 0, "%s", ran.err);
    const char *report = ran.err;
    struct recording recording = {.out = ran.out, .err = ran.err};
    recording.objects = number_after(&report, "mxsim: recorded ");
    recording.bytes = number_after(&report, " objects of ");
    recording.live_objects = number_after(&report, "walk finds ");
    recording.live_bytes = number_after(&report, " objects of ");
    recording.slots_differing = number_after(&report, "mxsim: ");
    recording.slots_compared = number_after(&report, " of ");
    recording.objects_missing = number_after(&report, "the walk, and ");
    recording.late_stores = number_after(&report, "mxsim: ");
    ck_assert_uint_gt(recording.slots_compared, recording.live_objects);
    struct map owners = map_create(sizeof(uint64_t));
    read_recording(check_monitor, &owners);
    map_release(&owners, NULL);
    return recording;
}

void assert_exact(const struct recording *recording)
{
    ck_assert_uint_eq(recording->slots_differing, 0);
    ck_assert_uint_eq(recording->late_stores, 0);
    ck_assert_uint_eq(recording->objects_missing, 0);
}

json_t *replay(const struct recording *recording, const char *collector, const char *heap_size)
{
    json_t *result = run_result("replay %s --strict --set collector.name=%s --set heap.size=%s", trace_path(),
                                collector, strcmp(collector, "none") == 0 ? "1GiB" : heap_size);
    ck_assert_uint_eq(field_count(result, "trace.objects_allocated"), recording->objects);
    ck_assert_uint_eq(field_count(result, "trace.bytes_allocated"), recording->bytes);
    ck_assert_uint_eq(field_count(result, "trace.live_objects"), recording->live_objects);
    ck_assert_uint_eq(field_count(result, "trace.live_bytes"), recording->live_bytes);
    return result;
}
