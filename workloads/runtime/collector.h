/*
 * All that a collector gives the runtime. docs/your-own-collector.md builds one, and docs/adding-a-collector.md
 * describes the parts of workloads/spaces that supply most of this.
 *
 * Whatever is called optional here may be left out. If anything else is missing, the compiler or the linker names it.
 *
 * barriers.h is compiled into every file of the image, so that barriers inline. It defines these calls of mutator.h:
 *
 *     allocate, load_ref, store_ref, cas_ref, same_object
 *
 * Each macro below is optional. Define it as 1, anywhere in barriers.h, and define the inline functions beside it.
 *
 *     COLLECTOR_COPIES_REFS      copy_refs. By default, it is a load_ref and a store_ref for each slot.
 *     COLLECTOR_PRETENURES       allocate_long_lived. By default, it is allocate.
 *     COLLECTOR_LOADS_STATICS    statics, to put a barrier on the load of statics_object.
 *     COLLECTOR_GUARDS_SCALARS   ref readable(ref) and ref writable(ref), which give the copy of an object whose scalar
 *                                or header is to be read or written; and void access_ends(void), called afterwards.
 *     COLLECTOR_HAS_INDIRECTION  readable and writable. Each object gets a first scalar that the program does not see,
 *                                and that names its newest copy. Send PROBE_INDIRECTION before the first allocation.
 *     COLLECTOR_HAS_COLOURS      No function. References carry a colour, which the shared spaces then allow for.
 *
 * thread_state.h is optional. It defines struct collector_thread, which is each thread's `gc` and starts as zeroes. A
 * part may have that header instead.
 *
 * The collector's C files, or its parts, define collect_garbage of mutator.h and the functions below. One that takes
 * traps also reads trap.h.
 */
#ifndef WORKLOADS_RUNTIME_COLLECTOR_H
#define WORKLOADS_RUNTIME_COLLECTOR_H

#include "workloads/runtime/mutator.h"

/* Called on the first thread before anything is allocated. Starts the collector's threads. */
void collector_init(uint64_t mutator_count);

/* The rest are optional, and by default do nothing. */

/* Called by the parent. No handshake begins or ends meanwhile. The child's `gc` is as its strand's last thread left it.
 */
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
