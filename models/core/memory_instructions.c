/* SPARC V9's loads, stores and atomics, in full. The core's loop does the common ones itself when they hit. */
#include <inttypes.h>

#include "models/core/access.h"
#include "models/core/prefetch.h"
#include "models/memory/bytes.h"

enum operation {
    NOT_STANDARD,
    LOAD,
    LOAD_SIGNED,
    STORE,
    LOAD_PAIR,
    STORE_PAIR,
    SWAP,
    LOAD_AND_FILL,
    COMPARE_AND_SWAP,
    LOAD_FLOAT,
    STORE_FLOAT,
    LOAD_FSR,
    STORE_FSR,
    PREFETCH,
};

struct form {
    uint8_t operation, size;
};

/* By op3 without OP3_ALTERNATE. */
static const struct form forms[64] = {
    [OP3_LDUB] = {LOAD, 1},         [OP3_LDUH] = {LOAD, 2},        [OP3_LDUW] = {LOAD, 4},
    [OP3_LDX] = {LOAD, 8},          [OP3_LDSB] = {LOAD_SIGNED, 1}, [OP3_LDSH] = {LOAD_SIGNED, 2},
    [OP3_LDSW] = {LOAD_SIGNED, 4},  [OP3_STB] = {STORE, 1},        [OP3_STH] = {STORE, 2},
    [OP3_STW] = {STORE, 4},         [OP3_STX] = {STORE, 8},        [OP3_LDD] = {LOAD_PAIR, 8},
    [OP3_STD] = {STORE_PAIR, 8},    [OP3_SWAP] = {SWAP, 4},        [OP3_LDSTUB] = {LOAD_AND_FILL, 1},
    [OP3_LDF] = {LOAD_FLOAT, 4},    [OP3_LDDF] = {LOAD_FLOAT, 8},  [OP3_STF] = {STORE_FLOAT, 4},
    [OP3_STDF] = {STORE_FLOAT, 8},  [OP3_LDFSR] = {LOAD_FSR, 4},   [OP3_STFSR] = {STORE_FSR, 4},
    [OP3_PREFETCH] = {PREFETCH, 1},
};

static struct form form_of(unsigned op3)
{
    if (op3 == OP3_CASA || op3 == OP3_CASXA)
        return (struct form){COMPARE_AND_SWAP, op3 == OP3_CASA ? 4 : 8};
    struct form form = forms[op3 & ~OP3_ALTERNATE];
    bool has_alternate = form.operation != LOAD_FSR && form.operation != STORE_FSR;
    return op3 & OP3_ALTERNATE && !has_alternate ? (struct form){NOT_STANDARD, 0} : form;
}

static bool only_reads(enum operation operation)
{
    return operation == LOAD || operation == LOAD_SIGNED || operation == LOAD_PAIR || operation == LOAD_FLOAT ||
           operation == LOAD_FSR;
}

static bool only_writes(enum operation operation)
{
    return operation == STORE || operation == STORE_PAIR || operation == STORE_FLOAT || operation == STORE_FSR;
}

/* A little-endian LDD or STD reverses each word by itself. */
static uint64_t reversed(uint64_t value, struct form form)
{
    value = __builtin_bswap64(value);
    if (form.operation == LOAD_PAIR || form.operation == STORE_PAIR)
        return value << 32 | value >> 32;
    return value >> (64 - 8 * form.size);
}

/* Updates registers from the old contents of memory, and returns the new contents. */
static uint64_t exchange(struct strand *strand, uint32_t word, struct form form, uint64_t old)
{
    uint64_t *r = strand->r;
    unsigned rd = field_rd(word);
    uint64_t *result = &r[rd ? (int)rd : DISCARD_REGISTER];
    uint32_t *floats = &strand->floats.words[form.size == 8 ? float_double_index(rd) : rd];
    uint64_t datum = r[rd];
    unsigned unused_bits = 64 - 8 * form.size;
    switch (form.operation) {
    case STORE:
        return datum;
    case STORE_PAIR:
        return datum << 32 | (uint32_t)r[rd + 1];
    case STORE_FLOAT:
        return form.size == 8 ? (uint64_t)floats[0] << 32 | floats[1] : floats[0];
    case STORE_FSR:
        return strand->floats.fsr;
    case LOAD_SIGNED:
        *result = (uint64_t)((int64_t)(old << unused_bits) >> unused_bits);
        return old;
    case LOAD_PAIR:
        *result = old >> 32;
        r[rd + 1] = (uint32_t)old;
        return old;
    case LOAD_FLOAT:
        floats[0] = (uint32_t)(old >> (form.size == 8 ? 32 : 0));
        floats[form.size / 8] = (uint32_t)old;
        return old;
    case LOAD_FSR:
        if (!float_load_fsr(&strand->floats, old, form.size == 8))
            context_fail(strand->context, FAILURE_FAULT, "IEEE traps cannot be enabled in %%fsr");
        return old;
    case COMPARE_AND_SWAP:
        datum = (r[field_rs2(word)] ^ old) << unused_bits ? old : datum;
        *result = old;
        return datum;
    default:
        *result = old;
        return form.operation == LOAD_AND_FILL ? UINT8_MAX : datum;
    }
}

