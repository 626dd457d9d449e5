/*
 * What the read barrier, the accelerator and the collectors that use them agree on: colours in references, and the
 * records of pages that are being or have been relocated.
 */
#ifndef MODELS_ISA_RELOCATION_H
#define MODELS_ISA_RELOCATION_H

#include "models/isa/object.h"

/* The not-marked-through bit: the one colour that hardware compares. */
#define NMT_BIT (UINT64_C(1) << COLOUR_SHIFT)

/* ASR_READ_BARRIER has the NMT bit that references should have, and these. */
enum read_barrier_mode {
    READ_BARRIER_GC_MODE = 1,     /* loads and stores may touch protected pages, as they may in a trap handler */
    READ_BARRIER_ACCELERATED = 2, /* the accelerator deals with faults, and nothing traps */
};

/*
 * Each marking has a number from 1 to LAST_MARK, which the marker puts in these bits of a header, so that no pass need
 * clear them. Garbage that stays put until its number comes round again is taken for live, which wastes a copy.
 */
enum {
    HEADER_MARK_SHIFT = 1,
    LAST_MARK = 127,
};

static inline uint64_t header_mark(uint64_t header)
{
    return header >> HEADER_MARK_SHIFT & LAST_MARK;
}

/* One for each page of the heap, in an array. */
struct page_record {
    uint64_t forwarding; /* the address of its table, from when it is chosen until every reference has been remapped */
    uint64_t live_bytes; /* added up by the marker */
    uint64_t top;        /* where its objects end, if the relocation unit may choose it or has filled it; or else 0 */
    uint64_t unused;
};

/* A forwarding table has one of these for each 64 words of the page, followed by a word for each live object. */
struct forwarding_span {
    uint64_t headers;     /* a bit for each live object's */
    uint64_t first_entry; /* the address of the word for the first of them */
};

enum {
    FORWARDING_SPAN_BYTES = 64 * WORD_BYTES,
    /* An entry is 0 until software has copied the object. The relocation unit plans a place first, and adds this. */
    FORWARDING_NOT_MOVED = 1,
};

/* The bits of its span that come before an object's. */
static inline uint64_t headers_before(uint64_t headers, uint64_t object)
{
    return headers & ((UINT64_C(1) << object / WORD_BYTES % 64) - 1);
}

enum accelerator_function {
    ACCELERATOR_READ,
    ACCELERATOR_WRITE,
    ACCELERATOR_FUNCTIONS
};

enum accelerator_register {
    ACCELERATOR_RECORDS, /* the address of the page records */
    ACCELERATOR_HEAP_BASE,
    ACCELERATOR_PAGE_SHIFT,
    ACCELERATOR_PAGES,      /* records that are in use */
    ACCELERATOR_SPILL_BASE, /* memory for the mark queue */
    ACCELERATOR_COLOUR,
    ACCELERATOR_MARK,
    ACCELERATOR_MARKING, /* an enum accelerator_marking */
    ACCELERATOR_ROOTS,
    ACCELERATOR_ROOT_COUNT, /* writing it starts the root reader on that many slots; it counts down to 0 */
    ACCELERATOR_BUSY,       /* read only */
    ACCELERATOR_REPORTS,    /* read only: references that cores' faults have ever queued */
    ACCELERATOR_SPILL_PEAK, /* read only: the most bytes that have ever been spilled at once */

    ACCELERATOR_TABLES,            /* where the next forwarding table goes, in memory that is zero */
    ACCELERATOR_DESTINATIONS,      /* the address of the next word in a list of empty pages' addresses */
    ACCELERATOR_DESTINATION_COUNT, /* those left */
    ACCELERATOR_LIVE_LIMIT,        /* a page with fewer live bytes is sparse */
    ACCELERATOR_RELOCATION,        /* an enum relocation_stage; software writes RELOCATION_PLANNING to start */
    ACCELERATOR_NEXT_PAGE,         /* read only. While moving, the chosen pages below this one are empty */
    ACCELERATOR_REGISTERS
};

enum accelerator_marking {
    MARKING_OFF,
    MARKING_HELD, /* references are queued, and none is marked yet */
    MARKING_ON,
};

enum relocation_stage {
    RELOCATION_IDLE,
    RELOCATION_PLANNING,
    RELOCATION_MOVING, /* the chosen pages are protected */
};

#endif
