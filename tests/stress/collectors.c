/* Each collector's random keys and heap. One that is in workloads/collectors/list.h needs a row_NAME here. */
#include <string.h>

#include "models/isa/object_table.h"
#include "tests/stress/trial.h"
#include "workloads/collectors/list.h"

struct row {
    unsigned weight; /* its share of the runs */
    void (*draw)(struct trial *trial);
};

static uint64_t in_kib(uint64_t bytes)
{
    return (bytes + KIB - 1) / KIB * KIB;
}

/* What any collector with threads has. `hurries` asks for collections back to back. */
static void draw_common_keys(struct trial *trial, bool hurries)
{
    trial->collector_threads = skewed(trial, 1, 7);
    set_number(trial, "collector.threads", trial->collector_threads);
    set_number(trial, "collector.tlab_size", 512 * skewed(trial, 2, 64));
    if (hurries || chance(trial, 50))
        set_number(trial, "collector.stress_bytes",
                   1 + trial->demand.allocated_bytes / (hurries ? skewed(trial, 64, 511) : skewed(trial, 4, 63)));
}

/* Half of all heaps are no larger than the collector is said to need. */
static uint64_t with_slack(struct trial *trial, uint64_t needed_bytes)
{
    return in_kib(chance(trial, 50) ? needed_bytes : needed_bytes * between(trial, 100, 300) / 100);
}

static void draw_maxwell_heap(struct trial *trial, bool compacts)
{
    const struct demand *demand = &trial->demand;
    uint64_t threads = demand->mutators + trial->collector_threads;
    uint64_t new_bytes = 16 * KIB * threads + (chance(trial, 60) ? 0 : KIB * skewed(trial, 1, 255));
    /* All that is live fits in old space, with its table entries and a quarter more for holes, side tables and logs. */
    uint64_t live_bytes = (demand->live_bytes + demand->live_objects * ENTRY_BYTES) * 5 / 4;
    live_bytes += compacts ? 0 : demand->stranded_bytes;
    uint64_t old_bytes = 32 * KIB * threads + (live_bytes > 256 * KIB ? live_bytes : 256 * KIB);
    set_number(trial, "heap.new_size", new_bytes);
    set_number(trial, "heap.size", new_bytes + with_slack(trial, old_bytes));
}

static void draw_maxwell(struct trial *trial)
{
    /* Where the two cycles meet: everything that survives is tenured, and old space is nearly always being marked. */
    bool tenures_while_marking = chance(trial, 40);
    draw_common_keys(trial, tenures_while_marking);
    set_number(trial, "collector.tenure_age", tenures_while_marking ? 0 : skewed(trial, 1, 16) - 1);
    set_number(trial, "collector.young_trigger", between(trial, 1, 100));
    set_number(trial, "collector.old_trigger", tenures_while_marking ? 1 : skewed(trial, 1, 100));
    set_number(trial, "collector.poll_cycles", skewed(trial, 64, 16383));
    bool marks_in_software = chance(trial, 25);
    set_name(trial, "collector.marking", marks_in_software ? "software" : "gcu");
    if (!marks_in_software) {
        set_any(trial, "collector.old_read_barrier");
        draw_marking_hardware(trial);
    }
    set_any(trial, "collector.none_state");
    set_any(trial, "collector.trapped_mutator");
    set_any(trial, "collector.zeroing");
    set_any(trial, "collector.pretenuring");
    bool compacts = strcmp(set_any(trial, "collector.compaction"), "none") != 0;
    if (compacts)
        set_number(trial, "collector.compaction_trigger", skewed(trial, 1, 100));
    draw_maxwell_heap(trial, compacts);
    draw_gc_hardware(trial);
}

static void draw_none(struct trial *trial)
{
    set_number(trial, "collector.tlab_size", 512 * skewed(trial, 2, 64));
}

static const struct row row_maxwell = {30, draw_maxwell};
static const struct row row_none = {1, draw_none};

static const struct {
    const char *name;
    const struct row *row;
} collectors[] = {
#define X(identifier, name, ...) {name, &row_##identifier},
    COLLECTORS(X)
#undef X
};

const char *collector_name(size_t index)
{
    return index < LENGTH_OF(collectors) ? collectors[index].name : NULL;
}

void draw_collector(struct trial *trial, const struct campaign *campaign)
{
    size_t chosen = 0;
    uint64_t total = 0;
    for (size_t i = 0; i < LENGTH_OF(collectors); i++)
        if (is_listed(campaign->collectors, collectors[i].name) && wins(trial, collectors[i].row->weight, &total))
            chosen = i;
    trial->collector = collectors[chosen].name;
    set_name(trial, "collector.name", trial->collector);
    collectors[chosen].row->draw(trial);
}
