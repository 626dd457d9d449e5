/*
 * Maxwell's line and GC unit instructions, by name. A line is given as a base and any offset in it. Each but block_init
 * empties the store buffer first and is not buffered itself, so none needs a fence before or after it.
 */
#ifndef WORKLOADS_RUNTIME_GC_INSTRUCTIONS_H
#define WORKLOADS_RUNTIME_GC_INSTRUCTIONS_H

#include "models/isa/object_table.h"
#include "workloads/runtime/instructions.h"

ALWAYS_INLINE enum line_state ngc_state(uint64_t base, int64_t offset)
{
    return (enum line_state)extended_read(OP3_LINE, LINE_READ_NGC, base, (uint64_t)offset);
}

ALWAYS_INLINE void set_ngc_state(uint64_t base, int64_t offset, enum line_state state)
{
    extended_order(OP3_LINE, LINE_SET_NGC, base, (uint64_t)offset, state);
}

ALWAYS_INLINE void set_ogc_state(uint64_t base, int64_t offset, enum line_state state)
{
    extended_order(OP3_LINE, LINE_SET_OGC, base, (uint64_t)offset, state);
}

/* Both return the state that the line had. */
ALWAYS_INLINE enum line_state swap_ngc_state(uint64_t base, int64_t offset, enum line_state from, enum line_state to)
{
    return (enum line_state)extended_query(OP3_LINE, LINE_CAS_NGC, base, (uint64_t)offset,
                                           from << LINE_CAS_EXPECTED_SHIFT | to);
}

ALWAYS_INLINE enum line_state swap_ogc_state(uint64_t base, int64_t offset, enum line_state from, enum line_state to)
{
    return (enum line_state)extended_query(OP3_LINE, LINE_CAS_OGC, base, (uint64_t)offset,
                                           from << LINE_CAS_EXPECTED_SHIFT | to);
}

ALWAYS_INLINE void block_init(uint64_t base, int64_t offset)
{
    extended_order(OP3_LINE, LINE_BLOCK_INIT, base, (uint64_t)offset, 0);
}

ALWAYS_INLINE uint64_t gcu_read(uint64_t unit, enum gcu_register name)
{
    return extended_read(OP3_GCU, GCU_READ, unit << GCU_UNIT_SHIFT | name, 0);
}

/* Registers that all units share are written through unit 0. */
ALWAYS_INLINE void gcu_write(uint64_t unit, enum gcu_register name, uint64_t value)
{
    extended_order(OP3_GCU, GCU_WRITE, unit << GCU_UNIT_SHIFT | name, value, 0);
}

ALWAYS_INLINE void gcu_shade(uint64_t reference)
{
    extended_order(OP3_GCU, GCU_SHADE, reference, 0, 0);
}

ALWAYS_INLINE void gcu_allocate(uint64_t reference, uint64_t entry)
{
    extended_order(OP3_GCU, GCU_ALLOCATE, reference, entry, 0);
}

ALWAYS_INLINE uint64_t gcu_read_entry(uint64_t reference)
{
    return extended_read(OP3_GCU, GCU_READ_ENTRY, reference, 0);
}

/* Returns the entry's first word as it was. */
ALWAYS_INLINE uint64_t gcu_cas_entry(uint64_t reference, uint64_t expected, uint64_t desired)
{
    return extended_query(OP3_GCU, GCU_CAS_ENTRY, reference, expected, desired);
}

ALWAYS_INLINE void gcu_mark(uint64_t reference)
{
    extended_order(OP3_GCU, GCU_MARK, reference, 0, 0);
}

ALWAYS_INLINE void gcu_relocate(uint64_t reference, uint64_t storage)
{
    extended_order(OP3_GCU, GCU_RELOCATE, reference, storage, 0);
}

ALWAYS_INLINE uint64_t uncached_load(uint64_t address)
{
    return extended_read(OP3_GCU, GCU_UNCACHED_LOAD, address, 0);
}

ALWAYS_INLINE void uncached_store(uint64_t address, uint64_t value)
{
    extended_order(OP3_GCU, GCU_UNCACHED_STORE, address, value, 0);
}

/* Returns false once `step` is past the end of the last cache. */
ALWAYS_INLINE bool gcu_flush(uint64_t step)
{
    return extended_read(OP3_GCU, GCU_FLUSH, step, 0);
}

#endif
