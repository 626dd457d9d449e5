/* Requests from cores, and the MOESI transitions that they cause. */
#include "models/cache/caches.h"

#include <inttypes.h>
#include <stdlib.h>

#include "models/cache/host_hints.h"
#include "models/cache/l2.h"
#include "models/cache/prefetching.h"
#include "models/cache/protection.h"
#include "models/cache/walk.h"
#include "models/memory/bytes.h"
#include "models/translator/translator.h"

void caches_init(struct caches *caches, struct context *context, struct memory *memory, struct dram *dram,
                 struct translators *translators)
{
    const struct machine_parameters *p = &context->parameters;
    *caches = (struct caches){
        .context = context,
        .memory = memory,
        .dram = dram,
        .translators = translators,
        .l1i = must_allocate(p->cores, sizeof *caches->l1i),
        .l1d = must_allocate(p->cores, sizeof *caches->l1d),
        .walkers = must_allocate(p->cores, sizeof *caches->walkers),
    };
    for (uint64_t core = 0; core < p->cores; core++) {
        l1_init(&caches->l1i[core], p->l1i.size_bytes, p->l1i.ways, p->tlb.instruction_entries, p->tlb.page_bytes);
        l1_init(&caches->l1d[core], p->l1d.size_bytes, p->l1d.ways, p->tlb.data_entries, p->tlb.page_bytes);
        servers_init(&caches->walkers[core], p->tlb.walkers, context->scheduler);
    }
    l2_init(caches);
    prefetching_init(caches);
}

void caches_release(struct caches *caches)
{
    for (uint64_t core = 0; core < caches->context->parameters.cores; core++) {
        l1_release(&caches->l1i[core]);
        l1_release(&caches->l1d[core]);
        servers_release(&caches->walkers[core]);
    }
    free(caches->l1i);
    free(caches->l1d);
    free(caches->walkers);
    prefetching_release(caches);
    l2_release(caches);
    protection_release(caches);
}

/* With no walkers, only the access that missed pays for the miss. */
static __attribute__((noinline)) void miss_tlb(struct caches *caches, unsigned core, struct tlb *tlb, uint64_t address,
                                               uint64_t *cycle)
{
    struct flight flight = walk_page_table(caches, &caches->walkers[core], address, *cycle);
    tlb_expect(tlb, address, caches->walkers[core].count ? flight : (struct flight){0});
    *cycle = flight.ready_cycle;
}

static void translate(struct caches *caches, unsigned core, struct l1 *l1, uint64_t address, uint64_t *misses,
                      uint64_t *cycle)
{
    struct tlb_outcome outcome = tlb_look_up(&l1->tlb, address);
    if (outcome.missed) {
        ++*misses;
        miss_tlb(caches, core, &l1->tlb, address, cycle);
    } else {
        tlb_await(&l1->tlb, address, cycle);
    }
    if (outcome.cleared_used_bits)
        l1_drop_hints(l1);
}

void caches_translate(struct caches *caches, unsigned core, uint64_t address, uint64_t *cycle)
{
    translate(caches, core, &caches->l1d[core], address, &caches->context->counters.dtlb_misses, cycle);
}

/*
 * The cost of a peer's supplying or giving up a line. Cores that compete for a line pass it on about once a quantum,
 * however often they use it, so two hand-overs within two quanta show that running ahead is hiding others.
 */
static void hand_over(struct caches *caches, unsigned core, uint64_t index, uint64_t *cycle)
{
    uint64_t quantum = caches->context->quantum_cycles;
    struct l2_line *line = &caches->l2_lines[index];
    *cycle += caches->context->parameters.l2.peer_latency_cycles;
    uint16_t tick = (uint16_t)(*cycle / TICK_CYCLES);
    if ((uint64_t)abs((int16_t)(tick - line->handed_over_tick)) * TICK_CYCLES < 2 * quantum)
        caches->l1d[core].contended_until_cycle = *cycle + quantum;
    line->handed_over_tick = tick;
}

/* Takes the line from the other L1s, or shares it with them. Returns the L1 copy that is newer than the L2's, if any.
 */
