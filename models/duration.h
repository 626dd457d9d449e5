/*
 * A time that a config gives either in nanoseconds or in core cycles, each to three decimal places. It is held as
 * picoseconds with DURATION_IS_ABSOLUTE set, or else as ticks. A tick is a thousandth of a core cycle.
 */
#ifndef MODELS_DURATION_H
#define MODELS_DURATION_H

#include <stdint.h>

#define DURATION_IS_ABSOLUTE (UINT64_C(1) << 62)
#define PICOSECONDS(count) (DURATION_IS_ABSOLUTE | (count))

enum {
    CYCLE_TICKS = 1000
};

/* Rounds up, so that no time becomes 0. */
static inline uint64_t duration_ticks(uint64_t duration, uint64_t clock_hz)
{
    const uint64_t picoseconds_a_second = UINT64_C(1000000000000);
    if (!(duration & DURATION_IS_ABSOLUTE))
        return duration;
    unsigned __int128 scaled = (unsigned __int128)(duration - DURATION_IS_ABSOLUTE) * clock_hz * CYCLE_TICKS;
    return (uint64_t)((scaled + picoseconds_a_second - 1) / picoseconds_a_second);
}

/* The nearest whole number; a half goes down. */
static inline uint64_t duration_cycles(uint64_t duration, uint64_t clock_hz)
{
    return (duration_ticks(duration, clock_hz) + CYCLE_TICKS / 2 - 1) / CYCLE_TICKS;
}

static inline uint64_t duration_whole_ticks(uint64_t duration, uint64_t clock_hz)
{
    return duration_cycles(duration, clock_hz) * CYCLE_TICKS;
}

#endif
