#include "sim/debug/debug.h"

#include <stdlib.h>

#include "sim/debug/gdb/server.h"
#include "sim/debug/log.h"
#include "sim/debug/profile.h"
#include "sim/debug/waves.h"
#include "sim/machine/machine.h"

struct debug {
    struct turn_runner runner;
    struct machine *machine;
    struct debug_request *request;
    struct symbols symbols;
    struct log log;
    /* Each is null unless it is wanted. */
    struct profile *profile;
    struct waves *waves;
    struct gdb *gdb;
};

static void note_state(const struct debug *debug, const struct strand *strand, uint64_t cycle, enum wave_state state)
{
    if (debug->waves)
        waves_set_state(debug->waves, strand->number, cycle, state);
}

/* Returns the instructions issued: 0 for a probe. */
static uint64_t step(struct debug *debug, struct strand *strand)
{
    if (debug->gdb)
        gdb_before_instruction(debug->gdb, strand);
    const struct counters *counters = &strand->context->counters;
    const struct instruction *instruction = strand->pc;
    uint64_t start_cycle = strand->cycle;
    uint64_t earlier_stall_cycles = counters->memory_stall_cycles;
    bool was_in_trap = strand->in_trap;
    note_state(debug, strand, start_cycle, WAVE_RUNNING);

    uint64_t issued = strand_step(strand);

    uint64_t stall_cycles = earlier(counters->memory_stall_cycles - earlier_stall_cycles, strand->cycle - start_cycle);
    if (stall_cycles)
        note_state(debug, strand, strand->cycle - stall_cycles, WAVE_STALLED);
    log_instruction(&debug->log, strand, instruction, start_cycle, was_in_trap);
    if (debug->gdb)
        gdb_after_instruction(debug->gdb, strand, instruction);
    return issued;
}

static bool needs_steps(const struct debug *debug, const struct strand *strand, uint64_t limit_cycle)
{
    struct cycle_range range = debug->request->range;
    bool is_in_range = limit_cycle > range.first && strand->cycle < range.end;
    return debug->profile || (debug->gdb && gdb_is_attached(debug->gdb)) ||
           (is_in_range && (debug->log.instructions || debug->log.traps)) ||
           (debug->waves && strand->cycle < range.end);
}

/* The turn must end exactly where strand_run would end it. */
static uint64_t run_turn(struct turn_runner *runner, struct strand *strand, uint64_t limit_cycle, bool yields)
{
    static const enum wave_state states_after_turn[] = {
        [STRAND_HALTED] = WAVE_HALTED, [STRAND_RUNNING] = WAVE_READY, [STRAND_WAITING] = WAVE_WAITING};
    struct debug *debug = (struct debug *)runner;
    if (!needs_steps(debug, strand, limit_cycle))
        return strand_run(strand, limit_cycle, yields);
    uint64_t issued = 0;
    while (strand->cycle < limit_cycle) {
        if (debug->profile)
            profile_run(debug->profile, strand);
        uint64_t fetch_cycle = strand->cycle;
        if (strand_fetch(strand)) {
            note_state(debug, strand, fetch_cycle, WAVE_STALLED);
            if (yields || strand->cycle >= limit_cycle)
                break;
        }
        issued += step(debug, strand);
        if (!strand_turn_goes_on(strand, yields))
            break;
    }
    note_state(debug, strand, strand->cycle, states_after_turn[strand->status]);
    if (debug->profile)
        profile_end_turn(debug->profile, strand);
    return issued;
}

static void *begin(void *context, struct machine *machine)
{
    struct debug_request *request = context;
    struct debug *debug = must_allocate(1, sizeof *debug);
    FILE **files = request->files;
    *debug = (struct debug){
        .runner.run = run_turn,
        .machine = machine,
        .request = request,
        .log = {files[DEBUG_LOG], files[DEBUG_TRAP_LOG], request->range, &debug->symbols},
    };
    symbols_init(&debug->symbols, &machine->program);
    if (files[DEBUG_VCD])
        debug->waves = waves_begin(&machine->hardware, files[DEBUG_VCD], request->range, &request->vcd_error);
    if (files[DEBUG_IMAGE])
        fwrite(machine->program.file, 1, machine->program.file_bytes, files[DEBUG_IMAGE]);
    if (files[DEBUG_PROFILE])
        debug->profile = profile_create(&debug->symbols, machine->hardware.processors.strand_count);
    log_begin(&debug->log);
    if (request->gdb_listener >= 0)
        debug->gdb = gdb_accept(machine, &debug->symbols, request->gdb_listener);
    machine->hardware.processors.turn_runner = &debug->runner;
    return debug;
}

static void mark_partial(FILE *out)
{
    if (out)
        fputs("# PARTIAL: a signal stopped the run\n", out);
}

static void end(void *state)
{
    struct debug *debug = state;
    if (debug->waves)
        debug->request->vcd_error = waves_end(debug->waves);
    if (debug->profile)
        profile_write(debug->profile, debug->request->files[DEBUG_PROFILE]);
    if (debug->machine->outcome->status == RUN_INTERRUPTED) {
        mark_partial(debug->log.instructions);
        mark_partial(debug->log.traps);
        mark_partial(debug->request->files[DEBUG_PROFILE]);
    }
    if (debug->gdb)
        gdb_end(debug->gdb);
    profile_destroy(debug->profile);
    symbols_release(&debug->symbols);
    debug->machine->hardware.processors.turn_runner = NULL;
    free(debug);
}

static uint64_t poll_waves(void *state, uint64_t now)
{
    struct debug *debug = state;
    return debug->waves ? waves_poll(debug->waves, now) : NEVER;
}

static void activity_changed(void *state, const struct strand *strand)
{
    struct debug *debug = state;
    enum activity activity = machine_activity(debug->machine, strand);
    if (debug->waves)
        waves_set_activity(debug->waves, strand->number, strand->cycle, activity);
    if (debug->profile)
        profile_set_idle(debug->profile, strand, activity == ACTIVITY_IDLE);
}

static void region_began(void *state, uint64_t cycle)
{
    struct debug *debug = state;
    if (debug->profile)
        profile_begin_region(debug->profile, cycle);
}

static void region_ended(void *state, uint64_t cycle)
{
    struct debug *debug = state;
    if (debug->profile)
        profile_end_region(debug->profile, cycle);
}

const struct watcher debug_watcher = {
    .begin = begin,
    .end = end,
    .poll = poll_waves,
    .activity_changed = activity_changed,
    .region_began = region_began,
    .region_ended = region_ended,
};
