/* The stream prefetcher's degree, distance and streams. A probe would train it, so each has fresh lines to itself. */
#include "workloads/microbenchmarks/harness.h"

enum {
    TRAINING_LINES = 3,
    MOST = 256, /* of each of the three */
    SPACING_LINES = 2 * MOST + 9,
    SETTLING_CYCLES = 100000,
};

static uint64_t hit_cycles, streams, lines_read;

/* Reads some runs of lines in turn, and times a line beyond the end of the first. */
static uint64_t time_ahead(uint64_t ahead)
{
    uint64_t count = streams, length = lines_read;
    uint64_t lines = fresh_memory((count + 1) * SPACING_LINES * LINE_BYTES);
    for (uint64_t line = 0; line < length; line++)
        for (uint64_t stream = 0; stream < count; stream++)
            touch(lines + (stream * SPACING_LINES + line) * LINE_BYTES);
    sleep_until(current_cycle() + SETTLING_CYCLES);
    return time_translated_load(lines + (length - 1 + ahead) * LINE_BYTES);
}

static bool reaches(uint64_t ahead)
{
    return median(time_ahead, ahead) <= hit_cycles;
}

static bool follows(uint64_t count)
{
    streams = count;
    return reaches(1);
}

/* `holds` is true of 1, and of everything up to the result. */
static uint64_t largest(bool (*holds)(uint64_t))
{
    uint64_t most = 1;
    while (most < MOST && holds(2 * most))
        most *= 2;
    for (uint64_t step = most / 2; step && most < MOST; step /= 2)
        most += holds(most + step) ? step : 0;
    return most;
}

void measure(void)
{
    streams = 1;
    lines_read = TRAINING_LINES;
    hit_cycles = median(time_ahead, 1);
    report("hit", hit_cycles, 1);
    report("degree", largest(reaches), 1);
    lines_read = TRAINING_LINES + MOST;
    report("distance", largest(reaches), 1);
    lines_read = TRAINING_LINES;
    report("streams", largest(follows), 1);
}
