/*
 * What a collector gives the runtime. Its folder also has thread_state.h, which defines struct collector_thread, and
 * barriers.h, which defines allocate, load_ref, store_ref, cas_ref and same_object inline. It defines collect_garbage.
 */
#ifndef WORKLOADS_RUNTIME_COLLECTOR_H
#define WORKLOADS_RUNTIME_COLLECTOR_H

#include "workloads/runtime/mutator.h"

/* Called on the first thread before anything is allocated. Starts the collector's threads. */
void collector_init(uint64_t mutator_count);

/* Called by the parent. No handshake begins or ends meanwhile. */
void collector_thread_inherit(struct thread *child);
/* Called by a thread when it starts, before collector_thread_restore, and when it ends. */
void collector_thread_begin(void);
void collector_thread_end(void);

/* Move the calling thread's GC state from the strand's registers to its `gc`, and back. */
void collector_thread_save(void);
void collector_thread_restore(void);

/* At the safepoint after a thread was given REQUEST_COLLECTOR. */
void collector_safepoint(void);

#endif
