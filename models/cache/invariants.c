#include "models/cache/invariants.h"

#include <string.h>

#include "models/cache/l2.h"
#include "models/cache/protection.h"
#include "models/cache/walk.h"
#include "models/invariant.h"
#include "models/translator/translator.h"

#define OF_L1(condition, problem) \
    INVARIANT(caches->context, condition, "%s of core %u, line 0x%" PRIx64 ": " problem, name, core, copy->tag)
#define OF_L2(condition, problem) INVARIANT(caches->context, condition, "L2, line 0x%" PRIx64 ": " problem, tag)

static bool is_ogc_state(unsigned gc_bits)
{
    return gc_field(gc_bits, OGC_SHIFT, false) != LINE_FORWARDED;
}

static bool check_l1_place(const struct caches *caches, const char *name, unsigned core, const struct l1 *l1,
                           const struct l1_line *copy)
{
    if (copy->tag == NO_LINE)
        return OF_L1(copy->coherence == INVALID && !copy->last_used, "an empty way has a state or an age");
    return OF_L1(l1_find(l1, line_of(copy->tag)) == copy, "it is in the wrong set, or in its set twice") &&
           OF_L1(copy->last_used && copy->last_used <= l1->accesses, "its last use is not in the past");
}

static bool check_l1d_line(const struct caches *caches, unsigned core, const struct l1_line *copy)
{
    const char *name = "L1D";
    struct l1 *l1 = &caches->l1d[core];
    unsigned summary =
        (is_object_address(copy->tag) ? LINE_IS_OBJECT : 0) | (copy->coherence == MODIFIED ? 0 : LINE_NOT_MODIFIED);
    return OF_L1(copy->coherence != INVALID && copy->coherence <= MODIFIED, "it has a tag but no MOESI state") &&
           OF_L1((copy->status & ~(unsigned)GC_MASK) == summary, "its status does not match its address and state") &&
           OF_L1(is_ogc_state(copy->status), "its OGC bits are no state") &&
           OF_L1(!is_protected(caches, copy->tag) || *l1_hint(l1, copy->tag) != copy,
                 "a hint bypasses its protection") &&
           OF_L1(l2_find(caches, copy->tag) == copy->l2_index, "the L2 does not include it where it says");
}

static bool check_tlb(const struct caches *caches, unsigned core, const struct tlb *tlb)
{
    for (const struct flight *flight = tlb->flights; flight < tlb->flights + tlb->entry_count; flight++)
        if (!INVARIANT(caches->context, flight_is_possible(flight) && flight->ready_cycle <= tlb->last_ready_cycle,
                       "a TLB of core %u: an entry's times of asking, walking and arriving are out of order", core))
            return false;
    return true;
}

static bool check_l1s(const struct caches *caches, unsigned core)
{
    const struct l1 *l1i = &caches->l1i[core], *l1d = &caches->l1d[core];
    for (const struct l1_line *copy = l1i->lines; copy < l1_end(l1i); copy++)
        if (!check_l1_place(caches, "L1I", core, l1i, copy))
            return false;
    for (const struct l1_line *copy = l1d->lines; copy < l1_end(l1d); copy++)
        if (!check_l1_place(caches, "L1D", core, l1d, copy) ||
            (copy->tag != NO_LINE && !check_l1d_line(caches, core, copy)))
            return false;
    return check_tlb(caches, core, &l1i->tlb) && check_tlb(caches, core, &l1d->tlb);
}

static bool check_l2_line(const struct caches *caches, uint64_t index)
{
    uint64_t tag = caches->l2_tags[index];
    const struct l2_line *line = &caches->l2_lines[index];
    return OF_L2(l2_find(caches, line_of(tag)) == (int64_t)index, "it is in the wrong set, or in its set twice") &&
           OF_L2(line->gc_bits <= GC_MASK && is_ogc_state(line->gc_bits), "its GC bits are no state") &&
           OF_L2(!(line->read_only && line->modified), "it is read-only but modified") &&
           OF_L2(flight_is_possible(&line->flight), "its times of asking, fetching and arriving are out of order") &&
           OF_L2(line->prefetched_by <= BY_SOFTWARE && !(line->prefetched_by && (line->modified || line->sharers)),
                 "it is marked as an unused prefetch, but has been used") &&
           OF_L2(!is_page_table_address(tag) || (line->read_only && !line->sharers && !line->prefetched_by),
                 "it is of the page table, but more than a walker has reached it") &&
           OF_L2(!is_object_address(tag) || translator_has_line(caches->translators, tag), "it is in no valid object");
}

