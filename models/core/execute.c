/*
 * The core's loop, where the simulator spends its time.
 *
 * It runs a stretch at a time (stretch.h). An instruction that needs nothing but registers or a plain L1 hit (hits.h)
 * is finished within its stretch. Any other ends it, untouched, and goes to strand_execute_uncommon, which gives the
 * same result for a hit, so where stretches end never changes a simulated cycle. The two ways differ in one thing: a
 * plain hit does not wait for a page walk that another strand has under way.
 */
#include "models/core/hits.h"
#include "models/core/read_barrier.h"
#include "models/core/windows.h"

INLINE bool integer_condition_holds(const struct strand *strand, const struct instruction *instruction)
{
    return instruction->condition >> condition_flags(&strand->codes, instruction->codes) & 1;
}

/* Returns false if it has ended the stretch early, with an instruction that it could not finish. */
INLINE bool run_stretch(struct strand *strand, struct stretch *stretch)
{
    const struct code *code = &strand->core->code;
    uint64_t *r = strand->r;
    const struct instruction *in = stretch->first;
    do {
        uint64_t value;
        const struct instruction *target;
        switch ((enum handler)in->handler) {
        case DO_SET:
            r[in->rd] = (uint32_t)in->immediate;
            continue;
        case DO_MOVE:
            r[in->rd] = r[in->rs2];
            continue;
        case DO_ADD_IMMEDIATE:
            r[in->rd] = r[in->rs1] + (uint64_t)(int64_t)in->immediate;
            continue;
        case DO_ADD:
            r[in->rd] = r[in->rs1] + second_operand(r, in);
            continue;
        case DO_SUB:
            r[in->rd] = r[in->rs1] - second_operand(r, in);
            continue;
        case DO_AND:
            r[in->rd] = r[in->rs1] & second_operand(r, in);
            continue;
        case DO_OR:
            r[in->rd] = r[in->rs1] | second_operand(r, in);
            continue;
        case DO_XOR:
            r[in->rd] = r[in->rs1] ^ second_operand(r, in);
            continue;
        case DO_ANDN:
            r[in->rd] = r[in->rs1] & ~second_operand(r, in);
            continue;
        case DO_ORN:
            r[in->rd] = r[in->rs1] | ~second_operand(r, in);
            continue;
        case DO_XNOR:
            r[in->rd] = r[in->rs1] ^ ~second_operand(r, in);
            continue;
        case DO_SUBCC:
            value = second_operand(r, in);
            condition_compare(&strand->codes, r[in->rs1], value);
            r[in->rd] = r[in->rs1] - value;
            continue;
        case DO_ANDCC:
            value = r[in->rs1] & second_operand(r, in);
            condition_compare(&strand->codes, value, 0);
            r[in->rd] = value;
            continue;
        case DO_ORCC:
            value = r[in->rs1] | second_operand(r, in);
            condition_compare(&strand->codes, value, 0);
            r[in->rd] = value;
            continue;
        case DO_SLL:
            r[in->rd] = r[in->rs1] << second_operand(r, in) % 32;
            continue;
        case DO_SRL:
            r[in->rd] = (uint32_t)r[in->rs1] >> second_operand(r, in) % 32;
            continue;
        case DO_SRA:
            r[in->rd] = (uint64_t)((int64_t)(int32_t)r[in->rs1] >> second_operand(r, in) % 32);
            continue;
        case DO_SLLX:
            r[in->rd] = r[in->rs1] << second_operand(r, in) % 64;
            continue;
        case DO_SRLX:
            r[in->rd] = r[in->rs1] >> second_operand(r, in) % 64;
            continue;
        case DO_SRAX:
            r[in->rd] = (uint64_t)((int64_t)r[in->rs1] >> second_operand(r, in) % 64);
            continue;
        case DO_MULX:
            r[in->rd] = r[in->rs1] * second_operand(r, in);
            continue;
        case DO_UDIVX:
            value = second_operand(r, in);
            if (!value)
                break;
            r[in->rd] = r[in->rs1] / value;
            continue;
        case DO_MOVCC:
            value = second_operand(r, in);
            r[in->rd] = integer_condition_holds(strand, in) ? value : r[in->rd];
            continue;
        case DO_MOVR:
            value = second_operand(r, in);
            r[in->rd] = register_condition_holds(in->condition, r[in->rs1]) ? value : r[in->rd];
            continue;

        case DO_BRANCH:
            branch(stretch, in, integer_condition_holds(strand, in));
            continue;
        case DO_BRANCH_ALWAYS:
            branch(stretch, in, true);
            continue;
        case DO_BRANCH_EQUAL:
            branch(stretch, in, comparison_holds(&strand->codes, in->codes, COMPARE_EQUAL, in->condition));
            continue;
        case DO_BRANCH_LESS_OR_EQUAL:
            branch(stretch, in, comparison_holds(&strand->codes, in->codes, COMPARE_LESS_OR_EQUAL, in->condition));
            continue;
        case DO_BRANCH_LESS:
            branch(stretch, in, comparison_holds(&strand->codes, in->codes, COMPARE_LESS, in->condition));
            continue;
        case DO_BRANCH_BELOW_OR_EQUAL:
            branch(stretch, in, comparison_holds(&strand->codes, in->codes, COMPARE_BELOW_OR_EQUAL, in->condition));
            continue;
        case DO_BRANCH_BELOW:
            branch(stretch, in, comparison_holds(&strand->codes, in->codes, COMPARE_BELOW, in->condition));
            continue;
        case DO_BRANCH_ZERO:
            branch(stretch, in, r[in->rs1] == 0);
            continue;
        case DO_BRANCH_NONZERO:
            branch(stretch, in, r[in->rs1] != 0);
            continue;
        case DO_BRANCH_REGISTER:
            branch(stretch, in, register_condition_holds(in->condition, r[in->rs1]));
            continue;
        case DO_BRANCH_FLOAT:
            branch(stretch, in, float_condition_holds(&strand->floats, in->codes, in->condition));
            continue;
        case DO_BRANCH_ANNULLED:
            stretch->cycle += stretch->penalty_cycles + 1;
            stretch->end = in + 1;
            stretch->pc = in + in->immediate;
            continue;
        case DO_CALL:
            r[REGISTER_O7] = code_address(code, in);
            transfer(stretch, in, in + in->immediate);
            continue;
        case DO_JMPL:
            target = code_at(code, r[in->rs1] + second_operand(r, in));
            if (!target)
                break;
            r[in->rd] = code_address(code, in);
            transfer(stretch, in, target);
            continue;
        case DO_RETURN:
            target = code_at(code, r[in->rs1] + second_operand(r, in));
            if (!target || !strand->resident_callers)
                break;
            r = windows_restore(strand, r);
            transfer(stretch, in, target);
            continue;
        case DO_SAVE:
            if (!windows_can_save(strand, r))
                break;
            value = r[in->rs1] + second_operand(r, in);
            r = windows_save(strand, r);
            r[in->rd] = value;
            continue;
        case DO_RESTORE:
            if (!strand->resident_callers)
                break;
            value = r[in->rs1] + second_operand(r, in);
            r = windows_restore(strand, r);
            r[in->rd] = value;
            continue;

        case DO_LDUB:
            if (try_access(strand, stretch, r, in, 1, SCALAR_LOAD))
                continue;
            break;
        case DO_LDUH:
            if (try_access(strand, stretch, r, in, 2, SCALAR_LOAD))
                continue;
            break;
        case DO_LDUW:
            if (try_access(strand, stretch, r, in, 4, SCALAR_LOAD))
                continue;
            break;
        case DO_LDSW:
            if (!try_access(strand, stretch, r, in, 4, SCALAR_LOAD))
                break;
            r[in->rd] = (uint64_t)(int64_t)(int32_t)r[in->rd];
            continue;
        case DO_LDX:
            if (try_access(strand, stretch, r, in, 8, SCALAR_LOAD))
                continue;
            break;
        case DO_LDR:
            if (try_access(strand, stretch, r, in, 8, REFERENCE_LOAD))
                continue;
            break;
        case DO_RAW_LOAD:
            if (try_access(strand, stretch, r, in, 8, RAW_LOAD))
                continue;
            break;
        case DO_STB:
            if (try_access(strand, stretch, r, in, 1, SCALAR_STORE))
                continue;
            break;
        case DO_STH:
            if (try_access(strand, stretch, r, in, 2, SCALAR_STORE))
                continue;
            break;
        case DO_STW:
            if (try_access(strand, stretch, r, in, 4, SCALAR_STORE))
                continue;
            break;
        case DO_STX:
            if (try_access(strand, stretch, r, in, 8, SCALAR_STORE))
                continue;
            break;
        case DO_STR:
            if (is_oid(r[in->rs1]) && points_into_new_space(strand, r[in->rd]))
                break;
            if (try_access(strand, stretch, r, in, 8, REFERENCE_STORE))
                continue;
            break;
        case DO_RAW_STORE:
            if (try_access(strand, stretch, r, in, 8, RAW_STORE))
                continue;
            break;
        case DO_READ_BARRIER:
            if (!read_barrier_passes_at_once(strand, r[in->rs1]))
                break;
            strand->context->counters.read_barriers++;
            continue;

        case DO_PROBE:
        case DO_REPLAY:
        case DO_UNCOMMON:
        case DO_OUTSIDE:
            break;
        default:
            __builtin_unreachable();
        }
        end_stretch_after(stretch, in);
        return false;
    } while (++in != stretch->end);
    return true;
}

