#include "sim/results/measures/series.h"

#include <stdlib.h>
#include <string.h>

#include "models/context.h"
#include "sim/support/json.h"

struct interval {
    uint64_t heap_used_bytes, max_pause_cycles, paused_cycles, traps, dram_bytes, gcu_queue_max;
};

struct series {
    unsigned unit_count, link_count, routed_link_count;
    unsigned shift; /* an interval is 2 to this power cycles */
    uint64_t start_cycle, cycles;
    struct interval intervals[MAX_INTERVALS];
    uint64_t *link_cycles; /* a row for each interval */
    struct unit_totals *units;
};

static uint64_t *links_in(const struct series *series, uint64_t interval)
{
    return series->link_cycles + interval * series->link_count;
}

struct series *series_create(unsigned unit_count, unsigned link_count, unsigned routed_link_count)
{
    struct series *series = must_allocate(1, sizeof *series);
    series->unit_count = unit_count;
    series->link_count = link_count;
    series->routed_link_count = routed_link_count;
    series->link_cycles = must_allocate((size_t)MAX_INTERVALS * link_count, sizeof *series->link_cycles);
    series->units = must_allocate(unit_count, sizeof *series->units);
    series_begin_region(series, 0);
    return series;
}

void series_destroy(struct series *series)
{
    if (!series)
        return;
    free(series->link_cycles);
    free(series->units);
    free(series);
}

static void clear_from(struct series *series, size_t first)
{
    memset(&series->intervals[first], 0, (MAX_INTERVALS - first) * sizeof *series->intervals);
    memset(links_in(series, first), 0, (MAX_INTERVALS - first) * series->link_count * sizeof *series->link_cycles);
}

void series_begin_region(struct series *series, uint64_t cycle)
{
    series->start_cycle = cycle;
    series->shift = (unsigned)__builtin_ctz(SHORTEST_INTERVAL_CYCLES);
    clear_from(series, 0);
    memset(series->units, 0, series->unit_count * sizeof *series->units);
}

static uint64_t offset_of(const struct series *series, uint64_t cycle)
{
    return cycle - earlier(cycle, series->start_cycle);
}

uint64_t series_next_boundary(const struct series *series, uint64_t cycle, unsigned parts)
{
    uint64_t step = later(SHORTEST_INTERVAL_CYCLES, (UINT64_C(1) << series->shift) / parts);
    return series->start_cycle + (offset_of(series, cycle) / step + 1) * step;
}

/* A pair whose second half has had no sample yet gets its heap size from the sample that ends it. */
static void double_interval(struct series *series)
{
    _Static_assert(MAX_INTERVALS % 2 == 0, "intervals merge in pairs");
    for (size_t i = 0; i < MAX_INTERVALS / 2; i++) {
        struct interval first = series->intervals[2 * i];
        struct interval second = series->intervals[2 * i + 1];
        series->intervals[i] = (struct interval){
            .heap_used_bytes = second.heap_used_bytes,
            .max_pause_cycles = later(first.max_pause_cycles, second.max_pause_cycles),
            .paused_cycles = first.paused_cycles + second.paused_cycles,
            .traps = first.traps + second.traps,
            .dram_bytes = first.dram_bytes + second.dram_bytes,
            .gcu_queue_max = later(first.gcu_queue_max, second.gcu_queue_max),
        };
        for (unsigned link = 0; link < series->link_count; link++)
            links_in(series, i)[link] = links_in(series, 2 * i)[link] + links_in(series, 2 * i + 1)[link];
    }
    clear_from(series, MAX_INTERVALS / 2);
    series->shift++;
}

/* The interval of the last cycle before `end_cycle`, for which it makes room. */
static uint64_t reach(struct series *series, uint64_t end_cycle)
{
    uint64_t offset = later(offset_of(series, end_cycle), 1) - 1;
    while (offset >> series->shift >= MAX_INTERVALS)
        double_interval(series);
    return offset >> series->shift;
}

void series_add_sample(struct series *series, const struct sample *sample)
{
    uint64_t last = reach(series, sample->end_cycle);
    uint64_t first = earlier(offset_of(series, sample->start_cycle) >> series->shift, last);
    series->intervals[first].traps += sample->traps;
    series->intervals[first].dram_bytes += sample->dram_bytes;
    for (unsigned link = 0; link < series->link_count; link++)
        links_in(series, first)[link] += sample->link_cycles[link];
    for (uint64_t i = first; i <= last; i++) {
        struct interval *interval = &series->intervals[i];
        interval->heap_used_bytes = sample->heap_used_bytes;
        interval->gcu_queue_max =
            later(interval->gcu_queue_max, i == first ? sample->deepest_queue : sample->queue_depth);
    }
}