static bool check_l2_set(const struct caches *caches, uint64_t set)
{
    unsigned empty_ways = 0;
    for (uint64_t index = set * caches->l2_ways; index < (set + 1) * caches->l2_ways; index++) {
        if (caches->l2_tags[index] == NO_LINE)
            empty_ways++;
        else if (!check_l2_line(caches, index))
            return false;
    }
    return INVARIANT(caches->context, caches->l2_sets[set].empty_ways == empty_ways,
                     "L2, set %" PRIu64 ": its empty ways are miscounted", set);
}

bool caches_check_invariants(const struct caches *caches)
{
    for (unsigned core = 0; core < caches->context->parameters.cores; core++)
        if (!check_l1s(caches, core))
            return false;
    for (uint64_t set = 0; set <= caches->l2_set_mask; set++)
        if (!check_l2_set(caches, set))
            return false;
    return true;
}

/* A copy-back cleans one copy of an object line and the L2's, so those may differ from the rest in their OGC state. */
static bool gc_bits_agree(uint64_t tag, unsigned a, unsigned b)
{
    return !((a ^ b) & (is_object_address(tag) ? GC_FIELD_MASK << NGC_SHIFT : GC_MASK));
}

static bool check_copy(const struct caches *caches, unsigned core, const struct l1_line *copy)
{
    const char *name = "L1D";
    const struct l2_line *line = &caches->l2_lines[copy->l2_index];
    const struct l1_line *owners = l2_owners_copy(caches, copy->l2_index);
    bool l2_is_stale = owners && l1_is_newer_than_l2(owners);
    const uint8_t *newest = l2_is_stale ? owners->data : caches->l2_data[copy->l2_index];
    return OF_L1(line->sharers >> core % SHARER_BITS & 1, "the directory does not list this copy") &&
           OF_L1((copy->coherence != SHARED) == (copy == owners), "it and the directory disagree on its owner") &&
           OF_L1(!owners || owners == copy || owners->coherence == OWNED, "another L1 has it Exclusive or Modified") &&
           OF_L1(memcmp(copy->data, newest, LINE_BYTES) == 0, "its data is not the newest") &&
           OF_L1(gc_bits_agree(copy->tag, copy->status, l2_is_stale ? owners->status : line->gc_bits),
                 "its GC bits are not the newest");
}

static bool check_entry(const struct caches *caches, uint64_t index)
{
    uint64_t tag = caches->l2_tags[index];
    const struct l2_line *line = &caches->l2_lines[index];
    int cores = (int)caches->context->parameters.cores;
    /* Where cores share a bit, an eviction leaves it set. */
    for (uint64_t sharers = cores <= SHARER_BITS ? line->sharers : 0; sharers; sharers &= sharers - 1) {
        int core = __builtin_ctzll(sharers);
        if (!OF_L2(core < cores && l1_find(&caches->l1d[core], tag), "the directory lists a sharer that has no copy"))
            return false;
    }
    return OF_L2(line->owner == NO_OWNER || (line->owner >= 0 && line->owner < cores && l2_owners_copy(caches, index)),
                 "the directory names an owner that has no copy");
}

bool directory_check_invariants(const struct caches *caches)
{
    for (uint64_t index = 0; index < (caches->l2_set_mask + 1) * caches->l2_ways; index++)
        if (caches->l2_tags[index] != NO_LINE && !check_entry(caches, index))
            return false;
    for (unsigned core = 0; core < caches->context->parameters.cores; core++)
        for (const struct l1_line *copy = caches->l1d[core].lines; copy < l1_end(&caches->l1d[core]); copy++)
            if (copy->tag != NO_LINE && !check_copy(caches, core, copy))
                return false;
    return true;
}
