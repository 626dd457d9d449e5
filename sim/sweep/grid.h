/* What a sweep file asks for: a base config, and axes whose cross product gives the points. */
#ifndef SIM_SWEEP_GRID_H
#define SIM_SWEEP_GRID_H

#include <jansson.h>

#include "sim/config/user_settings.h"

enum {
    MAX_SWEEP_RUNS = 100000 /* points times seeds */
};

struct assignment {
    const struct key *key; /* null for the trace */
    char *text;
    struct place place;
};

/* One step along an axis. */
struct choice {
    char *label; /* of a case; otherwise null */
    struct assignment *assignments;
    size_t count;
};

struct axis {
    char *column; /* "case.NAME" for cases; otherwise null */
    struct choice *choices;
    size_t count;
};

/* It points into itself, so it may not be copied. */
struct grid {
    const char *path;
    struct draft base;
    struct assignment trace; /* its text is null if the base has none */
    struct axis *axes;
    size_t axis_count;
    uint64_t *seeds;
    size_t seed_count; /* 0 if points are not repeated */
    struct place seeds_place;
    size_t point_count;
};

struct point {
    struct draft draft;
    const struct assignment *trace; /* null for a workload */
};

/* `settings` are KEY=VALUE, over the base. The grid refers to both. Release it also after false, which has a message.
 */
bool grid_read(struct grid *grid, const char *path, const char *const *settings, size_t setting_count);
void grid_release(struct grid *grid);

/* Points are numbered from 0, and the last axis changes fastest. `repeat` picks the seed, if there are any. */
void grid_point(const struct grid *grid, size_t index, size_t repeat, struct point *point);
size_t grid_repeats(const struct grid *grid);

/* The names of what varies, as a new array. */
json_t *grid_columns(const struct grid *grid);
/* Those that a point sets, as a new object: numbers as in a result's config, and the rest as text. */
json_t *grid_values(const struct grid *grid, size_t index);

/* A new object: each key by its dotted name, where no axis sets it, with the first seed. Derived defaults are left out.
 */
json_t *grid_base_values(const struct grid *grid);

#endif
