/* What the accelerator's parts share. Only models/accelerator uses this header. */
#ifndef MODELS_ACCELERATOR_PARTS_H
#define MODELS_ACCELERATOR_PARTS_H

#include <stddef.h>

#include "models/accelerator/accelerator.h"

/* port.c. A request moves one line. The contents of a line that has been requested are then free to use. */

void port_request(struct accelerator *unit, uint64_t address, bool writes, uint64_t *cycle);
/* A bad address is a fault, and reads as zero. */
uint64_t port_get(struct accelerator *unit, uint64_t address);
/* Only to the line last requested, for writing. */
void port_put(struct accelerator *unit, uint64_t address, uint64_t value);
/* A request and its one word. */
uint64_t port_read(struct accelerator *unit, uint64_t address, uint64_t *cycle);
void port_write(struct accelerator *unit, uint64_t address, uint64_t value, uint64_t *cycle);

/*
 * Caches, TLBs and memory change as soon as they are asked. With many requests in flight, a second one would then get
 * at once what the first is still waiting for. So the first leaves word of when that comes, and the second waits too.
 */
enum awaited {
    AWAITED_LINE = 1,
    AWAITED_TRANSLATION,
    AWAITED_COPY,
};

/* `address` is that of a line, of a page, or of an object being moved. */
void note_arrival(struct accelerator *unit, enum awaited what, uint64_t address, uint64_t cycle);
void await_arrival(const struct accelerator *unit, enum awaited what, uint64_t address, uint64_t *cycle);

uint64_t *first_free_slot(const struct request_slots *slots);
void note_busy(struct accelerator *unit, uint64_t start_cycle, uint64_t end_cycle);

/* The address of the record of an address's page, or 0 if it is in none. */
static inline uint64_t record_of(const struct accelerator *unit, uint64_t address)
{
    const uint64_t *registers = unit->registers;
    uint64_t page = (address - registers[ACCELERATOR_HEAP_BASE]) >> registers[ACCELERATOR_PAGE_SHIFT];
    return page < registers[ACCELERATOR_PAGES] ? registers[ACCELERATOR_RECORDS] + page * sizeof(struct page_record) : 0;
}

/* tracing.c. The two steps do one request if one can start at `now`, and return when the next could, or NEVER. */

void enqueue_for_marking(struct accelerator *unit, uint64_t object, uint64_t cycle);
uint64_t marker_step(struct accelerator *unit, uint64_t now);
uint64_t tracer_step(struct accelerator *unit, uint64_t now);
void flush_live_counters(struct accelerator *unit, uint64_t *cycle);

/* relocation.c */

uint64_t relocation_step(struct accelerator *unit, uint64_t now);
/* Where an object in a protected page is, once it has been moved if it had not been. */
uint64_t forwarded_address(struct accelerator *unit, uint64_t object, bool *was_moved, uint64_t *cycle);

#endif
