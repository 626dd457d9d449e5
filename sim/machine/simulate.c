#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "models/memory/bytes.h"
#include "models/support/host_clock.h"
#include "models/translator/table.h"
#include "sim/config/collectors/catalogue.h"
#include "sim/config/unused_keys.h"
#include "sim/kernel/kernel.h"
#include "sim/machine/machine.h"

enum {
    PROGRESS_CYCLES = 1 << 20
};

/* A guest can wait for any time at no cost, and the sum of all strands' cycles must fit a result's integers. */
#define LAST_CYCLE (UINT64_C(1) << 50)

static void watched_access(struct observer *observer, struct strand *strand, uint64_t base, uint64_t offset,
                           bool writes)
{
    checker_access(((struct machine *)observer)->checker, strand, base, offset, writes);
}

static void object_killed(struct observer *observer, uint64_t reference)
{
    struct machine *machine = (struct machine *)observer;
    struct table_entry entry = table_get(&machine->hardware.gc_units.translators, reference_oid(reference));
    heap_use_kill(&machine->heap_use, entry_object_bytes(entry.word));
    if (machine->checker)
        checker_free(machine->checker, reference, WORD_BYTES);
    if (machine->replay)
        tags_free(replay_tags(machine->replay), reference, WORD_BYTES);
}

static void object_moved(struct observer *observer, uint64_t object, uint64_t copy, uint64_t header)
{
    struct machine *machine = (struct machine *)observer;
    heap_use_allocate(&machine->heap_use, copy, header);
    if (machine->replay)
        tags_copy(replay_tags(machine->replay), object, copy);
    if (!machine->checker)
        return;
    checker_allocate(machine->checker, copy, header);
    checker_relocate(machine->checker, object, copy);
}

static uint64_t refuse_replay(struct machine *machine)
{
    context_fail(&machine->hardware.context, FAILURE_FAULT, "no trace is being replayed");
    return 0;
}

static uint64_t event_word(struct observer *observer, uint64_t number)
{
    struct machine *machine = (struct machine *)observer;
    return machine->replay ? replay_fact(machine->replay, number) : refuse_replay(machine);
}

static uint64_t continue_replay(struct observer *observer, struct strand *strand, const struct instruction *instruction,
                                uint64_t limit_cycle)
{
    struct machine *machine = (struct machine *)observer;
    return machine->replay ? replay_continue(machine->replay, strand, instruction, limit_cycle)
                           : refuse_replay(machine);
}

static void failed(struct observer *observer, enum failure failure, const char *message)
{
    static const enum run_status statuses[] = {
        [FAILURE_OUT_OF_MEMORY] = RUN_OUT_OF_MEMORY,
        [FAILURE_FAULT] = RUN_GUEST_FAULT,
        [FAILURE_VIOLATION] = RUN_VIOLATION,
    };
    machine_fail((struct machine *)observer, statuses[failure], message);
}

static uint64_t monitor(void *context, uint64_t now)
{
    struct machine *machine = context;
    const struct simulation *simulation = machine->simulation;
    uint64_t limit =
        earlier(simulation->config->sim.max_cycles ? simulation->config->sim.max_cycles : NEVER, LAST_CYCLE);
    if (now >= limit) {
        machine->hardware.context.scheduler->now = limit;
        machine_fail(machine, RUN_CYCLE_LIMIT,
                     limit == LAST_CYCLE ? "the run reached the limit of 2^50 cycles"
                                         : "the run reached sim.max_cycles");
        return NEVER;
    }
    if (simulation_is_interrupted(simulation)) {
        machine_fail(machine, RUN_INTERRUPTED, "a signal stopped the run, so its figures are partial");
        return NEVER;
    }
    /* A cycle costs the host more on more cores. */
    limit = earlier(limit, now + PROGRESS_CYCLES / simulation->config->machine.cores);
    if (now >= machine->next_progress_cycle) {
        machine->next_progress_cycle = now + PROGRESS_CYCLES;
        if (simulation->on_progress)
            simulation->on_progress(simulation->progress_context, now, machine->hardware.context.counters.instructions);
    }
    if (machine->watcher)
        limit = earlier(limit, machine->watcher->poll(machine->watcher_state, now));
    return earlier(earlier(limit, machine->next_progress_cycle), sampler_poll(machine, now));
}

static bool setting_value(const struct simulation *simulation, const char *name, uint64_t *value)
{
    if (strcmp(name, SETTING_REPLAY) == 0)
        *value = simulation->events != NULL;
    else if (strcmp(name, SETTING_MUTATORS) == 0)
        *value = simulation->events ? simulation->events->lanes : simulation->config->workload.threads;
    else if (strcmp(name, SETTING_NEVER_COLLECTS) == 0)
        *value = config_has_trait(simulation->config, TRAIT_NEVER_COLLECTS);
    else
        return config_lookup(simulation->config, name, value);
    return true;
}

static const char *key_behind(const char *setting)
{
    if (strcmp(setting, SETTING_MUTATORS) == 0)
        return "workload.threads";
    return strcmp(setting, SETTING_NEVER_COLLECTS) == 0 ? "collector.name" : setting;
}

