/*
 * Encoded addresses, which index and tag the caches: {1, OID[3:0], OID[39:4], OID[3:0] ^ offset[9:6], offset[5:0]}.
 * The XOR spreads both the lines of one object and the first lines of many over the sets. Physical addresses are the
 * encoded addresses without the top bit.
 */
#ifndef MODELS_ISA_ENCODING_H
#define MODELS_ISA_ENCODING_H

#include "models/isa/object.h"

enum {
    ENCODED_LOW_OID_SHIFT = 46,
    ENCODED_TAG_SHIFT = 50,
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

static inline uint64_t encode_address(uint64_t oid, int64_t offset)
{
    uint64_t low = (oid << LINE_SHIFT) ^ ((uint64_t)offset & 1023);
    return UINT64_C(1) << ENCODED_TAG_SHIFT | (oid & 15) << ENCODED_LOW_OID_SHIFT | low;
}

static inline struct object_address decode_address(uint64_t encoded)
{
    uint64_t oid = (encoded >> LINE_SHIFT & OID_MASK & ~UINT64_C(15)) | (encoded >> ENCODED_LOW_OID_SHIFT & 15);
    int64_t offset = (int64_t)((encoded ^ oid << LINE_SHIFT) & 1023);
    return (struct object_address){oid, offset > OID_OFFSET_MAX ? offset - 1024 : offset};
}

#endif
