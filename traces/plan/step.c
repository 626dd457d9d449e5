#include "traces/plan/step.h"

void step_push(struct spool *steps, const struct step *step)
{
    spool_push(steps, 0, step->event.kind);
    spool_push(steps, 0, step->event.line);
    spool_push(steps, 0, step->event.thread);
    spool_push(steps, 0, step->event.object);
    spool_push(steps, 0, step->event.value);
    spool_push(steps, 0, step->event.index);
    spool_push(steps, 0, step->event.size_bytes);
    spool_push(steps, 0, step->event.class_id);
    spool_push(steps, 0, step->object_marks);
    spool_push(steps, 0, step->value_marks);
}

bool step_pop(struct spool *steps, struct step *step)
{
    step->value_marks = (unsigned)spool_pop(steps, 0);
    step->object_marks = (unsigned)spool_pop(steps, 0);
    step->event.class_id = spool_pop(steps, 0);
    step->event.size_bytes = spool_pop(steps, 0);
    step->event.index = spool_pop(steps, 0);
    step->event.value = spool_pop(steps, 0);
    step->event.object = spool_pop(steps, 0);
    step->event.thread = spool_pop(steps, 0);
    step->event.line = spool_pop(steps, 0);
    /* Asked last, so that a step is not delivered if reading failed in the middle of it. */
    bool is_whole = !spool_is_empty(steps, 0);
    step->event.kind = (enum trace_event_kind)spool_pop(steps, 0);
    return is_whole;
}
