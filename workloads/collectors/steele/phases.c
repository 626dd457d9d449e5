/*
 * The collector processor's four phases. Where the slides lock the mutator's stack, this uses a handshake: a thread
 * here also holds references in C variables, which only a safepoint empties.
 */
#include "steele.h"

static void setgcstate(enum phase phase)
{
    semaphore_p(&gcstate.semaphore);
    gcstate.phase = phase;
    if (phase == MARK)
        gcstate.large_mark ^= CELL_MARK;
    semaphore_v(&gcstate.semaphore);
}

static void push_if_unmarked(volatile uint64_t *slot)
{
    uint64_t object = *slot;
    if (object && !is_marked_cell(object))
        gcpush(object);
}

static void process_stack(struct thread *subject)
{
    gcpush_roots(subject);
    subject->gc.STACK_IS_DONE = true;
}

/* A mutator would wait for a large object's whole length, with the semaphore, so the collector never munches one. */
static void munch_if_cell(uint64_t object)
{
    if (!is_large_object(object))
        munch(object);
}

/*
 * Both this scan and clobber may miss a store into a large object, and no fence need prevent that. Every stack has been
 * scanned by now, so whatever a mutator has to store is marked or has been pushed.
 */
static void gcmark1(uint64_t object)
{
    for (; object; object = gcpop()) {
        if (is_marked_cell(object))
            continue;
        host_tick(GUEST_COUNTER_SOFTWARE_MARKED);
        munch_if_cell(object);
        set_mark(object, true);
        visit_slots(object, header_references(header_of(object)), push_if_unmarked);
        unmunch();
    }
}

/* No primitive is under way while the collector has the semaphore, so an empty stack then is the end. */
void gcmark(void)
{
    host_phase(GUEST_COUNTER_PHASE_CONCURRENT_MARK);
    setgcstate(MARK);
    handshake(process_stack);
    push_if_unmarked((volatile uint64_t *)&statics_object);
    for (;;) {
        semaphore_p(&gcstate.semaphore);
        uint64_t object = gcpop();
        if (!object)
            break;
        semaphore_v(&gcstate.semaphore);
        gcmark1(object);
    }
    gcstate.phase = RELOCATE;
    semaphore_v(&gcstate.semaphore);
}

/* Each word is read once: create may turn a free cell's header into a null slot, which would read as garbage. */
static uint64_t bits_of(uint64_t cell)
{
    uint64_t word;
    while (header_is_forwarding(word = header_of(cell)))
        cell += WORD_BYTES;
    return word & CELL_FREE;
}

static void count_as_freed(const struct space *space, uint64_t cell)
{
    if (bits_of(cell) == 0)
        host_count(GUEST_COUNTER_OLD_BYTES_FREED, space->cell_bytes);
    probe(PROBE_FREE, cell, space->cell_bytes);
}

/* The munch comes before the copy, where the slides have it after: a store in between would be lost. */
static void relocate1(const struct space *space, uint64_t to, uint64_t from)
{
    uint64_t object = object_in(from);
    uint64_t copy = to + (object - from);
    count_as_freed(space, to);
    munch(object);
    uint64_t header = header_of(object);
    for (uint64_t offset = 0; offset < space->cell_bytes; offset += WORD_BYTES)
        *word_at(to + offset) = *word_at(from + offset);
    probe(PROBE_ALLOCATE, copy, header);
    probe(PROBE_COPIED, object, copy);
    probe(PROBE_RELOCATED, object, copy);
    *word_at(object + (uint64_t)forwarding_offset(header)) = copy;
    *word_at(object) = header ^ (CELL_MARK | CELL_FLAG);
    unmunch();
    host_count(GUEST_COUNTER_COPIED_BYTES, header_object_bytes(header));
}

static void forget_stack(struct thread *subject)
{
    subject->gc.STACK_IS_DONE = false;
}

/*
 * Whether the lower pointer's cell can be moved into. The slides pass over free cells, but then one cell above them
 * would keep them from the other spaces for ever. None below is free, so this one is first unless create has taken it.
 */
static bool claim_target(struct space *space, uint64_t cell)
{
    uint64_t bits = bits_of(cell);
    if (bits != CELL_FREE)
        return bits == 0;
    semaphore_p(&gcstate.semaphore);
    bool is_free = space->first_free == cell;
    if (is_free)
        unlink_first_free(space);
    semaphore_v(&gcstate.semaphore);
    return is_free;
}

/* One pointer goes down to what is accessible and the other up to what is not, until they meet. */
static void relocate_space(struct space *space)
{
    for (uint64_t low = space->base, high = space->top - space->cell_bytes; low < high; high -= space->cell_bytes) {
        if (bits_of(high) != CELL_MARK)
            continue;
        while (low < high && !claim_target(space, low))
            low += space->cell_bytes;
        if (low < high)
            relocate1(space, low, high);
    }
}

