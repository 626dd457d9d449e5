/* What the host does with each probe. */
#include <inttypes.h>

#include "sim/machine/machine.h"

enum {
    MAX_MESSAGE_BYTES = 400
};

static void watch_if_mutating(const struct machine *machine, struct strand *strand)
{
    enum activity activity = machine_activity(machine, strand);
    bool is_mutating = activity == ACTIVITY_MUTATOR || activity == ACTIVITY_REPLAY;
    bool is_checked = machine->checker && machine->simulation->config->sim.check;
    strand->watch_from = is_checked && is_mutating ? HEAP_BASE : UINT64_MAX;
}

/* Healing by a collector's thread, or of roots in a checkpoint, is the collector's work and no part of a storm. */
static bool can_be_in_storm(const struct machine *machine, const struct strand *strand)
{
    return machine->outcome->storms.count && ledger_is_mutator(machine->outcome->ledger, strand->number) &&
           !activity_is_pause(machine_activity(machine, strand));
}

/* Before the stack changes. A barrier's slow path counts only once it says that it is the load barrier's. */
static void time_storm_trap(struct machine *machine, const struct strand *strand, bool enters, uint64_t activity)
{
    struct activity_stack *stack = &machine->activity_stacks[strand->number];
    struct storms *storms = &machine->outcome->storms;
    if (!enters && stack->depth == stack->slow_depth) {
        stack->slow_depth = 0;
        if (stack->is_storm_trap)
            storms_end_trap(storms, stack->slow_start, strand->cycle);
    } else if (enters && !stack->slow_depth && (activity == ACTIVITY_TRAP || activity == ACTIVITY_BARRIER) &&
               can_be_in_storm(machine, strand)) {
        stack->slow_depth = stack->depth + 1;
        stack->is_storm_trap = activity == ACTIVITY_TRAP;
        stack->slow_start = storms_start_trap(storms, strand->cycle);
    }
}

void machine_fault_healed(struct observer *observer, struct strand *strand, uint64_t start_cycle)
{
    struct machine *machine = (struct machine *)observer;
    struct storms *storms = &machine->outcome->storms;
    if (can_be_in_storm(machine, strand))
        storms_end_trap(storms, storms_start_trap(storms, start_cycle), strand->cycle);
}

void machine_relocation_began(struct observer *observer, uint64_t cycle)
{
    storms_flip(&((struct machine *)observer)->outcome->storms, FLIP_RELOCATION, cycle);
}

static bool change_activity(struct machine *machine, struct strand *strand, bool enters, uint64_t activity)
{
    struct activity_stack *stack = &machine->activity_stacks[strand->number];
    if (enters ? stack->depth == MAX_ACTIVITY_DEPTH || activity >= ACTIVITY_COUNT : stack->depth == 0)
        return false;
    time_storm_trap(machine, strand, enters, activity);
    if (enters)
        stack->activities[++stack->depth] = (uint8_t)activity;
    else
        stack->depth--;
    ledger_set_activity(machine->outcome->ledger, strand->number, strand->cycle, machine_activity(machine, strand));
    if (machine->watcher)
        machine->watcher->activity_changed(machine->watcher_state, strand);
    watch_if_mutating(machine, strand);
    return true;
}

/* `object` is null unless the message is about one. */
static void guest_failed(const struct machine *machine, struct strand *strand, uint64_t address, enum failure failure,
                         uint64_t object)
{
    char message[MAX_MESSAGE_BYTES] = "";
    for (size_t i = 0; i + 1 < sizeof message && machine_read(machine, address + i, &message[i], 1) && message[i]; i++)
        if (message[i] < ' ' || message[i] > '~')
            message[i] = '?';
    if (object)
        context_fail(strand->context, failure, "object %s: %s" UNROOTED_ADVICE, name_of(object).text, message);
    else
        context_fail(strand->context, failure, "%s", message);
}

