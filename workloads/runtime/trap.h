/* Entry to a collector's user-level trap handler. An image that never names trap_entry is linked without it. */
#ifndef WORKLOADS_RUNTIME_TRAP_H
#define WORKLOADS_RUNTIME_TRAP_H

/* For ASR_TRAP_VECTOR. It calls the collector's handle_trap, and retries the instruction. */
void trap_entry(void);
void handle_trap(void);

#endif
