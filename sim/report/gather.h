/*
 * Gathers runs into the data of a report's page, whose shape page/types.d.ts gives. A run is packed as it is added and
 * not kept, so a sweep of any size costs about what its page does.
 */
#ifndef SIM_REPORT_GATHER_H
#define SIM_REPORT_GATHER_H

#include <jansson.h>
#include <stdio.h>

enum {
    /* Series are most of a result, so only this many points keep them, each for its first run. */
    MAX_DETAILED_POINTS = 1000
};

struct gathering {
    json_t *header;           /* all of the data but its points */
    json_t *field_indices;    /* by dotted name: the place in the header's `fields` */
    const json_t *sweep_base; /* the `base` of the latest source's list, if any */
    FILE *points;
    char *text;
    size_t text_bytes;
    size_t point_count, detailed_count;
};

void gather_begin(struct gathering *gathering);

/* Starts a result file or a sweep. `list` is null, or the sweep's, which must last while its points are added. */
void gather_source(struct gathering *gathering, const char *name, const json_t *list);

/* Adds one config of the latest source. `values` may be null. `names` has a string for each result in `runs`. */
void gather_point(struct gathering *gathering, const json_t *values, const json_t *runs, const json_t *names);

/* The data as JSON, which the caller frees. It releases everything else. */
char *gather_end(struct gathering *gathering);

#endif
