/* The checker's walk over the simulated heap, as the cores would see it at this instant. */
#ifndef SIM_CHECK_WALK_H
#define SIM_CHECK_WALK_H

#include "sim/check/checker.h"
#include "sim/check/shadow.h"

struct root_stack {
    uint64_t first_slot, top_address;
};

struct checker {
    struct context *context;
    const struct caches *caches;
    struct shadow shadow;
    struct root_stack root_stacks[MAX_STRANDS + 1];
    unsigned root_stack_count;
    void (*publish_roots)(void *context); /* may be null */
    void *roots_context;
    bool has_walked;                         /* since a collection last began or ended */
    uint64_t reached_objects, reached_bytes; /* by the last walk, without old copies */
    uint64_t objects_before_slide, bytes_before_slide;

    bool has_indirection;
    uint64_t resolved[MAX_STRANDS]; /* the object whose indirection word each strand last read, if it named itself */

    uint64_t *pending; /* reached and not yet scanned */
    size_t pending_count, pending_capacity;
};

/*
 * Sets `reached` on exactly the objects that can be reached from the roots. It is a violation to reach anything that is
 * not an allocated object, or one in the places from `first_doomed` up to `end_doomed`, which are about to be freed.
 */
void walk_heap(struct checker *checker, uint64_t first_doomed, uint64_t end_doomed);

#endif
