/*
 * The last walk of the heap. All lanes walk at once, and an object counts for whichever marks its tag first, so only
 * the sums over all lanes have a meaning. They depend on nothing but the live graph.
 */
#ifndef WORKLOADS_PROGRAMS_REPLAY_CENSUS_H
#define WORKLOADS_PROGRAMS_REPLAY_CENSUS_H

#include "workloads/runtime/mutator.h"

struct census {
    uint64_t objects;
    uint64_t bytes;    /* in the trace's own sizes */
    uint64_t checksum; /* of each object's id and size, each slot's target, the roots and the statics */
};

/* Safepoint. Both pointers are to roots. One lane passes the object that holds the statics, and the others null. */
struct census census_take(ref *roots, size_t root_count, ref *statics_root);

#endif
