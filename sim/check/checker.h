/*
 * The heap checker. It knows the object layout and what probes tell it, and nothing of any collector. It only looks at
 * the machine, so a run takes the same cycles without it. A broken rule stops the run through context_fail.
 *
 *  - A mutator touches only objects that are allocated and not evacuated.
 *  - No object is allocated over another.
 *  - Nothing is freed that can be reached from the roots.
 *  - Memory is released only when all that can be reached in it has been relocated.
 *  - Sliding compaction keeps the number and the size of the objects that can be reached.
 *  - After each collection, every reference that can be reached names an allocated object.
 */
#ifndef SIM_CHECK_CHECKER_H
#define SIM_CHECK_CHECKER_H

#include "models/cache/caches.h"

/* With a sound collector, that is how a program comes by a dead reference. */
#define UNROOTED_ADVICE "; was the reference held across a safepoint without a root?"

struct checker;

struct checker *checker_create(struct context *context, const struct caches *caches);
void checker_destroy(struct checker *checker);

/* For a host that keeps some roots itself, and must write them to the machine before each walk. */
void checker_before_walks(struct checker *checker, void (*publish_roots)(void *context), void *context);

/* A stack of roots: the slots from `first_slot` up to the address held at `top_address`. */
void checker_add_roots(struct checker *checker, uint64_t first_slot, uint64_t top_address);

void checker_allocate(struct checker *checker, uint64_t reference, uint64_t header);
void checker_evacuate(struct checker *checker, uint64_t reference);
/* The same, and from now on a reference to it leads to `copy`. It may be said twice. */
void checker_relocate(struct checker *checker, uint64_t reference, uint64_t copy);
/* Frees all of a range but its relocated objects' addresses. */
void checker_release(struct checker *checker, uint64_t start, uint64_t bytes);
/* Frees every object in a range of addresses; or, given an OID and one word, that object. */
void checker_free(struct checker *checker, uint64_t start, uint64_t bytes);
/* Frees those of 64 words that have no bit in `kept`. */
void checker_keep_words(struct checker *checker, uint64_t start, uint64_t kept);
/* Between these, objects slide over one another, so the range is forgotten and what is live is allocated again. */
void checker_slide_begin(struct checker *checker, uint64_t start, uint64_t bytes);
void checker_slide_end(struct checker *checker);
/*
 * From now on every object has an indirection word. A mutator may read that of an evacuated copy; and may read the rest
 * if the last such word that it read was this copy's, and still named it. It may never write.
 */
void checker_expect_indirection(struct checker *checker);
void checker_access(struct checker *checker, const struct strand *strand, uint64_t base, uint64_t offset, bool writes);
void checker_collection(struct checker *checker, bool ends);

/* How messages write a reference. */
struct object_name {
    char text[32];
};

struct object_name name_of(uint64_t reference);

#endif
