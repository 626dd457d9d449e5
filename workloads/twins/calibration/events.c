/* The twin of Events.java. The queue's int field is its size. */
#include "../twin.h"

enum {
    PENDING = 2000,
    STEPS = 16,
    EVENT_TIME = 0,
    QUEUE_HEAP = 0,
};

static ref event_at(ref queue, int32_t index)
{
    return load_ref(load_ref(queue, QUEUE_HEAP), index);
}

static void place(ref queue, int32_t index, ref event)
{
    store_ref(load_ref(queue, QUEUE_HEAP), index, event);
}

static uint64_t time_of(ref event)
{
    return long_at(event, EVENT_TIME);
}

static void add(ref queue, ref event)
{
    int32_t index = int_field(queue);
    set_int_field(queue, index + 1);
    while (index > 0) {
        int32_t parent = (index - 1) >> 1;
        ref above = event_at(queue, parent);
        if (time_of(above) <= time_of(event))
            break;
        place(queue, index, above);
        index = parent;
    }
    place(queue, index, event);
}

static ref take(ref queue)
{
    ref first = event_at(queue, 0);
    int32_t size = int_field(queue) - 1;
    set_int_field(queue, size);
    ref last = event_at(queue, size);
    int32_t index = 0;
    for (int32_t child = 1; child < int_field(queue); child = 2 * index + 1) {
        if (child + 1 < int_field(queue) && time_of(event_at(queue, child + 1)) < time_of(event_at(queue, child)))
            child++;
        ref below = event_at(queue, child);
        if (time_of(last) <= time_of(below))
            break;
        place(queue, index, below);
        index = child;
    }
    place(queue, index, last);
    return first;
}

uint64_t workload_main(const struct workload *workload)
{
    ref *queue = root_push(new_object(1, 0));
    ref heap = new_ref_array(PENDING);
    store_ref(*queue, QUEUE_HEAP, heap);
    uint64_t random = 1;
    uint64_t now = 0;
    for (uint64_t step = 0; step < workload->scale_thousandths * STEPS; step++) {
        if (int_field(*queue) == PENDING)
            now = time_of(take(*queue));
        ref event = new_object(0, 1);
        set_long(event, EVENT_TIME, now + draw(&random, 100000));
        add(*queue, event);
    }
    root_pop(1);
    return now;
}
