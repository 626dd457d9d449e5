/*
 * The relocation unit. It first plans: it finds the sparse pages, reads each for the objects that are marked, and
 * builds a forwarding table that gives every one a place. It then protects those pages, and moves the objects. Since
 * all have places, a core's fault can move any object at once, and no move can fail.
 */
#include <inttypes.h>

#include "models/accelerator/parts.h"
#include "models/cache/protection.h"

static uint64_t page_bytes(const struct accelerator *unit)
{
    return UINT64_C(1) << unit->registers[ACCELERATOR_PAGE_SHIFT];
}

static uint64_t page_start(const struct accelerator *unit, uint64_t page)
{
    return unit->registers[ACCELERATOR_HEAP_BASE] + page * page_bytes(unit);
}

static uint64_t table_of(struct accelerator *unit, uint64_t address)
{
    uint64_t record = record_of(unit, address);
    return record ? port_get(unit, record + offsetof(struct page_record, forwarding)) : 0;
}

static uint64_t span_of(const struct accelerator *unit, uint64_t table, uint64_t address)
{
    return table + address % page_bytes(unit) / FORWARDING_SPAN_BYTES * sizeof(struct forwarding_span);
}

/* The lines are read together, and then written. Returns when the last has been. */
static uint64_t copy_words(struct accelerator *unit, uint64_t to, uint64_t from, uint64_t bytes, uint64_t cycle)
{
    uint64_t arrived = cycle;
    for (uint64_t line = line_of(from); line < from + bytes; line += LINE_BYTES) {
        uint64_t done = cycle;
        port_request(unit, line, false, &done);
        arrived = later(arrived, done);
    }
    uint64_t written = arrived;
    for (uint64_t offset = 0; offset < bytes; offset += WORD_BYTES) {
        uint64_t done = arrived;
        if (offset == 0 || (to + offset) % LINE_BYTES == 0)
            port_request(unit, to + offset, true, &done);
        port_put(unit, to + offset, port_get(unit, from + offset));
        written = later(written, done);
    }
    return written;
}

static uint64_t move(struct accelerator *unit, uint64_t object, uint64_t entry, uint64_t copy, uint64_t cycle)
{
    uint64_t header = port_read(unit, object, &cycle);
    uint64_t before_bytes = header_references(header) * WORD_BYTES;
    if (header_is_forwarding(header) || header_object_bytes(header) > page_bytes(unit)) {
        context_fail(unit->context, FAILURE_VIOLATION, "object 0x%" PRIx64 ": to be moved, but its header is damaged",
                     object);
        return cycle;
    }
    cycle = copy_words(unit, copy - before_bytes, object - before_bytes, header_object_bytes(header), cycle);
    port_write(unit, entry, copy, &cycle);
    note_arrival(unit, AWAITED_COPY, object, cycle);
    unit->context->counters.accelerator_objects_moved++;
    unit->context->observer->object_moved(unit->context->observer, object, copy, header);
    return cycle;
}

uint64_t forwarded_address(struct accelerator *unit, uint64_t object, bool *was_moved, uint64_t *cycle)
{
    /* The table's address comes with the page's entry in the TLB. */
    uint64_t table = table_of(unit, object);
    uint64_t span = span_of(unit, table, object);
    uint64_t headers = table ? port_read(unit, span, cycle) : 0;
    *was_moved = true;
    if (!(headers >> object / WORD_BYTES % 64 & 1)) {
        context_fail(unit->context, FAILURE_VIOLATION,
                     "object 0x%" PRIx64 ": in use, but not in its page's forwarding table", object);
        return object;
    }
    uint64_t entry = port_get(unit, span + offsetof(struct forwarding_span, first_entry)) +
                     (uint64_t)__builtin_popcountll(headers_before(headers, object)) * WORD_BYTES;
    uint64_t copy = port_read(unit, entry, cycle);
    *was_moved = !(copy & FORWARDING_NOT_MOVED);
    copy &= ~(uint64_t)FORWARDING_NOT_MOVED;
    if (!*was_moved)
        *cycle = move(unit, object, entry, copy, *cycle);
    await_arrival(unit, AWAITED_COPY, object, cycle);
    return copy;
}

