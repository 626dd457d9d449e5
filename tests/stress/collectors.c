/* Each collector's random keys and heap. */
#include <string.h>

#include "models/isa/object_table.h"
#include "tests/stress/trial.h"

struct row {
    unsigned weight; /* its share of the runs */
    void (*draw)(struct trial *trial);
};

static uint64_t in_kib(uint64_t bytes)
{
    return (bytes + KIB - 1) / KIB * KIB;
}

/* `hurries` asks for collections back to back. */
static void draw_stress_bytes(struct trial *trial, bool hurries)
{
    if (hurries || chance(trial, 50))
        set_number(trial, "collector.stress_bytes",
                   1 + trial->demand.allocated_bytes / (hurries ? skewed(trial, 64, 511) : skewed(trial, 4, 63)));
}

/* What any collector with workers and TLABs has. */
static void draw_common_keys(struct trial *trial, bool hurries)
{
    trial->collector_threads = skewed(trial, 1, 7);
    set_number(trial, "collector.threads", trial->collector_threads);
    set_any(trial, "collector.zeroing");
    set_number(trial, "collector.tlab_size", 512 * skewed(trial, 2, 64));
    draw_stress_bytes(trial, hurries);
}

/* Half of all heaps are no larger than the collector is said to need. */
static uint64_t with_slack(struct trial *trial, uint64_t needed_bytes)
{
    return in_kib(chance(trial, 50) ? needed_bytes : needed_bytes * between(trial, 100, 300) / 100);
}

/* Old objects cost `extra_bytes` each. */
static void draw_semi_space_heap(struct trial *trial, uint64_t extra_bytes, bool compacts)
{
    const struct demand *demand = &trial->demand;
    uint64_t threads = demand->mutators + trial->collector_threads;
    uint64_t new_bytes = 16 * KIB * threads + (chance(trial, 60) ? 0 : KIB * skewed(trial, 1, 255));
    /* All that is live fits in old space, with any table entries and a quarter more for holes, side tables and logs. */
    uint64_t live_bytes = (demand->live_bytes + demand->live_objects * extra_bytes) * 5 / 4;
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
    set_any(trial, "collector.pretenuring");
    bool compacts = strcmp(set_any(trial, "collector.compaction"), "none") != 0;
    if (compacts)
        set_number(trial, "collector.compaction_trigger", skewed(trial, 1, 100));
    draw_semi_space_heap(trial, ENTRY_BYTES, compacts);
    draw_gc_hardware(trial);
}

static void draw_stw_generational(struct trial *trial)
{
    draw_common_keys(trial, chance(trial, 20));
    set_number(trial, "collector.tenure_age", skewed(trial, 1, 16) - 1);
    set_number(trial, "collector.card_size", power_of_two(trial, 64, 512));
    draw_semi_space_heap(trial, 0, false);
}

/* A small reserve makes evacuation fail. `percent_more` is for what the collector keeps beside the objects. */
static void draw_regions(struct trial *trial, uint64_t extra_bytes, uint64_t percent_more)
{
    const struct demand *demand = &trial->demand;
    draw_common_keys(trial, chance(trial, 30));
    uint64_t region_bytes = chance(trial, 75) ? 8 * KIB : power_of_two(trial, 16 * KIB, 256 * KIB);
    uint64_t reserve_percent = skewed(trial, 1, 31) - 1;
    set_number(trial, "collector.region_size", region_bytes);
    set_number(trial, "collector.reserve", reserve_percent);
    set_number(trial, "collector.live_limit", between(trial, 20, 100));

    /* After compaction, all that is live fits beside the reserve, with a quarter more for the ends of regions. */
    uint64_t live_bytes = (demand->live_bytes + demand->live_objects * extra_bytes) * (125 + percent_more) / 100;
    uint64_t tails_bytes = (trial->collector_threads + 1) * region_bytes;
    uint64_t needed_bytes = (live_bytes + tails_bytes) * 100 / (95 - reserve_percent);
    uint64_t least_bytes = 32 * region_bytes + 16 * KIB * (demand->mutators + trial->collector_threads);
    set_number(trial, "heap.size", with_slack(trial, needed_bytes > least_bytes ? needed_bytes : least_bytes));
}

static void draw_stopped_regions(struct trial *trial)
{
    draw_regions(trial, 0, 0);
}

static void draw_region_satb(struct trial *trial)
{
    draw_regions(trial, 0, 0);
    set_number(trial, "collector.occupancy_trigger", skewed(trial, 1, 100));
}

