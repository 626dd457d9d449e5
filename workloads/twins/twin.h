/*
 * Java's objects on the mutator API, with the sizes that HotSpot gives them when references have 8 bytes.
 *
 * HotSpot's header has 12 bytes, and mxsim's has 8. So the first scalar word holds the other four, which name the
 * class, and then the object's one int field or the array's length. Longs, doubles and elements follow it.
 */
#ifndef WORKLOADS_TWINS_TWIN_H
#define WORKLOADS_TWINS_TWIN_H

#include "workloads/programs/random.h"
#include "workloads/runtime/mxsim.h"

enum {
    FIRST_WORD_BYTES = 8,
    /* For object_lock. An object that is locked must have no int field, and no class that is read. */
    MONITOR_WORD = 0,
};

/* The step of draw(), for those who want all 64 bits. */
static inline uint64_t next(uint64_t random)
{
    draw(&random, 1);
    return random;
}

static inline int32_t min(int32_t a, int32_t b)
{
    return a < b ? a : b;
}

static inline int32_t max(int32_t a, int32_t b)
{
    return a > b ? a : b;
}

/* Safepoint. `longs` counts doubles too. */
static inline ref new_object(size_t references, size_t longs)
{
    return allocate(references, FIRST_WORD_BYTES + 8 * longs);
}

static inline uint32_t class_of(ref object)
{
    return load_u32(object, 0);
}

/* Only objects with virtual methods need a class. */
static inline void set_class(ref object, uint32_t class_id)
{
    store_u32(object, 0, class_id);
}

static inline int32_t int_field(ref object)
{
    return (int32_t)load_u32(object, 1);
}

static inline void set_int_field(ref object, int32_t value)
{
    store_u32(object, 1, (uint32_t)value);
}

static inline int32_t length_of(ref array)
{
    return int_field(array);
}

/* Safepoint. */
static inline ref new_ref_array(int32_t length)
{
    ref array = new_object((size_t)length, 0);
    set_int_field(array, length);
    return array;
}

/* Safepoint. */
static inline ref new_scalar_array(int32_t length, size_t element_bytes)
{
    ref array = allocate(0, FIRST_WORD_BYTES + (size_t)length * element_bytes);
    set_int_field(array, length);
    return array;
}

static inline uint8_t byte_at(ref array, size_t index)
{
    return load_u8(array, FIRST_WORD_BYTES + index);
}

static inline void set_byte(ref array, size_t index, uint8_t value)
{
    store_u8(array, FIRST_WORD_BYTES + index, value);
}

static inline int32_t int_at(ref array, size_t index)
{
    return (int32_t)load_u32(array, FIRST_WORD_BYTES / 4 + index);
}

static inline void set_int(ref array, size_t index, int32_t value)
{
    store_u32(array, FIRST_WORD_BYTES / 4 + index, (uint32_t)value);
}

/* Longs and doubles are reached in the same way in an array and in an object. */
static inline uint64_t long_at(ref object, size_t index)
{
    return load_word(object, 1 + index);
}

static inline void set_long(ref object, size_t index, uint64_t value)
{
    store_word(object, 1 + index, value);
}

union double_bits {
    double value;
    uint64_t bits;
};

static inline double double_at(ref object, size_t index)
{
    return (union double_bits){.bits = long_at(object, index)}.value;
}

static inline void set_double(ref object, size_t index, double value)
{
    set_long(object, index, (union double_bits){.value = value}.bits);
}

#endif
