/*
 * Keeps the originals of copied objects out of gc.old_bytes_freed. When an evacuation fails, its regions stay, and the
 * compaction that follows reports all in them that is unmarked as freed, although the copies of those objects live on.
 * Guest code could subtract them only by instructions, which would cost cycles that no real collector spends.
 *
 * It relies on what every collector that can fail does: it evacuates old objects, and no young ones, between choosing
 * its collection set and starting to update references.
 */
#ifndef SIM_MACHINE_COPIED_ORIGINALS_H
#define SIM_MACHINE_COPIED_ORIGINALS_H

#include "models/context.h"
#include "models/isa/object.h"

/* All zero is the state at the start of a run. */
struct originals {
    bool are_old;            /* those being evacuated now */
    uint64_t copied_bytes;   /* of old objects, by the last evacuation */
    uint64_t stranded_bytes; /* of those that a failure left behind, and that have yet to be reported as freed */
};

static inline void originals_note_phase(struct originals *originals, uint64_t phase)
{
    if (phase == GUEST_COUNTER_PHASE_SELECT)
        *originals = (struct originals){.are_old = true};
    else if (phase == GUEST_COUNTER_PHASE_UPDATE)
        originals->are_old = false;
}

static inline void originals_note_evacuation(struct originals *originals, uint64_t header)
{
    originals->copied_bytes += originals->are_old ? header_object_bytes(header) : 0;
}

/* Returns how much of an amount that the guest reports is to be added to its counter. */
static inline uint64_t originals_discount(struct originals *originals, uint64_t counter, uint64_t amount)
{
    if (counter == GUEST_COUNTER_EVACUATION_FAILURES && amount)
        originals->stranded_bytes = originals->copied_bytes;
    if (counter != GUEST_COUNTER_OLD_BYTES_FREED)
        return amount;
    uint64_t discount_bytes = earlier(amount, originals->stranded_bytes);
    originals->stranded_bytes -= discount_bytes;
    return amount - discount_bytes;
}

#endif
