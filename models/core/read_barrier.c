#include "models/core/read_barrier.h"

#include <inttypes.h>

#include "models/accelerator/accelerator.h"

static bool is_accelerated(const struct strand *strand)
{
    return strand->asr[ASR_READ_BARRIER] & READ_BARRIER_ACCELERATED;
}

/* `slot` is 0 if there is none to heal. */
static uint64_t heal_in_hardware(struct strand *strand, unsigned rs1, uint64_t slot)
{
    uint64_t start = strand->cycle;
    uint64_t healed = accelerator_heal(strand->processors->accelerator, strand->r[rs1], slot,
                                       strand->asr[ASR_READ_BARRIER] & NMT_BIT, &strand->cycle);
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
    if (strand->in_trap || strand->asr[ASR_READ_BARRIER] & READ_BARRIER_GC_MODE)
        return true;
    if (!is_accelerated(strand))
        return strand_trap(strand, access, TRAP_PROTECTED_ACCESS);
    access->base = heal_in_hardware(strand, access->instruction->rs1, 0);
    return access_resolve(strand, access);
}

/* Every core that has a strand running takes an interrupt, and the sender waits for them. */
void processors_shoot_down(struct processors *processors, uint64_t *cycle)
{
    struct context *context = processors->context;
    uint64_t latency_cycles = context->parameters.tlb.shootdown_latency_cycles;
    context->counters.shootdowns++;
    for (struct core *core = processors->cores; core < processors->cores + context->parameters.cores; core++) {
        bool is_running = false;
        for (unsigned i = 0; i < core->started_count; i++)
            is_running |= core->started[i]->status == STRAND_RUNNING && core->started[i] != context->running;
        if (is_running) {
            core->issue_cycle = later(core->issue_cycle, *cycle) + latency_cycles;
            context->counters.shootdown_cycles += latency_cycles;
        }
    }
    *cycle += latency_cycles;
}

bool page_instruction_execute(struct strand *strand, const struct instruction *instruction, uint32_t word)
{
    uint64_t start = strand->r[instruction->rs1];
    if (field_asi(word) == PAGE_SHOOT_DOWN) {
        processors_shoot_down(strand->processors, &strand->cycle);
        strand->ends_turn = true;
        return true;
    }
    if (protection_set(strand->processors->caches, start, strand->r[instruction->rs2], field_asi(word) == PAGE_PROTECT))
        return true;
    context_fail(strand->context, FAILURE_FAULT, "the range at 0x%" PRIx64 " is not whole 8 KiB pages of the heap",
                 start);
    return false;
}
