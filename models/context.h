/* What every model shares, and all that it knows of whoever runs it. Nothing in models/ is thread-safe. */
#ifndef MODELS_CONTEXT_H
#define MODELS_CONTEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "models/counters.h"
#include "models/isa/probe.h"
#include "models/isa/rules.h"
#include "models/parameters.h"
#include "models/support/allocation.h"

#define NEVER UINT64_MAX

/* 2^64 over the golden ratio, and odd. The high bits of a product with it are a hash of the other factor. */
#define HASH_MULTIPLIER UINT64_C(0x9e3779b97f4a7c15)

struct instruction;
struct strand;

/* A part of the machine that acts on its own. It is the first member of that part's struct. */
struct agent {
    /* Does what is due at `now`, perhaps running ahead. Returns when to run next, or NEVER. May be run needlessly. */
    uint64_t (*run)(struct agent *agent, uint64_t now);
    void *handle; /* the scheduler's */
};

struct scheduler {
    void (*add)(struct scheduler *scheduler, struct agent *agent, const char *name);
    /* Makes the agent run no later than `cycle`. */
    void (*wake)(struct agent *agent, uint64_t cycle);
    uint64_t now; /* no model will be asked about an earlier cycle again */
    bool stopped;
};

/* X(identifier, name): what a GC unit is busy with. The last is all of the accelerator's work. */
#define DEVICE_WORKS(X)     \
    X(MARK, "mark")         \
    X(CLEAR, "clear")       \
    X(RESCAN, "rescan")     \
    X(SWEEP, "sweep")       \
    X(LIST, "list")         \
    X(RELOCATE, "relocate") \
    X(ACCELERATOR, "busy")

enum device_work {
#define X(identifier, name) WORK_##identifier,
    DEVICE_WORKS(X)
#undef X
    WORK_KINDS
};

/* Only host_call, event_word and replay may change what the machine does next, other than by stopping it. */
struct observer {
    void (*probe)(struct observer *observer, struct strand *strand, enum probe probe, uint64_t a, uint64_t b);
    /* A completed access, other than a raw one, at or above the strand's watch_from. */
    void (*watched_access)(struct observer *observer, struct strand *strand, uint64_t base, uint64_t offset,
                           bool writes);
    /* Its table entry is still valid. */
    void (*object_killed)(struct observer *observer, uint64_t reference);
    void (*object_moved)(struct observer *observer, uint64_t object, uint64_t copy, uint64_t header);
    /* The accelerator has protected the pages that it will empty: its flip for relocation. */
    void (*relocation_began)(struct observer *observer, uint64_t cycle);
    /* It has answered a fault of the strand's, which waited from `start_cycle` until now. */
    void (*fault_healed)(struct observer *observer, struct strand *strand, uint64_t start_cycle);
    /* May be null. Cycles as they are added to a GC unit's or the accelerator's busy time. */
    void (*device_busy)(struct observer *observer, unsigned unit, enum device_work work, uint64_t start_cycle,
                        uint64_t end_cycle);
    void (*host_call)(struct observer *observer, struct strand *strand);
    uint64_t (*event_word)(struct observer *observer, uint64_t number);
    /* The REPLAY instruction. It sets the strand's next pc, and returns the issue slots that it has billed. */
    uint64_t (*replay)(struct observer *observer, struct strand *strand, const struct instruction *instruction,
                       uint64_t limit_cycle);
    void (*failed)(struct observer *observer, enum failure failure, const char *message);
};

struct context {
    struct machine_parameters parameters;
    uint64_t quantum_cycles;
    bool jitter;
    uint64_t seed;
    enum rule broken_rule;

    struct scheduler *scheduler;
    struct observer *observer;
    struct strand *running; /* the strand whose instruction is being executed, if any */
    struct counters counters;
};

static inline bool rule_holds(const struct context *context, enum rule rule)
{
    return context->broken_rule != rule;
}

/* Stops the machine, unless it has stopped already. The caller goes on harmlessly until its agent returns. */
void context_fail(struct context *context, enum failure failure, const char *pattern, ...)
    __attribute__((format(printf, 3, 4), cold));

static inline uint64_t later(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

static inline uint64_t earlier(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

/* The first of the earliest. `count` is not 0. */
static inline uint64_t *earliest_of(uint64_t *cycles, uint64_t count)
{
    uint64_t *first = cycles;
    for (uint64_t i = 1; i < count; i++)
        if (cycles[i] < *first)
            first = &cycles[i];
    return first;
}

#endif
