#include "models/core/read_barrier.h"

#include <inttypes.h>

#include "models/accelerator/accelerator.h"

static bool is_accelerated(const struct strand *strand)
{
    return strand->asr[ASR_READ_BARRIER] & READ_BARRIER_ACCELERATED;
}

/* `slot` is 0 if there is none to heal. The wait is a pause, as a trap would be. */
static uint64_t heal_in_hardware(struct strand *strand, unsigned rs1, uint64_t slot)
{
    struct observer *observer = strand->context->observer;
    uint64_t start = strand->cycle;
    observer->probe(observer, strand, PROBE_ENTER, 0, ACTIVITY_BARRIER);
    store_buffer_commit_until(strand, NEVER); /* the device reads the slot; this wait is a stall like its own */
    strand->cycle = later(start, strand->stores.empty_cycle);
    strand->context->counters.drain_cycles += strand->cycle - start;
    uint64_t healed = accelerator_heal(strand->processors->accelerator, strand->r[rs1], slot,
                                       strand->asr[ASR_READ_BARRIER] & NMT_BIT, &strand->cycle);
    observer->probe(observer, strand, PROBE_LEAVE, 0, 0);
    strand_note_stall(strand, start);
    strand->context->observer->fault_healed(strand->context->observer, strand, start);
    return rs1 ? strand->r[rs1] = healed : 0;
}

bool read_barrier_execute(struct strand *strand, const struct instruction *instruction, uint32_t word)
{
    struct caches *caches = strand->processors->caches;
    uint64_t reference = strand->r[instruction->rs1];
    uint64_t start = strand->cycle;
    if (reference)
        caches_translate(caches, strand->core->number, without_colour(reference), &strand->cycle);
    strand_note_stall(strand, start);

    bool is_stale = is_protected(caches, without_colour(reference));
    if (reference && (is_stale || (reference ^ strand->asr[ASR_READ_BARRIER]) & NMT_BIT)) {
        uint64_t slot = without_colour(strand->r[field_rd(word)] + second_operand(strand->r, instruction));
        struct access access = {.instruction = instruction, .base = reference, .offset = slot};
        if (!is_accelerated(strand))
            return strand_trap(strand, &access, is_stale ? TRAP_PROTECTED_REFERENCE : TRAP_NMT);
        heal_in_hardware(strand, instruction->rs1, slot);
    }
    strand->context->counters.read_barriers++;
    return true;
}

bool access_protected_page(struct strand *strand, struct access *access)
{
    if (strand_passes_protection(strand))
        return true;
    if (!is_accelerated(strand))
        return strand_trap(strand, access, TRAP_PROTECTED_ACCESS);
    access->base = heal_in_hardware(strand, access->instruction->rs1, 0);
    return access_resolve(strand, access);
}

/* On the strand's own clock, so that it is not also billed for being behind the sender. */
static void interrupt(struct strand *strand, uint64_t latency_cycles)
{
    struct observer *observer = strand->context->observer;
    strand->cycle = strand->ready_cycle;
    store_buffer_commit_until(strand, NEVER);
    observer->probe(observer, strand, PROBE_ENTER, 0, ACTIVITY_SHOOTDOWN);
    strand->ready_cycle = strand->cycle = later(strand->cycle + latency_cycles, strand->stores.empty_cycle);
    observer->probe(observer, strand, PROBE_LEAVE, 0, 0);
}

/* Every other running strand takes an interrupt, which drains its stores, and the sender waits for them. */
void processors_shoot_down(struct processors *processors, uint64_t *cycle)
{
    struct context *context = processors->context;
    uint64_t latency_cycles = context->parameters.tlb.shootdown_latency_cycles;
    context->counters.shootdowns++;
    for (struct core *core = processors->cores; core < processors->cores + context->parameters.cores; core++) {
        bool is_interrupted = false;
        for (unsigned i = 0; i < core->started_count; i++) {
            if (core->started[i]->status == STRAND_RUNNING && core->started[i] != context->running) {
                interrupt(core->started[i], latency_cycles);
                is_interrupted = true;
            }
        }
        context->counters.shootdown_cycles += is_interrupted ? latency_cycles : 0;
    }
    *cycle += latency_cycles;
}

/*
 * Protection holds at once, so a mutator may trap and copy an object before the shoot-down. A store that passed its
 * check earlier must be in that copy. As with the TLBs' entries, the shoot-down bears the cost.
 */
static void commit_every_strands_stores(const struct processors *processors)
{
    for (unsigned i = 0; processors->pending_stores && i < processors->strand_count; i++)
        if (processors->strands[i])
            store_buffer_commit_until(processors->strands[i], NEVER);
}

bool page_instruction_execute(struct strand *strand, const struct instruction *instruction, uint32_t word)
{
    uint64_t start = strand->r[instruction->rs1];
    strand_drain_stores(strand);
    if (field_asi(word) == PAGE_SHOOT_DOWN) {
        processors_shoot_down(strand->processors, &strand->cycle);
        strand->ends_turn = true;
        return true;
    }
    if (field_asi(word) == PAGE_PROTECT)
        commit_every_strands_stores(strand->processors);
    if (protection_set(strand->processors->caches, start, strand->r[instruction->rs2], field_asi(word) == PAGE_PROTECT))
        return true;
    context_fail(strand->context, FAILURE_FAULT, "the range at 0x%" PRIx64 " is not whole 8 KiB pages of the heap",
                 start);
    return false;
}
