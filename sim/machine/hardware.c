#include "sim/machine/hardware.h"

#include "sim/kernel/kernel.h"

static void shoot_down(void *processors, uint64_t *cycle)
{
    processors_shoot_down(processors, cycle);
}

void hardware_init(struct hardware *hardware, const struct config *config, struct observer *observer)
{
    struct context *context = &hardware->context;
    *context = (struct context){
        .parameters = config->machine,
        .quantum_cycles = config->sim.quantum_cycles,
        .jitter = config->sim.jitter,
        .seed = config->sim.seed,
        .broken_rule = (enum rule)config->sim.break_rule,
        .scheduler = kernel_scheduler(),
        .observer = observer,
    };
    memory_init(&hardware->memory);
    memory_map(&hardware->memory, METADATA_BASE, ADDRESS_LIMIT - METADATA_BASE, READ_WRITE);
    dram_init(&hardware->dram, context);
    caches_init(&hardware->caches, context, &hardware->memory, &hardware->dram, &hardware->gc_units.translators);
    gc_units_init(&hardware->gc_units, context, &hardware->caches);
    processors_init(&hardware->processors, context, &hardware->caches, &hardware->gc_units, &hardware->accelerator);
    accelerator_init(&hardware->accelerator, context, &hardware->caches, shoot_down, &hardware->processors);
}

void hardware_release(struct hardware *hardware)
{
    accelerator_release(&hardware->accelerator);
    processors_release(&hardware->processors);
    gc_units_release(&hardware->gc_units);
    caches_release(&hardware->caches);
    dram_release(&hardware->dram);
    memory_release(&hardware->memory);
}