static void collection_changed(struct machine *machine, const struct strand *strand, bool ends, enum collection kind)
{
    if (machine->checker)
        checker_collection(machine->checker, ends);
    invariants_collection(&machine->invariants, kind, ends);
    if (machine_is_drawn(machine))
        timeline_collection(machine->timeline, kind, ends, strand->cycle);
    if (!ends) {
        machine->collection_begin_cycles[kind] = strand->cycle;
        return;
    }
    machine->totals.collections[kind]++;
    machine->totals.collection_cycles[kind] +=
        strand->cycle - earlier(strand->cycle, machine->collection_begin_cycles[kind]);
}

static void publish_roots(void *replay)
{
    replay_publish_roots(replay);
}

static void add_roots(struct machine *machine, struct strand *strand, uint64_t first_slot, uint64_t top_address)
{
    if (!machine->simulation->config->sim.check && !machine->simulation->measures_live_size)
        return;
    if (!machine->checker) {
        machine->checker = checker_create(strand->context, &machine->hardware.caches);
        machine->live_size.is_deferred = machine->simulation->defers_live_size;
        if (machine->replay)
            checker_before_walks(machine->checker, publish_roots, machine->replay);
    }
    checker_add_roots(machine->checker, first_slot, top_address);
    watch_if_mutating(machine, strand);
}

static void allocated(struct machine *machine, const struct strand *strand, uint64_t reference, uint64_t header)
{
    enum activity activity = machine_activity(machine, strand);
    if (activity == ACTIVITY_MUTATOR || activity == ACTIVITY_ALLOCATION || activity == ACTIVITY_REPLAY ||
        activity == ACTIVITY_RUNTIME) {
        machine->totals.objects_allocated++;
        machine->totals.bytes_allocated += header_object_bytes(header);
        if (machine->replay)
            replay_note_allocation(machine->replay, strand, reference);
    }
    heap_use_allocate(&machine->heap_use, reference, header);
    if (!machine->checker)
        return;
    checker_allocate(machine->checker, reference, header);
    if (machine->simulation->measures_live_size)
        live_size_note_allocation(&machine->live_size, machine->checker, header_object_bytes(header));
}

static void tell_heap_use(struct heap_use *use, enum probe probe, uint64_t a, uint64_t b)
{
    if (probe == PROBE_FREE || probe == PROBE_RELEASE)
        heap_use_free(use, a, b);
    else if (probe == PROBE_KEEP_WORDS)
        heap_use_keep_words(use, a, b);
    else if (probe == PROBE_SLIDE_BEGIN)
        heap_use_slide_begin(use, a, b);
    else if (probe == PROBE_SLIDE_END)
        heap_use_slide_end(use);
}

static void tell_tags(struct tags *tags, enum probe probe, uint64_t a, uint64_t b)
{
    if (probe == PROBE_FREE)
        tags_free(tags, a, b);
    else if (probe == PROBE_KEEP_WORDS)
        tags_keep_words(tags, a, b);
}

static void tell_checker(struct checker *checker, enum probe probe, uint64_t a, uint64_t b)
{
    if (probe == PROBE_RELOCATED)
        checker_relocate(checker, a, b);
    else if (probe == PROBE_RELEASE)
        checker_release(checker, a, b);
    else if (probe == PROBE_FREE)
        checker_free(checker, a, b);
    else if (probe == PROBE_KEEP_WORDS)
        checker_keep_words(checker, a, b);
    else if (probe == PROBE_SLIDE_BEGIN)
        checker_slide_begin(checker, a, b);
    else if (probe == PROBE_SLIDE_END)
        checker_slide_end(checker);
    else
        checker_expect_indirection(checker);
}

