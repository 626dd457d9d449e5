/* Host memory without which no true result can be given. It is all inline, since the Java recorder links no model. */
#ifndef MODELS_SUPPORT_ALLOCATION_H
#define MODELS_SUPPORT_ALLOCATION_H

#include "models/support/exit_status.h"
#include <stdio.h>
#include <stdlib.h>

static inline __attribute__((noreturn, cold)) void host_out_of_memory(void)
{
    fputs("mxsim: the host is out of memory; use a smaller heap, machine or input, or allow more memory\n", stderr);
    quick_exit(STATUS_BAD_INPUT); /* the input is past a limit; the simulated program is not to blame */
}

/* For the result of any call that gives null only when memory has run out. */
static inline void *required(void *allocation)
{
    if (!allocation)
        host_out_of_memory();
    return allocation;
}

/* Zeroed, for free(). A count of 0 is allowed. */
static inline void *must_allocate(size_t count, size_t size)
{
    return required(calloc(count ? count : 1, size));
}

#endif
