/*
 * Measures the live size that a heap.size such as 2.5x is a multiple of. The program runs once under `none`, on a
 * machine that the config has no say in, so that every collector gets the same heap. A process can simulate only once,
 * so that run is in a child. A trace's live size is kept in the cache.
 */
#ifndef SIM_CLI_REFERENCE_RUN_H
#define SIM_CLI_REFERENCE_RUN_H

#include "sim/cli/subcommand.h"
#include "sim/config/user_settings.h"
#include "sim/disk_cache/plan.h"
#include "sim/machine/simulate.h"
#include "sim/source/images.h"

/*
 * If heap.size is a multiple, measures the live size and resolves and checks `config` again. `trace` is null for a
 * workload. Any status but STATUS_DONE follows a message.
 */
enum exit_status resolve_heap_multiple(struct draft *draft, struct planned_trace *trace,
                                       const struct source_images *images, struct config *config);

#endif
