/* The optional functions of collector.h. The linker prefers a collector's own definition to a weak one. */
#include "workloads/runtime/collector.h"

#define DEFAULT __attribute__((weak))

DEFAULT void collector_thread_inherit(struct thread *child)
{
    (void)child;
}

DEFAULT void collector_thread_begin(void)
{
}

DEFAULT void collector_thread_end(void)
{
}

DEFAULT void collector_thread_save(void)
{
}

DEFAULT void collector_thread_restore(void)
{
}

DEFAULT void collector_safepoint(void)
{
}
