/* The collectors with software barriers, as the tests run them. */
#ifndef TESTS_WORKLOADS_COLLECTORS_RIVALS_H
#define TESTS_WORKLOADS_COLLECTORS_RIVALS_H

/* Each group runs to the end of the table. */
enum {
    FIRST_WITH_REGIONS = 1,
    FIRST_WITH_SNAPSHOT = 3,
    RIVALS = 7,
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
};

#endif
