/*
 * Stops the machine for gdb, and answers it meanwhile. Strand n is thread n + 1.
 *
 * gdb never decides which strand runs, since that would change the run. If it resumes one thread alone, the others keep
 * their turns, and only do not stop at breakpoints. Breakpoints are kept here, and never written into the code.
 */
#ifndef SIM_DEBUG_GDB_SERVER_H
#define SIM_DEBUG_GDB_SERVER_H

#include "sim/debug/code/symbols.h"
#include "sim/machine/machine.h"

/* Waits for gdb to connect. The machine will stop before its first instruction. */
struct gdb *gdb_accept(struct machine *machine, struct symbols *symbols, int listener);
bool gdb_is_attached(const struct gdb *gdb);

/* Each returns when the machine may go on. */
void gdb_before_instruction(struct gdb *gdb, struct strand *strand);
void gdb_after_instruction(struct gdb *gdb, struct strand *strand, const struct instruction *instruction);

/* Stops once more if the run has failed, tells gdb of the exit, and frees `gdb`. */
void gdb_end(struct gdb *gdb);

#endif