static void close_destination(struct accelerator *unit, uint64_t *cycle)
{
    if (unit->destination_end)
        port_write(unit, record_of(unit, unit->destination_end - 1) + offsetof(struct page_record, top),
                   unit->destination, cycle);
    unit->destination = unit->destination_end = 0;
}

static uint64_t plan_place(struct accelerator *unit, uint64_t header, uint64_t *cycle)
{
    uint64_t *registers = unit->registers;
    if (unit->destination + header_object_bytes(header) > unit->destination_end) {
        close_destination(unit, cycle);
        if (!registers[ACCELERATOR_DESTINATION_COUNT]--)
            context_fail(unit->context, FAILURE_VIOLATION, "object 0x%" PRIx64 ": it overruns its page", unit->scan);
        unit->destination = port_read(unit, registers[ACCELERATOR_DESTINATIONS], cycle);
        if (!record_of(unit, unit->destination) || unit->destination % page_bytes(unit))
            context_fail(unit->context, FAILURE_FAULT, "the accelerator's destination 0x%" PRIx64 " is not a page",
                         unit->destination);
        unit->destination_end = unit->destination + page_bytes(unit);
        registers[ACCELERATOR_DESTINATIONS] += WORD_BYTES;
    }
    uint64_t copy = unit->destination + header_references(header) * WORD_BYTES;
    unit->destination += header_object_bytes(header);
    return copy;
}

/* Whatever a page holds fits in what is left of one destination and one more. Destinations have no live bytes yet. */
static bool choose_page(struct accelerator *unit, uint64_t start, uint64_t *cycle)
{
    uint64_t *registers = unit->registers;
    uint64_t record = record_of(unit, start);
    uint64_t top = port_read(unit, record + offsetof(struct page_record, top), cycle);
    uint64_t live_bytes = port_get(unit, record + offsetof(struct page_record, live_bytes));
    if (!top || !live_bytes || live_bytes >= registers[ACCELERATOR_LIVE_LIMIT] ||
        !registers[ACCELERATOR_DESTINATION_COUNT])
        return false;
    port_write(unit, record + offsetof(struct page_record, forwarding), registers[ACCELERATOR_TABLES], cycle);
    registers[ACCELERATOR_TABLES] += page_bytes(unit) / FORWARDING_SPAN_BYTES * sizeof(struct forwarding_span);
    unit->scan = start;
    unit->scan_end = earlier(top, start + page_bytes(unit));
    return true;
}

/* Reads one span, its lines together, and writes its part of the table, a header a cycle. Writes are not waited for. */
static void plan_span(struct accelerator *unit, uint64_t *cycle)
{
    uint64_t *tables = &unit->registers[ACCELERATOR_TABLES];
    uint64_t span = span_of(unit, table_of(unit, unit->scan), unit->scan);
    uint64_t end = earlier(unit->scan_end, (unit->scan | (FORWARDING_SPAN_BYTES - 1)) + 1);
    uint64_t asked = *cycle;
    for (uint64_t line = line_of(unit->scan); line < end; line += LINE_BYTES) {
        uint64_t done = asked;
        port_request(unit, line, false, &done);
        *cycle = later(*cycle, done);
    }

    uint64_t first_entry = *tables;
    uint64_t headers = 0;
    for (uint64_t posted; unit->scan < end; unit->scan += WORD_BYTES) {
        uint64_t word = port_get(unit, unit->scan);
        if (header_is_forwarding(word))
            continue; /* a reference, or unused */
        ++*cycle;
        if (header_mark(word) == unit->registers[ACCELERATOR_MARK]) {
            headers |= UINT64_C(1) << unit->scan / WORD_BYTES % 64;
            uint64_t copy = plan_place(unit, word, cycle);
            posted = *cycle;
            port_write(unit, *tables, copy | FORWARDING_NOT_MOVED, &posted);
            *tables += WORD_BYTES;
        }
        unit->scan += header_scalar_words(word) * WORD_BYTES;
    }
    uint64_t posted = *cycle;
    port_write(unit, span + offsetof(struct forwarding_span, headers), headers, &posted);
    port_write(unit, span + offsetof(struct forwarding_span, first_entry), first_entry, &posted);
}

