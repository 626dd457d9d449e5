#include "models/core/processors.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "models/core/windows.h"

enum {
    /* The longest turn while another strand of the core could run. */
    TURN_CYCLES = 32,

    /* Divides the quantum of a core that competes for a line. The default then is well under one hand-over's time. */
    CONTENDED_QUANTUM_DIVISOR = 16,

    /* Under jitter, about once in this many cycles a strand stalls for up to 2^JITTER_STALL_BITS. */
    JITTER_PERIOD_CYCLES = 16384,
    JITTER_STALL_BITS = 15,

    INITIAL_FRAME_BYTES = 256,
    ASI_PRIMARY_NO_FAULT = 0x82,
};

/* SplitMix64 (Steele, Lea and Flood, 2014). */
static uint64_t next_random(struct core *core)
{
    uint64_t z = core->random_state += UINT64_C(0x9e3779b97f4a7c15);
    z = (z ^ z >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    z = (z ^ z >> 27) * UINT64_C(0x94d049bb133111eb);
    return z ^ z >> 31;
}

static void maybe_stall(struct core *core, struct strand *strand, uint64_t elapsed_cycles)
{
    if (next_random(core) % JITTER_PERIOD_CYCLES >= elapsed_cycles)
        return;
    uint64_t bits = 1 + next_random(core) % JITTER_STALL_BITS;
    strand->cycle += next_random(core) >> (64 - bits);
}

static struct strand **bucket_of(struct processors *processors, uint64_t address)
{
    return &processors->waiters[address * HASH_MULTIPLIER >> 56];
}

static void stop_waiting(struct strand *strand)
{
    struct strand **link = bucket_of(strand->processors, strand->waiting_on);
    while (*link != strand)
        link = &(*link)->next_waiter;
    *link = strand->next_waiter;
    strand->status = STRAND_RUNNING;
}

/* Of the strands that are ready when the pipeline is, the one that has gone longest without a turn. */
static struct strand *choose_strand(const struct core *core, uint64_t *others_ready_cycle)
{
    struct strand *best = NULL;
    uint64_t best_cycle = NEVER;
    *others_ready_cycle = NEVER;
    for (unsigned i = 0; i < core->started_count; i++) {
        struct strand *strand = core->started[i];
        uint64_t cycle = later(strand->ready_cycle, core->issue_cycle);
        if (cycle < best_cycle || (best && cycle == best_cycle && strand->last_turn < best->last_turn)) {
            *others_ready_cycle = best_cycle;
            best = strand;
            best_cycle = cycle;
        } else {
            *others_ready_cycle = earlier(*others_ready_cycle, cycle);
        }
    }
    return best;
}

static uint64_t run_core(struct agent *agent, uint64_t now)
{
    struct core *core = (struct core *)agent;
    struct context *context = core->processors->context;
    struct turn_runner *runner = core->processors->turn_runner;
    uint64_t quantum = context->quantum_cycles;
    uint64_t horizon = now + (context->jitter ? 1 + next_random(core) % (2 * quantum) : quantum);
    while (!context->scheduler->stopped) {
        uint64_t others_ready_cycle;
        struct strand *strand = choose_strand(core, &others_ready_cycle);
        if (!strand)
            break;
        uint64_t start = later(strand->ready_cycle, core->issue_cycle);
        if (now < core->l1d->contended_until_cycle && !context->jitter)
            horizon = now + (quantum + CONTENDED_QUANTUM_DIVISOR - 1) / CONTENDED_QUANTUM_DIVISOR;
        if (start >= horizon)
            return start;
        if (strand->status == STRAND_WAITING)
            stop_waiting(strand);

        context->counters.issue_wait_cycles += start - strand->ready_cycle;
        strand->cycle = start;
        strand->last_turn = ++core->turns;
        core->must_reschedule = false;
        context->running = strand;
        if (strand->stores.pending)
            store_buffer_commit_until(strand, now);
        uint64_t limit = earlier(horizon, later(start + TURN_CYCLES, others_ready_cycle));
        bool yields = others_ready_cycle != NEVER;
        core->issue_cycle =
            start + (runner ? runner->run(runner, strand, limit, yields) : strand_run(strand, limit, yields));
        context->running = NULL;

        if (strand->status == STRAND_RUNNING && context->jitter)
            maybe_stall(core, strand, strand->cycle - start);
        if (strand->status == STRAND_RUNNING)
            strand->ready_cycle = strand->cycle;
    }
    return NEVER;
}

void processors_init(struct processors *processors, struct context *context, struct caches *caches,
                     struct gc_units *gc_units, struct accelerator *accelerator)
{
    const struct machine_parameters *p = &context->parameters;
    *processors = (struct processors){
        .context = context,
        .caches = caches,
        .gc_units = gc_units,
        .accelerator = accelerator,
        .cores = must_allocate(p->cores, sizeof *processors->cores),
        .strands = must_allocate(p->cores * p->strands_per_core, sizeof(struct strand *)),
        .strand_count = (unsigned)(p->cores * p->strands_per_core),
    };
    pending_stores_init(processors);
    for (unsigned bits = 0; bits < STRAND_BIT_PATTERNS; bits++)
        barriers_build(&processors->barriers[bits], context, bits);
    for (unsigned i = 0; i < processors->strand_count; i++)
        memory_map(caches->memory, stack_origin(i) - STACK_BYTES, 2 * STACK_BYTES, READ_WRITE);
    for (unsigned i = 0; i < p->cores; i++) {
        struct core *core = &processors->cores[i];
        *core = (struct core){
            .agent.run = run_core,
            .processors = processors,
            .l1i = &caches->l1i[i],
            .l1d = &caches->l1d[i],
            .number = i,
            .started = must_allocate(p->strands_per_core, sizeof(struct strand *)),
            .random_state = context->seed * MAX_STRANDS + i,
        };
        core->random_state = next_random(core);
        char name[32];
        snprintf(name, sizeof name, "core%u", i);
        context->scheduler->add(context->scheduler, &core->agent, name);
    }
}

void processors_load(struct processors *processors, const struct code *code, uint64_t entry)
{
    processors->code = code;
    processors->entry = entry;
    for (unsigned i = 0; i < processors->context->parameters.cores; i++)
        processors->cores[i].code = *code;
}

void processors_release(struct processors *processors)
{
    for (unsigned i = 0; i < processors->strand_count; i++) {
        if (processors->strands[i])
            store_buffer_release(&processors->strands[i]->stores);
        free(processors->strands[i]);
    }
    free(processors->pending_stores);
    for (unsigned i = 0; i < processors->context->parameters.cores; i++)
        free(processors->cores[i].started);
    free(processors->strands);
    free(processors->cores);
}

static void make_ready(struct strand *strand, uint64_t cycle)
{
    strand->status = STRAND_RUNNING;
    strand->ready_cycle = earlier(strand->ready_cycle, later(cycle, strand->cycle));
    strand->core->must_reschedule = true;
    strand->context->scheduler->wake(&strand->core->agent, strand->ready_cycle);
}

static struct strand *create_strand(struct processors *processors, unsigned number)
{
    struct strand *strand = must_allocate(1, sizeof *strand);
    strand->number = number;
    strand->address_encoding = processors->context->parameters.address_encoding;
    strand->processors = processors;
    strand->context = processors->context;
    strand->core = &processors->cores[number % processors->context->parameters.cores];
    strand->core->started[strand->core->started_count++] = strand;
    strand->ready_cycle = NEVER;
    strand->watch_from = UINT64_MAX;
    strand->asi = ASI_PRIMARY_NO_FAULT;
    store_buffer_init(strand);
    return processors->strands[number] = strand;
}

bool processors_start(struct processors *processors, uint64_t number, uint64_t argument, uint64_t cycle)
{
    if (number >= processors->strand_count) {
        context_fail(processors->context, FAILURE_FAULT, "there is no strand %" PRIu64 " to start", number);
        return false;
    }
    struct strand *strand = processors->strands[number];
    if (!strand)
        strand = create_strand(processors, (unsigned)number);
    if (strand->status != STRAND_HALTED)
        return false;
    for (unsigned i = ASR_FIRST; i < ASR_END; i++)
        strand->asr[i] = 0;
    strand_set_bits(strand, 0);
    strand->in_trap = false;
    windows_reset(strand);
    strand->r[REGISTER_SP] = stack_origin(number) - INITIAL_FRAME_BYTES - STACK_BIAS;
    strand->r[REGISTER_O0] = argument;
    strand->pc = strand->executing = code_at(processors->code, processors->entry);
    strand->npc = strand->pc + 1;
    make_ready(strand, cycle);
    return true;
}

static void suspend(struct strand *strand, enum strand_status status, uint64_t until_cycle)
{
    store_buffer_commit_until(strand, NEVER); /* it will have no turn in which to */
    strand->status = status;
    strand->ready_cycle = until_cycle;
    strand->ends_turn = true;
    strand->core->must_reschedule = true;
}

void processors_halt(struct strand *strand)
{
    suspend(strand, STRAND_HALTED, NEVER);
}

void processors_wait(struct strand *strand, uint64_t address, uint64_t timeout_cycles)
{
    bool is_timed = timeout_cycles && timeout_cycles < NEVER / 4;
    suspend(strand, STRAND_WAITING, is_timed ? strand->cycle + timeout_cycles : NEVER);
    strand->waiting_on = address;
    strand->next_waiter = NULL;
    struct strand **link = bucket_of(strand->processors, address);
    while (*link)
        link = &(*link)->next_waiter;
    *link = strand;
}

bool processors_wake(struct processors *processors, uint64_t address, uint64_t count, uint64_t cycle)
{
    uint64_t woken = 0;
    for (struct strand **link = bucket_of(processors, address); *link && woken < count;) {
        struct strand *strand = *link;
        if (strand->waiting_on != address) {
            link = &strand->next_waiter;
            continue;
        }
        *link = strand->next_waiter;
        make_ready(strand, cycle);
        woken++;
    }
    return woken != 0;
}

struct counters processors_counters(const struct processors *processors)
{
    struct counters counters = processors->context->counters;
    for (unsigned i = 0; i < processors->context->parameters.cores; i++) {
        counters.l1i_accesses += processors->cores[i].l1i->accesses;
        counters.l1d_accesses += processors->cores[i].l1d->accesses;
    }
    return counters;
}