static struct l1_line *consult_peers(struct caches *caches, unsigned core, uint64_t index, enum intent intent,
                                     uint64_t *cycle)
{
    struct l1_line *peer = l2_owners_copy(caches, index);
    if (peer && l1_is_newer_than_l2(peer))
        caches->context->counters.peer_transfers++;
    if (intent == TO_READ ? peer != NULL : l2_recall(caches, index, (int)core))
        hand_over(caches, core, index, cycle);
    if (intent != TO_READ || !peer)
        return NULL;
    if (l1_is_newer_than_l2(peer)) {
        l1_set_coherence(peer, OWNED);
        return peer;
    }
    l1_set_coherence(peer, SHARED);
    caches->l2_lines[index].owner = NO_OWNER;
    return NULL;
}

/* Otherwise a Dirty line could move into a cache that has been flushed, and its references would never be marked. */
static bool needs_peer_barrier(const struct caches *caches, uint64_t line, unsigned gc_bits)
{
    return is_object_address(line) && translator_would_clean(caches->translators, gc_bits) &&
           rule_holds(caches->context, RULE_PEER_TRANSFER);
}

static struct l1_line *miss(struct caches *caches, unsigned core, uint64_t address, enum intent intent, uint64_t *cycle)
{
    uint64_t asked = *cycle;
    expect_l1_miss(caches, &caches->l1d[core], address);
    enum l2_outcome outcome;
    int64_t found = l2_obtain(caches, address, intent == TO_OVERWRITE ? FOR_OVERWRITE : FOR_DEMAND, &outcome, cycle);
    if (found < 0)
        return NULL;
    if (caches->prefetcher && outcome != L2_HIT && intent != TO_OVERWRITE)
        prefetch_after_request(caches, core, (uint64_t)found, outcome == L2_MISS,
                               asked + caches->context->parameters.l2.latency_cycles);
    caches->context->counters.l1d_misses++;
    struct l1_line *copy = l1_victim(&caches->l1d[core], address);
    if (copy->tag != NO_LINE)
        l2_evict_from_l1(caches, core, copy, asked);

    uint64_t index = (uint64_t)found;
    struct l2_line *line = &caches->l2_lines[index];
    /* Where cores share a bit, an eviction leaves it set. Trusting it would make a private line Shared. */
    if (caches->context->parameters.cores > SHARER_BITS && !l2_is_in_an_l1(caches, index))
        line->sharers = 0;
    const struct l1_line *peer = line->sharers ? consult_peers(caches, core, index, intent, cycle) : NULL;
    if (outcome != L2_MISS && intent != TO_OVERWRITE &&
        needs_peer_barrier(caches, address, peer ? peer->status : line->gc_bits)) {
        caches->context->counters.peer_copy_backs++;
        l2_copy_back(caches, index, peer, cycle);
        peer = NULL;
    }

    if (intent != TO_OVERWRITE)
        memcpy(copy->data, peer ? peer->data : caches->l2_data[index], LINE_BYTES);
    if (caches->context->parameters.lines_arrive) {
        copy->ready_cycle = *cycle;
        copy->fetch_cycles = (uint16_t)earlier(*cycle - asked, UINT16_MAX);
        l1_note_busy(&caches->l1d[core], *cycle);
    }
    copy->tag = address;
    copy->l2_index = (uint32_t)index;
    copy->status = is_object_address(address) ? LINE_IS_OBJECT : 0;
    l1_set_gc_bits(copy, peer ? peer->status : line->gc_bits);
    l1_set_coherence(copy, line->sharers ? SHARED : EXCLUSIVE);
    if (!line->sharers)
        line->owner = (int16_t)core;
    line->sharers |= UINT64_C(1) << core % SHARER_BITS;
    return copy;
}

/* A store buffer may have asked for it on a clock that is far ahead, and then a fetch of one's own would be sooner. */
static void await_arrival(struct caches *caches, struct l1_line *copy, uint64_t *cycle)
{
    caches->context->counters.l1d_merged++;
    if (copy->fetch_cycles != UINT16_MAX)
        copy->ready_cycle = earlier(copy->ready_cycle, *cycle + copy->fetch_cycles);
    *cycle = copy->ready_cycle;
}

