/* Loads, stores and fetches that hit in an L1 and need no barrier. Only the core's loop uses this header. */
#ifndef MODELS_CORE_HITS_H
#define MODELS_CORE_HITS_H

#include "models/core/processors.h"
#include "models/core/stretch.h"
#include "models/memory/bytes.h"

/* The line that an access may use with no more ado, or null. */
INLINE struct l1_line *plain_hit(const struct strand *strand, struct l1 *l1d, uint64_t base, uint64_t offset,
                                 unsigned size, enum access_kind kind, uint64_t *address)
{
    *address = base + offset;
    if (unlikely(*address >= ADDRESS_LIMIT)) {
        if (is_well_formed_oid(base) && offset_is_encodable((int64_t)offset))
            *address = encode_address(strand->address_encoding, reference_oid(base), (int64_t)offset);
        else if (is_oid(base) || (*address = without_colour(*address)) >= ADDRESS_LIMIT)
            return NULL;
    }
    struct l1_line *line = *l1_hint(l1d, *address);
    uint64_t aligned_tag = *address & ~(uint64_t)(LINE_BYTES - size);
    if (unlikely(line->tag != aligned_tag || strand->slow_statuses[kind] >> line->status & 1))
        return NULL;
    return line;
}

static __attribute__((noinline)) void tell_observer(struct strand *strand, const struct instruction *instruction,
                                                    uint64_t cycle, bool writes)
{
    strand->executing = instruction;
    strand->cycle = cycle;
    struct observer *observer = strand->context->observer;
    observer->watched_access(observer, strand, strand->r[instruction->rs1], second_operand(strand->r, instruction),
                             writes);
}

/* A hit while a line may be on its way or the store buffer in use. Does nothing, and says so, if it must wait. */
static __attribute__((noinline)) bool try_busy_load(struct strand *strand, const struct instruction *instruction,
                                                    struct l1_line *line, uint64_t address, unsigned size,
                                                    bool is_watched, uint64_t cycle)
{
    if (line->ready_cycle > cycle)
        return false;
    l1_touch(strand->core->l1d, line);
    if (is_watched)
        tell_observer(strand, instruction, cycle, false);
    strand->r[instruction->rd] = strand_read(strand, line, address, size);
    return true;
}

static __attribute__((noinline)) bool try_busy_store(struct strand *strand, const struct instruction *instruction,
                                                     struct l1_line *line, uint64_t address, unsigned size,
                                                     enum access_kind kind, uint64_t cycle)
{
    struct store store = {
        .address = address,
        .datum = strand->r[instruction->rd],
        .base = strand->r[instruction->rs1],
        .offset = second_operand(strand->r, instruction),
        .size = (uint8_t)size,
        .kind = (uint8_t)kind,
        .is_watched = strand_watches(strand, address, kind),
    };
    strand->executing = instruction;
    strand->cycle = cycle;
    if (!store_buffer_try_add(strand, line, &store, cycle))
        return false;
    l1_touch(strand->core->l1d, line);
    return true;
}

/* Does a load or store if it is a plain hit. */
INLINE bool try_access(struct strand *strand, const struct stretch *stretch, uint64_t *r,
                       const struct instruction *instruction, unsigned size, enum access_kind kind)
{
    uint64_t address;
    struct l1_line *line =
        plain_hit(strand, stretch->l1d, r[instruction->rs1], second_operand(r, instruction), size, kind, &address);
    if (!line)
        return false;
    if (unlikely(stretch->cycle < stretch->l1d->busy_until_cycle)) {
        const struct store_buffer *stores = &strand->stores;
        bool may_be_on_its_way = line->ready_cycle > stretch->cycle;
        if (access_writes(kind) && (may_be_on_its_way || stores->defers || stores->empty_cycle > stretch->cycle))
            return try_busy_store(strand, instruction, line, address, size, kind, cycle_after(stretch, instruction));
        if (!access_writes(kind) && (may_be_on_its_way || stores->pending))
            return try_busy_load(strand, instruction, line, address, size, strand_watches(strand, address, kind),
                                 cycle_after(stretch, instruction));
    }
    l1_touch(stretch->l1d, line);
    if (unlikely(strand_watches(strand, address, kind)))
        tell_observer(strand, instruction, cycle_after(stretch, instruction), access_writes(kind));
    if (access_writes(kind))
        write_bytes(line->data + address % LINE_BYTES, size, r[instruction->rd]);
    else
        r[instruction->rd] = read_bytes(line->data + address % LINE_BYTES, size);
    return true;
}

/* Returns the cycles lost to a miss. */
static __attribute__((noinline)) uint64_t fetch_slowly(struct strand *strand, const struct instruction *instruction,
                                                       uint64_t cycle)
{
    if (instruction->handler == DO_OUTSIDE)
        return 0;
    strand->cycle = cycle;
    caches_fetch(strand->processors->caches, strand->core->number, code_address(strand->processors->code, instruction),
                 &strand->cycle);
    strand->context->counters.memory_stall_cycles += strand->cycle - cycle;
    return strand->cycle - cycle;
}

INLINE uint64_t fetch(struct strand *strand, const struct instruction *instruction, uint64_t cycle)
{
    struct l1 *l1i = strand->core->l1i;
    uint64_t address = line_of(code_address(&strand->core->code, instruction));
    struct l1_line *line = *l1_hint(l1i, address);
    strand->fetched_line = (uintptr_t)instruction / DECODED_LINE_BYTES;
    if (unlikely(line->tag != address))
        return fetch_slowly(strand, instruction, cycle);
    l1_touch(l1i, line);
    return 0;
}

#endif
