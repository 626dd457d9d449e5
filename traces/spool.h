/*
 * Stacks of numbers that keep one block each in memory and the rest in a shared temporary file. The file is made in
 * $TMPDIR when it is first needed, and has no name, so nothing is left behind. Trouble with it fails the log.
 */
#ifndef TRACES_SPOOL_H
#define TRACES_SPOOL_H

#include "traces/log.h"

struct spool;

struct spool *spool_create(unsigned stack_count, struct trace_log *log);
void spool_destroy(struct spool *spool);

void spool_push(struct spool *spool, unsigned stack, uint64_t number);
/* Gives 0 if the stack is empty. */
uint64_t spool_pop(struct spool *spool, unsigned stack);
/* Every stack is empty once the log has failed. */
bool spool_is_empty(const struct spool *spool, unsigned stack);

#endif
