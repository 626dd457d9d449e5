#include "models/cache/l2.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "models/cache/host_hints.h"
#include "models/cache/replacement/list.h"
#include "models/cache/walk.h"
#include "models/isa/platform.h"
#include "models/translator/translator.h"

#define X(identifier, name) extern const struct replacement_policy identifier##_policy;
REPLACEMENT_POLICIES(X)
#undef X

#define X(identifier, name) &identifier##_policy,
static const struct replacement_policy *const policies[] = {REPLACEMENT_POLICIES(X)};
#undef X

/* All four arrays, in whole huge pages. */
static size_t storage_bytes(const struct l2_parameters *p)
{
    size_t bytes = p->size_bytes / LINE_BYTES * (LINE_BYTES + 2 * sizeof(uint64_t) + sizeof(struct l2_line));
    return (bytes + HUGE_PAGE_BYTES - 1) / HUGE_PAGE_BYTES * HUGE_PAGE_BYTES;
}

void l2_init(struct caches *caches)
{
    const struct l2_parameters *p = &caches->context->parameters.l2;
    uint64_t line_count = p->size_bytes / LINE_BYTES;
    caches->l2_set_mask = line_count / p->ways - 1;
    caches->l2_ways = p->ways;
    caches->l2_policy = *policies[p->replacement];
    caches->l2_replacement = (struct replacement){.context = caches->context, .ways = p->ways};
    caches->l2_data = map_dense_zeroes(storage_bytes(p));
    caches->l2_tags = (uint64_t *)(caches->l2_data + line_count);
    caches->l2_policy_words = caches->l2_tags + line_count;
    caches->l2_lines = (struct l2_line *)(caches->l2_policy_words + line_count);
    caches->l2_sets = must_allocate(line_count / p->ways, sizeof *caches->l2_sets);
    for (uint64_t set = 0; set <= caches->l2_set_mask; set++)
        caches->l2_sets[set].empty_ways = (uint8_t)p->ways;
    for (uint64_t i = 0; i < line_count; i++)
        caches->l2_tags[i] = NO_LINE;
    caches->l2_banks = must_allocate(p->banks, sizeof *caches->l2_banks);
    for (uint64_t i = 0; i < p->banks; i++)
        occupancy_init(&caches->l2_banks[i], caches->context->scheduler);
    servers_init(&caches->miss_buffers, p->miss_buffers, caches->context->scheduler);
}

void l2_release(struct caches *caches)
{
    for (uint64_t i = 0; i < caches->context->parameters.l2.banks; i++)
        occupancy_release(&caches->l2_banks[i]);
    servers_release(&caches->miss_buffers);
    free(caches->l2_banks);
    free(caches->l2_sets);
    munmap(caches->l2_data, storage_bytes(&caches->context->parameters.l2));
}

void l2_visit(struct caches *caches, uint64_t line, uint64_t *cycle)
{
    const struct l2_parameters *p = &caches->context->parameters.l2;
    struct occupancy *bank = &caches->l2_banks[line / LINE_BYTES & (p->banks - 1)];
    *cycle = occupancy_reserve(bank, *cycle, p->bank_busy_cycles) - p->bank_busy_cycles + p->latency_cycles;
}

struct l1_line *l2_owners_copy(const struct caches *caches, uint64_t index)
{
    int owner = caches->l2_lines[index].owner;
    return owner == NO_OWNER ? NULL : l1_find(&caches->l1d[owner], caches->l2_tags[index]);
}

static void take_contents(struct caches *caches, uint64_t index, const struct l1_line *copy)
{
    memcpy(caches->l2_data[index], copy->data, LINE_BYTES);
    caches->l2_lines[index].gc_bits = copy->status & GC_MASK;
    caches->l2_lines[index].modified = true;
}

