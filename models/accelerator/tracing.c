/*
 * Marking. The marker takes an object from the mark queue, marks and reads its header in one request, and puts its
 * slots in the trace queue. The tracer reads those a line at a time, and feeds the mark queue. The queue between them
 * lets the marker run ahead while the tracer is on a long object, and the tracer while the marker meets what is marked
 * already.
 */
#include <inttypes.h>

#include "models/accelerator/parts.h"
#include "models/cache/protection.h"

static struct accelerator_item *item_at(const struct accelerator_queue *queue, uint64_t position)
{
    return &queue->ring[(queue->head + position) % queue->capacity];
}

static void pop(struct accelerator_queue *queue)
{
    queue->head++;
    queue->count--;
}

static uint64_t spill_slot(const struct accelerator *unit, uint64_t index)
{
    return unit->registers[ACCELERATOR_SPILL_BASE] + index * WORD_BYTES;
}

/* The newest references go to a stack in memory, a line's worth at a time. Only a refill waits for the write. */
static void spill(struct accelerator *unit, uint64_t cycle)
{
    struct accelerator_queue *queue = &unit->mark_queue;
    uint64_t count = earlier(queue->count, LINE_WORDS - unit->spilled % LINE_WORDS);
    for (uint64_t i = queue->count - count; i < queue->count; i++)
        cycle = later(cycle, item_at(queue, i)->ready_cycle);
    port_request(unit, spill_slot(unit, unit->spilled), true, &cycle);
    for (uint64_t i = 0; i < count; i++)
        port_put(unit, spill_slot(unit, unit->spilled++), item_at(queue, --queue->count)->address);
    unit->spill_written_cycle = later(unit->spill_written_cycle, cycle);
    unit->context->counters.accelerator_spills += count;
    uint64_t *peak_bytes = &unit->registers[ACCELERATOR_SPILL_PEAK];
    *peak_bytes = later(*peak_bytes, unit->spilled * WORD_BYTES);
}

static void refill(struct accelerator *unit, uint64_t now)
{
    struct accelerator_queue *queue = &unit->mark_queue;
    uint64_t cycle = later(now, unit->spill_written_cycle);
    port_request(unit, spill_slot(unit, unit->spilled - 1), false, &cycle);
    note_busy(unit, now, cycle);
    do
        *item_at(queue, queue->count++) =
            (struct accelerator_item){port_get(unit, spill_slot(unit, --unit->spilled)), 0, cycle};
    while (queue->count < queue->capacity && unit->spilled % LINE_WORDS);
}

void enqueue_for_marking(struct accelerator *unit, uint64_t object, uint64_t cycle)
{
    struct accelerator_queue *queue = &unit->mark_queue;
    if (queue->count == queue->capacity)
        spill(unit, cycle);
    *item_at(queue, queue->count++) = (struct accelerator_item){object, 0, cycle};
}

static void flush_live_counter(struct accelerator *unit, unsigned index, uint64_t *cycle)
{
    uint64_t address = unit->live_counters[index].record + offsetof(struct page_record, live_bytes);
    if (unit->live_counters[index].bytes)
        port_write(unit, address, port_get(unit, address) + unit->live_counters[index].bytes, cycle);
    unit->live_counters[index].bytes = 0;
}

void flush_live_counters(struct accelerator *unit, uint64_t *cycle)
{
    for (unsigned i = 0; i < LIVE_COUNTERS; i++)
        flush_live_counter(unit, i, cycle);
}

static void count_live(struct accelerator *unit, uint64_t object, uint64_t bytes, uint64_t cycle)
{
    uint64_t record = record_of(unit, object);
    unsigned index = record / sizeof(struct page_record) % LIVE_COUNTERS;
    if (!record)
        return;
    if (unit->live_counters[index].record != record)
        flush_live_counter(unit, index, &cycle);
    unit->live_counters[index].record = record;
    unit->live_counters[index].bytes += bytes;
}