/* Returns false if the probe makes no sense. */
static bool handle(struct machine *machine, struct strand *strand, enum probe probe, uint64_t a, uint64_t b)
{
    switch (probe) {
    case PROBE_ENTER:
    case PROBE_LEAVE:
        return change_activity(machine, strand, probe == PROBE_ENTER, b);
    case PROBE_MUTATOR:
        ledger_set_mutator(machine->outcome->ledger, strand->number, strand->cycle, b != 0);
        return true;
    case PROBE_REGION_BEGIN:
        if (machine->checker && machine->live_size.is_deferred)
            live_size_sample(&machine->live_size, machine->checker);
        machine_begin_region(machine, strand);
        return true;
    case PROBE_REGION_END:
        if (machine->checker && machine->simulation->measures_live_size) /* many a trace is at its peak here */
            live_size_sample(&machine->live_size, machine->checker);
        machine_end_region(machine, strand->cycle);
        return true;
    case PROBE_COUNT:
    case PROBE_TICK:
        if (b < GUEST_COUNTER_COUNT)
            machine->totals.guest[b] += probe == PROBE_TICK ? 1 : originals_discount(&machine->originals, b, a);
        if (b == GUEST_COUNTER_LOAD_SLOW)
            machine->activity_stacks[strand->number].is_storm_trap = true;
        return b < GUEST_COUNTER_COUNT;
    case PROBE_REPORT:
        if (b < REPORT_COUNT)
            machine->outcome->reports[b] = a;
        return b < REPORT_COUNT;
    case PROBE_LATENCY:
        if (!machine->region_ended)
            histogram_add(&machine->outcome->latencies, a);
        return true;
    case PROBE_FAIL:
        if (b <= FAILURE_VIOLATION)
            guest_failed(machine, strand, a, (enum failure)b, 0);
        return b <= FAILURE_VIOLATION;
    case PROBE_VIOLATION:
        guest_failed(machine, strand, a, FAILURE_VIOLATION, b);
        return true;
    case PROBE_COLLECTION_BEGIN:
    case PROBE_COLLECTION_END:
        if (b < COLLECTION_KINDS)
            collection_changed(machine, strand, probe == PROBE_COLLECTION_END, (enum collection)b);
        return b < COLLECTION_KINDS;
    case PROBE_ROOTS:
        add_roots(machine, strand, a, b);
        return true;
    case PROBE_ALLOCATE:
        allocated(machine, strand, a, b);
        return true;
    case PROBE_PHASE:
        originals_note_phase(&machine->originals, b);
        if (b <= NO_PHASE)
            machine_change_phase(machine, b, strand->cycle);
        return b <= NO_PHASE;
    case PROBE_WORLD:
        machine_change_world(machine, b != 0, strand->cycle);
        return true;
    case PROBE_METADATA:
        if (b < METADATA_KINDS)
            machine_change_metadata(machine, (enum metadata)b, a);
        return b < METADATA_KINDS;
    case PROBE_FLIP:
        if (b < FLIP_KINDS)
            storms_flip(&machine->outcome->storms, (enum flip)b, strand->cycle);
        return b < FLIP_KINDS;
    case PROBE_EVACUATE:
        originals_note_evacuation(&machine->originals, b);
        if (machine->checker)
            checker_evacuate(machine->checker, a);
        return true;
    case PROBE_COPIED:
        if (machine->replay)
            tags_copy(replay_tags(machine->replay), a, b);
        return true;
    case PROBE_RELOCATED:
    case PROBE_RELEASE:
    case PROBE_FREE:
    case PROBE_KEEP_WORDS:
    case PROBE_SLIDE_BEGIN:
    case PROBE_SLIDE_END:
    case PROBE_INDIRECTION:
        tell_heap_use(&machine->heap_use, probe, a, b);
        if (machine->checker)
            tell_checker(machine->checker, probe, a, b);
        if (machine->replay)
            tell_tags(replay_tags(machine->replay), probe, a, b);
        return true;
    }
    return false;
}

void machine_probe(struct observer *observer, struct strand *strand, enum probe probe, uint64_t a, uint64_t b)
{
    if (!handle((struct machine *)observer, strand, probe, a, b))
        context_fail(strand->context, FAILURE_FAULT, "probe %d with the operand %" PRIu64 " makes no sense here",
                     (int)probe, b);
}
