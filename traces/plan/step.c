#include "traces/plan/step.h"

#include "models/support/allocation.h"
#include "traces/plan/packing.h"

enum {
    STEP_WORDS = 10,
    STEPS_BETWEEN_REPORTS = 1 << 18,

    ORDER_SHIFT = 5,
    OBJECT_MARKS_SHIFT = 7,
    VALUE_MARKS_SHIFT = 17,
};

/* A step's line and thread are stored as their difference from those of the step below, which is mostly nothing. */
struct steps {
    struct trace_log *log;
    struct spool *spool;
    uint64_t top_line, top_thread;
    uint64_t count, count_at_last_push;
    unsigned pass;
};

struct step step_of_event(const struct trace_event *event)
{
    return (struct step){
        .kind = event->kind,
        .order = event->order,
        .line = event->line,
        .thread = event->thread,
        .weight = event_weight(event),
        .object = event->object,
        .value = event->value,
        .index = event->index,
        .amount = event->size_bytes | event->count,
        .detail = event->kind == EVENT_ALLOCATE ? event->object : event->class_id | event->source_index,
    };
}

struct steps *steps_create(struct trace_log *log, unsigned pass)
{
    struct steps *steps = must_allocate(1, sizeof *steps);
    *steps = (struct steps){.log = log, .spool = spool_create(1, log), .pass = pass};
    return steps;
}

void steps_destroy(struct steps *steps)
{
    spool_destroy(steps->spool);
    free(steps);
}

static void report(const struct steps *steps, unsigned pass, uint64_t done, uint64_t total)
{
    if (steps->log->on_progress)
        steps->log->on_progress(steps->log->progress_context, pass, done, total);
}

void step_push(struct steps *steps, const struct step *step)
{
    const uint64_t words[STEP_WORDS] = {
        step->kind | step->order << ORDER_SHIFT | step->object_marks << OBJECT_MARKS_SHIFT |
            step->value_marks << VALUE_MARKS_SHIFT,
        step->line ^ steps->top_line,
        step->thread ^ steps->top_thread,
        step->weight,
        step->object,
        step->value,
        step->index,
        step->amount,
        step->detail,
        (uint64_t)step->value_grip << 32 | step->object_grip,
    };
    steps->top_line = step->line;
    steps->top_thread = step->thread;
    uint8_t *record = spool_begin_record(steps->spool, MAX_PACKED_BYTES + PACKING_SLACK_BYTES);
    spool_end_record(steps->spool, (size_t)(pack(record, words, STEP_WORDS) - record));
    steps->count_at_last_push = ++steps->count;
    if (steps->count % STEPS_BETWEEN_REPORTS == 0 && steps->pass == 1)
        report(steps, 1, steps->count, 0);
}

bool step_pop(struct steps *steps, struct step *step)
{
    const uint8_t *record = spool_pop_record(steps->spool);
    if (!record)
        return false;
    uint64_t words[STEP_WORDS];
    unpack(record, words, STEP_WORDS);
    *step = (struct step){
        .kind = (enum trace_event_kind)(words[0] % (1 << ORDER_SHIFT)),
        .order = (enum access_order)(words[0] % (1 << OBJECT_MARKS_SHIFT) >> ORDER_SHIFT),
        .object_marks = (unsigned)(words[0] % (1 << VALUE_MARKS_SHIFT) >> OBJECT_MARKS_SHIFT),
        .value_marks = (unsigned)(words[0] >> VALUE_MARKS_SHIFT),
        .line = steps->top_line,
        .thread = steps->top_thread,
        .weight = words[3],
        .object = words[4],
        .value = words[5],
        .index = words[6],
        .amount = words[7],
        .detail = words[8],
        .object_grip = (uint32_t)words[9],
        .value_grip = (uint32_t)(words[9] >> 32),
    };
    steps->top_line ^= words[1];
    steps->top_thread ^= words[2];
    if (--steps->count % STEPS_BETWEEN_REPORTS == 0 && steps->count)
        report(steps, steps->pass + 1, steps->count_at_last_push - steps->count, steps->count_at_last_push);
    return true;
}
