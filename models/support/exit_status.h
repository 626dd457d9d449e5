/* How mxsim ends. */
#ifndef MODELS_SUPPORT_EXIT_STATUS_H
#define MODELS_SUPPORT_EXIT_STATUS_H

enum exit_status {
    STATUS_DONE = 0,
    STATUS_SIMULATION_FAILED = 1,
    STATUS_BAD_INPUT = 2, /* also bad usage, and output that cannot be written */
};

#endif
