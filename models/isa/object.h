/*
 * References and the object layout, as hardware, guest software and the checker all see them.
 *
 * Objects are bidirectional. A reference names the one-word header; reference slot i lies at -8 * (i + 1) and the
 * scalars follow the header. A reference is null, a virtual address, or an object ID (OID) under a tag.
 */
#ifndef MODELS_ISA_OBJECT_H
#define MODELS_ISA_OBJECT_H

#include <stdbool.h>
#include <stdint.h>

enum {
    WORD_BYTES = 8,
    LINE_BYTES = 64,
    LINE_SHIFT = 6,
    LINE_WORDS = LINE_BYTES / WORD_BYTES,

    /* Ten signed offset bits. An object that needs more is large and never gets an OID. */
    OID_OFFSET_MIN = -512,
    OID_OFFSET_MAX = 511,
    SMALL_OBJECT_MAX_REFERENCES = 64,
    SMALL_OBJECT_MAX_SCALAR_WORDS = 63,
    SMALL_OBJECT_MAX_BYTES = 1024,

    OID_BITS = 40,
    OID_SHIFT = 3,
};

/* The sign bit selects object addressing. The second tag bit keeps it set when a negative offset is added. */
#define OID_TAG (UINT64_C(0xa) << 60)
#define OID_MASK ((UINT64_C(1) << OID_BITS) - 1)

static inline bool is_oid(uint64_t reference)
{
    return (int64_t)reference < 0;
}

static inline uint64_t oid_reference(uint64_t oid)
{
    return OID_TAG | oid << OID_SHIFT;
}

static inline uint64_t reference_oid(uint64_t reference)
{
    return reference >> OID_SHIFT & OID_MASK;
}

/* Some collectors keep a colour in a reference. Loads and stores ignore these bits of a virtual address. */
#define COLOUR_SHIFT 48
#define COLOUR_MASK (UINT64_C(7) << COLOUR_SHIFT)

static inline uint64_t without_colour(uint64_t reference)
{
    return reference & ~COLOUR_MASK;
}

/* A header has its low bit set. References never do, so one stored over a header is a forwarding pointer. */
enum {
    HEADER_PRESENT = 1,
    HEADER_AGE_SHIFT = 1,
    HEADER_AGE_MAX = 15,
    HEADER_REFERENCES_SHIFT = 8,
    HEADER_SCALARS_SHIFT = 36,
    HEADER_COUNT_MAX = (1 << 28) - 1,
};

/* Under some collectors the first scalar is not the program's, but names the object's newest copy. */
enum {
    INDIRECTION_OFFSET = WORD_BYTES
};

static inline uint64_t header_make(uint64_t references, uint64_t scalar_words)
{
    return scalar_words << HEADER_SCALARS_SHIFT | references << HEADER_REFERENCES_SHIFT | HEADER_PRESENT;
}

static inline bool header_is_forwarding(uint64_t header)
{
    return !(header & HEADER_PRESENT);
}

static inline uint64_t header_references(uint64_t header)
{
    return header >> HEADER_REFERENCES_SHIFT & HEADER_COUNT_MAX;
}

static inline uint64_t header_scalar_words(uint64_t header)
{
    return header >> HEADER_SCALARS_SHIFT;
}

static inline uint64_t header_age(uint64_t header)
{
    return header >> HEADER_AGE_SHIFT & HEADER_AGE_MAX;
}

static inline uint64_t header_object_bytes(uint64_t header)
{
    return (header_references(header) + 1 + header_scalar_words(header)) * WORD_BYTES;
}

static inline int64_t slot_offset(uint64_t slot)
{
    return (int64_t)(~slot * WORD_BYTES);
}

#endif
