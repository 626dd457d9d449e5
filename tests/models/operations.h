/* Single instructions, each run to its end on a strand of the rig. Those that name no strand use strand 0. */
#ifndef TESTS_MODELS_OPERATIONS_H
#define TESTS_MODELS_OPERATIONS_H

#include "tests/models/rig.h"

static inline void set_operands(unsigned strand, uint64_t base, int64_t offset, uint64_t datum)
{
    rig.threads[strand].r[BASE] = base;
    rig.threads[strand].r[OFFSET] = (uint64_t)offset;
    rig.threads[strand].r[DATUM] = datum;
}

/* Returns what is then in rd. */
static inline uint64_t execute(unsigned strand, uint32_t word, uint64_t base, int64_t offset, uint64_t datum)
{
    set_operands(strand, base, offset, datum);
    rig_load(&word, 1);
    rig_run(strand);
    return rig.threads[strand].r[DATUM];
}

static inline int last_trap(unsigned strand)
{
    return rig.threads[strand].traps ? (int)rig.threads[strand].asr[ASR_TRAP_CAUSE] : NO_TRAP;
}

static inline uint64_t last_cycles(unsigned strand)
{
    return rig.threads[strand].end_cycle - rig.threads[strand].begin_cycle;
}

static inline void set_strand_bits(unsigned strand, uint64_t bits)
{
    rig.threads[strand].asr[ASR_STRAND_BITS] = bits;
}

static inline uint64_t load(unsigned strand, unsigned op3, uint64_t base, int64_t offset)
{
    return execute(strand, memory_word(op3, 0), base, offset, 0);
}

static inline void store(unsigned strand, unsigned op3, uint64_t base, int64_t offset, uint64_t datum)
{
    execute(strand, memory_word(op3, 0), base, offset, datum);
}

static inline uint64_t cas(unsigned strand, unsigned op3, uint64_t base, int64_t offset, uint64_t expected,
                           uint64_t datum)
{
    rig.threads[strand].r[EXPECTED] = expected;
    return execute(strand, memory_word(op3, EXPECTED), base, offset, datum);
}

static inline uint64_t line_do(unsigned strand, enum line_function function, uint64_t base, int64_t offset,
                               uint64_t operand)
{
    return execute(strand, memory_word(OP3_LINE, function), base, offset, operand);
}

static inline uint64_t ngc_of(unsigned strand, uint64_t base, int64_t offset)
{
    return line_do(strand, LINE_READ_NGC, base, offset, 0);
}

static inline uint64_t ogc_of(unsigned strand, uint64_t base, int64_t offset)
{
    return line_do(strand, LINE_READ_OGC, base, offset, 0);
}

static inline void set_states(unsigned strand, uint64_t base, int64_t offset, enum line_state ngc, enum line_state ogc)
{
    line_do(strand, LINE_SET_NGC, base, offset, ngc);
    line_do(strand, LINE_SET_OGC, base, offset, ogc);
}

static inline uint64_t gcu_do(enum gcu_function function, uint64_t a, uint64_t b, uint64_t datum)
{
    return execute(0, memory_word(OP3_GCU, function), a, (int64_t)b, datum);
}

static inline uint64_t gcu_read(uint64_t unit, enum gcu_register name)
{
    return gcu_do(GCU_READ, unit << GCU_UNIT_SHIFT | name, 0, 0);
}

static inline void gcu_write(uint64_t unit, enum gcu_register name, uint64_t value)
{
    gcu_do(GCU_WRITE, unit << GCU_UNIT_SHIFT | name, value, 0);
}

static inline void shade(uint64_t reference)
{
    gcu_do(GCU_SHADE, reference, 0, 0);
}

static inline void run_pass(enum gcu_pass pass)
{
    gcu_write(0, GCU_START, pass);
    rig_settle();
}

static inline void flush_caches(void)
{
    for (uint64_t step = 0; gcu_do(GCU_FLUSH, step, 0, 0); step++)
        continue;
}

static inline uint64_t allocate_at(uint64_t oid, uint64_t storage, uint64_t references, uint64_t scalar_words)
{
    gcu_do(GCU_ALLOCATE, oid_reference(oid), entry_make(storage, references, scalar_words), 0);
    return oid_reference(oid);
}

static inline uint64_t storage_of(uint64_t oid)
{
    return RIG_STORAGE + oid * SMALL_OBJECT_MAX_BYTES;
}

/* Returns the reference. */
static inline uint64_t allocate(uint64_t oid, uint64_t references, uint64_t scalar_words)
{
    return allocate_at(oid, storage_of(oid), references, scalar_words);
}

static inline uint64_t entry_of(uint64_t reference)
{
    return gcu_do(GCU_READ_ENTRY, reference, 0, 0);
}

/* Once the GC units have done all that they can. */
static inline bool ends_up_marked(uint64_t reference)
{
    rig_settle();
    return (entry_of(reference) & (ENTRY_MARKED | ENTRY_DONE)) == (ENTRY_MARKED | ENTRY_DONE);
}

#endif
