/* What a result's `provenance` says of the program that made it. */
#ifndef SIM_SUPPORT_VERSION_H
#define SIM_SUPPORT_VERSION_H

#define MXSIM_VERSION "0.1.0"

/*
 * The revision of the timing model. Raise it, once between two releases, if the same config, input and seed would give
 * other simulated figures than in the last release: through the hardware, guest code, a default or the way that a trace
 * is replayed. A new field, key or collector is no reason. Say what changed in the table of docs/results.md.
 */
enum {
    MXSIM_MODEL = 3,
    MODEL_WITHOUT_PROVENANCE = 1,
};

#endif
