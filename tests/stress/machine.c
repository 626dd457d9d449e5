/* Random machines. Most are far smaller than a real one, so that evictions and overflows happen all the time. */
#include <stdio.h>
#include <string.h>

#include "models/isa/object.h"
#include "tests/stress/trial.h"

/* A run that gets this far has hung. */
#define MAX_CYCLES UINT64_C(4000000000)

static void draw_cache(struct trial *trial, const char *name, uint64_t least_bytes, uint64_t most_bytes)
{
    uint64_t ways = skewed(trial, 1, 8);
    uint64_t sets = power_of_two(trial, least_bytes, most_bytes) / LINE_BYTES / ways;
    char key[MAX_KEY_NAME_BYTES];
    snprintf(key, sizeof key, "%s.ways", name);
    set_number(trial, key, ways);
    snprintf(key, sizeof key, "%s.size", name);
    set_number(trial, key, (sets ? power_of_two(trial, sets, sets) : 1) * ways * LINE_BYTES);
}

void draw_machine(struct trial *trial)
{
    uint64_t threads = trial->demand.mutators + trial->collector_threads;
    uint64_t strands_per_core = chance(trial, 40) ? 1 : skewed(trial, 2, 8);
    set_number(trial, "machine.cores", (threads + strands_per_core - 1) / strands_per_core);
    set_number(trial, "machine.strands_per_core", strands_per_core);
    if (chance(trial, 15))
        set_number(trial, "machine.core.register_windows", between(trial, 3, 7));

    /* Tiny caches race evictions against everything. Large ones keep stale lines from one collection to the next. */
    bool is_tiny = chance(trial, 25);
    draw_cache(trial, "machine.l1d", is_tiny ? 256 : 4 * KIB, is_tiny ? 2 * KIB : 64 * KIB);
    draw_cache(trial, "machine.l2", is_tiny ? 2 * KIB : 32 * KIB, is_tiny ? 16 * KIB : MIB);
    set_any(trial, "machine.l2.replacement");

    set_number(trial, "sim.quantum", chance(trial, 6) ? skewed(trial, 1, 63) : skewed(trial, 64, 8000));
    if (chance(trial, 85)) {
        set_name(trial, "sim.jitter", "true");
        set_number(trial, "sim.seed", trial->seed);
    }
    set_number(trial, "sim.max_cycles", MAX_CYCLES);
    set_name(trial, "sim.check_invariants", "true");
}

static void unset_all(struct trial *trial, const char *start)
{
    for (char *setting; (setting = strstr(trial->command, start));) {
        const char *rest = strchrnul(setting + strlen(start), ' ');
        memmove(setting, rest, strlen(rest) + 1);
    }
}

void draw_gc_hardware(struct trial *trial)
{
    set_any(trial, "machine.address_encoding");
    set_number(trial, "machine.gcu.count", chance(trial, 5) ? between(trial, 16, 64) : skewed(trial, 1, 15));
    set_number(trial, "machine.gcu.requests_in_flight", skewed(trial, 1, 16));
    set_number(trial, "machine.gcu.command_latency", skewed(trial, 1, 500));
    set_number(trial, "machine.gcu.translator_latency", skewed(trial, 1, 64) - 1);
    set_any(trial, "machine.gcu.mapping");
    set_number(trial, "machine.gcu.mapping_block", power_of_two(trial, 4, 1024));
    set_number(trial, "machine.gcu.table_cache_lines", chance(trial, 50) ? 0 : skewed(trial, 1, 1024));
    if (strstr(trial->command, " machine.gcu.count=1 ")) { /* these would draw a warning */
        unset_all(trial, " --set machine.gcu.mapping");
        unset_all(trial, " --set machine.network.");
    }
}

void draw_marking_hardware(struct trial *trial)
{
    set_number(trial, "machine.gcu.queue_entries", chance(trial, 50) ? between(trial, 1, 2) : skewed(trial, 3, 256));
    set_number(trial, "machine.gcu.filter_entries", chance(trial, 50) ? 0 : skewed(trial, 1, 1024));
    set_any(trial, "machine.network.topology");
    set_number(trial, "machine.network.latency", skewed(trial, 1, 2000));
    set_number(trial, "machine.network.width", between(trial, 1, 8));
    set_number(trial, "machine.network.buffer_entries", skewed(trial, 1, 16));
}
