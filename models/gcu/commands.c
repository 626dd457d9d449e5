/* The GCU instructions. Each costs the command latency; those that return something from DRAM also wait for it. */
#include <inttypes.h>
#include <string.h>

#include "models/gcu/marker.h"
#include "models/gcu/passes.h"
#include "models/translator/translator.h"

static uint64_t refuse(struct gc_units *all, const char *what, uint64_t value)
{
    context_fail(all->context, FAILURE_FAULT, "a GC unit was given %s (0x%" PRIx64 ")", what, value);
    return 0;
}

static bool is_busy(const struct gc_unit *unit, uint64_t cycle)
{
    return unit->mark_queue.count || unit->mark_queue.overflowed || unit->large_queue.count ||
           unit->large_queue.overflowed || unit->pass != PASS_NONE || unit->busy_until_cycle > cycle;
}

static uint64_t read_register(struct gc_unit *unit, unsigned name, uint64_t cycle)
{
    bool overflowed = unit->large_queue.overflowed;
    switch (name) {
    case GCU_BUSY:
        return is_busy(unit, cycle);
    case GCU_SENT:
        return unit->sent;
    case GCU_RECEIVED:
        return unit->received;
    case GCU_DEAD_PRODUCED:
        return unit->dead_produced;
    case GCU_NEXT_LARGE:
        return unit->large_queue.count ? reference_queue_pop(&unit->large_queue).reference : 0;
    case GCU_LARGE_OVERFLOW:
        unit->large_queue.overflowed = false;
        return overflowed;
    default:
        return refuse(unit->all, "a register that cannot be read", name);
    }
}

static void start_pass_everywhere(struct gc_units *all, uint64_t pass, uint64_t cycle)
{
    if (pass == PASS_NONE || pass > PASS_LIST) {
        refuse(all, "an unknown pass", pass);
        return;
    }
    for (unsigned i = 0; i < all->count; i++) {
        pass_start(&all->units[i], (enum gcu_pass)pass);
        all->context->scheduler->wake(&all->units[i].agent, cycle);
    }
}

static void write_register(struct gc_unit *unit, unsigned name, uint64_t value, uint64_t cycle)
{
    struct gc_units *all = unit->all;
    switch (name) {
    case GCU_TABLE_BASE:
        all->translators.table_base = line_of(value) % ADDRESS_LIMIT;
        break;
    case GCU_LARGE_BASE:
        all->large_base = value;
        break;
    case GCU_LARGE_BYTES:
        all->large_bytes = value;
        break;
    case GCU_LARGE_MARKS:
        all->large_marks = value % ADDRESS_LIMIT;
        break;
    case GCU_DEAD_RINGS:
        all->dead_rings = line_of(value) % ADDRESS_LIMIT;
        break;
    case GCU_PHASE:
        all->translators.phase = value & 1;
        break;
    case GCU_MARKING:
        all->translators.marking = value & 1;
        for (unsigned i = 0; i < all->count; i++)
            memset(all->units[i].filter, 0, all->context->parameters.gcu.filter_entries * sizeof *unit->filter);
        break;
    case GCU_START:
        start_pass_everywhere(all, value, cycle);
        break;
    case GCU_DEAD_CONSUMED:
        unit->dead_consumed = value;
        all->context->scheduler->wake(&unit->agent, cycle);
        break;
    default:
        refuse(all, "a register that cannot be written", name);
    }
}

/* Storage is zeroed in DRAM before the entry is valid, or a later cycle would mark from its last occupant's words. */
static void allocate(struct gc_units *all, uint64_t oid, uint64_t layout, unsigned strand_bits, uint64_t *cycle)
{
    static const uint8_t zeroes[SMALL_OBJECT_MAX_BYTES];
    uint64_t references = entry_references(layout);
    uint64_t scalar_words = entry_scalar_words(layout);
    if (table_get(&all->translators, oid).word & ENTRY_VALID) {
        refuse(all, "an OID to allocate that is in use", oid);
        return;
    }
    if (!entry_is_possible(&all->translators, layout)) {
        refuse(all, "an impossible table entry", layout);
        return;
    }
    memory_write(all->memory, entry_storage(layout), zeroes, entry_object_bytes(layout));
    all->context->counters.objects_allocated++;
    all->translators.oid_limit = later(all->translators.oid_limit, oid + 1);
    uint64_t colour = strand_bits & STRAND_OGC_CLEAN ? ENTRY_MARKED | ENTRY_DONE : 0;
    struct table_entry entry = {
        .word = entry_make(entry_storage(layout), references, scalar_words) | ENTRY_VALID | colour,
        .line_bits = gc_bits_of_strand(strand_bits) * ENTRY_EVERY_LINE,
    };
    table_put(&all->translators, oid, entry);
    uint64_t zeroed = dram_write(all->dram, entry_storage(layout), entry_object_bytes(layout), *cycle);
    *cycle = dram_posted(all->dram, *cycle, later(zeroed, table_write_time(&all->translators, oid, *cycle)));
}

