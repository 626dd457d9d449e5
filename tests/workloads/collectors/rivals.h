/* Maxwell's rivals, as the tests run them. */
#ifndef TESTS_WORKLOADS_COLLECTORS_RIVALS_H
#define TESTS_WORKLOADS_COLLECTORS_RIVALS_H

/* The first two groups run up to FIRST_WITH_COLOURS: later rivals neither fail to evacuate nor end a marking early. */
enum {
    FIRST_WITH_REGIONS = 1,
    FIRST_WITH_SNAPSHOT = 3,
    FIRST_WITH_COLOURS = 7,
    STEELE = 10,
    RIVALS = 11,
};

static const struct rival {
    const char *name;
    const char *config; /* YAML */
} rivals[RIVALS] = {
    {"stw-generational", "heap.new_size: 128KiB\n"},
    {"region", ""},
    {"region-scan", ""},
    {"region-satb", ""},
    {"g1", ""},
    {"g1", "collector.generational: false\n"},
    {"shenandoah", ""},
    {"pauseless", ""},
    {"zgc", ""},
    {"accelerator", ""},
    {"steele", ""},
};

/* `wanted`, unless the rival cannot have so many. */
static inline int collector_threads(int rival, int wanted)
{
    return rival == STEELE ? 1 : wanted;
}

#endif
