/* Marking by the GC units. Software flushes the caches, scans large objects, and finds out when it is all over. */
#include "maxwell.h"

SETTING(gcu_count, "machine.gcu.count");

enum {
    /* The most that one step scans, so that a new-space cycle never waits long. */
    STEP_LINES = 64
};

static struct {
    bool is_flushing;
    uint64_t flush_step;
    uint64_t large_object, next_line;   /* being scanned */
    const struct large_link *rescan_at; /* after a queue of large objects has overflowed */
    uint64_t next_unit;
} cycle OWN_LINE;

/* The next large object that is marked and may not have been scanned, or 0. */
static uint64_t find_large_object(void)
{
    if (cycle.rescan_at) {
        uint64_t object = cycle.rescan_at->object;
        cycle.rescan_at = cycle.rescan_at->next;
        return object;
    }
    for (uint64_t i = 0; i < gcu_count.value; i++) {
        uint64_t object = gcu_read(cycle.next_unit, GCU_NEXT_LARGE);
        if (object)
            return object;
        if (gcu_read(cycle.next_unit, GCU_LARGE_OVERFLOW)) {
            cycle.rescan_at = large_objects.first;
            return cycle.rescan_at->object;
        }
        cycle.next_unit = cycle.next_unit + 1 == gcu_count.value ? 0 : cycle.next_unit + 1;
    }
    return 0;
}

/* Returns false if there was nothing to do. */
static bool scan_some_large_object(void)
{
    if (!cycle.large_object) {
        uint64_t object = find_large_object();
        if (!object || uncached_load(large_mark_address(object)) != ENTRY_MARKED)
            return object != 0;
        cycle.large_object = object;
        cycle.next_line = round_down(object - header_references(raw_load(object, 0)) * WORD_BYTES, LINE_BYTES);
    }
    uint64_t end = least(cycle.large_object, cycle.next_line + STEP_LINES * LINE_BYTES);
    for (; cycle.next_line < end; cycle.next_line += LINE_BYTES)
        shade_line(cycle.next_line, 0);
    if (end == cycle.large_object) {
        uncached_store(large_mark_address(cycle.large_object), ENTRY_MARKED | ENTRY_DONE);
        host_count(GUEST_COUNTER_LARGE_OBJECTS_MARKED, 1);
        cycle.large_object = 0;
    }
    return true;
}

/* The number of messages so far if every unit is idle and all have arrived, or else UINT64_MAX. */
static uint64_t poll_units(void)
{
    uint64_t sent = 0;
    uint64_t received = 0;
    for (uint64_t unit = 0; unit < gcu_count.value; unit++) {
        received += gcu_read(unit, GCU_RECEIVED);
        if (gcu_read(unit, GCU_BUSY))
            return UINT64_MAX;
        sent += gcu_read(unit, GCU_SENT);
    }
    return sent == received ? sent : UINT64_MAX;
}

/* One poll is not enough: a unit that has been polled can be sent work by one that has not. */
static bool is_quiescent(void)
{
    uint64_t messages = poll_units();
    return messages != UINT64_MAX && poll_units() == messages;
}

static bool prepare_step(void)
{
    return false;
}

static void begin(void)
{
    gcu_write(0, GCU_MARKING, true);
    cycle.is_flushing = true;
    cycle.flush_step = 0;
}

/* The first step comes after every thread is Clean, which is when the flush may start. */
static bool step(void)
{
    if (!cycle.is_flushing)
        return scan_some_large_object();
    cycle.is_flushing = gcu_flush(cycle.flush_step++);
    return true;
}

static void end(void)
{
    gcu_write(0, GCU_MARKING, false);
}

const struct marker gcu_marker = {prepare_step, begin, step, is_quiescent, end};
