/* The instructions that mxsim adds to SPARC V9. */
#include <inttypes.h>

#include "models/accelerator/accelerator.h"
#include "models/core/read_barrier.h"
#include "models/gcu/gc_units.h"
#include "models/memory/bytes.h"

static struct access word_access(const struct strand *strand, const struct instruction *instruction,
                                 enum access_kind kind)
{
    return (struct access){
        .instruction = instruction,
        .base = strand->r[instruction->rs1],
        .offset = second_operand(strand->r, instruction),
        .size = WORD_BYTES,
        .kind = kind,
    };
}

/* CASR has LDR's checks and, if it succeeds, STR's effects. */
static bool compare_and_swap(struct strand *strand, const struct instruction *instruction, uint32_t word,
                             enum access_kind kind)
{
    struct access access = word_access(strand, instruction, kind);
    strand_drain_stores(strand);
    if (!access_begin(strand, &access, TO_WRITE))
        return false;
    uint64_t old = read_bytes(access_data(&access), WORD_BYTES);
    uint64_t expected = strand->r[bits_of(word, FUNCTION_SHIFT, 5)];
    if (old == expected &&
        !access_store_now(strand, &access, kind == REFERENCE_LOAD ? REFERENCE_STORE : kind, strand->r[field_rd(word)]))
        return false;
    strand->r[instruction->rd] = old;
    access_end(strand, &access);
    return true;
}

static bool read_or_change_state(struct strand *strand, struct access *access, uint32_t word)
{
    unsigned function = field_asi(word);
    bool is_ogc = function >= LINE_READ_OGC;
    if (is_ogc)
        function -= LINE_READ_OGC;
    uint64_t operand = strand->r[field_rd(word)];
    uint64_t desired = operand & ((1U << LINE_CAS_EXPECTED_SHIFT) - 1);
    if (function != LINE_READ_NGC && desired >= (is_ogc ? LINE_FORWARDED : LINE_STATES)) {
        context_fail(strand->context, FAILURE_FAULT, "a line cannot have the state %" PRIu64, desired);
        return false;
    }
    /* A change leaves the line Modified, or it would be lost when the line is evicted. */
    if (!access_begin(strand, access, function == LINE_READ_NGC ? TO_READ : TO_WRITE))
        return false;

    unsigned shift = is_ogc ? OGC_SHIFT : NGC_SHIFT;
    bool phase = strand->asr[ASR_STRAND_BITS] & (is_ogc ? STRAND_OGC_PHASE : STRAND_NGC_PHASE);
    enum line_state old = gc_field(access->line->status, shift, phase);
    if (function == LINE_SET_NGC || (function == LINE_CAS_NGC && old == operand >> LINE_CAS_EXPECTED_SHIFT))
        l1_set_gc_bits(access->line, gc_with_field(access->line->status, shift, phase, (enum line_state)desired));
    if (function != LINE_SET_NGC)
        strand->r[access->instruction->rd] = old;
    return true;
}

static bool execute_line(struct strand *strand, const struct instruction *instruction, uint32_t word)
{
    struct caches *caches = strand->processors->caches;
    struct access access = word_access(strand, instruction, RAW_LOAD);
    access.size = 1;
    unsigned function = field_asi(word);
    if (function != LINE_BLOCK_INIT)
        strand_drain_stores(strand);
    if (function < LINE_BLOCK_INIT)
        return read_or_change_state(strand, &access, word);
    if (function == LINE_BLOCK_INIT) {
        if (!access_prepare(strand, &access) || !access_take_line(strand, &access, TO_OVERWRITE))
            return false;
        strand->context->counters.block_inits++;
        memset(access.line->data, 0, LINE_BYTES);
        l1_set_gc_bits(access.line, gc_bits_of_strand((unsigned)strand->asr[ASR_STRAND_BITS]));
        return true;
    }

    if (!(function == LINE_DISCARD ? access_resolve(strand, &access) : access_begin(strand, &access, TO_READ)))
        return false;
    uint64_t start = strand->cycle;
    if (function == LINE_DISCARD)
        caches_discard(caches, line_of(access.address), &strand->cycle);
    else if (is_object_address(access.address))
        caches_copy_back(caches, access.line, &strand->cycle);
    strand_note_stall(strand, start);
    return true;
}

