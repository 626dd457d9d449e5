/*
 * Parallel transitive closure, for marking and for copying. These are inlined with their callbacks, so that each trace
 * is one tight loop. A work item is an object, with above it the number of the piece of its slots that is next.
 */
#ifndef WORKLOADS_SPACES_SOFTWARE_CLOSURE_H
#define WORKLOADS_SPACES_SOFTWARE_CLOSURE_H

#include "workloads/spaces/software/software.h"
#include "workloads/spaces/work.h"

enum {
    PIECE_SLOTS = 256,
    PIECE_SHIFT = 44,
};

typedef void slot_visitor(volatile uint64_t *slot);

struct closure {
    struct work_pool *pool;
    slot_visitor *visit;
    /* These three may be null. */
    void (*begin_object)(uint64_t object, uint64_t header);
    bool (*find_other_work)(void);
    bool (*must_yield)(void); /* what is not done then stays in the pool */
};

/* One worker's share of the roots. */
ALWAYS_INLINE void visit_roots(uint64_t member, slot_visitor *visit)
{
    if (member == 0)
        visit((volatile uint64_t *)&statics_object);
    for (uint64_t i = member; i < thread_limit; i += heap.workers)
        for (ref *root = thread_table[i].roots, *end = thread_table[i].roots_top; root < end; root++)
            visit((volatile uint64_t *)root);
}

ALWAYS_INLINE void visit_slots(uint64_t object, uint64_t references, slot_visitor *visit)
{
    for (volatile uint64_t *slot = word_at(object) - references; slot < word_at(object); slot++)
        visit(slot);
}

/* One worker's share of the slots of the large objects from `link` on. Long arrays are shared too. */
ALWAYS_INLINE void visit_large_slots(const struct large_link *link, uint64_t member, slot_visitor *visit)
{
    for (uint64_t turn = 0; link; link = link->next) {
        uint64_t references = (link->object - (uint64_t)(link + 1)) / WORD_BYTES;
        for (uint64_t done = 0; done < references; done += PIECE_SLOTS, turn = turn + 1 == heap.workers ? 0 : turn + 1)
            if (turn == member)
                visit_slots(link->object - done * WORD_BYTES, least(PIECE_SLOTS, references - done), visit);
    }
}

ALWAYS_INLINE void scan_item(struct closure closure, uint64_t item)
{
    uint64_t object = item % (UINT64_C(1) << PIECE_SHIFT);
    uint64_t done = (item >> PIECE_SHIFT) * PIECE_SLOTS;
    uint64_t header = header_of(object);
    uint64_t count = header_references(header) - done;
    if (closure.begin_object && !done)
        closure.begin_object(object, header);
    if (unlikely(count > PIECE_SLOTS)) {
        count = PIECE_SLOTS;
        work_offer(closure.pool, item + (UINT64_C(1) << PIECE_SHIFT));
    }
    visit_slots(object - done * WORD_BYTES, count, closure.visit);
}

/* Every worker calls this, and then the coordinator calls work_reset. */
ALWAYS_INLINE void drain(struct closure closure)
{
    do {
        while (!(closure.must_yield && closure.must_yield())) {
            uint64_t item = work_pop(closure.pool);
            if (!item && closure.find_other_work && closure.find_other_work())
                continue;
            if (!item && !(item = work_steal(closure.pool)))
                break;
            scan_item(closure, item);
        }
    } while (work_await(closure.pool));
}

/* Calls `visit` on the slots of the objects that lie end to end in a range, where zero words may lie between them. */
ALWAYS_INLINE void visit_parsed_slots(uint64_t start, uint64_t end, slot_visitor *visit)
{
    /* References come before their header and are even, and a header is odd. */
    for (volatile uint64_t *word = word_at(start); word < word_at(end); word++) {
        uint64_t value = *word;
        if (!header_is_forwarding(value))
            word += header_scalar_words(value);
        else if (value)
            visit(word);
    }
}

#endif