/* Steps through the L1 copies of a line. Start with `*core` at -1. */
static struct l1_line *next_copy(const struct caches *caches, uint64_t index, int *core)
{
    uint64_t sharers = caches->l2_lines[index].sharers;
    int cores = (int)caches->context->parameters.cores;
    while (sharers && ++*core < cores) {
        uint64_t ahead = sharers >> *core % SHARER_BITS;
        if (!ahead) {
            *core |= SHARER_BITS - 1;
            continue;
        }
        *core += __builtin_ctzll(ahead);
        struct l1_line *copy = *core < cores ? l1_find(&caches->l1d[*core], caches->l2_tags[index]) : NULL;
        if (copy)
            return copy;
    }
    return NULL;
}

bool l2_is_in_an_l1(const struct caches *caches, uint64_t index)
{
    int core = -1;
    return next_copy(caches, index, &core) != NULL;
}

bool l2_recall(struct caches *caches, uint64_t index, int keeper)
{
    struct l2_line *line = &caches->l2_lines[index];
    uint64_t remaining = 0;
    bool found = false;
    int core = -1;
    for (struct l1_line *copy; (copy = next_copy(caches, index, &core));) {
        if (core == keeper) {
            remaining = UINT64_C(1) << (unsigned)core % SHARER_BITS;
            continue;
        }
        if (l1_is_newer_than_l2(copy))
            take_contents(caches, index, copy);
        l1_invalidate(copy);
        caches->context->counters.invalidations++;
        found = true;
    }
    line->sharers = remaining;
    if (line->owner != keeper)
        line->owner = NO_OWNER;
    return found;
}

void l2_evict_from_l1(struct caches *caches, unsigned core, struct l1_line *copy, uint64_t cycle)
{
    struct l2_line *line = &caches->l2_lines[copy->l2_index];
    if (l1_is_newer_than_l2(copy)) {
        caches->context->counters.l1d_write_backs++;
        take_contents(caches, copy->l2_index, copy);
        l2_visit(caches, copy->tag, &cycle); /* takes the bank, but nobody waits for it */
    }
    if (line->owner == (int)core)
        line->owner = NO_OWNER;
    if (caches->context->parameters.cores <= SHARER_BITS)
        line->sharers &= ~(UINT64_C(1) << core);
    l1_invalidate(copy);
}

/* Returns when the write is complete. */
static uint64_t write_to_memory(struct caches *caches, uint64_t index, uint64_t cycle)
{
    uint64_t address = caches->l2_tags[index];
    struct l2_line *line = &caches->l2_lines[index];
    line->modified = false;
    if (is_object_address(address))
        return translator_write(caches->translators, address, caches->l2_data[index], line->gc_bits, cycle);
    cycle = dram_write(caches->dram, address, LINE_BYTES, cycle);
    struct memory_chunk *chunk = caches->memory->chunks[address / CHUNK_BYTES];
    memcpy(chunk->data + address % CHUNK_BYTES, caches->l2_data[index], LINE_BYTES);
    chunk->gc_bits[address % CHUNK_BYTES / LINE_BYTES] = line->gc_bits;
    return cycle;
}

void l2_drop(struct caches *caches, uint64_t index)
{
    if (caches->l2_lines[index].sharers)
        l2_recall(caches, index, NO_OWNER);
    caches->l2_sets[l2_set_of(caches, caches->l2_tags[index])].empty_ways++;
    caches->l2_tags[index] = NO_LINE;
}

void l2_evict(struct caches *caches, uint64_t index, uint64_t *cycle)
{
    if (caches->l2_lines[index].sharers)
        l2_recall(caches, index, NO_OWNER);
    if (caches->l2_lines[index].modified) {
        caches->context->counters.l2_write_backs++;
        *cycle = dram_posted(caches->dram, *cycle, write_to_memory(caches, index, *cycle));
    }
    l2_drop(caches, index);
}