void gcrelocate(void)
{
    host_phase(GUEST_COUNTER_PHASE_CONCURRENT_EVACUATE);
    /* An access to a scalar takes no semaphore, so one that began before this phase must end before anything moves. */
    handshake(forget_stack);
    for (struct space *space = &spaces[MIN_CELL_WORDS]; space <= &spaces[MAX_CELL_WORDS]; space++)
        relocate_space(space);
}

static void normalize_slot(volatile uint64_t *slot)
{
    uint64_t object = *slot;
    if (object && normalize(object) != object)
        *slot = normalize(object);
}

/* For a slot that is not munched. If clobber comes between, what it stores is new already. */
static void normalize_shared_slot(volatile uint64_t *slot)
{
    uint64_t object = *slot;
    if (object && normalize(object) != object)
        word_cas(slot, object, normalize(object));
}

static void update_cell(uint64_t object)
{
    uint64_t references = header_references(header_of(object));
    if (!references)
        return;
    munch(object);
    visit_slots(object, references, normalize_slot);
    unmunch();
}

static void normalize_stack(struct thread *subject)
{
    for (ref *root = subject->roots; root < subject->roots_top; root++)
        normalize_slot((volatile uint64_t *)root);
}

/* From here on clobber stores only new addresses, so cells that are made meanwhile need nothing. */
void gcupdate(void)
{
    host_phase(GUEST_COUNTER_PHASE_CONCURRENT_UPDATE);
    setgcstate(UPDATE);
    for (const struct space *space = &spaces[MIN_CELL_WORDS]; space <= &spaces[MAX_CELL_WORDS]; space++)
        for (uint64_t cell = space->base, top = space->top; cell < top; cell += space->cell_bytes)
            if (bits_of(cell) == CELL_MARK)
                update_cell(object_in(cell));
    for (const struct large_link *link = large_objects.first; link; link = link->next)
        if (is_marked_cell(link->object))
            visit_slots(link->object, header_references(header_of(link->object)), normalize_shared_slot);
    normalize_slot((volatile uint64_t *)&statics_object);
    handshake(normalize_stack);
}

/* These two need the semaphore. */

static void begin_reclaiming(void)
{
    gcstate.phase = RECLAIM;
    for (struct space *space = &spaces[MIN_CELL_WORDS]; space <= &spaces[MAX_CELL_WORDS]; space++)
        space->sweep_index = space->base;
}

/* Returns false when the space is done. */
static bool reclaim_a_cell(struct space *space)
{
    uint64_t cell = space->sweep_index;
    if (cell == space->base) {
        /* The free list is made afresh, so that free cells at the top can leave the space. */
        free_list_bytes -= space->free_bytes;
        space->first_free = space->free_bytes = 0;
    }
    if (cell == space->top) {
        space->sweep_index = UINT64_MAX;
        return false;
    }
    if (bits_of(space->top - space->cell_bytes) != CELL_MARK) {
        count_as_freed(space, space->top -= space->cell_bytes);
        budget_refund(&heap_budget, space->cell_bytes);
        return true;
    }
    space->sweep_index += space->cell_bytes;
    if (bits_of(cell) == CELL_MARK) {
        set_mark(object_in(cell), false);
        return true;
    }
    count_as_freed(space, cell);
    *word_at(cell) = HEADER_PRESENT | CELL_FREE;
    *word_at(cell + WORD_BYTES) = 0;
    *(space->first_free ? word_at(space->last_free + WORD_BYTES) : &space->first_free) = cell;
    space->last_free = cell;
    space->free_bytes += space->cell_bytes;
    free_list_bytes += space->cell_bytes;
    return true;
}

enum {
    /* Cells for each turn at the semaphore. */
    RECLAIM_BATCH = 8
};

static bool reclaim_some(struct space *space)
{
    bool has_more = true;
    semaphore_p(&gcstate.semaphore);
    for (unsigned i = 0; i < RECLAIM_BATCH && has_more; i++)
        has_more = reclaim_a_cell(space);
    semaphore_v(&gcstate.semaphore);
    return has_more;
}

static bool large_object_survives(uint64_t object)
{
    return is_marked_cell(object);
}

void gcreclaim(void)
{
    host_phase(GUEST_COUNTER_PHASE_CONCURRENT_SWEEP);
    semaphore_p(&gcstate.semaphore);
    begin_reclaiming();
    semaphore_v(&gcstate.semaphore);
    host_count(GUEST_COUNTER_OLD_BYTES_FREED, large_sweep(&large_objects, large_object_survives));
    for (struct space *space = &spaces[MIN_CELL_WORDS]; space <= &spaces[MAX_CELL_WORDS]; space++)
        while (reclaim_some(space))
            continue;
    setgcstate(IDLE);
}
