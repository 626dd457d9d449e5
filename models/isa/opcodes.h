/* Encodings of the instructions and registers that mxsim adds to SPARC V9. docs/instructions.md describes each. */
#ifndef MODELS_ISA_OPCODES_H
#define MODELS_ISA_OPCODES_H

/* Values of op3, under op = 3, that V9 leaves free. */
enum extension_op3 {
    OP3_LDR = 0x0c,
    OP3_STR = 0x1c,
    OP3_CASR = 0x28,
    OP3_CAS_FIELD = 0x29,
    OP3_RAW_LOAD = 0x2a,
    OP3_RAW_STORE = 0x2b,
    OP3_RAW_CAS = 0x2c,
    OP3_LINE = 0x2e,
    OP3_GCU = 0x2f,
    OP3_STRAND = 0x31,
    OP3_ACCELERATOR = 0x35,
    OP3_READ_BARRIER = 0x38,
    OP3_PAGE = 0x39,
    OP3_PROBE = 0x3f,
};

/* The Niagaras' ASI_BLK_INIT_QUAD_LDD_P: an STXA to the start of a line zeroes the rest, and fetches nothing. */
enum {
    ASI_BLOCK_INIT = 0xe2
};

/* Bits 12:5 hold the function of an instruction that has several, and a CAS's register of the expected value. */
enum {
    FUNCTION_SHIFT = 5
};

enum line_function {
    LINE_READ_NGC,
    LINE_SET_NGC,
    LINE_CAS_NGC,
    LINE_READ_OGC,
    LINE_SET_OGC,
    LINE_CAS_OGC,
    LINE_BLOCK_INIT,
    LINE_COPY_BACK,
    LINE_DISCARD,
    LINE_FUNCTIONS
};

/* The operand of LINE_CAS_* is expected << LINE_CAS_EXPECTED_SHIFT | desired. */
enum {
    LINE_CAS_EXPECTED_SHIFT = 3
};

enum gcu_function {
    GCU_READ,
    GCU_WRITE,
    GCU_SHADE,
    GCU_ALLOCATE,
    GCU_READ_ENTRY,
    GCU_CAS_ENTRY,
    GCU_UNCACHED_LOAD,
    GCU_UNCACHED_STORE,
    GCU_FLUSH,
    GCU_MARK,
    GCU_RELOCATE,
    GCU_FUNCTIONS
};

/* GCU_READ and GCU_WRITE name a register as unit << GCU_UNIT_SHIFT | register. */
enum {
    GCU_UNIT_SHIFT = 8
};

enum gcu_register {
    /* Written to all units at once. */
    GCU_TABLE_BASE,
    GCU_LARGE_BASE,
    GCU_LARGE_BYTES,
    GCU_LARGE_MARKS,
    GCU_DEAD_RINGS,
    GCU_PHASE,
    GCU_MARKING, /* 1 enables marking, the translators' barriers and the barrier between caches */
    GCU_START,   /* an enum gcu_pass */
    /* Written to one unit. */
    GCU_DEAD_CONSUMED,
    /* Read from one unit. */
    GCU_BUSY,
    GCU_SENT,
    GCU_RECEIVED,
    GCU_DEAD_PRODUCED,
    GCU_NEXT_LARGE,     /* takes a marked large object from the queue, or gives 0 */
    GCU_LARGE_OVERFLOW, /* reading clears it */
};

/* A unit's passes over its share of the object table. */
enum gcu_pass {
    PASS_NONE,
    PASS_CLEAR,
    PASS_RESCAN,
    PASS_SWEEP,
    PASS_LIST, /* every valid entry goes to the ring, as a dead one does in a sweep */
};

enum strand_function {
    STRAND_START,
    STRAND_HALT,
    STRAND_WAIT,
    STRAND_WAKE,
    STRAND_RETRY,
    STRAND_EVENT_WORD,
    STRAND_REPLAY,
    STRAND_FUNCTIONS
};

enum page_function {
    PAGE_PROTECT,
    PAGE_UNPROTECT,
    PAGE_SHOOT_DOWN,
    PAGE_FUNCTIONS
};

/* Ancillary state registers, reached by RD and WR. */
enum asr {
    ASR_FIRST = 16,
    ASR_STRAND_BITS = ASR_FIRST,
    ASR_NEW_BASE,
    ASR_NEW_BYTES,
    ASR_REMEMBERED_POINTER,
    ASR_REMEMBERED_LIMIT,
    ASR_MARKING_POINTER,
    ASR_MARKING_LIMIT,
    ASR_TRAP_VECTOR,
    ASR_TRAP_CAUSE,
    ASR_TRAP_BASE, /* rs1 of the trapped instruction; RETRY writes it back */
    ASR_TRAP_OFFSET,
    ASR_TRAP_PC,
    ASR_TRAP_NPC,
    ASR_READ_BARRIER, /* see relocation.h */
    ASR_END
};

/* In order of priority. */
enum trap_cause {
    TRAP_OFFSET_RANGE,
    TRAP_CLEAN_MEETS_FORWARDED,
    TRAP_FORWARDED,
    TRAP_NEW_SPACE_LOAD,
    TRAP_OLD_SPACE_LOAD,
    TRAP_REMEMBERED_LOG_FULL,
    TRAP_MARKING_LOG_FULL,
    /* Not Maxwell's. The first two are the read barrier's, whose ASR_TRAP_OFFSET is the address of the slot. */
    TRAP_PROTECTED_REFERENCE,
    TRAP_NMT,
    TRAP_PROTECTED_ACCESS,
};

#endif
