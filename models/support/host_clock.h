/* The host's time, for progress and for the result's `host`. No simulated figure may depend on it. */
#ifndef MODELS_SUPPORT_HOST_CLOCK_H
#define MODELS_SUPPORT_HOST_CLOCK_H

#include <time.h>

/* From an arbitrary start. Safe in a signal handler. */
static inline double host_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

#endif
