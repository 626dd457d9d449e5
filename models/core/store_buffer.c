#include "models/core/store_buffer.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "models/core/processors.h"
#include "models/core/store_effect.h"
#include "models/memory/bytes.h"

/* `age` is 1 for the youngest. */
static struct store *entry_of_age(const struct store_buffer *buffer, unsigned age)
{
    return &buffer->entries[buffer->oldest + (buffer->oldest < age ? buffer->capacity : 0) - age];
}

static size_t bucket_of(uint64_t address)
{
    return address / LINE_BYTES * HASH_MULTIPLIER >> (64 - __builtin_ctz(PENDING_BUCKETS));
}

/* `data` holds the line. Oldest first, so that the youngest store to a byte is the one that stays. */
static void write_pending(const struct store_buffer *buffer, uint64_t line, uint8_t *data)
{
    for (unsigned age = buffer->pending; age; age--) {
        const struct store *store = entry_of_age(buffer, age);
        if (store->size && line_of(store->address) == line)
            write_bytes(data + store->address % LINE_BYTES, store->size, store->datum);
    }
}

/* As if every buffer drained at this moment, which is a thing that the machine could do. */
static const uint8_t *overlay_line(const struct line_overlay *overlay, uint64_t line, const uint8_t *data,
                                   uint8_t spare[LINE_BYTES])
{
    const struct pending_stores *pending = (const struct pending_stores *)overlay;
    if (!pending->counts[bucket_of(line)])
        return data;
    memmove(spare, data, LINE_BYTES);
    for (unsigned i = 0; i < pending->processors->strand_count; i++)
        if (pending->processors->strands[i])
            write_pending(&pending->processors->strands[i]->stores, line, spare);
    return spare;
}

void pending_stores_init(struct processors *processors)
{
    const struct machine_parameters *p = &processors->context->parameters;
    if (p->core.memory_model != MEMORY_TSO)
        return;
    processors->pending_stores = must_allocate(1, sizeof *processors->pending_stores);
    processors->pending_stores->overlay.apply = overlay_line;
    processors->pending_stores->processors = processors;
    processors->caches->overlay = &processors->pending_stores->overlay;
    for (uint64_t core = 0; core < p->cores; core++)
        processors->caches->l1d[core].busy_until_cycle = NEVER;
}

void store_buffer_init(struct strand *strand)
{
    const struct core_parameters *p = &strand->context->parameters.core;
    strand->stores = (struct store_buffer){
        .defers = p->memory_model == MEMORY_TSO,
        .capacity = (unsigned)p->store_buffer_entries,
        .entries = must_allocate(p->store_buffer_entries, sizeof *strand->stores.entries),
    };
}

void store_buffer_release(struct store_buffer *buffer)
{
    free(buffer->entries);
}

bool store_must_wait(const struct strand *strand, const struct store *store)
{
    uint64_t bits = strand->asr[ASR_STRAND_BITS];
    if (!strand->stores.capacity)
        return true;
    /* Only new space has Forwarded lines, and a Clean strand that meets one has no handler to run. */
    if (store->kind != RAW_STORE && !(bits & STRAND_NGC_CLEAN) && points_into_new_space(strand, store->address))
        return true;
    /* Whether a reference is logged depends on its line, so the log must have room for a whole buffer of them. */
    return store->kind == REFERENCE_STORE && !(bits & STRAND_OGC_CLEAN) &&
           strand->asr[ASR_MARKING_POINTER] + (uint64_t)strand->stores.capacity * WORD_BYTES >=
               strand->asr[ASR_MARKING_LIMIT];
}

static struct l1_line *line_if_held(const struct strand *strand, const struct store *store)
{
    struct l1_line *line = l1_find(strand->core->l1d, line_of(store->address));
    return line && line->coherence == MODIFIED ? line : NULL;
}

/* Only now is it known whether the store is logged, which keeps the buffer busy for longer. */
static void take_effect_late(struct strand *strand, struct l1_line *line, const struct store *store, uint64_t cycle)
{
    uint64_t end_cycle = cycle;
    store_take_effect(strand, line, store, &end_cycle);
    strand->stores.empty_cycle += end_cycle - cycle;
}

/* A line that was lost meanwhile is fetched again. Its entry's time has been settled, so nobody waits for that. */
static void commit_oldest(struct strand *strand)
{
    struct context *context = strand->context;
    struct store store = *entry_of_age(&strand->stores, strand->stores.pending--);
    if (!store.size)
        return;
    strand->processors->pending_stores->counts[bucket_of(store.address)]--;
    uint64_t cycle = later(store.leaves_cycle, context->scheduler->now);
    struct l1_line *line = line_if_held(strand, &store);
    if (!line)
        line = caches_access(strand->processors->caches, strand->core->number, store.address, TO_WRITE, &cycle);
    if (line && strand->barriers->actions[store.kind][line->status] & ANY_TRAP)
        context_fail(context, FAILURE_VIOLATION,
                     "a store to 0x%" PRIx64 "%+" PRId64 " found its line Forwarded after it had been buffered",
                     store.base, (int64_t)store.offset);
    else if (line)
        take_effect_late(strand, line, &store, cycle);
}

