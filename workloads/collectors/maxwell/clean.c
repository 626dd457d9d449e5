/* Cleaning one line, for each of the two collectors. */
#include "workloads/collectors/maxwell/maxwell.h"

enum {
    LINE_LOCKS = 4096
};

static struct mutex *line_locks;

void clean_init(void)
{
    line_locks = reserve_metadata(LINE_LOCKS * sizeof *line_locks);
}

/* Neighbouring lines and OIDs get neighbouring locks, so that a cleaner finds the next one in its cache. */
static struct mutex *lock_of(uint64_t base, int64_t offset)
{
    uint64_t number = is_oid(base) ? base / WORD_BYTES + (uint64_t)offset : base / LINE_BYTES;
    return &line_locks[number % LINE_LOCKS];
}

bool try_clean_line(uint64_t base, int64_t offset)
{
    /* Without the lock, a second cleaner could hide a Dirty store by restoring BeingCleaned. */
    struct mutex *lock = lock_of(base, offset);
    mutex_lock(lock);
    bool is_clean = swap_ngc_state(base, offset, LINE_DIRTY, LINE_BEING_CLEANED) == LINE_CLEAN;
    if (!is_clean) {
        uint64_t from_base = from_space_base();
        uint64_t from_bytes = layout.semi_bytes;
        /* The translator fills an object's lowest line out with zeroes, so all of it can be taken for references. */
        uint64_t slots = is_oid(base) ? UINT8_MAX : map_slots_of_line(base);
        for (int64_t slot = offset; slots; slots >>= 1, slot += WORD_BYTES) {
            uint64_t value = slots & 1 ? raw_load(base, slot) : 0;
            /* If the CAS fails, a mutator has stored something newer, and a Dirty one has dirtied the line. */
            if (value - from_base < from_bytes)
                raw_cas(base, slot, value, forward(value));
        }
        is_clean = swap_ngc_state(base, offset, LINE_BEING_CLEANED, LINE_CLEAN) == LINE_BEING_CLEANED;
        host_count(GUEST_COUNTER_LINES_CLEANED, 1);
    }
    mutex_unlock(lock);
    return is_clean;
}

/* No lock is needed, since nothing sets the line Dirty again: a Dirty thread's store from here on is logged. */
void shade_line(uint64_t line)
{
    if (swap_ogc_state(line, 0, LINE_DIRTY, LINE_BEING_CLEANED) == LINE_CLEAN)
        return;
    for (uint64_t slots = map_slots_of_line(line), slot = line; slots; slots >>= 1, slot += WORD_BYTES)
        if (slots & 1)
            shade(raw_load(slot, 0));
    set_ogc_state(line, 0, LINE_CLEAN);
}
