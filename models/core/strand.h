/* A strand: one hardware thread's registers, and the parts of the core that execute its instructions. */
#ifndef MODELS_CORE_STRAND_H
#define MODELS_CORE_STRAND_H

#include "models/cache/caches.h"
#include "models/core/barrier.h"
#include "models/core/code.h"
#include "models/core/condition.h"
#include "models/core/float.h"
#include "models/core/store_buffer.h"
#include "models/memory/bytes.h"

enum {
    REGISTER_G1 = 1,
    REGISTER_O0 = 8,
    REGISTER_SP = 14,
    REGISTER_O7 = 15,
    REGISTER_L0 = 16,
    REGISTER_I0 = 24,
    REGISTER_FP = 30,
    REGISTER_I7 = 31,
    GLOBAL_REGISTERS = 8,
    WINDOW_REGISTERS = 16,
    STACK_BIAS = 2047,
    REGISTER_FILE_WINDOWS = 2 * MAX_REGISTER_WINDOWS + 8,
};

enum strand_status {
    STRAND_HALTED,
    STRAND_RUNNING,
    STRAND_WAITING,
};

struct strand {
    /*
     * `r` is the current window, indexed by register number. It slides down `file` with each SAVE, so that the caller's
     * outs become the ins. The globals move with it, in the place that the next window's locals will take.
     */
    uint64_t *r;
    const struct instruction *pc, *npc;
    uint64_t cycle;
    struct condition_codes codes;
    uint64_t slow_statuses[ACCESS_KINDS]; /* a copy of barriers->slow_statuses */
    uint64_t watch_from;                  /* the observer's: see watched_access */
    uint64_t resident_callers;            /* windows above `r` that have not been spilled */
    uintptr_t fetched_line;
    uint64_t address_encoding; /* a copy of the parameter */
    struct store_buffer stores;
    uint64_t asr[ASR_END];

    struct core *core;
    struct processors *processors;
    struct context *context;
    const struct barriers *barriers;
    const struct instruction *executing; /* for observers and error messages; set before anything slow is done */
    unsigned number;

    enum strand_status status;
    uint64_t ready_cycle; /* when it can next issue; a waiting strand's deadline; otherwise NEVER */
    uint64_t last_turn;
    uint64_t waiting_on;
    struct strand *next_waiter;
    bool ends_turn;
    bool in_trap;
    bool is_stepping; /* within strand_step */

    uint32_t y;
    uint8_t asi, fprs;
    struct float_unit floats;
    uint64_t file[REGISTER_FILE_WINDOWS * WINDOW_REGISTERS];
};

/*
 * Issues instructions until `limit_cycle`, or until the strand waits, halts or, if `yields`, stalls on memory. Returns
 * how many it issued.
 */
uint64_t strand_run(struct strand *strand, uint64_t limit_cycle, bool yields);

/*
 * The same in pieces, for a debugger. strand_fetch says whether the next instruction's fetch stalled. strand_step then
 * executes that one instruction or probe, and returns how many it issued.
 */
bool strand_fetch(struct strand *strand);
uint64_t strand_step(struct strand *strand);
bool strand_turn_goes_on(const struct strand *strand, bool yields);

/*
 * The slow half of the core. When these are called, pc and npc have moved past the instruction and its own cycles have
 * been added. Those that return a bool say whether it completed; if not, the strand has trapped or the machine stopped.
 */
bool strand_execute_uncommon(struct strand *strand, const struct instruction *instruction);
bool strand_load_or_store(struct strand *strand, const struct instruction *instruction); /* DO_LDUB to DO_RAW_STORE */
bool strand_execute_arithmetic(struct strand *strand, const struct instruction *instruction, uint32_t word);
bool strand_execute_memory(struct strand *strand, const struct instruction *instruction, uint32_t word);
bool strand_execute_extension(struct strand *strand, const struct instruction *instruction, uint32_t word);
bool strand_illegal(struct strand *strand, uint32_t word);

void strand_set_bits(struct strand *strand, uint64_t bits);

static inline uint64_t second_operand(const uint64_t *r, const struct instruction *instruction)
{
    return r[instruction->rs2] + (uint64_t)(int64_t)instruction->immediate;
}

static inline bool strand_watches(const struct strand *strand, uint64_t address, enum access_kind kind)
{
    return kind != RAW_LOAD && kind != RAW_STORE && address >= strand->watch_from;
}

/* A load's value, once it has its line. */
static inline uint64_t strand_read(const struct strand *strand, const struct l1_line *line, uint64_t address,
                                   unsigned size)
{
    return strand->stores.pending ? store_buffer_read(&strand->stores, line, address, size)
                                  : read_bytes(line->data + address % LINE_BYTES, size);
}

static inline bool points_into_new_space(const struct strand *strand, uint64_t reference)
{
    return reference - strand->asr[ASR_NEW_BASE] < strand->asr[ASR_NEW_BYTES];
}

#endif