bool strand_turn_goes_on(const struct strand *strand, bool yields)
{
    return !strand->context->scheduler->stopped && !(strand->ends_turn && (yields || strand->core->must_reschedule));
}

/* Says whether the strand's turn goes on. */
static __attribute__((noinline)) bool finish_instruction(struct strand *strand, const struct instruction *in,
                                                         bool yields)
{
    struct context *context = strand->context;
    if (in->handler == DO_PROBE) {
        strand->executing = in;
        context->observer->probe(context->observer, strand, (enum probe)in->rd, strand->r[in->rs1],
                                 second_operand(strand->r, in));
        return !context->scheduler->stopped && !strand->is_stepping;
    }
    strand->ends_turn = false;
    /* One that traps has taken its issue slot, but is counted when it is retried. */
    if (!strand_execute_uncommon(strand, in))
        context->counters.instructions--;
    return strand_turn_goes_on(strand, yields);
}

/* The host may bill the strand for computation up to the limit. Says whether its turn goes on. */
INLINE bool continue_replay(struct strand *strand, const struct instruction *in, uint64_t limit_cycle, bool yields,
                            uint64_t *issued)
{
    struct context *context = strand->context;
    strand->executing = in;
    strand->ends_turn = false;
    uint64_t billed = context->observer->replay(context->observer, strand, in, limit_cycle);
    context->counters.instructions += billed;
    *issued += billed;
    return strand_turn_goes_on(strand, yields) && !strand->is_stepping;
}

