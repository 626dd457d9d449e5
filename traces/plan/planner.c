#include "traces/plan/planner.h"

#include <inttypes.h>

#include "models/support/map.h"
#include "traces/formats/format.h"
#include "traces/formats/unique_ids.h"
#include "traces/plan/passes.h"

struct thread_entry {
    uint64_t number; /* from 0, in order of appearance */
    bool has_events; /* and is not just named by another thread */
};

struct intake {
    struct plan_summary summary;
    struct array streams; /* of struct stream_summary */
    struct trace_log *log;
    struct steps *steps;
    struct map threads;
    uint64_t last_thread, last_thread_number;
    struct unique_ids ids;
    uint64_t simulated_bytes;
    bool is_past_building; /* an event has come that a starting heap cannot have */
    uint64_t past_building_line;
    const struct event_sink *onlooker; /* may be null */
};

static void check_allocation(struct intake *intake, const struct trace_event *event)
{
    enum {
        MAX_SLOTS = MAX_OBJECT_BYTES / WORD_BYTES - 2
    };
    if (!event->object)
        trace_fail(intake->log, event->line, "object 0 is null and cannot be allocated; number objects from 1");
    if (event->size_bytes > MAX_OBJECT_BYTES || event->index > MAX_SLOTS)
        trace_fail(intake->log, event->line,
                   "object %" PRIu64 " is too large; an object may have up to %d bytes and %d reference slots",
                   event->object, MAX_OBJECT_BYTES, MAX_SLOTS);
    unique_ids_add(&intake->ids, event->object, event->line);
    intake->simulated_bytes += (event->index + 1 + scalar_words_of(event->size_bytes, event->index)) * WORD_BYTES;
    intake->summary.objects_allocated++;
    intake->summary.bytes_allocated += event->size_bytes;
}

static struct stream_summary *stream_of(struct intake *intake, uint64_t thread_number)
{
    return ARRAY_ITEM(struct stream_summary, &intake->streams, thread_number % MAX_STREAMS);
}

static void check_start(struct intake *intake, uint64_t line)
{
    struct plan_summary *summary = &intake->summary;
    if (summary->has_start)
        trace_fail(intake->log, line, "the trace starts a second time; it may have only one starting heap");
    else if (intake->is_past_building)
        trace_fail(intake->log, intake->past_building_line,
                   "a starting heap may have only allocations, reference stores and added roots; move this event after "
                   "the start");
    else if (intake->ids.count > MAX_STARTING_OBJECTS)
        trace_fail(intake->log, line, "the starting heap has %" PRIu64 " objects; it may have up to %d",
                   intake->ids.count, MAX_STARTING_OBJECTS);
    summary->has_start = true;
    summary->accesses = summary->bytecodes = summary->weight = 0;
    summary->starting_objects = intake->ids.count;
    summary->starting_bytes = intake->simulated_bytes;
    for (uint64_t stream = 0; stream < summary->streams; stream++)
        *stream_of(intake, stream) = (struct stream_summary){.thread = stream_of(intake, stream)->thread};
}

static bool can_build(enum trace_event_kind kind)
{
    return kind == EVENT_ALLOCATE || kind == EVENT_STORE || kind == EVENT_STORE_STATIC || kind == EVENT_ADD_ROOT;
}

static bool is_access(enum trace_event_kind kind)
{
    return kind == EVENT_ALLOCATE || (kind >= EVENT_LOAD && kind <= EVENT_WRITE_STATIC) ||
           (kind >= EVENT_READ_BYTES && kind <= EVENT_COPY);
}

static struct thread_entry *find_thread(struct intake *intake, uint64_t thread)
{
    bool is_new;
    struct thread_entry *entry = map_insert(&intake->threads, thread, 0, &is_new);
    if (is_new)
        entry->number = intake->threads.count - 1;
    if (is_new && entry->number < MAX_STREAMS)
        stream_of(intake, intake->summary.streams++)->thread = thread;
    return entry;
}

/* Returns the number of the event's thread. */
static uint64_t count_for_thread(struct intake *intake, const struct trace_event *event)
{
    if (!intake->summary.threads || event->thread != intake->last_thread) {
        struct thread_entry *entry = find_thread(intake, event->thread);
        intake->summary.threads += !entry->has_events;
        entry->has_events = true;
        intake->last_thread = event->thread;
        intake->last_thread_number = entry->number;
    }
    struct stream_summary *stream = stream_of(intake, intake->last_thread_number);
    stream->events++;
    stream->bytecodes += event->bytecodes;
    intake->summary.bytecodes += event->bytecodes;
    intake->summary.weight += event_weight(event);
    return intake->last_thread_number;
}

static void accept_event(void *context, const struct trace_event *event)
{
    struct intake *intake = context;
    struct step step = step_of_event(event);
    if (event->kind == EVENT_ALLOCATE)
        check_allocation(intake, event);
    if (event->kind == EVENT_START) {
        check_start(intake, event->line);
        step.thread = step.weight = 0;
    } else {
        step.thread = count_for_thread(intake, event);
    }
    if (event->kind == EVENT_UNPARK || event->kind == EVENT_JOIN)
        step.index = find_thread(intake, event->index)->number;
    if (!intake->is_past_building && !can_build(event->kind)) {
        intake->is_past_building = true;
        intake->past_building_line = event->line;
    }
    intake->summary.events++;
    intake->summary.collections += event->kind == EVENT_COLLECT;
    intake->summary.accesses += is_access(event->kind);
    step_push(intake->steps, &step);
    if (intake->onlooker)
        intake->onlooker->accept(intake->onlooker->context, event);
}

/* The passes that can refuse a trace. After a failure each finds its input empty. */
static struct steps *read_and_check(struct intake *intake, const char *format_name)
{
    struct trace_log *log = intake->log;
    intake->steps = steps_create(log, 1);
    intake->threads = map_create(sizeof(struct thread_entry));
    intake->ids = unique_ids_create(log);
    trace_read(log, format_name, &(struct event_sink){accept_event, intake});
    if (!intake->summary.threads)
        trace_fail(log, 0, "the trace holds no events");
    unique_ids_finish(&intake->ids);
    map_release(&intake->threads, NULL);
    struct array ids = {0};
    return follow_graph(mark_last_mentions(intake->steps, &ids, log), &ids, log);
}

bool trace_plan_write(struct trace_log *log, const char *format_name, FILE *file)
{
    struct plan_writer *writer = plan_writer_create(file, log);
    log->on_warning = plan_writer_add_warning;
    log->warning_context = writer;
    struct intake intake = {.log = log};
    struct plan_summary *summary = &intake.summary;
    place_objects(mark_last_uses(read_and_check(&intake, format_name), log), summary, writer, log);
    log->on_warning = NULL;

    summary->repairs = log->repair_total;
    snprintf(summary->format, sizeof summary->format, "%s", log->format ? log->format : "");
    snprintf(summary->place_unit, sizeof summary->place_unit, "%s", log->place_unit ? log->place_unit : "");
    plan_writer_finish(writer, summary, intake.streams.items);
    array_release(&intake.streams);
    return !log->has_failed;
}

bool trace_check(struct trace_log *log, const char *format_name, const struct event_sink *sink)
{
    struct intake intake = {.log = log, .onlooker = sink};
    steps_destroy(read_and_check(&intake, format_name));
    array_release(&intake.streams);
    return !log->has_failed;
}
