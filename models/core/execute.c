/*
 * The core's loop, where the simulator spends its time. An instruction that needs nothing but registers or a plain L1
 * hit is finished here with `continue`. Any other falls out of the switch, untouched, to strand_execute_uncommon, which
 * gives the same result for a hit: which way an instruction goes never changes a simulated cycle.
 */
#include "models/core/read_barrier.h"
#include "models/core/windows.h"
#include "models/memory/bytes.h"

#define INLINE static inline __attribute__((always_inline))
#define unlikely(condition) __builtin_expect(!!(condition), 0)

/* The line that an access may use with no more ado, or null. */
INLINE struct l1_line *plain_hit(const struct strand *strand, struct l1 *l1d, uint64_t base, uint64_t offset,
                                 unsigned size, enum access_kind kind, uint64_t *address)
{
    *address = base + offset;
    if (unlikely(*address >= ADDRESS_LIMIT)) {
        if (is_well_formed_oid(base) && offset_is_encodable((int64_t)offset))
            *address = encode_address(strand->address_encoding, reference_oid(base), (int64_t)offset);
        else if (is_oid(base) || (*address = without_colour(*address)) >= ADDRESS_LIMIT)
            return NULL;
    }
    struct l1_line *line = *l1_hint(l1d, *address);
    uint64_t aligned_tag = *address & ~(uint64_t)(LINE_BYTES - size);
    if (unlikely(line->tag != aligned_tag || strand->slow_statuses[kind] >> line->status & 1))
        return NULL;
    l1_touch(l1d, line);
    return line;
}

static __attribute__((noinline)) void tell_observer(struct strand *strand, const struct instruction *instruction,
                                                    uint64_t cycle, bool writes)
{
    strand->executing = instruction;
    strand->cycle = cycle;
    struct observer *observer = strand->context->observer;
    observer->watched_access(observer, strand, strand->r[instruction->rs1], second_operand(strand->r, instruction),
                             writes);
}

/* Does a load or store if it is a plain hit. */
INLINE bool try_access(struct strand *strand, struct l1 *l1d, uint64_t *r, const struct instruction *instruction,
                       uint64_t cycle, unsigned size, enum access_kind kind)
{
    uint64_t address;
    struct l1_line *line =
        plain_hit(strand, l1d, r[instruction->rs1], second_operand(r, instruction), size, kind, &address);
    if (!line)
        return false;
    if (kind != RAW_LOAD && kind != RAW_STORE && unlikely(address >= strand->watch_from))
        tell_observer(strand, instruction, cycle, access_writes(kind));
    if (access_writes(kind))
        write_bytes(line->data + address % LINE_BYTES, size, r[instruction->rd]);
    else
        r[instruction->rd] = read_bytes(line->data + address % LINE_BYTES, size);
    return true;
}

/* Returns the cycles lost to a miss. */
static __attribute__((noinline)) uint64_t fetch_slowly(struct strand *strand, const struct instruction *instruction,
                                                       uint64_t cycle)
{
    if (instruction->handler == DO_OUTSIDE)
        return 0;
    strand->cycle = cycle;
    caches_fetch(strand->processors->caches, strand->core->number, code_address(strand->processors->code, instruction),
                 &strand->cycle);
    strand->context->counters.memory_stall_cycles += strand->cycle - cycle;
    return strand->cycle - cycle;
}

INLINE uint64_t fetch(struct strand *strand, const struct instruction *instruction, uint64_t cycle)
{
    struct l1 *l1i = strand->core->l1i;
    uint64_t address = line_of(code_address(&strand->core->code, instruction));
    struct l1_line *line = *l1_hint(l1i, address);
    strand->fetched_line = (uintptr_t)instruction / DECODED_LINE_BYTES;
    if (unlikely(line->tag != address))
        return fetch_slowly(strand, instruction, cycle);
    l1_touch(l1i, line);
    return 0;
}

INLINE bool integer_condition_holds(const struct strand *strand, const struct instruction *instruction)
{
    return instruction->condition >> condition_flags(&strand->codes, instruction->codes) & 1;
}