void series_add_pause(struct series *series, uint64_t start_cycle, uint64_t end_cycle)
{
    struct interval *last = &series->intervals[reach(series, end_cycle)];
    last->max_pause_cycles = later(last->max_pause_cycles, end_cycle - start_cycle);
    for (uint64_t at = offset_of(series, start_cycle), end = offset_of(series, end_cycle); at < end;) {
        uint64_t i = at >> series->shift;
        uint64_t until = earlier(end, (i + 1) << series->shift);
        series->intervals[i].paused_cycles += until - at;
        at = until;
    }
}

void series_add_unit(struct series *series, unsigned unit, struct unit_totals more)
{
    struct unit_totals *totals = &series->units[unit];
    totals->objects_marked += more.objects_marked;
    totals->busy_cycles += more.busy_cycles;
    totals->deepest_queue = later(totals->deepest_queue, more.deepest_queue);
}

void series_end_region(struct series *series, uint64_t cycle)
{
    series->cycles = offset_of(series, cycle);
}

static double load_of(uint64_t busy_cycles, uint64_t cycles)
{
    return cycles ? (double)earlier(busy_cycles, cycles) / (double)cycles : 0;
}

double busiest_link_load(const uint64_t *link_cycles, unsigned link_count, uint64_t cycles)
{
    uint64_t most_cycles = 0;
    for (unsigned link = 0; link < link_count; link++)
        most_cycles = later(most_cycles, link_cycles[link]);
    return load_of(most_cycles, cycles);
}

static void append(json_t *group, const char *name, json_t *value)
{
    if (!json_object_get(group, name))
        json_set_field(group, name, json_array());
    if (json_array_append_new(json_object_get(group, name), value) != 0)
        host_out_of_memory();
}

static void report_intervals(const struct series *series, json_t *result)
{
    uint64_t interval_cycles = UINT64_C(1) << series->shift;
    json_set_field(result, "series.interval_cycles", json_integer((json_int_t)interval_cycles));
    json_t *group = json_field(result, "series");
    for (uint64_t i = 0; i == 0 || i * interval_cycles < series->cycles; i++) {
        const struct interval *interval = &series->intervals[i];
        append(group, "heap_used_bytes", json_integer((json_int_t)interval->heap_used_bytes));
        append(group, "max_pause_cycles", json_integer((json_int_t)interval->max_pause_cycles));
        append(group, "paused_cycles", json_integer((json_int_t)interval->paused_cycles));
        append(group, "traps", json_integer((json_int_t)interval->traps));
        append(group, "dram_bytes", json_integer((json_int_t)interval->dram_bytes));
        append(group, "gcu_queue_max", json_integer((json_int_t)interval->gcu_queue_max));
        uint64_t cycles = earlier(interval_cycles, series->cycles - i * interval_cycles);
        append(group, "link_load", json_real(busiest_link_load(links_in(series, i), series->link_count, cycles)));
    }
}

static void report_units(const struct series *series, json_t *result)
{
    uint64_t deepest_queue = 0;
    for (unsigned i = 0; i < series->unit_count; i++)
        deepest_queue = later(deepest_queue, series->units[i].deepest_queue);
    json_set_field(result, "gcu.max_queue_depth", json_integer((json_int_t)deepest_queue));
    for (const struct unit_totals *unit = series->units; unit < series->units + series->unit_count; unit++)
        append(json_field(result, "gcu"), "units",
               json_pack("{sIsIsI}", "objects_marked", (json_int_t)unit->objects_marked, "busy_cycles",
                         (json_int_t)unit->busy_cycles, "max_queue_depth", (json_int_t)unit->deepest_queue));
}

static void report_links(const struct series *series, json_t *result)
{
    if (!series->routed_link_count || !series->cycles)
        return;
    uint64_t most_cycles = 0;
    uint64_t total_cycles = 0;
    for (unsigned link = 0; link < series->link_count; link++) {
        uint64_t cycles = 0;
        for (uint64_t i = 0; i < MAX_INTERVALS; i++)
            cycles += links_in(series, i)[link];
        most_cycles = later(most_cycles, cycles);
        total_cycles += cycles;
    }
    json_set_field(result, "network.max_link_load", json_real(load_of(most_cycles, series->cycles)));
    json_set_field(result, "network.mean_link_load",
                   json_real(load_of(total_cycles, series->cycles * series->routed_link_count)));
}

void series_report(const struct series *series, json_t *result)
{
    report_units(series, result);
    report_links(series, result);
    report_intervals(series, result);
}
