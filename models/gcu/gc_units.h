/*
 * The GC units beside the DRAM. Each owns some blocks of the object table, translates for those objects
 * (models/translator), marks them from its queue (marker.h), and makes passes over its entries. They work on DRAM
 * alone, which may be older than the caches.
 *
 * This header is what cores and the machine see. Each call acts at once and moves `*cycle` on by what it costs.
 */
#ifndef MODELS_GCU_GC_UNITS_H
#define MODELS_GCU_GC_UNITS_H

#include "models/cache/caches.h"
#include "models/isa/opcodes.h"
#include "models/network/network.h"
#include "models/translator/state.h"

struct queued_reference {
    uint64_t reference;
    uint64_t arrival_cycle;
};

struct reference_queue {
    struct queued_reference *ring;
    uint64_t head, count, capacity;
    bool overflowed; /* some object is Marked, not Done, and not in the queue */
};

struct gc_unit_usage {
    uint64_t objects_marked, busy_cycles, deepest_queue;
};

struct gc_unit {
    struct agent agent;
    struct gc_units *all;
    unsigned index;

    struct reference_queue mark_queue;
    struct reference_queue large_queue; /* marked large objects, for software to scan */
    uint64_t sent, received;
    uint64_t *filter; /* references sent since marking came on */

    enum gcu_pass pass;
    uint64_t pass_oid; /* the first entry of the next table line in the pass */
    uint64_t dead_produced, dead_consumed;

    uint64_t *request_free_cycles; /* when each of the requests in flight ends */
    uint64_t busy_until_cycle;
    struct gc_unit_usage usage; /* for the host alone */
};

struct gc_units {
    struct context *context;
    struct memory *memory;
    struct dram *dram;
    struct caches *caches;
    struct translators translators;
    struct network network;
    struct gc_unit *units;
    unsigned count;

    uint64_t large_base, large_bytes, large_marks, dead_rings;
};

void gc_units_init(struct gc_units *all, struct context *context, struct caches *caches);
void gc_units_release(struct gc_units *all);

/* A GCU instruction from a core, with the values of rs1, rs2 and rd. */
struct gcu_command {
    enum gcu_function function;
    uint64_t a, b, datum;
    unsigned core, strand_bits;
};

/* Returns the new value of rd. */
uint64_t gc_units_execute(struct gc_units *all, const struct gcu_command *command, uint64_t *cycle);

/* When the first of the unit's requests in flight ends. The caller takes it by moving that on. */
uint64_t *gc_unit_first_free_request(const struct gc_unit *unit);
void gc_unit_note_busy(struct gc_unit *unit, enum device_work work, uint64_t start_cycle, uint64_t end_cycle);

/* What the unit has done since this was last called. */
struct gc_unit_usage gc_unit_take_usage(struct gc_unit *unit);

#endif