void l2_copy_back(struct caches *caches, uint64_t index, const struct l1_line *copy, uint64_t *cycle)
{
    struct l2_line *line = &caches->l2_lines[index];
    if (copy)
        take_contents(caches, index, copy);
    /* All copies have the same data, and now memory has too: none is left responsible for writing it. */
    struct l1_line *owners = l2_owners_copy(caches, index);
    if (owners && owners->coherence == OWNED) {
        l1_set_coherence(owners, SHARED);
        line->owner = NO_OWNER;
    } else if (owners) {
        l1_set_coherence(owners, EXCLUSIVE);
    }
    *cycle = dram_posted(caches->dram, *cycle, write_to_memory(caches, index, *cycle));
    *cycle += caches->context->parameters.gcu.translator_latency_cycles;
    line->gc_bits = (uint8_t)gc_with_field(line->gc_bits, OGC_SHIFT, caches->translators->phase, LINE_CLEAN);
}

uint64_t l2_choose_place(struct caches *caches, uint64_t line)
{
    struct l2_set *set = &caches->l2_sets[l2_set_of(caches, line)];
    uint64_t first = l2_set_of(caches, line) * caches->l2_ways;
    uint64_t way = 0;
    if (set->empty_ways) {
        while (caches->l2_tags[first + way] != NO_LINE)
            way++;
        set->likely_victim = (uint8_t)(way + 1 < caches->l2_ways ? way + 1 : 0);
        return first + way;
    }
    way = caches->l2_policy.choose_victim(&caches->l2_replacement, &caches->l2_policy_words[first]);
    if (way >= caches->l2_ways || caches->l2_replacement.likely_next_way >= caches->l2_ways) {
        context_fail(caches->context, FAILURE_VIOLATION, "the L2's replacement policy named a way that does not exist");
        return first;
    }
    set->likely_victim = (uint8_t)caches->l2_replacement.likely_next_way;
    return first + way;
}

/* Whether an unmapped address lies next to some strand's stacks. */
static bool is_stack_gap(const struct caches *caches, uint64_t address)
{
    const struct machine_parameters *p = &caches->context->parameters;
    return address >= STACKS_BASE && address < stack_origin(p->cores * p->strands_per_core) - STACK_BYTES;
}

bool l2_fill(struct caches *caches, uint64_t index, uint64_t address, bool fetch, uint64_t *cycle)
{
    expect_eviction(caches, index);

    /* The read goes to memory ahead of the victim's write. */
    struct l2_line line = {.owner = NO_OWNER};
    uint8_t translated[LINE_BYTES];
    const uint8_t *data = translated;
    uint64_t arrival = *cycle;
    if (is_page_table_address(address)) {
        memset(translated, 0, LINE_BYTES);
        line.read_only = true;
        arrival = dram_read(caches->dram, address, LINE_BYTES, arrival);
    } else if (!is_object_address(address)) {
        const struct memory_chunk *chunk = memory_chunk(caches->memory, address);
        if (!chunk) {
            context_fail(caches->context, FAILURE_FAULT, "%saccess to unmapped address 0x%" PRIx64,
                         is_stack_gap(caches, address) ? "stack overflow: " : "", address);
            return false;
        }
        data = chunk->data + address % CHUNK_BYTES;
        line.read_only = chunk->permissions[address % CHUNK_BYTES / MAPPING_BYTES] == READ_ONLY;
        if (fetch) {
            line.gc_bits = chunk->gc_bits[address % CHUNK_BYTES / LINE_BYTES];
            arrival = dram_read(caches->dram, address, LINE_BYTES, arrival);
        }
    } else if (fetch && !translator_read(caches->translators, address, translated, &line.gc_bits, &arrival)) {
        return false;
    }

    if (caches->l2_tags[index] != NO_LINE)
        l2_evict(caches, index, cycle);
    *cycle = later(*cycle, arrival);
    if (fetch)
        memcpy(caches->l2_data[index], data, LINE_BYTES);
    uint64_t set = l2_set_of(caches, address), first = set * caches->l2_ways;
    caches->l2_sets[set].empty_ways--;
    caches->l2_tags[index] = address;
    caches->l2_lines[index] = line;
    caches->l2_policy.inserted(&caches->l2_replacement, &caches->l2_policy_words[first], index - first);
    return true;
}

