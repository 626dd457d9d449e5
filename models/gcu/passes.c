#include "models/gcu/passes.h"

#include "models/gcu/marker.h"
#include "models/memory/bytes.h"
#include "models/translator/table.h"

void pass_start(struct gc_unit *unit, enum gcu_pass pass)
{
    unit->pass = pass;
    unit->pass_oid = 0;
    if (pass == PASS_RESCAN) {
        unit->all->context->counters.rescans++;
        unit->mark_queue.overflowed = false; /* first, so that an overflow behind the pass starts another */
    }
}

bool pass_can_step(const struct gc_unit *unit)
{
    if (unit->pass == PASS_SWEEP || unit->pass == PASS_LIST)
        return unit->dead_produced - unit->dead_consumed + ENTRIES_PER_LINE <= DEAD_RING_RECORDS;
    return unit->pass != PASS_NONE;
}

static uint64_t append_to_ring(struct gc_unit *unit, uint64_t oid, uint64_t entry, uint64_t cycle)
{
    struct gc_units *all = unit->all;
    uint8_t record[DEAD_RECORD_BYTES];
    write_bytes(record, WORD_BYTES, oid_reference(oid));
    write_bytes(record + WORD_BYTES, WORD_BYTES, entry);
    uint64_t position = (uint64_t)unit->index * DEAD_RING_RECORDS + unit->dead_produced++ % DEAD_RING_RECORDS;
    caches_device_write(all->caches, all->dead_rings + position * DEAD_RECORD_BYTES, record, sizeof record, &cycle);
    return cycle;
}

static uint64_t kill_object(struct gc_unit *unit, uint64_t oid, uint64_t entry, uint64_t cycle)
{
    struct gc_units *all = unit->all;
    struct context *context = all->context;
    context->counters.objects_swept++;
    context->observer->object_killed(context->observer, oid_reference(oid));

    /* A line left in a cache would later be written over the storage's next owner, or shown to the OID's. */
    uint64_t done = cycle;
    if (rule_holds(context, RULE_DISCARD_DEAD)) {
        for (int64_t offset = entry_first_line(entry); offset < entry_end_offset(entry); offset += LINE_BYTES) {
            uint64_t discarded = cycle;
            caches_discard(all->caches, encode_address(context->parameters.address_encoding, oid, offset), &discarded);
            done = later(done, discarded);
        }
    }
    table_put(&all->translators, oid, (struct table_entry){0});
    return append_to_ring(unit, oid, entry, done);
}

uint64_t pass_step(struct gc_unit *unit, uint64_t cycle)
{
    struct gc_units *all = unit->all;
    uint64_t first = unit->pass_oid;
    while (first < all->translators.oid_limit && home_of_oid(&all->translators, first) != unit->index)
        first += all->context->parameters.gcu.mapping_block_oids;
    if (first >= all->translators.oid_limit) {
        unit->pass = PASS_NONE;
        return cycle;
    }
    unit->pass_oid = first + ENTRIES_PER_LINE;

    cycle = table_stream_time(&all->translators, first, cycle);
    uint64_t done = cycle;
    bool changed = false;
    for (uint64_t oid = first; oid < first + ENTRIES_PER_LINE; oid++) {
        struct table_entry entry = table_get(&all->translators, oid);
        uint64_t colour = entry.word & (ENTRY_MARKED | ENTRY_DONE);
        if (unit->pass == PASS_RESCAN && colour == ENTRY_MARKED) {
            done = marker_scan(unit, oid, done);
        } else if (unit->pass == PASS_CLEAR && colour) {
            entry.word &= ~colour;
            table_put(&all->translators, oid, entry);
            changed = true;
        } else if (unit->pass == PASS_LIST && entry.word & ENTRY_VALID) {
            done = later(done, append_to_ring(unit, oid, entry.word, cycle));
        } else if (unit->pass == PASS_SWEEP && entry.word & ENTRY_VALID && !colour) {
            done = later(done, kill_object(unit, oid, entry.word, cycle));
            changed = true;
        }
    }
    return changed ? dram_posted(all->dram, done, table_write_time(&all->translators, first, done)) : done;
}
