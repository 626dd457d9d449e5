/* The GC state of lines and strands. NGC is the new-space collector's and OGC the old-space collector's. */
#ifndef MODELS_ISA_GC_STATE_H
#define MODELS_ISA_GC_STATE_H

#include <stdbool.h>

/* A line's state as one phase reads it. OGC has no Forwarded. */
enum line_state {
    LINE_DIRTY,
    LINE_BEING_CLEANED,
    LINE_CLEAN,
    LINE_FORWARDED,
    LINE_STATES,
    /* No new-space reference is in the line. Object lines are never Forwarded, so it can have those bits. */
    LINE_NONE = LINE_FORWARDED,
};

/* ASR_STRAND_BITS. A strand starts Dirty in phase 0, where a line's zero bits also mean Dirty. */
enum strand_bits {
    STRAND_NGC_PHASE = 1,
    STRAND_NGC_CLEAN = 2,
    STRAND_OGC_PHASE = 4,
    STRAND_OGC_CLEAN = 8,
    STRAND_NONE_STATE = 16,      /* an object line can be None */
    STRAND_TRAPS_OLD_LOADS = 32, /* object lines trap as physical lines do, and are not copied back */
    STRAND_BIT_PATTERNS = 64
};

/* The four stored bits of a line. */
enum {
    NGC_SHIFT = 0,
    OGC_SHIFT = 2,
    GC_FIELD_MASK = 3,
    GC_BITS = 4,
    GC_MASK = (1 << GC_BITS) - 1,
};

/* Turns stored bits into a state or back: the other phase swaps Dirty and Clean. */
static inline unsigned in_phase(unsigned state, bool phase)
{
    return phase && !(state & 1) ? state ^ LINE_CLEAN : state;
}

static inline enum line_state gc_field(unsigned bits, unsigned shift, bool phase)
{
    return (enum line_state)in_phase(bits >> shift & GC_FIELD_MASK, phase);
}

static inline unsigned gc_with_field(unsigned bits, unsigned shift, bool phase, enum line_state state)
{
    return (bits & ~((unsigned)GC_FIELD_MASK << shift)) | in_phase(state, phase) << shift;
}

/* The bits of a line that a strand creates: both states are its own. */
static inline unsigned gc_bits_of_strand(unsigned strand)
{
    unsigned ngc = in_phase(strand & STRAND_NGC_CLEAN ? LINE_CLEAN : LINE_DIRTY, strand & STRAND_NGC_PHASE);
    unsigned ogc = in_phase(strand & STRAND_OGC_CLEAN ? LINE_CLEAN : LINE_DIRTY, strand & STRAND_OGC_PHASE);
    return ngc << NGC_SHIFT | ogc << OGC_SHIFT;
}

#endif
