#include "traces/stats/stats.h"

#include "models/support/map.h"
#include "traces/plan/passes.h"
#include "traces/plan/planner.h"
#include "traces/stats/deaths.h"

struct tally {
    struct trace_stats *stats;
    struct map threads;
    struct steps *steps;
};

static void add_object(struct amount *amount, uint64_t size_bytes)
{
    amount->objects++;
    amount->bytes += size_bytes;
}

static void count_event(void *context, const struct trace_event *event)
{
    struct tally *tally = context;
    struct trace_stats *stats = tally->stats;
    stats->events++;
    stats->events_by_kind[event->kind]++;
    stats->bytecodes += event->bytecodes;
    if (event->kind == EVENT_COPY)
        stats->slots_copied += event->count;
    if (event->kind == EVENT_STACK && event->count > stats->deepest_stack_frames)
        stats->deepest_stack_frames = event->count;
    struct step step = step_of_event(event);
    step_push(tally->steps, &step);
    if (event->kind == EVENT_START)
        stats->starting = stats->allocated;
    else
        map_add(&tally->threads, event->thread, 0);
    if (event->kind != EVENT_ALLOCATE)
        return;
    add_object(&stats->allocated, event->size_bytes);
    add_object(&stats->by_size[stats_class(event->size_bytes)], event->size_bytes);
    stats->reference_slots += event->index;
    if (event->size_bytes > stats->largest_bytes)
        stats->largest_bytes = event->size_bytes;
}

/* STATS_SAMPLES if all are earlier. */
static unsigned first_sample_from(const struct trace_stats *stats, uint64_t time)
{
    unsigned low = 0;
    for (unsigned high = STATS_SAMPLES; low < high;) {
        unsigned middle = (low + high) / 2;
        if (stats_sample_time(stats, middle) < time)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Leaves in `live` each sample's difference from the one before, which may wrap below zero. */
static void count_life(void *context, const struct life *life)
{
    struct trace_stats *stats = context;
    add_object(&stats->live[first_sample_from(stats, life->birth)], life->size_bytes);
    if (life->death == NEVER_DIES) {
        add_object(&stats->live_at_end, life->size_bytes);
        if (!life->is_starting)
            add_object(&stats->survivors, life->size_bytes);
        return;
    }
    struct amount *after_death = &stats->live[first_sample_from(stats, life->death)];
    after_death->objects--;
    after_death->bytes -= life->size_bytes;
    if (!life->is_starting)
        add_object(&stats->by_lifetime[stats_class(life->death - life->birth)], life->size_bytes);
}

bool trace_stats_take(struct trace_stats *stats, struct trace_log *log, const char *format_name)
{
    *stats = (struct trace_stats){0};
    struct tally tally = {stats, map_create(0), steps_create(log, 1)};
    trace_check(log, format_name, &(struct event_sink){count_event, &tally});
    stats->threads = tally.threads.count;
    map_release(&tally.threads, NULL);

    struct array ids = {0};
    struct steps *steps = mark_last_mentions(tally.steps, &ids, log);
    array_release(&ids);
    find_deaths(steps, stats->events_by_kind[EVENT_START] > 0, count_life, stats);
    for (unsigned sample = 1; sample < STATS_SAMPLES; sample++) {
        stats->live[sample].objects += stats->live[sample - 1].objects;
        stats->live[sample].bytes += stats->live[sample - 1].bytes;
    }
    return !log->has_failed;
}
