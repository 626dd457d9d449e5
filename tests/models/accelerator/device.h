/* The accelerator on the rig, over a heap that a test lays out in DRAM before anything has read it. */
#ifndef TESTS_MODELS_ACCELERATOR_DEVICE_H
#define TESTS_MODELS_ACCELERATOR_DEVICE_H

#include "tests/models/operations.h"

enum {
    PAGE_SHIFT = 13,
    PAGE_BYTES = 1 << PAGE_SHIFT,
    PAGES = 64,
    MARK = 5,
};

#define RECORDS (METADATA_BASE + (8 << 20))
#define ROOTS (METADATA_BASE + (9 << 20))
#define SPILLS (METADATA_BASE + (10 << 20))
#define TABLES (METADATA_BASE + (11 << 20))
#define DESTINATIONS (METADATA_BASE + (12 << 20))

#define RECORD_FIELD(page, member) \
    (RECORDS + (page) * sizeof(struct page_record) + offsetof(struct page_record, member))

static inline uint64_t page_at(uint64_t page)
{
    return RIG_PLAIN + page * PAGE_BYTES;
}

static inline uint64_t unit_read(uint64_t name)
{
    return execute(0, memory_word(OP3_ACCELERATOR, ACCELERATOR_READ), name, 0, 0);
}

static inline void unit_write(uint64_t name, uint64_t value)
{
    execute(0, memory_word(OP3_ACCELERATOR, ACCELERATOR_WRITE), name, (int64_t)value, 0);
}

/* The heap's references have the colour 0, and the unit heals them to NMT_BIT. */
static inline void device_init(const char *settings)
{
    rig_init(settings);
    unit_write(ACCELERATOR_RECORDS, RECORDS);
    unit_write(ACCELERATOR_HEAP_BASE, page_at(0));
    unit_write(ACCELERATOR_PAGE_SHIFT, PAGE_SHIFT);
    unit_write(ACCELERATOR_PAGES, PAGES);
    unit_write(ACCELERATOR_SPILL_BASE, SPILLS);
    unit_write(ACCELERATOR_MARK, MARK);
    unit_write(ACCELERATOR_COLOUR, NMT_BIT);
}

static inline uint64_t word_at(uint64_t address)
{
    uint64_t value = 0;
    assert_equal(caches_peek_word(&rig.hardware.caches, address, &value), true);
    return value;
}

static inline uint64_t slot_of(uint64_t object, uint64_t slot)
{
    return object + (uint64_t)slot_offset(slot);
}

/* Lays an object out at `*top`, and moves that on. */
static inline uint64_t place(uint64_t *top, uint64_t references, uint64_t scalar_words)
{
    uint64_t object = *top + references * WORD_BYTES;
    set_dram_word(object, header_make(references, scalar_words));
    *top = object + (1 + scalar_words) * WORD_BYTES;
    return object;
}

static inline bool is_marked(uint64_t object)
{
    return header_mark(word_at(object)) == MARK;
}

/* From the first slots at ROOTS. Returns the cycles for which the unit was busy. */
static inline uint64_t mark_from_roots(uint64_t count)
{
    uint64_t before_cycles = COUNTED(accelerator_busy_cycles);
    unit_write(ACCELERATOR_MARKING, MARKING_ON);
    unit_write(ACCELERATOR_ROOTS, ROOTS);
    unit_write(ACCELERATOR_ROOT_COUNT, count);
    rig_settle();
    assert_equal(unit_read(ACCELERATOR_BUSY), false);
    unit_write(ACCELERATOR_MARKING, MARKING_OFF);
    return COUNTED(accelerator_busy_cycles) - before_cycles;
}

/* Runs an instruction on strand 0, whose faults go to the unit. It must not trap. */
static inline void run_accelerated(uint32_t word, uint64_t colour, uint64_t base, uint64_t datum)
{
    set_operands(0, base, 0, datum);
    rig.threads[0].r[EXPECTED] = colour | READ_BARRIER_ACCELERATED;
    LOAD_PROGRAM(with_immediate(OP_ARITHMETIC, OP3_WR, ASR_READ_BARRIER, EXPECTED, 0), word);
    rig_run(0);
    assert_equal(last_trap(0), (uint64_t)NO_TRAP);
}

/* Returns what the read barrier leaves in the register. */
static inline uint64_t barrier(uint64_t reference, uint64_t slot, uint64_t colour)
{
    run_accelerated(memory_word(OP3_READ_BARRIER, 0), colour, reference, slot);
    return rig.threads[0].r[BASE];
}

#endif
