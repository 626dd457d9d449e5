/* What the old-space collector and the GC units ask of the caches. */
#include <string.h>

#include "models/cache/l2.h"
#include "models/memory/bytes.h"
#include "models/translator/translator.h"

/* One step of a flush looks at this many lines, a set each cycle. */
enum {
    FLUSH_STEP_LINES = 256
};

void caches_copy_back(struct caches *caches, struct l1_line *copy, uint64_t *cycle)
{
    caches->context->counters.copy_backs++;
    l2_visit(caches, copy->tag, cycle);
    l2_copy_back(caches, copy->l2_index, copy, cycle);
    l1_set_gc_bits(copy, caches->l2_lines[copy->l2_index].gc_bits);
}

static bool must_flush(const struct caches *caches, uint64_t tag, unsigned gc_bits, bool modified)
{
    return tag != NO_LINE && is_object_address(tag) &&
           gc_field(gc_bits, OGC_SHIFT, caches->translators->phase) != LINE_CLEAN &&
           (modified || rule_holds(caches->context, RULE_FLUSH_UNMODIFIED));
}

static void flush_l1_line(struct caches *caches, unsigned core, uint64_t index, uint64_t *cycle)
{
    struct l1_line *copy = &caches->l1d[core].lines[index];
    if (!must_flush(caches, copy->tag, copy->status, l1_is_newer_than_l2(copy)))
        return;
    caches->context->counters.lines_flushed++;
    l2_evict_from_l1(caches, core, copy, *cycle);
    *cycle += caches->context->parameters.l2.bank_busy_cycles;
}

static void flush_l2_line(struct caches *caches, uint64_t index, uint64_t *cycle)
{
    /* The L1s went first, so one that has the line got it Clean since, and the L2's state is merely out of date. */
    const struct l2_line *line = &caches->l2_lines[index];
    if (!must_flush(caches, caches->l2_tags[index], line->gc_bits, line->modified) || l2_is_in_an_l1(caches, index))
        return;
    caches->context->counters.lines_flushed++;
    *cycle += caches->context->parameters.l2.bank_busy_cycles;
    l2_evict(caches, index, cycle);
}

bool caches_flush(struct caches *caches, uint64_t step, uint64_t *cycle)
{
    const struct machine_parameters *p = &caches->context->parameters;
    uint64_t l1_lines = p->l1d.size_bytes / LINE_BYTES;
    uint64_t l2_lines = p->l2.size_bytes / LINE_BYTES;
    uint64_t l1_steps = (l1_lines + FLUSH_STEP_LINES - 1) / FLUSH_STEP_LINES;
    uint64_t l2_steps = (l2_lines + FLUSH_STEP_LINES - 1) / FLUSH_STEP_LINES;
    if (step >= p->cores * l1_steps + l2_steps)
        return false;

    bool is_l1 = step < p->cores * l1_steps;
    uint64_t first = (is_l1 ? step % l1_steps : step - p->cores * l1_steps) * FLUSH_STEP_LINES;
    uint64_t end = earlier(first + FLUSH_STEP_LINES, is_l1 ? l1_lines : l2_lines);
    for (uint64_t index = first; index < end; index++) {
        if (is_l1)
            flush_l1_line(caches, (unsigned)(step / l1_steps), index, cycle);
        else
            flush_l2_line(caches, index, cycle);
    }
    *cycle += (end - first) / (is_l1 ? p->l1d.ways : p->l2.ways);
    return true;
}

void caches_discard(struct caches *caches, uint64_t line, uint64_t *cycle)
{
    l2_visit(caches, line, cycle);
    int64_t index = l2_find(caches, line);
    if (index >= 0) {
        caches->context->counters.lines_discarded++;
        l2_drop(caches, (uint64_t)index);
    }
}

/* Returns the line's index, or -1 after a fault. A reader leaves an L1 its copy. */
static int64_t obtain_for_device(struct caches *caches, uint64_t address, bool writes, uint64_t *cycle)
{
    enum l2_outcome outcome;
    int64_t index = l2_obtain(caches, line_of(address), FOR_DEMAND, &outcome, cycle);
    if (index >= 0 &&
        (writes ? l2_recall(caches, (uint64_t)index, NO_OWNER) : l2_owners_copy(caches, (uint64_t)index) != NULL))
        *cycle += caches->context->parameters.l2.peer_latency_cycles;
    return index;
}

bool caches_device_request(struct caches *caches, uint64_t address, bool writes, uint64_t *cycle)
{
    bool hit = l2_find(caches, line_of(address)) >= 0;
    obtain_for_device(caches, address, writes, cycle);
    return hit;
}

/* The device's own reads since its request can have evicted the line from a tiny L2. */
void caches_device_put(struct caches *caches, uint64_t address, uint64_t value)
{
    uint64_t cycle = caches->context->scheduler->now;
    int64_t index = l2_find(caches, line_of(address));
    bool is_held = index >= 0 && !caches->l2_lines[index].prefetched_by;
    if (!is_held && (index = obtain_for_device(caches, address, true, &cycle)) < 0)
        return;
    l2_recall(caches, (uint64_t)index, NO_OWNER);
    write_bytes(caches->l2_data[index] + address % LINE_BYTES, WORD_BYTES, value);
    caches->l2_lines[index].modified = true;
}

void caches_device_write(struct caches *caches, uint64_t address, const uint8_t *data, size_t bytes, uint64_t *cycle)
{
    int64_t index = obtain_for_device(caches, address, true, cycle);
    if (index < 0)
        return;
    memcpy(caches->l2_data[index] + address % LINE_BYTES, data, bytes);
    caches->l2_lines[index].modified = true;
}
