/* The models, wired together. */
#ifndef SIM_MACHINE_HARDWARE_H
#define SIM_MACHINE_HARDWARE_H

#include "models/accelerator/accelerator.h"
#include "models/core/processors.h"
#include "models/gcu/gc_units.h"
#include "sim/config/keys/config.h"

struct hardware {
    struct context context;
    struct memory memory;
    struct dram dram;
    struct caches caches;
    struct gc_units gc_units;
    struct processors processors;
    struct accelerator accelerator;
};

/* The program is loaded next, and then given to processors_load. The struct must not move. */
void hardware_init(struct hardware *hardware, const struct config *config, struct observer *observer);
void hardware_release(struct hardware *hardware);

#endif
