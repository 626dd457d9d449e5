/*
 * Stacks of numbers that keep one block each in memory and the rest in a shared temporary file. The file is made in
 * $TMPDIR when it is first needed, and has no name, so nothing is left behind. Trouble with it fails the log.
 */
#ifndef TRACES_IO_SPOOL_H
#define TRACES_IO_SPOOL_H

#include "traces/io/log.h"

/* Such a file, for writing and reading. Null if it cannot be made. */
FILE *temporary_file(struct trace_log *log);

struct spool;

struct spool *spool_create(unsigned stack_count, struct trace_log *log);
void spool_destroy(struct spool *spool);

void spool_push(struct spool *spool, unsigned stack, uint64_t number);
/* Gives 0 if the stack is empty. */
uint64_t spool_pop(struct spool *spool, unsigned stack);
/* Every stack is empty once the log has failed. */
bool spool_is_empty(const struct spool *spool, unsigned stack);

/*
 * Stack 0 may hold records of under 256 bytes in place of numbers. The caller fills in up to `most_bytes`, and then
 * says how many count. A record that is popped lasts until the next call, and is null if the stack is empty.
 */
uint8_t *spool_begin_record(struct spool *spool, size_t most_bytes);
void spool_end_record(struct spool *spool, size_t bytes);
const uint8_t *spool_pop_record(struct spool *spool);

#endif