/* For an object that software scans. The core does not wait for the entry. */
static void mark_done(struct gc_units *all, uint64_t oid, uint64_t *cycle)
{
    struct table_entry entry = table_get(&all->translators, oid);
    if (!marker_check_valid(all, oid, entry))
        return;
    entry.word |= ENTRY_MARKED | ENTRY_DONE;
    table_put(&all->translators, oid, entry);
    *cycle = dram_posted(all->dram, *cycle,
                         table_write_time(&all->translators, oid, table_read_time(&all->translators, oid, *cycle)));
}

/* The core waits only until the object's unit has a request free. */
static bool relocate(struct gc_units *all, uint64_t oid, uint64_t storage, uint64_t *cycle)
{
    struct gc_unit *home = &all->units[home_of_oid(&all->translators, oid)];
    uint64_t *request = gc_unit_first_free_request(home);
    uint64_t start = later(*cycle, *request);
    uint64_t done = start;
    if (!translator_relocate(&all->translators, oid, storage, (uint64_t)(request - home->request_free_cycles), &done))
        return false;
    gc_unit_note_busy(home, WORK_RELOCATE, start, done);
    *cycle = start;
    *request = done;
    return true;
}

static uint64_t access_entry(struct gc_units *all, const struct gcu_command *command, uint64_t *cycle)
{
    if (!is_well_formed_oid(command->a))
        return refuse(all, "a reference that is not an OID", command->a);
    uint64_t oid = reference_oid(command->a);
    switch (command->function) {
    case GCU_ALLOCATE:
        allocate(all, oid, command->b, command->strand_bits, cycle);
        return command->datum;
    case GCU_MARK:
        mark_done(all, oid, cycle);
        return command->datum;
    case GCU_RELOCATE:
        return relocate(all, oid, command->b, cycle) ? command->datum
                                                     : refuse(all, "an impossible relocation", command->b);
    default:
        break;
    }
    *cycle = table_read_time(&all->translators, oid, *cycle);
    struct table_entry entry = table_get(&all->translators, oid);
    if (command->function == GCU_CAS_ENTRY && entry.word == command->b) {
        /* Software moves an object; it cannot resize one, or make one exist. */
        uint64_t fixed = entry_make(0, ENTRY_COUNT_MASK, ENTRY_COUNT_MASK) | ENTRY_VALID;
        if ((entry.word ^ command->datum) & fixed)
            return refuse(all, "an entry with another size", command->datum);
        if (!entry_is_possible(&all->translators, command->datum))
            return refuse(all, "an impossible table entry", command->datum);
        table_put(&all->translators, oid, (struct table_entry){command->datum, entry.line_bits});
        table_write_time(&all->translators, oid, *cycle);
    }
    return entry.word;
}

static uint64_t access_register(struct gc_units *all, const struct gcu_command *command, uint64_t cycle)
{
    uint64_t index = command->a >> GCU_UNIT_SHIFT;
    unsigned name = command->a & ((1U << GCU_UNIT_SHIFT) - 1);
    if (index >= all->count)
        return refuse(all, "a unit that does not exist", index);
    if (command->function == GCU_READ)
        return read_register(&all->units[index], name, cycle);
    write_register(&all->units[index], name, command->b, cycle);
    return command->datum;
}

uint64_t gc_units_execute(struct gc_units *all, const struct gcu_command *command, uint64_t *cycle)
{
    *cycle += all->context->parameters.gcu.command_latency_cycles;
    switch (command->function) {
    case GCU_READ:
    case GCU_WRITE:
        return access_register(all, command, *cycle);
    case GCU_SHADE:
        /* The core's nearest unit counts the message as sent before the instruction completes. */
        *cycle = marker_shade(&all->units[command->core % all->count], command->a, *cycle);
        return command->datum;
    case GCU_UNCACHED_LOAD:
        *cycle = dram_read(all->dram, command->a % ADDRESS_LIMIT, WORD_BYTES, *cycle);
        return uncached_get(&all->translators, command->a);
    case GCU_UNCACHED_STORE:
        uncached_put(&all->translators, command->a, command->b);
        *cycle = dram_posted(all->dram, *cycle, dram_write(all->dram, command->a % ADDRESS_LIMIT, WORD_BYTES, *cycle));
        return command->datum;
    case GCU_FLUSH:
        return caches_flush(all->caches, command->a, cycle);
    default:
        return access_entry(all, command, cycle);
    }
}