/* A line that is overwritten was fetched for nothing. */
static enum l2_outcome use_prefetched(struct caches *caches, struct l2_line *line, enum l2_purpose purpose,
                                      bool is_late)
{
    struct counters *counters = &caches->context->counters;
    bool by_hardware = line->prefetched_by == BY_HARDWARE;
    line->prefetched_by = NOT_PREFETCHED;
    if (purpose == FOR_DEMAND && line->prefetch_epoch == caches->prefetch_epoch) {
        if (by_hardware)
            ++*(is_late ? &counters->hardware_prefetches_late : &counters->hardware_prefetches_useful);
        else
            ++*(is_late ? &counters->software_prefetches_late : &counters->software_prefetches_useful);
    }
    return by_hardware ? L2_FORESEEN : L2_HIT;
}

static enum l2_outcome serve_hit(struct caches *caches, uint64_t index, enum l2_purpose purpose, uint64_t *cycle)
{
    uint64_t first = l2_set_of(caches, caches->l2_tags[index]) * caches->l2_ways;
    caches->l2_policy.hit(&caches->l2_replacement, &caches->l2_policy_words[first], index - first);
    struct l2_line *line = &caches->l2_lines[index];
    bool waits = flight_await(&line->flight, cycle);
    if (waits && purpose != FOR_WALK)
        caches->context->counters.l2_merged_misses++;
    return line->prefetched_by ? use_prefetched(caches, line, purpose, waits) : L2_HIT;
}

static int64_t serve_miss(struct caches *caches, uint64_t line, bool fetch, uint64_t *cycle)
{
    uint64_t asked = *cycle;
    struct server *buffer = fetch && caches->miss_buffers.count ? servers_find(&caches->miss_buffers, cycle) : NULL;
    uint64_t start = *cycle;
    if (start > asked) {
        caches->context->counters.l2_buffer_waits++;
        caches->context->counters.l2_buffer_wait_cycles += start - asked;
    }
    uint64_t index = l2_choose_place(caches, line);
    if (!l2_fill(caches, index, line, fetch, cycle))
        return -1;
    if (buffer)
        server_hold(buffer, start, *cycle);
    if (fetch && caches->context->parameters.lines_arrive)
        caches->l2_lines[index].flight = flight_of(asked, start, *cycle);
    return (int64_t)index;
}

static void count_request(struct counters *counters, enum l2_purpose purpose, bool misses)
{
    if (purpose == FOR_WALK) {
        counters->walk_reads++;
        counters->walk_misses += misses;
        return;
    }
    counters->l2_accesses++;
    counters->l2_demand_accesses += purpose == FOR_DEMAND;
    if (misses) {
        counters->l2_misses++;
        ++*(purpose == FOR_DEMAND ? &counters->l2_demand_misses : &counters->l2_block_init_misses);
    }
}

__attribute__((flatten)) int64_t l2_obtain(struct caches *caches, uint64_t line, enum l2_purpose purpose,
                                           enum l2_outcome *outcome, uint64_t *cycle)
{
    l2_visit(caches, line, cycle);
    int64_t index = l2_find(caches, line);
    count_request(&caches->context->counters, purpose, index < 0);
    if (index < 0) {
        *outcome = L2_MISS;
        return serve_miss(caches, line, purpose != FOR_OVERWRITE, cycle);
    }
    *outcome = serve_hit(caches, (uint64_t)index, purpose, cycle);
    return index;
}

void caches_poke(struct caches *caches, uint64_t address, const uint8_t *data, size_t bytes)
{
    memcpy(memory_span(caches->memory, address, bytes), data, bytes);
    int64_t index = l2_find(caches, line_of(address));
    if (index < 0)
        return;
    memcpy(caches->l2_data[index] + address % LINE_BYTES, data, bytes);
    int core = -1;
    for (struct l1_line *copy; (copy = next_copy(caches, (uint64_t)index, &core));)
        memcpy(copy->data + address % LINE_BYTES, data, bytes);
}