static bool fill_settings(struct machine *machine)
{
    const struct program *program = &machine->program;
    struct memory *memory = &machine->hardware.memory;
    struct key_use use = {0};
    for (uint64_t i = 0; i < program->settings_bytes / sizeof(struct setting); i++) {
        uint64_t address = program->settings + i * sizeof(struct setting);
        struct setting setting = {0};
        memory_read(memory, address, &setting, sizeof setting - 1);
        uint64_t value;
        if (!setting_value(machine->simulation, setting.name, &value)) {
            fprintf(stderr, "mxsim: %s: asks for the setting \"%s\", which is not a key; see mxsim config\n",
                    program->name, setting.name);
            return false;
        }
        uint8_t bytes[WORD_BYTES];
        write_bytes(bytes, WORD_BYTES, value);
        memory_write(memory, address, bytes, sizeof bytes);
        config_note_setting(&use, key_behind(setting.name));
    }
    if (machine->simulation->program_draft) {
        config_note_use(machine->simulation->program_draft, KIND_EXEC, &use);
        config_warn_of_unused(&use, stderr);
    }
    return true;
}

static bool prepare_invariants(struct machine *machine)
{
    if (!machine->simulation->config->sim.check_invariants)
        return true;
    size_t bytes;
    const uint8_t *map = program_section(&machine->program, REGION_MAP_SECTION, &bytes);
    if (invariants_init(&machine->invariants, &machine->hardware.caches, map, bytes))
        return true;
    fprintf(stderr,
            "mxsim: %s: its section " REGION_MAP_SECTION
            " is not for this mxsim; build it again, or turn off sim.check_invariants\n",
            machine->program.name);
    return false;
}

static bool load(struct machine *machine)
{
    const struct simulation *simulation = machine->simulation;
    struct program *program = &machine->program;
    const char *path = simulation->program_path ? simulation->program_path : simulation->image_path;
    bool is_read =
        path ? program_read_file(program, path) : program_read_image(program, collector_of(simulation->config)->name);
    return is_read && program_load(program, &machine->hardware.memory, &simulation->config->machine.core) &&
           fill_settings(machine) && prepare_invariants(machine);
}

static void run(struct machine *machine)
{
    struct processors *processors = &machine->hardware.processors;
    *machine->outcome = (struct outcome){.ledger = ledger_create(processors->strand_count)};
    machine->activity_stacks = must_allocate(processors->strand_count, sizeof *machine->activity_stacks);
    const struct event_source *events = machine->simulation->events;
    if (events)
        machine->replay =
            replay_create(events->plan, events->lanes, machine->simulation->config, processors, machine->outcome);
    sampler_start(machine);
    processors_load(processors, &machine->program.code, machine->program.entry);
    machine->watcher = machine->simulation->watcher;
    if (machine->watcher)
        machine->watcher_state = machine->watcher->begin(machine->simulation->watcher_context, machine);
    processors_start(processors, 0, 0, 0);
    /* A bare program has no probes to say so. */
    bool is_bare = machine->simulation->program_path != NULL;
    machine_probe(&machine->observer, processors->strands[0], PROBE_ENTER, 0,
                  is_bare ? ACTIVITY_MUTATOR : ACTIVITY_RUNTIME);
    if (is_bare)
        machine_probe(&machine->observer, processors->strands[0], PROBE_MUTATOR, 0, true);

    kernel_run(monitor, machine);
    if (!machine->hardware.context.scheduler->stopped)
        machine_fail(machine, RUN_DEADLOCK, "every strand has halted or is waiting, and nothing is left to wake one");
    if (machine->watcher)
        machine->watcher->end(machine->watcher_state);
    if (machine->replay)
        replay_destroy(machine->replay);
    if (machine->timeline)
        machine->outcome->timeline_grain_cycles = timeline_close(machine->timeline, machine->outcome->status);
    machine->outcome->live_bytes = machine->live_size.peak_bytes;
    machine->outcome->memory_touched_bytes = machine->hardware.memory.touched_bytes;
    machine->outcome->total_instructions = machine->hardware.context.counters.instructions;
}

bool simulate(const struct simulation *simulation, struct outcome *outcome)
{
    double start = host_seconds();
    struct machine *machine = must_allocate(1, sizeof *machine);
    machine->observer = (struct observer){
        .probe = machine_probe,
        .watched_access = watched_access,
        .object_killed = object_killed,
        .object_moved = object_moved,
        .relocation_began = machine_relocation_began,
        .fault_healed = machine_fault_healed,
        .host_call = machine_host_call,
        .event_word = event_word,
        .replay = continue_replay,
        .failed = failed,
    };
    machine->simulation = simulation;
    machine->outcome = outcome;
    machine->phase = NO_PHASE;
    machine->world_stop_cycle = NEVER;
    hardware_init(&machine->hardware, simulation->config, &machine->observer);
    bool loaded = load(machine);
    if (loaded) {
        run(machine);
        outcome->host_seconds = host_seconds() - start;
    }
    checker_destroy(machine->checker);
    heap_use_release(&machine->heap_use);
    sampler_release(&machine->sampler);
    free(machine->activity_stacks);
    hardware_release(&machine->hardware);
    program_release(&machine->program);
    free(machine);
    return loaded;
}
