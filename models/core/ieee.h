/*
 * IEEE 754 arithmetic on bit patterns, with the choices that appendix B of the SPARC V9 manual makes where the standard
 * leaves one: which NaN survives, what an invalid operation gives, and that tininess is detected before rounding.
 * Only integer arithmetic is used, because hosts and their compilers differ on each of these.
 */
#ifndef MODELS_CORE_IEEE_H
#define MODELS_CORE_IEEE_H

#include <stdbool.h>
#include <stdint.h>

/* The values of these four enumerations are the ones in an instruction word or in %fsr. */
enum ieee_format {
    IEEE_SINGLE = 1,
    IEEE_DOUBLE = 2,
};

enum ieee_rounding {
    IEEE_TO_NEAREST,
    IEEE_TO_ZERO,
    IEEE_UPWARD,
    IEEE_DOWNWARD,
};

enum ieee_exception {
    IEEE_INEXACT = 1,
    IEEE_DIVISION_BY_ZERO = 2,
    IEEE_UNDERFLOW = 4,
    IEEE_OVERFLOW = 8,
    IEEE_INVALID = 16,
};

enum ieee_order {
    IEEE_EQUAL,
    IEEE_LESS,
    IEEE_GREATER,
    IEEE_UNORDERED,
};

struct ieee_context {
    enum ieee_format source, result;
    enum ieee_rounding rounding;
    unsigned exceptions; /* each operation adds those that it raises */
};

uint64_t ieee_add(struct ieee_context *context, uint64_t left, uint64_t right);
uint64_t ieee_subtract(struct ieee_context *context, uint64_t left, uint64_t right);
uint64_t ieee_multiply(struct ieee_context *context, uint64_t left, uint64_t right);
uint64_t ieee_divide(struct ieee_context *context, uint64_t left, uint64_t right);
uint64_t ieee_square_root(struct ieee_context *context, uint64_t operand);
uint64_t ieee_convert(struct ieee_context *context, uint64_t operand);
uint64_t ieee_from_integer(struct ieee_context *context, int64_t integer);

/* Truncates to a signed integer of `bits` bits. What does not fit, even a NaN, gives the limit that has its sign. */
uint64_t ieee_to_integer(struct ieee_context *context, uint64_t operand, int bits);

/* A signalling NaN always raises IEEE_INVALID; a quiet one does if `must_be_ordered`. */
enum ieee_order ieee_compare(struct ieee_context *context, uint64_t left, uint64_t right, bool must_be_ordered);

#endif
