/* Software's commands. One that would lose work or damage the heap is a fault. */
#include <inttypes.h>

#include "models/accelerator/parts.h"
#include "models/cache/protection.h"

enum {
    MAX_PAGE_SHIFT = 30
};

static bool has_marking_to_do(const struct accelerator *unit)
{
    return unit->mark_queue.count || unit->trace_queue.count || unit->spilled ||
           unit->registers[ACCELERATOR_ROOT_COUNT];
}

static bool is_relocating(const struct accelerator *unit)
{
    return unit->registers[ACCELERATOR_RELOCATION] != RELOCATION_IDLE;
}

/* Returns null if the register can take the value. */
static const char *objection_to_value(uint64_t name, uint64_t value)
{
    switch (name) {
    case ACCELERATOR_BUSY:
    case ACCELERATOR_REPORTS:
    case ACCELERATOR_SPILL_PEAK:
    case ACCELERATOR_NEXT_PAGE:
        return "it is read only";
    case ACCELERATOR_PAGE_SHIFT:
        return value < PROTECTION_SHIFT || value > MAX_PAGE_SHIFT ? "a page is from 8 KiB to 1 GiB" : NULL;
    case ACCELERATOR_RECORDS:
    case ACCELERATOR_SPILL_BASE:
        return value % LINE_BYTES ? "that is not the start of a line" : NULL;
    case ACCELERATOR_COLOUR:
        return value & ~NMT_BIT ? "a colour is the NMT bit or 0" : NULL;
    case ACCELERATOR_MARK:
        return value == 0 || value > LAST_MARK ? "a mark is from 1 to 127" : NULL;
    case ACCELERATOR_MARKING:
        return value > MARKING_ON ? "there is no such state" : NULL;
    case ACCELERATOR_RELOCATION:
        return value != RELOCATION_PLANNING ? "software can only start the planning" : NULL;
    default:
        return name < ACCELERATOR_REGISTERS ? NULL : "there is no such register";
    }
}

static const char *objection_to_starting(const struct accelerator *unit)
{
    const uint64_t *registers = unit->registers;
    if (!registers[ACCELERATOR_MARK] || !registers[ACCELERATOR_PAGE_SHIFT])
        return "the mark and the page size must be set first";
    if (registers[ACCELERATOR_HEAP_BASE] % (UINT64_C(1) << registers[ACCELERATOR_PAGE_SHIFT]))
        return "the heap's base is not the start of a page";
    return NULL;
}

/* Returns null if the register can be written now. */
static const char *objection_to_moment(const struct accelerator *unit, uint64_t name, uint64_t value)
{
    if (is_relocating(unit))
        return "it is relocating";
    if (name == ACCELERATOR_MARKING && value != MARKING_OFF)
        return objection_to_starting(unit);
    if (name == ACCELERATOR_MARKING)
        return has_marking_to_do(unit) ? "it has marking left to do" : NULL;
    if (name == ACCELERATOR_ROOTS || name == ACCELERATOR_ROOT_COUNT)
        return unit->registers[ACCELERATOR_ROOT_COUNT] ? "it has roots left to read" : NULL;
    if (unit->registers[ACCELERATOR_MARKING] != MARKING_OFF && name != ACCELERATOR_COLOUR)
        return "it is marking";
    return name == ACCELERATOR_RELOCATION ? objection_to_starting(unit) : NULL;
}

uint64_t accelerator_read(struct accelerator *unit, uint64_t name, uint64_t *cycle)
{
    *cycle += unit->context->parameters.accelerator.command_latency_cycles;
    if (name == ACCELERATOR_BUSY)
        return has_marking_to_do(unit) || is_relocating(unit) || unit->busy_until_cycle > *cycle;
    if (name < ACCELERATOR_REGISTERS)
        return unit->registers[name];
    context_fail(unit->context, FAILURE_FAULT, "the accelerator has no register %" PRIu64, name);
    return 0;
}

void accelerator_write(struct accelerator *unit, uint64_t name, uint64_t value, uint64_t *cycle)
{
    *cycle += unit->context->parameters.accelerator.command_latency_cycles;
    const char *objection = objection_to_value(name, value);
    if (!objection)
        objection = objection_to_moment(unit, name, value);
    if (objection) {
        context_fail(unit->context, FAILURE_FAULT,
                     "the accelerator cannot take 0x%" PRIx64 " in register %" PRIu64 ": %s", value, name, objection);
        return;
    }
    unit->registers[name] = value;
    if (name == ACCELERATOR_MARKING && value == MARKING_OFF)
        flush_live_counters(unit, cycle);
    if (name == ACCELERATOR_RELOCATION)
        unit->registers[ACCELERATOR_NEXT_PAGE] = unit->scan = 0;
    unit->context->scheduler->wake(&unit->agent, *cycle);
}
