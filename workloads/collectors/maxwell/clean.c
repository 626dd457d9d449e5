/* Cleaning one line, for each of the two collectors. */
#include "maxwell.h"

enum {
    LINE_LOCKS = 4096,
    WAITING_POLL_CYCLES = 200,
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

/* The translator fills an object's lowest line out with zeroes, so all of it can be taken for references. */
ALWAYS_INLINE uint64_t slots_of(uint64_t base)
{
    return is_oid(base) ? UINT8_MAX : map_slots_of_line(base);
}

static bool points_into(uint64_t base, int64_t offset, uint64_t start, uint64_t bytes)
{
    for (uint64_t slots = slots_of(base); slots; slots >>= 1, offset += WORD_BYTES)
        if (slots & 1 && raw_load(base, offset) - start < bytes)
            return true;
    return false;
}

/* A Clean thread's store leaves BeingCleaned alone, so the line is read again once such a store would end None. */
static bool try_set_none(uint64_t object, int64_t offset)
{
    if (swap_ngc_state(object, offset, LINE_BEING_CLEANED, LINE_NONE) != LINE_BEING_CLEANED)
        return false;
    if (points_into(object, offset, layout.new_base, 2 * layout.semi_bytes))
        swap_ngc_state(object, offset, LINE_NONE, LINE_CLEAN);
    else
        host_count(GUEST_COUNTER_LINES_SET_NONE, 1);
    return true;
}

ALWAYS_INLINE void forward_slots(uint64_t base, int64_t offset)
{
    uint64_t from_base = from_space_base();
    uint64_t from_bytes = layout.semi_bytes;
    for (uint64_t slots = slots_of(base); slots; slots >>= 1, offset += WORD_BYTES) {
        uint64_t value = slots & 1 ? raw_load(base, offset) : 0;
        /* If the CAS fails, a mutator has stored something newer, and a Dirty one has dirtied the line. */
        if (value - from_base < from_bytes)
            raw_cas(base, offset, value, forward(value));
    }
}

bool try_clean_line(uint64_t base, int64_t offset)
{
    /* Without the lock, a second cleaner could hide a Dirty store by restoring BeingCleaned. */
    struct mutex *lock = lock_of(base, offset);
    mutex_lock(lock);
    bool is_clean = !needs_cleaning(swap_ngc_state(base, offset, LINE_DIRTY, LINE_BEING_CLEANED));
    if (!is_clean) {
        forward_slots(base, offset);
        if (is_oid(base) && layout.has_none_state)
            is_clean = try_set_none(base, offset);
        else
            is_clean = swap_ngc_state(base, offset, LINE_BEING_CLEANED, LINE_CLEAN) == LINE_BEING_CLEANED;
        host_count(GUEST_COUNTER_LINES_CLEANED, 1);
    }
    mutex_unlock(lock);
    return is_clean;
}

/* The collector never comes to an old line that is Dirty only because of a flip, so that is not waited for. */
void await_cleaning(uint64_t base, int64_t offset)
{
    if (!cleaning_is_coming || !points_into(base, offset, from_space_base(), layout.semi_bytes))
        return;
    host_count(GUEST_COUNTER_TRAP_WAITS, 1);
    while (cleaning_is_coming && needs_cleaning(ngc_state(base, offset)))
        word_wait(&cleaning_is_coming, true, WAITING_POLL_CYCLES);
}

/* No lock is needed, since nothing sets the line Dirty again: a Dirty thread's store from here on is logged. */
void shade_line(uint64_t base, int64_t offset)
{
    if (swap_ogc_state(base, offset, LINE_DIRTY, LINE_BEING_CLEANED) == LINE_CLEAN)
        return;
    int64_t slot = offset;
    for (uint64_t slots = slots_of(base); slots; slots >>= 1, slot += WORD_BYTES)
        if (slots & 1)
            shade(raw_load(base, slot));
    set_ogc_state(base, offset, LINE_CLEAN);
}