static bool is_unmapped(struct strand *strand, const struct access *access)
{
    uint64_t address = access->base + access->offset;
    return !is_well_formed_oid(access->base) && address % access->size == 0 &&
           !memory_chunk(strand->processors->caches->memory, address);
}

/* For collectors without Maxwell's block-init. It has no barrier, and leaves the line's GC state undefined. */
static bool store_initialising(struct strand *strand, const struct instruction *instruction, uint32_t word)
{
    struct access access = {
        .instruction = instruction,
        .base = strand->r[instruction->rs1],
        .offset = second_operand(strand->r, instruction),
        .size = WORD_BYTES,
        .kind = RAW_STORE,
    };
    if (!access_resolve(strand, &access))
        return false;
    uint64_t datum = strand->r[field_rd(word)];
    if (access.address % LINE_BYTES)
        return access_store(strand, &access, datum);
    if (!access_prepare(strand, &access))
        return false;
    bool zeroes = strand->context->parameters.core.block_init == BLOCK_INIT_ZEROES ||
                  !caches_hold(strand->processors->caches, access.address);
    if (!zeroes)
        return access_store(strand, &access, datum);
    if (!access_take_line(strand, &access, TO_OVERWRITE))
        return false;
    strand->context->counters.block_inits++;
    memset(access.line->data, 0, LINE_BYTES);
    write_bytes(access_data(&access), WORD_BYTES, datum);
    return true;
}

/* Returns the new contents of memory. Both are in memory's order of bytes. */
static uint64_t exchange_in_order(struct strand *strand, uint32_t word, struct form form, unsigned asi, uint64_t old)
{
    uint64_t new = exchange(strand, word, form, asi & ASI_LITTLE_BIT ? reversed(old, form) : old);
    return asi & ASI_LITTLE_BIT ? reversed(new, form) : new;
}

static bool load_or_swap(struct strand *strand, struct access *access, uint32_t word, struct form form, unsigned asi)
{
    uint64_t old = 0;
    if (only_reads(form.operation)) {
        if (!access_load(strand, access, &old))
            return false;
        exchange_in_order(strand, word, form, asi, old);
    } else {
        strand_drain_stores(strand);
        if (!access_begin(strand, access, TO_WRITE))
            return false;
        old = read_bytes(access_data(access), form.size);
        write_bytes(access_data(access), form.size, exchange_in_order(strand, word, form, asi, old));
    }
    access_end(strand, access);
    return true;
}

bool strand_execute_memory(struct strand *strand, const struct instruction *instruction, uint32_t word)
{
    unsigned op3 = field_op3(word);
    struct form form = form_of(op3);
    if (form.operation == NOT_STANDARD)
        return strand_execute_extension(strand, instruction, word);
    if (form.operation == PREFETCH)
        return strand_prefetch(strand, instruction, word);
    bool is_fsr = form.operation == LOAD_FSR || form.operation == STORE_FSR;
    bool is_pair = form.operation == LOAD_PAIR || form.operation == STORE_PAIR;
    if ((is_fsr && field_rd(word) > 1) || (is_pair && field_rd(word) % 2))
        return strand_illegal(strand, word);
    if (is_fsr && field_rd(word) == 1)
        form.size = 8;

    bool reads = only_reads(form.operation);
    unsigned asi = !(op3 & OP3_ALTERNATE) ? ASI_PRIMARY : field_i(word) ? strand->asi : field_asi(word);
    if (asi == ASI_BLOCK_INIT && op3 == (OP3_STX | OP3_ALTERNATE))
        return store_initialising(strand, instruction, word);
    if ((asi & ~(ASI_SECONDARY_BIT | ASI_LITTLE_BIT | (reads ? ASI_NO_FAULT_BIT : 0))) != ASI_PRIMARY) {
        context_fail(strand->context, FAILURE_FAULT, "access with the unsupported address space identifier 0x%x", asi);
        return false;
    }

    struct access access = {
        .instruction = instruction,
        .base = strand->r[instruction->rs1],
        .offset = form.operation == COMPARE_AND_SWAP ? 0 : second_operand(strand->r, instruction),
        .size = form.size,
        .kind = reads ? SCALAR_LOAD : SCALAR_STORE,
    };
    if (asi & ASI_NO_FAULT_BIT && is_unmapped(strand, &access)) {
        exchange(strand, word, form, 0);
        return true;
    }
    if (only_writes(form.operation))
        return access_store(strand, &access, exchange_in_order(strand, word, form, asi, 0));
    return load_or_swap(strand, &access, word, form, asi);
}