static bool make_modified(struct caches *caches, unsigned core, struct l1_line *copy, uint64_t *cycle)
{
    struct l2_line *line = &caches->l2_lines[copy->l2_index];
    if (line->read_only) {
        context_fail(caches->context, FAILURE_FAULT, "store to read-only address 0x%" PRIx64, copy->tag);
        return false;
    }
    if (copy->coherence != EXCLUSIVE) {
        caches->context->counters.l1d_upgrades++;
        enum l2_outcome outcome;
        l2_obtain(caches, copy->tag, FOR_DEMAND, &outcome, cycle);
        if (l2_recall(caches, copy->l2_index, (int)core))
            hand_over(caches, core, copy->l2_index, cycle);
        line->owner = (int16_t)core;
    }
    l1_set_coherence(copy, MODIFIED);
    return true;
}

__attribute__((flatten)) struct l1_line *caches_access(struct caches *caches, unsigned core, uint64_t address,
                                                       enum intent intent, uint64_t *cycle)
{
    struct l1 *l1 = &caches->l1d[core];
    if (!is_object_address(address))
        caches_translate(caches, core, address, cycle);
    struct l1_line *copy = l1_find(l1, line_of(address));
    if (!copy)
        copy = miss(caches, core, line_of(address), intent, cycle);
    else if (copy->ready_cycle > *cycle)
        await_arrival(caches, copy, cycle);
    if (!copy || (intent != TO_READ && copy->coherence != MODIFIED && !make_modified(caches, core, copy, cycle)))
        return NULL;
    l1_touch(l1, copy);
    /* An older hint may name the place that a protected line has just taken. */
    *l1_hint(l1, address) = is_protected(caches, address) ? &l1->never_matches : copy;
    return copy;
}

void caches_fetch(struct caches *caches, unsigned core, uint64_t address, uint64_t *cycle)
{
    struct l1 *l1 = &caches->l1i[core];
    translate(caches, core, l1, address, &caches->context->counters.itlb_misses, cycle);
    struct l1_line *copy = l1_find(l1, line_of(address));
    if (!copy) {
        caches->context->counters.l1i_misses++;
        enum l2_outcome outcome;
        l2_obtain(caches, line_of(address), FOR_DEMAND, &outcome, cycle);
        copy = l1_victim(l1, address);
        copy->tag = line_of(address);
    }
    l1_touch(l1, copy);
    *l1_hint(l1, address) = copy;
}

bool caches_hold(const struct caches *caches, uint64_t line)
{
    return l2_find(caches, line) >= 0;
}

static const uint8_t *newest_copy(const struct caches *caches, uint64_t line, uint8_t spare[LINE_BYTES])
{
    int64_t index = l2_find(caches, line);
    if (index >= 0 && !is_page_table_address(line)) {
        const struct l1_line *owners = l2_owners_copy(caches, (uint64_t)index);
        return owners ? owners->data : caches->l2_data[index];
    }
    if (is_object_address(line))
        return translator_peek(caches->translators, line, spare) ? spare : NULL;
    const struct memory_chunk *chunk = memory_chunk(caches->memory, line);
    return chunk ? chunk->data + line % CHUNK_BYTES : NULL;
}

uint64_t caches_device_get(const struct caches *caches, uint64_t address)
{
    uint8_t spare[LINE_BYTES];
    const uint8_t *data = address % WORD_BYTES ? NULL : newest_copy(caches, line_of(address), spare);
    return data ? read_bytes(data + address % LINE_BYTES, WORD_BYTES) : 0;
}

const uint8_t *caches_peek(const struct caches *caches, uint64_t line, uint8_t spare[LINE_BYTES])
{
    const uint8_t *data = newest_copy(caches, line, spare);
    return data && caches->overlay ? caches->overlay->apply(caches->overlay, line, data, spare) : data;
}

bool caches_peek_word(const struct caches *caches, uint64_t address, uint64_t *value)
{
    uint8_t spare[LINE_BYTES];
    const uint8_t *data = address % WORD_BYTES ? NULL : caches_peek(caches, line_of(address), spare);
    if (data)
        *value = read_bytes(data + address % LINE_BYTES, WORD_BYTES);
    return data != NULL;
}