void store_buffer_commit_until(struct strand *strand, uint64_t cycle)
{
    while (strand->stores.pending && entry_of_age(&strand->stores, strand->stores.pending)->leaves_cycle <= cycle)
        commit_oldest(strand);
}

void store_buffer_commit_line(struct strand *strand, uint64_t line)
{
    unsigned age = 1;
    while (age <= strand->stores.pending && line_of(entry_of_age(&strand->stores, age)->address) != line)
        age++;
    while (age <= strand->stores.pending)
        commit_oldest(strand);
}

static uint64_t stall_until(struct strand *strand, uint64_t cycle)
{
    uint64_t start = strand->cycle;
    strand->cycle = later(start, cycle);
    strand_note_stall(strand, start);
    return strand->cycle - start;
}

uint64_t store_buffer_drain(struct strand *strand)
{
    store_buffer_commit_until(strand, NEVER);
    return stall_until(strand, strand->stores.empty_cycle);
}

uint64_t store_buffer_make_room(struct strand *strand)
{
    struct store_buffer *buffer = &strand->stores;
    strand->context->counters.store_buffer_full_cycles +=
        stall_until(strand, buffer->entries[buffer->oldest].leaves_cycle);
    if (buffer->pending == buffer->capacity)
        commit_oldest(strand);
    return later(strand->cycle, buffer->empty_cycle);
}

/* Stores leave in order, and no more than one a cycle. */
static inline void add(struct strand *strand, struct l1_line *line, struct store store, uint64_t cycle,
                       uint64_t ready_cycle)
{
    struct store_buffer *buffer = &strand->stores;
    uint64_t leaves_cycle = buffer->empty_cycle > cycle ? later(ready_cycle, buffer->empty_cycle + 1) : ready_cycle;
    if (buffer->defers) {
        buffer->pending++;
        strand->processors->pending_stores->counts[bucket_of(store.address)] += store.size != 0;
    } else if (store.size) {
        store_take_effect(strand, line, &store, &leaves_cycle);
    }
    store.leaves_cycle = buffer->empty_cycle = leaves_cycle;
    buffer->entries[buffer->oldest] = store;
    buffer->oldest = buffer->oldest + 1 == buffer->capacity ? 0 : buffer->oldest + 1;
    l1_note_busy(strand->core->l1d, leaves_cycle);
}

void store_buffer_add(struct strand *strand, struct l1_line *line, struct store store, uint64_t ready_cycle)
{
    add(strand, line, store, strand->cycle, ready_cycle);
}

bool store_buffer_try_add(struct strand *strand, struct l1_line *line, const struct store *store, uint64_t cycle)
{
    struct store_buffer *buffer = &strand->stores;
    if (store_must_wait(strand, store)) {
        if (buffer->pending || later(buffer->empty_cycle, line->ready_cycle) > cycle)
            return false;
        store_take_effect(strand, line, store, &cycle);
        return true;
    }
    const struct store *oldest = &buffer->entries[buffer->oldest];
    uint64_t start_cycle = later(cycle, buffer->empty_cycle);
    if (oldest->leaves_cycle > cycle || line->ready_cycle > start_cycle)
        return false;
    if (buffer->pending == buffer->capacity) {
        /* A fetch, of its line or of a log's, could take the place of `line`. */
        if (oldest->size && (oldest->kind == REFERENCE_STORE || !line_if_held(strand, oldest)))
            return false;
        commit_oldest(strand);
    }
    add(strand, line, *store, cycle, start_cycle);
    return true;
}

bool store_buffer_awaits_line(const struct store_buffer *buffer, uint64_t address, uint64_t cycle)
{
    return buffer->empty_cycle > cycle && line_of(entry_of_age(buffer, 1)->address) == line_of(address);
}

bool store_buffer_forwards(const struct store_buffer *buffer, uint64_t address, unsigned size, uint64_t cycle)
{
    for (unsigned age = 1; age <= buffer->capacity && entry_of_age(buffer, age)->leaves_cycle > cycle; age++) {
        const struct store *store = entry_of_age(buffer, age);
        if (store->size && store->address < address + size && address < store->address + store->size)
            return store->address <= address && address + size <= store->address + store->size;
    }
    return false;
}

uint64_t store_buffer_read(const struct store_buffer *buffer, const struct l1_line *line, uint64_t address,
                           unsigned size)
{
    uint64_t word_address = address - address % WORD_BYTES;
    uint8_t word[WORD_BYTES];
    memcpy(word, line->data + word_address % LINE_BYTES, WORD_BYTES);
    for (unsigned age = buffer->pending; age; age--) {
        const struct store *store = entry_of_age(buffer, age);
        if (store->address - word_address < WORD_BYTES && store->size)
            write_bytes(word + store->address % WORD_BYTES, store->size, store->datum);
    }
    return read_bytes(word + address % WORD_BYTES, size);
}

uint64_t store_buffer_peek_word(const struct strand *strand, uint64_t address)
{
    uint8_t data[LINE_BYTES] = {0};
    write_bytes(data + address % LINE_BYTES, WORD_BYTES, caches_device_get(strand->processors->caches, address));
    write_pending(&strand->stores, line_of(address), data);
    return read_bytes(data + address % LINE_BYTES, WORD_BYTES);
}