uint64_t strand_run(struct strand *strand, uint64_t limit_cycle, bool yields)
{
    struct stretch stretch = {
        .limit_cycle = limit_cycle,
        .penalty_cycles = strand->context->parameters.core.branch_penalty_cycles,
        .l1d = strand->core->l1d,
    };
    load_place(strand, &stretch);
    uint64_t issued = 0;
    uint64_t uncounted = 0; /* the count is brought up to date before an observer can look */
    while (stretch.cycle < limit_cycle) {
        if ((uintptr_t)stretch.pc / DECODED_LINE_BYTES != strand->fetched_line) {
            uint64_t stall_cycles = fetch(strand, stretch.pc, stretch.cycle);
            stretch.cycle += stall_cycles;
            if (unlikely(stall_cycles) && (yields || stretch.cycle >= limit_cycle))
                break;
        }
        begin_stretch(&stretch);
        bool is_finished = run_stretch(strand, &stretch);
        stretch.cycle += cycles_between(stretch.first, stretch.end);
        uncounted += (uint64_t)(stretch.end - stretch.first);
        if (is_finished)
            continue;

        const struct instruction *last = stretch.end - 1;
        uncounted -= is_free_of_charge(last);
        strand->context->counters.instructions += uncounted;
        issued += uncounted;
        uncounted = 0;
        save_place(strand, &stretch);
        if (last->handler == DO_REPLAY ? !continue_replay(strand, last, limit_cycle, yields, &issued)
                                       : !finish_instruction(strand, last, yields))
            return issued;
        load_place(strand, &stretch);
    }
    save_place(strand, &stretch);
    strand->context->counters.instructions += uncounted;
    return issued + uncounted;
}

bool strand_fetch(struct strand *strand)
{
    uint64_t cycle = strand->cycle;
    if ((uintptr_t)strand->pc / DECODED_LINE_BYTES != strand->fetched_line)
        strand->cycle = cycle + fetch(strand, strand->pc, cycle);
    return strand->cycle != cycle;
}

uint64_t strand_step(struct strand *strand)
{
    strand->ends_turn = false;
    strand->is_stepping = true;
    uint64_t issued = strand_run(strand, strand->cycle + 1, false);
    strand->is_stepping = false;
    return issued;
}
