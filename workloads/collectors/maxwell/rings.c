/* The GC units list dead or valid table entries in rings in memory, and the workers share the records out. */
#include "maxwell.h"

SETTING(gcu_count, "machine.gcu.count");
SETTING(collector_threads, "collector.threads");

enum {
    /* Half a ring, so that a unit fills the other half meanwhile. */
    STEP_RECORDS = DEAD_RING_RECORDS / 2,
    RECORD_WORDS = DEAD_RECORD_BYTES / WORD_BYTES,
};

struct ring {
    uint64_t consumed;
    uint64_t step_records;
};

static const uint64_t *records;
static struct ring *rings;
static record_user *present_user;

void rings_init(void)
{
    rings = reserve_metadata(gcu_count.value * sizeof *rings);
    records = reserve_metadata(gcu_count.value * DEAD_RING_RECORDS * DEAD_RECORD_BYTES);
    gcu_write(0, GCU_DEAD_RINGS, (uint64_t)records);
}

/* Each takes the same share of every ring: units interleave finely, so sharing out whole rings would share pages. */
static void use_share(uint64_t member)
{
    for (uint64_t unit = 0; unit < gcu_count.value; unit++) {
        const struct ring *ring = &rings[unit];
        uint64_t first = ring->step_records * member / collector_threads.value;
        uint64_t end = ring->step_records * (member + 1) / collector_threads.value;
        uint64_t position = unit * DEAD_RING_RECORDS + ring->consumed % DEAD_RING_RECORDS + first;
        if (first < end)
            present_user(records + position * RECORD_WORDS, end - first);
    }
}

bool use_some_records(record_user *user)
{
    uint64_t total = 0;
    for (uint64_t unit = 0; unit < gcu_count.value; unit++) {
        struct ring *ring = &rings[unit];
        uint64_t until_wrap = DEAD_RING_RECORDS - ring->consumed % DEAD_RING_RECORDS;
        ring->step_records = least(gcu_read(unit, GCU_DEAD_PRODUCED) - ring->consumed, least(STEP_RECORDS, until_wrap));
        total += ring->step_records;
    }
    if (!total)
        return false;
    present_user = user;
    gang_run(use_share, ACTIVITY_OLD_COLLECTION);
    for (uint64_t unit = 0; unit < gcu_count.value; unit++)
        gcu_write(unit, GCU_DEAD_CONSUMED, rings[unit].consumed += rings[unit].step_records);
    return true;
}