static bool execute_gcu(struct strand *strand, const struct instruction *instruction, uint32_t word)
{
    strand_drain_stores(strand);
    struct gcu_command command = {
        .function = (enum gcu_function)field_asi(word),
        .a = strand->r[instruction->rs1],
        .b = strand->r[instruction->rs2],
        .datum = strand->r[field_rd(word)],
        .core = strand->core->number,
        .strand_bits = (unsigned)strand->asr[ASR_STRAND_BITS],
    };
    uint64_t start = strand->cycle;
    strand->r[instruction->rd] = gc_units_execute(strand->processors->gc_units, &command, &strand->cycle);
    strand_note_stall(strand, start);
    return true;
}

static bool execute_accelerator(struct strand *strand, const struct instruction *instruction, uint32_t word)
{
    struct accelerator *unit = strand->processors->accelerator;
    uint64_t name = strand->r[instruction->rs1];
    strand_drain_stores(strand);
    uint64_t start = strand->cycle;
    if (field_asi(word) == ACCELERATOR_READ)
        strand->r[instruction->rd] = accelerator_read(unit, name, &strand->cycle);
    else
        accelerator_write(unit, name, strand->r[instruction->rs2], &strand->cycle);
    strand_note_stall(strand, start);
    return true;
}

/* The load and the start of the wait are one step, so a wake that follows a store cannot be missed. */
static bool wait_while_equal(struct strand *strand, uint64_t address, uint64_t expected, uint64_t timeout_cycles)
{
    struct l1_line *line =
        strand_check_address(strand, address, WORD_BYTES) ? strand_reach(strand, address, TO_READ) : NULL;
    if (line && read_bytes(line->data + address % LINE_BYTES, WORD_BYTES) == expected)
        processors_wait(strand, address, timeout_cycles);
    return line != NULL;
}

static bool execute_strand(struct strand *strand, const struct instruction *instruction, uint32_t word)
{
    uint64_t a = strand->r[instruction->rs1];
    uint64_t b = strand->r[instruction->rs2];
    struct observer *observer = strand->context->observer;
    if (field_asi(word) != STRAND_RETRY && field_asi(word) != STRAND_EVENT_WORD)
        strand_drain_stores(strand);
    uint64_t wake_cycle = strand->cycle + strand->context->parameters.core.wake_latency_cycles;
    switch (field_asi(word)) {
    case STRAND_START:
        strand->ends_turn = true;
        strand->r[instruction->rd] = processors_start(strand->processors, a, b, wake_cycle);
        return true;
    case STRAND_HALT:
        processors_halt(strand);
        return true;
    case STRAND_WAIT:
        return wait_while_equal(strand, a, strand->r[field_rd(word)], b);
    case STRAND_WAKE:
        strand->ends_turn |= processors_wake(strand->processors, a, b, wake_cycle);
        return true;
    case STRAND_RETRY:
        return strand_retry(strand);
    default:
        strand->r[instruction->rd] = observer->event_word(observer, a);
        return true;
    }
}

bool strand_execute_extension(struct strand *strand, const struct instruction *instruction, uint32_t word)
{
    unsigned op3 = field_op3(word);
    if (op3 == OP3_READ_BARRIER)
        return read_barrier_execute(strand, instruction, word);
    if (field_i(word))
        return strand_illegal(strand, word);
    if (op3 == OP3_CASR || op3 == OP3_CAS_FIELD || op3 == OP3_RAW_CAS)
        return compare_and_swap(strand, instruction, word,
                                op3 == OP3_CASR        ? REFERENCE_LOAD
                                : op3 == OP3_CAS_FIELD ? SCALAR_STORE
                                                       : RAW_STORE);
    if (op3 == OP3_LINE && field_asi(word) < LINE_FUNCTIONS)
        return execute_line(strand, instruction, word);
    if (op3 == OP3_GCU && field_asi(word) < GCU_FUNCTIONS)
        return execute_gcu(strand, instruction, word);
    if (op3 == OP3_STRAND && field_asi(word) < STRAND_FUNCTIONS)
        return execute_strand(strand, instruction, word);
    if (op3 == OP3_PAGE && field_asi(word) < PAGE_FUNCTIONS)
        return page_instruction_execute(strand, instruction, word);
    if (op3 == OP3_ACCELERATOR && field_asi(word) < ACCELERATOR_FUNCTIONS)
        return execute_accelerator(strand, instruction, word);
    return strand_illegal(strand, word);
}
