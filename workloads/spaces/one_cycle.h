/* For a mutator that measures a collection. Both return at once under a collector that never collects. */
#ifndef WORKLOADS_SPACES_ONE_CYCLE_H
#define WORKLOADS_SPACES_ONE_CYCLE_H

/*
 * Safepoint. Runs one old cycle, of the kind that the collector would start by itself. collect_garbage would not do:
 * to free all that it can, it runs several cycles, or a compaction that is otherwise the last resort.
 */
void collect_once(void);

/* Safepoint. Returns when no cycle is running and no old one is wanted. No other mutator may be allocating. */
void await_idle_collector(void);

#endif
