#include "sim/results/measures/trap_storms.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "models/context.h"
#include "models/support/allocation.h"

static const char *const kind_names[FLIP_KINDS] = {[FLIP_MARKING] = "marking", [FLIP_RELOCATION] = "relocation"};

static uint64_t band_start(unsigned band)
{
    if (band == STORM_BANDS)
        return NEVER;
    return band ? mmu_window_cycles[band - 1] : 0;
}

/* Cycles since the flip, or 0 for a strand that is behind it. */
static uint64_t age(const struct storm *storm, uint64_t cycle)
{
    return cycle - earlier(cycle, storm->flip_cycle);
}

static size_t first_in_region(const struct storms *storms)
{
    return storms->flips_before_region ? storms->flips_before_region - 1 : 0;
}

static void add_to(struct trap_tally *sum, struct trap_tally more)
{
    sum->traps += more.traps;
    sum->cycles += more.cycles;
}

void storms_flip(struct storms *storms, enum flip kind, uint64_t cycle)
{
    if (storms->is_closed)
        return;
    if (storms->count == storms->capacity) {
        storms->capacity = 2 * storms->capacity + 1;
        storms->all = required(realloc(storms->all, storms->capacity * sizeof *storms->all));
    }
    storms->all[storms->count++] = (struct storm){.kind = kind, .flip_cycle = cycle};
}

void storms_end_trap(struct storms *storms, struct trap_start start, uint64_t cycle)
{
    if (storms->is_closed || start.flips_seen <= first_in_region(storms) || start.cycle < storms->begin_cycle)
        return;
    struct storm *storm = &storms->all[start.flips_seen - 1];
    unsigned band = 0;
    while (band + 1 < STORM_BANDS && age(storm, start.cycle) >= band_start(band + 1))
        band++;
    struct trap_tally trap = {1, cycle - start.cycle};
    add_to(&storm->tally, trap);
    add_to(&storms->bands[storm->kind][band], trap);
}

void storms_begin_region(struct storms *storms, uint64_t cycle)
{
    storms->flips_before_region = storms->count;
    storms->begin_cycle = cycle;
    memset(storms->bands, 0, sizeof storms->bands);
    if (storms->count)
        storms->all[storms->count - 1].tally = (struct trap_tally){0};
}

void storms_end_region(struct storms *storms, uint64_t length_cycles)
{
    storms->end_cycle = storms->begin_cycle + length_cycles;
    storms->is_closed = true;
}

void storms_release(struct storms *storms)
{
    free(storms->all);
    *storms = (struct storms){0};
}

static void put(json_t *object, const char *name, json_t *value)
{
    json_object_set_new(object, name, value);
    required(json_object_get(object, name));
}

static void put_count(json_t *object, const char *name, uint64_t count)
{
    put(object, name, json_integer((json_int_t)count));
}

static json_t *with_tally(json_t *object, struct trap_tally tally)
{
    put_count(object, "traps", tally.traps);
    put_count(object, "cycles", tally.cycles);
    return object;
}

static json_t *with_storm(json_t *object, const struct storms *storms, const struct storm *storm)
{
    put(object, "flip_cycle", json_integer((json_int_t)storm->flip_cycle - (json_int_t)storms->begin_cycle));
    return with_tally(object, storm->tally);
}

/* How long storms of a kind spent in a band, within the region. Each lasts until the next flip of any kind. */
static uint64_t elapsed_cycles(const struct storms *storms, enum flip kind, unsigned band)
{
    uint64_t sum = 0;
    for (size_t i = first_in_region(storms); i < storms->count; i++) {
        const struct storm *storm = &storms->all[i];
        uint64_t end_cycle = earlier(storms->end_cycle, i + 1 < storms->count ? storm[1].flip_cycle : NEVER);
        uint64_t from = later(age(storm, storms->begin_cycle), band_start(band));
        uint64_t to = earlier(age(storm, end_cycle), band_start(band + 1));
        if (storm->kind == kind && from < to)
            sum += to - from;
    }
    return sum;
}

static json_t *bands_to_json(const struct storms *storms, enum flip kind)
{
    json_t *bands = required(json_object());
    for (unsigned band = 0; band < STORM_BANDS; band++) {
        uint64_t elapsed = elapsed_cycles(storms, kind, band);
        if (!elapsed && !storms->bands[kind][band].traps)
            continue;
        json_t *figures = with_tally(json_object(), storms->bands[kind][band]);
        put_count(figures, "elapsed_cycles", elapsed);
        char name[24];
        snprintf(name, sizeof name, "%" PRIu64, band_start(band));
        put(bands, name, figures);
    }
    return bands;
}

static json_t *kind_to_json(const struct storms *storms, enum flip kind)
{
    uint64_t flips = 0;
    struct trap_tally total = {0};
    const struct storm *worst = NULL;
    for (size_t i = first_in_region(storms); i < storms->count; i++) {
        const struct storm *storm = &storms->all[i];
        if (storm->kind != kind)
            continue;
        flips += i >= storms->flips_before_region;
        add_to(&total, storm->tally);
        if (!worst || storm->tally.cycles > worst->tally.cycles)
            worst = storm;
    }
    json_t *group = json_object();
    put_count(group, "flips", flips);
    with_tally(group, total);
    if (worst) {
        put(group, "worst", with_storm(json_object(), storms, worst));
        put(group, "by_age", bands_to_json(storms, kind));
    }
    return group;
}

json_t *storms_to_json(const struct storms *storms)
{
    if (!storms->count)
        return NULL;
    json_t *group = json_object();
    for (unsigned kind = 0; kind < FLIP_KINDS; kind++)
        put(group, kind_names[kind], kind_to_json(storms, (enum flip)kind));
    json_t *list = json_array();
    for (size_t i = first_in_region(storms); i < storms->count && i < first_in_region(storms) + LISTED_STORMS; i++) {
        json_t *item = json_object();
        put(item, "kind", json_string(kind_names[storms->all[i].kind]));
        json_array_append_new(list, with_storm(item, storms, &storms->all[i]));
    }
    put(group, "first", list);
    return group;
}
