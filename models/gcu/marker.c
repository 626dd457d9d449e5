#include "models/gcu/marker.h"

#include <inttypes.h>

#include "models/translator/translator.h"

/* The position is less than twice the capacity. */
static uint64_t wrapped(const struct reference_queue *queue, uint64_t position)
{
    return position < queue->capacity ? position : position - queue->capacity;
}

static bool try_push(struct gc_units *all, struct reference_queue *queue, uint64_t reference, uint64_t cycle)
{
    if (queue->count == queue->capacity) {
        all->context->counters.queue_overflows++;
        return false;
    }
    queue->ring[wrapped(queue, queue->head + queue->count++)] = (struct queued_reference){reference, cycle};
    return true;
}

struct queued_reference reference_queue_pop(struct reference_queue *queue)
{
    struct queued_reference first = queue->ring[queue->head];
    queue->head = wrapped(queue, queue->head + 1);
    queue->count--;
    return first;
}

bool marker_check_valid(struct gc_units *all, uint64_t oid, struct table_entry entry)
{
    if (!(entry.word & ENTRY_VALID))
        context_fail(all->context, FAILURE_VIOLATION, "object OID %" PRIu64 ": a freed object was sent for marking",
                     oid);
    return entry.word & ENTRY_VALID;
}

/* The target is marked, not the parent left unfinished: the parent's line is Clean by now and would send nothing. */
static void mark_on_overflow(struct gc_unit *unit, uint64_t oid, uint64_t cycle)
{
    struct gc_units *all = unit->all;
    cycle = table_read_time(&all->translators, oid, cycle);
    struct table_entry entry = table_get(&all->translators, oid);
    if (!marker_check_valid(all, oid, entry) || entry.word & ENTRY_MARKED)
        return;
    entry.word |= ENTRY_MARKED;
    table_put(&all->translators, oid, entry);
    table_write_time(&all->translators, oid, cycle);
    unit->mark_queue.overflowed = true;
}

static void mark_large(struct gc_unit *unit, uint64_t reference, uint64_t cycle)
{
    struct gc_units *all = unit->all;
    uint64_t mark = all->large_marks + (reference - all->large_base) / LARGE_UNIT_BYTES * WORD_BYTES;
    cycle = dram_read(all->dram, mark, WORD_BYTES, cycle);
    if (uncached_get(&all->translators, mark) & ENTRY_MARKED)
        return;
    uncached_put(&all->translators, mark, ENTRY_MARKED);
    dram_write(all->dram, mark, WORD_BYTES, cycle);
    if (!try_push(all, &unit->large_queue, reference, cycle))
        unit->large_queue.overflowed = true;
}

void marker_receive(void *gc_units, unsigned index, uint64_t reference, uint64_t cycle)
{
    struct gc_units *all = gc_units;
    struct gc_unit *unit = &all->units[index];
    unit->received++;
    if (!all->translators.marking)
        return;
    if (is_oid(reference))
        table_expect(&all->translators, reference_oid(reference));
    if (!is_oid(reference))
        mark_large(unit, reference, cycle);
    else if (try_push(all, &unit->mark_queue, reference, cycle))
        all->context->scheduler->wake(&unit->agent, cycle);
    else if (rule_holds(all->context, RULE_MARK_ON_OVERFLOW))
        mark_on_overflow(unit, reference_oid(reference), cycle);
    unit->usage.deepest_queue = later(unit->usage.deepest_queue, unit->mark_queue.count);
}

/* Remembers the reference for next time. */
static bool was_sent(struct gc_unit *unit, uint64_t reference)
{
    uint64_t entries = unit->all->context->parameters.gcu.filter_entries;
    if (!entries)
        return false;
    uint64_t *slot = &unit->filter[(reference * HASH_MULTIPLIER >> 32) % entries];
    bool is_there = *slot == reference;
    *slot = reference;
    unit->all->context->counters.filtered += is_there;
    return is_there;
}

uint64_t marker_shade(struct gc_unit *from, uint64_t reference, uint64_t cycle)
{
    struct gc_units *all = from->all;
    unsigned home;
    if (is_oid(reference))
        home = home_of_oid(&all->translators, reference_oid(reference));
    else if (reference - all->large_base < all->large_bytes)
        home = (unsigned)(reference / LARGE_UNIT_BYTES % all->count);
    else
        return cycle;
    if (was_sent(from, reference))
        return cycle + 1;
    from->sent++;
    if (home == from->index)
        marker_receive(all, home, reference, cycle);
    else
        cycle = network_send(&all->network, from->index, home, reference, cycle);
    return cycle + 1;
}

uint64_t marker_shade_words(void *gc_units, unsigned index, const uint8_t *references, uint64_t bytes, uint64_t cycle)
{
    struct gc_unit *from = &((struct gc_units *)gc_units)->units[index];
    for (uint64_t at = 0; at < bytes; at += WORD_BYTES)
        cycle = marker_shade(from, read_bytes(references + at, WORD_BYTES), cycle);
    return cycle;
}

uint64_t marker_scan(struct gc_unit *unit, uint64_t oid, uint64_t cycle)
{
    struct gc_units *all = unit->all;
    struct table_entry entry = table_get(&all->translators, oid);
    if (!marker_check_valid(all, oid, entry) || entry.word & ENTRY_DONE)
        return cycle;
    if (entry_references(entry.word) > SMALL_OBJECT_MAX_REFERENCES) { /* software can write over the table */
        context_fail(all->context, FAILURE_FAULT, "object OID %" PRIu64 ": its table entry is damaged", oid);
        return cycle;
    }
    all->context->counters.objects_marked++;
    unit->usage.objects_marked++;
    entry.word |= ENTRY_MARKED | ENTRY_DONE;
    table_put(&all->translators, oid, entry); /* so that a reference to itself, on overflow, finds it marked */
    uint64_t done = cycle;
    for (int64_t offset = entry_first_line(entry.word); offset < 0; offset += LINE_BYTES)
        done = later(done, translator_clean(&all->translators, (struct object_address){oid, offset}, &entry, cycle));
    table_put(&all->translators, oid, entry);
    return dram_posted(all->dram, done, table_write_time(&all->translators, oid, done));
}

uint64_t marker_take_next(struct gc_unit *unit, uint64_t cycle)
{
    uint64_t oid = reference_oid(reference_queue_pop(&unit->mark_queue).reference);
    cycle += unit->all->context->parameters.gcu.translator_latency_cycles;
    return marker_scan(unit, oid, table_read_time(&unit->all->translators, oid, cycle));
}
