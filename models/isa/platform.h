/* What a guest image finds when it starts. Virtual and physical addresses are the same. */
#ifndef MODELS_ISA_PLATFORM_H
#define MODELS_ISA_PLATFORM_H

#include <stdint.h>

/* The program lies below the stacks. */
#define STACKS_BASE (UINT64_C(1) << 36)
#define STACK_BYTES (UINT64_C(8) << 20)

/*
 * Each strand's C stack grows down from here and its stack of roots up, each into an unmapped gap after STACK_BYTES.
 * The origins are staggered, or the busy ends of all stacks would share a few cache sets.
 */
static inline uint64_t stack_origin(uint64_t strand)
{
    return STACKS_BASE + strand * 4 * STACK_BYTES + STACK_BYTES * 5 / 4 + strand % 256 * 37 * 64;
}

/* Zeroed memory for the runtime's own tables, and above it for objects. The host pays only for what is touched. */
#define METADATA_BASE (UINT64_C(1) << 40)
#define HEAP_BASE (UINT64_C(1) << 42)
#define ADDRESS_LIMIT (UINT64_C(1) << 44)

/*
 * The host fills in each of these in the image's section SETTINGS_SECTION before it starts. The name is a config key,
 * "KEY=CHOICE" for whether that choice is made, or one of those below.
 */
struct setting {
    uint64_t value;
    char name[56];
};

#define SETTINGS_SECTION ".settings"
#define SETTING_REPLAY "replay"                 /* 1 if the replayer is to run */
#define SETTING_MUTATORS "mutators"             /* workload.threads, or a replay's lanes */
#define SETTING_NEVER_COLLECTS "never-collects" /* 1 if the collector's description has that trait */

/* `ta 0x6d`, with Linux's numbers in %g1. */
enum host_call {
    HOST_CALL_TRAP = 0x6d,
    HOST_CALL_EXIT = 1,
    HOST_CALL_WRITE = 4,
    HOST_CALL_EXIT_GROUP = 188,
};

#endif
