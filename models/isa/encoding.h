/*
 * Encoded addresses, which index and tag the caches. Physical addresses are those without the top bit.
 *
 *   xor          {1, OID[3:0], OID[39:4], OID[3:0] ^ offset[9:6], offset[5:0]}
 *   add          the same with + for ^
 *   concatenate  {1, OID, offset[9:0]}
 *
 * The first two spread both the lines of one object and the first lines of many over the sets. The third leaves small
 * objects only two sets in every sixteen.
 */
#ifndef MODELS_ISA_ENCODING_H
#define MODELS_ISA_ENCODING_H

#include "models/isa/object.h"

enum {
    OFFSET_BITS = 10,
    OFFSET_MASK = (1 << OFFSET_BITS) - 1,
    ENCODED_LOW_OID_SHIFT = 46,
    ENCODED_TAG_SHIFT = 50,
};

enum encoding {
    ENCODING_XOR,
    ENCODING_ADD,
    ENCODING_CONCATENATE,
};

struct object_address {
    uint64_t oid;
    int64_t offset;
};

static inline bool is_object_address(uint64_t encoded)
{
    return encoded >> ENCODED_TAG_SHIFT;
}

static inline bool is_well_formed_oid(uint64_t reference)
{
    return (reference & ~(OID_MASK << OID_SHIFT)) == OID_TAG;
}

static inline bool offset_is_encodable(int64_t offset)
{
    return offset >= OID_OFFSET_MIN && offset <= OID_OFFSET_MAX;
}

static inline uint64_t encode_address(uint64_t encoding, uint64_t oid, int64_t offset)
{
    uint64_t tag = UINT64_C(1) << ENCODED_TAG_SHIFT;
    uint64_t low = (uint64_t)offset & OFFSET_MASK;
    if (encoding == ENCODING_CONCATENATE)
        return tag | oid << OFFSET_BITS | low;
    uint64_t spread = oid << LINE_SHIFT;
    uint64_t mixed =
        encoding == ENCODING_XOR ? spread ^ low : (spread & ~(uint64_t)OFFSET_MASK) | ((spread + low) & OFFSET_MASK);
    return tag | (oid & 15) << ENCODED_LOW_OID_SHIFT | mixed;
}

static inline struct object_address decode_address(uint64_t encoding, uint64_t encoded)
{
    uint64_t oid = encoded >> OFFSET_BITS & OID_MASK;
    uint64_t low = encoded;
    if (encoding != ENCODING_CONCATENATE) {
        oid = (encoded >> LINE_SHIFT & OID_MASK & ~UINT64_C(15)) | (encoded >> ENCODED_LOW_OID_SHIFT & 15);
        low = encoding == ENCODING_XOR ? encoded ^ oid << LINE_SHIFT : encoded - (oid << LINE_SHIFT);
    }
    int64_t offset = (int64_t)(low & OFFSET_MASK);
    return (struct object_address){oid, offset > OID_OFFSET_MAX ? offset - (1 << OFFSET_BITS) : offset};
}

#endif