uint64_t strand_run(struct strand *strand, uint64_t limit_cycle, bool yields)
{
    struct context *context = strand->context;
    struct l1 *l1d = strand->core->l1d;
    const struct code *code = &strand->core->code;
    const uint64_t penalty_cycles = context->parameters.core.branch_penalty_cycles;
    const struct instruction *pc = strand->pc;
    const struct instruction *npc = strand->npc;
    uint64_t *r = strand->r;
    uint64_t cycle = strand->cycle;
    uint64_t issued = 0;
    uint64_t counted = 0; /* of those; the count is brought up to date before an observer can look */

    while (cycle < limit_cycle) {
        const struct instruction *in = pc;
        if (unlikely((uintptr_t)in / DECODED_LINE_BYTES != strand->fetched_line)) {
            uint64_t stall_cycles = fetch(strand, in, cycle);
            cycle += stall_cycles;
            if (stall_cycles && (yields || cycle >= limit_cycle))
                break;
        }
        pc = npc++;
        cycle += in->cycles;
        issued++;

        bool taken;
        uint64_t value;
        const struct instruction *target;
        switch ((enum handler)in->handler) {
        case DO_SET:
            r[in->rd] = (uint32_t)in->immediate;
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

        case DO_BRANCH_FLOAT:
            taken = float_condition_holds(&strand->floats, in->codes, in->condition);
            goto branch;
        case DO_BRANCH_REGISTER:
            taken = register_condition_holds(in->condition, r[in->rs1]);
            goto branch;
        case DO_BRANCH:
            taken = integer_condition_holds(strand, in);
        branch:
            if (taken) {
                npc = in + in->immediate;
                cycle += penalty_cycles;
            } else if (in->annuls) {
                pc = npc++;
                cycle++;
            }
            continue;
        case DO_BRANCH_ANNULLED:
            pc = in + in->immediate;
            npc = pc + 1;
            cycle += penalty_cycles + 1;
            continue;
        case DO_CALL:
            r[REGISTER_O7] = code_address(code, in);
            npc = in + in->immediate;
            continue;
        case DO_JMPL:
            target = code_at(code, r[in->rs1] + second_operand(r, in));
            if (!target)
                break;
            r[in->rd] = code_address(code, in);
            npc = target;
            continue;
        case DO_RETURN:
            target = code_at(code, r[in->rs1] + second_operand(r, in));
            if (!target || !strand->resident_callers)
                break;
            r = windows_restore(strand, r);
            npc = target;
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
            if (try_access(strand, l1d, r, in, cycle, 1, SCALAR_LOAD))
                continue;
            break;
        case DO_LDUH:
            if (try_access(strand, l1d, r, in, cycle, 2, SCALAR_LOAD))
                continue;
            break;
        case DO_LDUW:
            if (try_access(strand, l1d, r, in, cycle, 4, SCALAR_LOAD))
                continue;
            break;
        case DO_LDSW:
            if (!try_access(strand, l1d, r, in, cycle, 4, SCALAR_LOAD))
                break;
            r[in->rd] = (uint64_t)(int64_t)(int32_t)r[in->rd];
            continue;
        case DO_LDX:
            if (try_access(strand, l1d, r, in, cycle, 8, SCALAR_LOAD))
                continue;
            break;
        case DO_LDR:
            if (try_access(strand, l1d, r, in, cycle, 8, REFERENCE_LOAD))
                continue;
            break;
        case DO_RAW_LOAD:
            if (try_access(strand, l1d, r, in, cycle, 8, RAW_LOAD))
                continue;
            break;
        case DO_STB:
            if (try_access(strand, l1d, r, in, cycle, 1, SCALAR_STORE))
                continue;
            break;
        case DO_STH:
            if (try_access(strand, l1d, r, in, cycle, 2, SCALAR_STORE))
                continue;
            break;
        case DO_STW:
            if (try_access(strand, l1d, r, in, cycle, 4, SCALAR_STORE))
                continue;
            break;
        case DO_STX:
            if (try_access(strand, l1d, r, in, cycle, 8, SCALAR_STORE))
                continue;
            break;
        case DO_STR:
            if (is_oid(r[in->rs1]) && points_into_new_space(strand, r[in->rd]))
                break;
            if (try_access(strand, l1d, r, in, cycle, 8, REFERENCE_STORE))
                continue;
            break;
        case DO_RAW_STORE:
            if (try_access(strand, l1d, r, in, cycle, 8, RAW_STORE))
                continue;
            break;
        case DO_READ_BARRIER:
            if (!read_barrier_passes_at_once(strand, r[in->rs1]))
                break;
            context->counters.read_barriers++;
            continue;

        case DO_PROBE:
            context->counters.instructions += --issued - counted;
            counted = issued;
            strand->executing = in;
            strand->cycle = cycle;
            context->observer->probe(context->observer, strand, (enum probe)in->rd, r[in->rs1], second_operand(r, in));
            limit_cycle = context->scheduler->stopped ? 0 : limit_cycle;
            continue;
        case DO_UNCOMMON:
        case DO_OUTSIDE:
            break;
        default:
            __builtin_unreachable();
        }

        strand->pc = pc;
        strand->npc = npc;
        strand->cycle = cycle;
        strand->ends_turn = false;
        context->counters.instructions += issued - counted;
        counted = issued;
        /* One that traps has taken its issue slot, but is counted when it is retried. */
        if (!strand_execute_uncommon(strand, in))
            context->counters.instructions--;
        pc = strand->pc;
        npc = strand->npc;
        r = strand->r;
        cycle = strand->cycle;
        if (context->scheduler->stopped || (strand->ends_turn && (yields || strand->core->must_reschedule)))
            break;
    }
    strand->pc = pc;
    strand->npc = npc;
    strand->cycle = cycle;
    context->counters.instructions += issued - counted;
    return issued;
}
