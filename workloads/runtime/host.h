/* What guest code and the host say to each other: settings, probes and facts of a replay. Probes cost nothing. */
#ifndef WORKLOADS_RUNTIME_HOST_H
#define WORKLOADS_RUNTIME_HOST_H

#include "models/isa/platform.h"
#include "models/isa/probe.h"
#include "models/isa/replay.h"
#include "workloads/runtime/instructions.h"

/* Defines a variable whose `value` the host sets from the config before the run. */
#define SETTING(variable, key) \
    static struct setting variable __attribute__((section(SETTINGS_SECTION), used)) = {0, key}

ALWAYS_INLINE void probe(enum probe kind, uint64_t a, uint64_t b)
{
    __asm__ volatile("mx_word %2, %3, %r0, %1, 0" : : "rJ"(a), "rI"(b), "i"(OP3_PROBE), "i"(kind));
}

ALWAYS_INLINE void activity_enter(enum activity activity)
{
    probe(PROBE_ENTER, 0, activity);
}

ALWAYS_INLINE void activity_leave(void)
{
    probe(PROBE_LEAVE, 0, 0);
}

ALWAYS_INLINE void host_count(enum guest_counter counter, uint64_t amount)
{
    probe(PROBE_COUNT, amount, counter);
}

ALWAYS_INLINE void host_tick(enum guest_counter counter)
{
    probe(PROBE_TICK, 0, counter);
}

/* The coordinator's: the counter that gets the cycles from now on, or NO_PHASE. */
ALWAYS_INLINE void host_phase(enum guest_counter counter)
{
    probe(PROBE_PHASE, 0, counter);
}

/* Bytes of heap.size that are taken for something other than objects, or minus those given back. */
ALWAYS_INLINE void host_metadata(enum metadata kind, uint64_t bytes)
{
    probe(PROBE_METADATA, bytes, kind);
}

ALWAYS_INLINE void host_report(enum report report, uint64_t value)
{
    probe(PROBE_REPORT, value, report);
}

ALWAYS_INLINE uint64_t host_fact(enum replay_fact fact)
{
    return extended_read(OP3_STRAND, STRAND_EVENT_WORD, fact, 0);
}

ALWAYS_INLINE _Noreturn void host_fail(enum failure failure, const char *message)
{
    compiler_barrier();
    probe(PROBE_FAIL, (uint64_t)message, failure);
    __builtin_trap();
}

/* Ends the run with a violation that names the object. */
ALWAYS_INLINE _Noreturn void host_fail_at(uint64_t object, const char *rule)
{
    probe(PROBE_VIOLATION, (uint64_t)rule, object);
    __builtin_trap();
}

#endif
