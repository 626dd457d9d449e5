/* For each config key, a tiny run in which another value of it changes the result. test_keys.c runs them. */
#ifndef TESTS_SIM_CONFIG_KEY_CASES_H
#define TESTS_SIM_CONFIG_KEY_CASES_H

#include <stddef.h>

#include "sim/config/keys/config.h"

/* Cases share these, so that most cost one run. */
enum baseline_name {
    MAXWELL,
    MARKING,
    SHUFFLING,
    COMPACTING,
    FLOATING,
    ACCELERATOR,
    G1,
    REGION,
    REFINING,
    WAREHOUSE,
    REPLAY,
    RECORDING,
    JITTERED,
    RANDOM_VICTIMS,
    DDR4,
    SRRIP,
    BASELINE_COUNT
};

struct baseline {
    enum run_kind kind;
    const char *operand;  /* the trace or program; null for run */
    const char *settings; /* KEY=VALUE, apart by spaces, over SMALL_MACHINE */
};

struct key_case {
    const char *key, *value;
    enum baseline_name baseline;
    /*
     * The result field that must change. Null is `cycles`: any other might only repeat the key's value. NO_FIELD says
     * that nothing may change.
     */
    const char *field;
};

#define NO_FIELD ""
#define SMALL_MACHINE "machine.cores=4 machine.strands_per_core=2 machine.l1d.size=4KiB machine.l2.size=32KiB"
#define SMALL_HEAP "heap.size=1MiB collector.threads=2 "
#define SMALL_RUN SMALL_HEAP "workload.threads=2 workload.scale=0.001 "
#define STRESSED_RUN SMALL_RUN "collector.stress_bytes=24KiB "

extern const struct baseline baselines[BASELINE_COUNT];
/* Ends in a null key. */
extern const struct key_case key_cases[];

#endif
