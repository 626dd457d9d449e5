/* For allocations without which no true result can be given. */
#ifndef MODELS_REQUIRED_H
#define MODELS_REQUIRED_H

#include <stdio.h>
#include <stdlib.h>

static inline void *required(void *allocation)
{
    if (!allocation) {
        fputs("mxsim: the host is out of memory\n", stderr);
        exit(1);
    }
    return allocation;
}

#endif