static void protect_chosen_pages(struct accelerator *unit, uint64_t *cycle)
{
    uint64_t start_cycle = *cycle;
    close_destination(unit, cycle);
    bool has_any = false;
    for (uint64_t page = 0; page < unit->registers[ACCELERATOR_PAGES] && !unit->context->scheduler->stopped; page++) {
        uint64_t start = page_start(unit, page);
        if (!port_read(unit, record_of(unit, start) + offsetof(struct page_record, forwarding), cycle))
            continue;
        if (!protection_set(unit->caches, start, page_bytes(unit), true))
            context_fail(unit->context, FAILURE_FAULT, "the accelerator cannot protect the page at 0x%" PRIx64, start);
        tlb_invalidate(&unit->tlb, start, page_bytes(unit));
        has_any = true;
    }
    if (!has_any)
        return;
    unit->context->observer->relocation_began(unit->context->observer, start_cycle);
    unit->shoot_down(unit->cores, cycle);
}

/* Each object is a request in flight of its own. */
static void move_span(struct accelerator *unit, uint64_t *cycle)
{
    uint64_t start_cycle = *cycle;
    uint64_t headers = port_read(unit, span_of(unit, table_of(unit, unit->scan), unit->scan), cycle);
    for (; headers; headers &= headers - 1) {
        uint64_t *slot = first_free_slot(&unit->mover);
        bool was_moved;
        *slot = *cycle = later(*cycle, *slot);
        forwarded_address(unit, unit->scan + (uint64_t)__builtin_ctzll(headers) * WORD_BYTES, &was_moved, slot);
        note_busy(unit, start_cycle, *slot);
    }
    unit->scan += FORWARDING_SPAN_BYTES;
}

static void look_at_next_page(struct accelerator *unit, uint64_t *cycle)
{
    uint64_t *registers = unit->registers;
    bool is_planning = registers[ACCELERATOR_RELOCATION] == RELOCATION_PLANNING;
    uint64_t start = page_start(unit, registers[ACCELERATOR_NEXT_PAGE]);
    if (registers[ACCELERATOR_NEXT_PAGE] >= registers[ACCELERATOR_PAGES]) {
        if (is_planning) {
            protect_chosen_pages(unit, cycle);
            registers[ACCELERATOR_NEXT_PAGE] = 0;
        }
        registers[ACCELERATOR_RELOCATION] = is_planning ? RELOCATION_MOVING : RELOCATION_IDLE;
    } else if (is_planning ? !choose_page(unit, start, cycle) : !port_read(unit, record_of(unit, start), cycle)) {
        registers[ACCELERATOR_NEXT_PAGE]++;
    } else if (!is_planning) {
        unit->scan = start;
        unit->scan_end = start + page_bytes(unit);
    }
}

uint64_t relocation_step(struct accelerator *unit, uint64_t now)
{
    uint64_t *registers = unit->registers;
    if (registers[ACCELERATOR_RELOCATION] == RELOCATION_IDLE)
        return NEVER;
    if (unit->relocation_cycle > now)
        return unit->relocation_cycle;
    uint64_t cycle = now;
    if (!unit->scan) {
        look_at_next_page(unit, &cycle);
    } else if (unit->scan >= unit->scan_end) {
        /* A page is empty only once its last moves have ended. */
        cycle = later(cycle, unit->busy_until_cycle);
        if (cycle == now) {
            unit->scan = 0;
            registers[ACCELERATOR_NEXT_PAGE]++;
        }
    } else if (registers[ACCELERATOR_RELOCATION] == RELOCATION_PLANNING) {
        plan_span(unit, &cycle);
    } else {
        move_span(unit, &cycle);
    }
    note_busy(unit, now, cycle);
    return unit->relocation_cycle = cycle;
}