/* Returns when the header comes back. */
static uint64_t mark(struct accelerator *unit, uint64_t object, uint64_t cycle)
{
    struct counters *counters = &unit->context->counters;
    uint64_t own = unit->registers[ACCELERATOR_MARK];
    uint64_t header = port_get(unit, object);
    if (header_is_forwarding(header)) {
        context_fail(unit->context, FAILURE_VIOLATION, "object 0x%" PRIx64 ": to be marked, but it has no header",
                     object);
        return cycle;
    }
    port_write(unit, object, header ^ (header_mark(header) ^ own) << HEADER_MARK_SHIFT, &cycle);
    if (header_mark(header) == own)
        return cycle;
    counters->accelerator_objects_marked++;
    count_live(unit, object, header_object_bytes(header), cycle);
    struct accelerator_queue *queue = &unit->trace_queue;
    counters->accelerator_marked_ahead += unit->tracer_has_begun && item_at(queue, 0)->slots > LINE_WORDS;
    uint64_t slots = header_references(header);
    if (slots)
        *item_at(queue, queue->count++) = (struct accelerator_item){object - slots * WORD_BYTES, slots, cycle};
    return cycle;
}

uint64_t marker_step(struct accelerator *unit, uint64_t now)
{
    struct accelerator_queue *queue = &unit->mark_queue;
    if (unit->registers[ACCELERATOR_MARKING] != MARKING_ON)
        return NEVER;
    while (unit->spilled && 2 * queue->count < queue->capacity && !unit->context->scheduler->stopped)
        refill(unit, now);
    if (!queue->count || unit->trace_queue.count == unit->trace_queue.capacity)
        return NEVER;
    uint64_t *slot = first_free_slot(&unit->marker);
    struct accelerator_item item = *item_at(queue, 0);
    if (later(*slot, item.ready_cycle) > now)
        return later(*slot, item.ready_cycle);
    pop(queue);
    *slot = mark(unit, item.address, now);
    note_busy(unit, now, *slot);
    return now;
}

/*
 * A slot with the right colour names what is known already. Any other is remapped, queued, and healed. The line has one
 * request in flight, so its look-ups in forwarding tables follow one another.
 */
static uint64_t trace_line(struct accelerator *unit, struct accelerator_item *run, uint64_t cycle)
{
    uint64_t colour = unit->registers[ACCELERATOR_COLOUR];
    uint64_t first = run->address;
    uint64_t count = earlier(run->slots, (LINE_BYTES - first % LINE_BYTES) / WORD_BYTES);
    run->address += count * WORD_BYTES;
    run->slots -= count;
    port_request(unit, first, false, &cycle);

    uint64_t healed[LINE_WORDS] = {0};
    bool heals = false;
    for (uint64_t i = 0; i < count; i++) {
        uint64_t reference = port_get(unit, first + i * WORD_BYTES);
        if (!reference || !((reference ^ colour) & NMT_BIT))
            continue;
        uint64_t object = without_colour(reference);
        bool was_moved;
        if (is_protected(unit->caches, object))
            object = forwarded_address(unit, object, &was_moved, &cycle);
        enqueue_for_marking(unit, object, cycle);
        healed[i] = object | colour;
        heals = true;
    }
    if (heals)
        port_request(unit, first, true, &cycle);
    for (uint64_t i = 0; i < count; i++)
        if (healed[i])
            port_put(unit, first + i * WORD_BYTES, healed[i]);
    return cycle;
}

/* The root reader shares the tracer's requests, and goes first. */
uint64_t tracer_step(struct accelerator *unit, uint64_t now)
{
    uint64_t *registers = unit->registers;
    struct accelerator_item roots = {registers[ACCELERATOR_ROOTS], registers[ACCELERATOR_ROOT_COUNT], 0};
    if (registers[ACCELERATOR_MARKING] != MARKING_ON || (!roots.slots && !unit->trace_queue.count))
        return NEVER;
    struct accelerator_item *run = roots.slots ? &roots : item_at(&unit->trace_queue, 0);
    uint64_t *slot = first_free_slot(&unit->tracer);
    if (later(*slot, run->ready_cycle) > now)
        return later(*slot, run->ready_cycle);
    *slot = trace_line(unit, run, now);
    note_busy(unit, now, *slot);
    run->ready_cycle = now + 1;
    if (run != &roots) {
        unit->tracer_has_begun = run->slots;
        if (!run->slots)
            pop(&unit->trace_queue);
    }
    registers[ACCELERATOR_ROOTS] = roots.address;
    registers[ACCELERATOR_ROOT_COUNT] = roots.slots;
    return now;
}