static void draw_shenandoah(struct trial *trial)
{
    draw_regions(trial, WORD_BYTES, 0);
    set_number(trial, "collector.occupancy_trigger", skewed(trial, 1, 100));
}

static void draw_g1(struct trial *trial)
{
    draw_regions(trial, 0, 25);
    set_number(trial, "collector.occupancy_trigger", skewed(trial, 1, 100));
    set_number(trial, "collector.card_size", power_of_two(trial, 64, 512));
    set_number(trial, "collector.dirty_card_buffer", skewed(trial, 1, 1024));
    set_number(trial, "collector.refinement_buffers", skewed(trial, 1, 8));
    set_number(trial, "collector.hot_card_threshold", skewed(trial, 1, 8));
    set_number(trial, "collector.pause_goal", skewed(trial, 10000, 5000000));
    bool is_generational = chance(trial, 70);
    set_name(trial, "collector.generational", is_generational ? "true" : "false");
    if (is_generational) {
        set_number(trial, "collector.tenure_age", skewed(trial, 1, 16) - 1);
        set_number(trial, "collector.initial_eden", skewed(trial, 1, 60));
    }
}

static void draw_coloured(struct trial *trial)
{
    /* Forwarding tables take a word for each relocated object. */
    draw_regions(trial, WORD_BYTES, 0);
    set_number(trial, "collector.occupancy_trigger", skewed(trial, 1, 100));
    set_name(trial, "collector.synchronisation", chance(trial, 75) ? "checkpoints" : "pauses");
    set_name(trial, "collector.stopped_marking", chance(trial, 10) ? "true" : "false");
}

static void draw_pauseless(struct trial *trial)
{
    draw_coloured(trial);
    set_number(trial, "machine.tlb.shootdown_latency", skewed(trial, 1, 8191) - 1);
}

static void draw_accelerator(struct trial *trial)
{
    draw_pauseless(trial);
    set_number(trial, "collector.poll_cycles", skewed(trial, 64, 16383));
    set_number(trial, "machine.accelerator.mark_queue_entries", skewed(trial, 1, 1024));
    set_number(trial, "machine.accelerator.trace_queue_entries", skewed(trial, 1, 128));
    set_number(trial, "machine.accelerator.marker_requests", skewed(trial, 1, 32));
    set_number(trial, "machine.accelerator.tracer_requests", skewed(trial, 1, 32));
    set_number(trial, "machine.accelerator.relocation_requests", skewed(trial, 1, 32));
    set_number(trial, "machine.accelerator.tlb_entries", skewed(trial, 1, 32));
    set_number(trial, "machine.accelerator.command_latency", skewed(trial, 1, 255));
}

static void draw_steele(struct trial *trial)
{
    const struct demand *demand = &trial->demand;
    trial->collector_threads = 1;
    set_any(trial, "collector.zeroing");
    draw_stress_bytes(trial, chance(trial, 30));
    set_number(trial, "collector.occupancy_trigger", skewed(trial, 1, 100));
    /* A cell has two words at least. A quarter more is for the collector's stack and for what is made during a cycle.
     */
    uint64_t needed_bytes = (demand->live_bytes + demand->live_objects * WORD_BYTES) * 5 / 4;
    set_number(trial, "heap.size", with_slack(trial, 128 * KIB + needed_bytes));
}

static void draw_none(struct trial *trial)
{
    set_number(trial, "collector.tlab_size", 512 * skewed(trial, 2, 64));
}

static const struct row row_maxwell = {30, draw_maxwell};
static const struct row row_stw_generational = {5, draw_stw_generational};
static const struct row row_region = {5, draw_stopped_regions};
static const struct row row_region_scan = {5, draw_stopped_regions};
static const struct row row_region_satb = {5, draw_region_satb};
static const struct row row_g1 = {10, draw_g1};
static const struct row row_shenandoah = {10, draw_shenandoah};
static const struct row row_pauseless = {10, draw_pauseless};
static const struct row row_zgc = {5, draw_coloured};
static const struct row row_accelerator = {10, draw_accelerator};
static const struct row row_steele = {5, draw_steele};
static const struct row row_none = {1, draw_none};

static const struct {
    const char *name;
    const struct row *row;
} collectors[] = {
    {"maxwell", &row_maxwell},
    {"stw-generational", &row_stw_generational},
    {"region", &row_region},
    {"region-scan", &row_region_scan},
    {"region-satb", &row_region_satb},
    {"g1", &row_g1},
    {"shenandoah", &row_shenandoah},
    {"pauseless", &row_pauseless},
    {"zgc", &row_zgc},
    {"accelerator", &row_accelerator},
    {"steele", &row_steele},
    {"none", &row_none},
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
