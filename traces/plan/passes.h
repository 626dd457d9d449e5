/*
 * The passes that plan a replay. Each empties and destroys one stack of steps and fills another, which reverses their
 * order, so they run through the trace backwards and forwards in turn. A backward pass tells each step what the next
 * forward pass needs to know of the future. Pass 1 reads the trace, and numbers its threads from 0.
 */
#ifndef TRACES_PLAN_PASSES_H
#define TRACES_PLAN_PASSES_H

#include "models/support/array.h"
#include "traces/plan/file.h"
#include "traces/plan/step.h"

/*
 * Pass 2, backwards. Gives each object a handle, lets later passes forget it as soon as the trace is done with it, and
 * tells them which steps build the starting heap. `ids` gets, by handle, the id of the first object that has it.
 */
struct steps *mark_last_mentions(struct steps *steps, struct array *ids, struct trace_log *log);

/*
 * Pass 3, forwards. Refuses events that make no sense, gives each load its value, and finds how a thread came by each
 * object. Afterwards `index` is a slot or scalar word of the simulated object, or of the one that holds the statics,
 * and a scalar access's `amount` is in words: 0 if the object has none. It releases `ids`.
 */
struct steps *follow_graph(struct steps *steps, struct array *ids, struct trace_log *log);

/* Pass 4, backwards. Finds where each hold ends, and which objects need the fall-back table until when. */
struct steps *mark_last_uses(struct steps *steps, struct trace_log *log);

/* Pass 5, forwards. Picks a hold or a table slot for each object, writes the operations, and adds to the summary. */
void place_objects(struct steps *steps, struct plan_summary *summary, struct plan_writer *writer,
                   struct trace_log *log);

#endif
