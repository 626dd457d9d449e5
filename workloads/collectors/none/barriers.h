/* `none` has no barriers: objects never move or die. */
#ifndef WORKLOADS_COLLECTORS_NONE_BARRIERS_H
#define WORKLOADS_COLLECTORS_NONE_BARRIERS_H

#include "workloads/spaces/unbarriered.h"

/* Returns the start of the bytes. */
uint64_t take_slowly(uint64_t bytes);

ALWAYS_INLINE ref allocate(size_t references, size_t scalar_bytes)
{
    uint64_t header = new_header(references, scalar_bytes);
    uint64_t bytes = header_object_bytes(header);
    struct buffer *tlab = &current_thread->gc.tlab;
    return plain_initialise(likely(buffer_has_room(tlab, bytes)) ? buffer_take(tlab, bytes) : take_slowly(bytes),
                            header);
}

#endif
