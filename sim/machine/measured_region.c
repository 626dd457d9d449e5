/* What is summed over the measured region, and that region's two edges. */
#include "models/cache/prefetching.h"
#include "sim/machine/machine.h"

static struct tallies tallies_now(const struct machine *machine)
{
    struct tallies tallies = machine->totals;
    tallies.hardware = processors_counters(&machine->hardware.processors);
    return tallies;
}

void machine_change_phase(struct machine *machine, uint64_t phase, uint64_t cycle)
{
    cycle = later(cycle, machine->phase_begin_cycle);
    if (machine->phase != NO_PHASE)
        machine->totals.guest[machine->phase] += cycle - machine->phase_begin_cycle;
    if (machine->phase != NO_PHASE && machine_is_drawn(machine))
        timeline_phase(machine->timeline, (enum guest_counter)machine->phase, machine->phase_begin_cycle, cycle);
    machine->phase = phase;
    machine->phase_begin_cycle = cycle;
}

void machine_change_world(struct machine *machine, bool stops, uint64_t cycle)
{
    if (stops)
        machine->totals.guest[GUEST_COUNTER_STOP_THE_WORLD]++;
    else if (!machine->region_ended && machine->world_stop_cycle <= cycle)
        histogram_add(&machine->outcome->world_stops, cycle - machine->world_stop_cycle);
    machine->world_stop_cycle = stops ? cycle : NEVER;
    if (machine_is_drawn(machine))
        timeline_world(machine->timeline, stops, cycle);
}

void machine_change_metadata(struct machine *machine, enum metadata kind, uint64_t bytes)
{
    struct outcome *outcome = machine->outcome;
    const uint64_t *now = machine->metadata_bytes;
    machine->metadata_bytes[kind] += bytes;
    if (machine->region_ended)
        return;
    outcome->peak_metadata_bytes =
        later(outcome->peak_metadata_bytes, now[METADATA_OTHER] + now[METADATA_REMEMBERED_SETS]);
    outcome->peak_remembered_set_bytes = later(outcome->peak_remembered_set_bytes, now[METADATA_REMEMBERED_SETS]);
}

void machine_begin_region(struct machine *machine, const struct strand *strand)
{
    if (machine->region_ended) {
        context_fail(strand->context, FAILURE_FAULT, "the measured region began after it had ended");
        return;
    }
    machine_change_phase(machine, machine->phase, strand->cycle);
    machine->outcome->peak_metadata_bytes = machine->outcome->peak_remembered_set_bytes = 0;
    machine_change_metadata(machine, METADATA_OTHER, 0);
    histogram_clear(&machine->outcome->world_stops);
    machine->at_region_begin = tallies_now(machine);
    prefetching_restart_counts(&machine->hardware.caches);
    histogram_clear(&machine->outcome->latencies);
    ledger_begin_region(machine->outcome->ledger, strand->cycle);
    sampler_begin_region(machine, ledger_region_start(machine->outcome->ledger));
    if (machine->watcher)
        machine->watcher->region_began(machine->watcher_state, ledger_region_start(machine->outcome->ledger));
    storms_begin_region(&machine->outcome->storms, strand->cycle);
}

void machine_end_region(struct machine *machine, uint64_t cycle)
{
    if (machine->region_ended)
        return;
    machine->region_ended = true;
    machine_change_phase(machine, machine->phase, cycle);
    machine->outcome->cycles = ledger_end_region(machine->outcome->ledger, cycle);
    sampler_end_region(machine, ledger_region_start(machine->outcome->ledger) + machine->outcome->cycles);
    if (machine->watcher)
        machine->watcher->region_ended(machine->watcher_state,
                                       ledger_region_start(machine->outcome->ledger) + machine->outcome->cycles);
    storms_end_region(&machine->outcome->storms, machine->outcome->cycles);

    /* Tallies are nothing but counts. */
    union {
        struct tallies tallies;
        uint64_t counts[sizeof(struct tallies) / sizeof(uint64_t)];
    } end = {tallies_now(machine)}, begin = {machine->at_region_begin};
    for (size_t i = 0; i < sizeof end.counts / sizeof *end.counts; i++)
        end.counts[i] -= begin.counts[i];
    machine->outcome->tallies = end.tallies;
}
