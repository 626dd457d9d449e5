/* What a trial runs: a built-in workload at a small scale, or a random trace. */
#include <inttypes.h>
#include <string.h>

#include "sim/config/collectors/catalogue.h"
#include "sim/stress/trial.h"
#include "workloads/programs/list.h"

#define TRACES "traces"
#define LENGTH_OF(array) (sizeof(array) / sizeof *(array))

enum {
    FULL_SCALE = DECIMAL_ONE,
    BALLAST_OBJECT_BYTES = 32,
};

struct profile {
    const char *name;
    unsigned weight;           /* its share of the runs */
    uint64_t most_thousandths; /* the scale at which a run takes some tenths of a second */
    uint64_t allocated_bytes;  /* at scale 1 */
    /* The most that is live: so much times the scale, and so much at any scale, and so much for each thread. */
    uint64_t scaled_bytes, fixed_bytes, thread_bytes;
    uint64_t object_bytes;   /* no more than the mean size of those */
    uint64_t stranded_bytes; /* at scale 1 */
};

// clang-format off
static const struct profile profiles[] = {
    /* name        weight scale allocated scaled    fixed      thread   object stranded */
    {"binary-trees", 1,   8,    75 * MIB, 8 * MIB,  0,         0,       32,    0},
    {"gcbench",      1,   8,    80 * MIB, 12 * MIB, 0,         0,       32,    0},
    {"shuffle",      3,   15,   50 * MIB, 3 * MIB,  32 * KIB,  2 * KIB, 64,    0},
    {"splay",        1,   7,    35 * MIB, 5 * MIB,  0,         KIB,     36,    0},
    {"lru-cache",    2,   15,   30 * MIB, 4 * MIB,  8 * KIB,   KIB,     96,    0},
    {"long-list",    1,   12,   35 * MIB, 7 * MIB,  4 * KIB,   KIB,     40,    0},
    {"warehouse",    1,   12,   30 * MIB, 4 * MIB,  24 * KIB,  2 * KIB, 44,    0},
    {"fragment",     1,   7,    75 * MIB, 8 * MIB,  4 * KIB,   0,       176,   7 * MIB},
    {"races",        6,   23,   45 * MIB, 0,        48 * KIB,  4 * KIB, 48,    0},
    {TRACES,         3,   0,    0,        0,        0,         0,       0,     0},
};
/* For a workload with no row. Its heaps are ample, where a row would make them tight. */
static const struct profile unmeasured =
    {NULL,           1,   7,    50 * MIB, 32 * MIB, 256 * KIB, 8 * KIB, 24,    32 * MIB};
// clang-format on

const char *program_name(size_t index)
{
#define X(identifier, name, description) name,
    static const char *const names[] = {PROGRAMS(X) TRACES};
#undef X
    _Static_assert(LENGTH_OF(names) <= 64, "struct choices has a bit for each");
    return index < LENGTH_OF(names) ? names[index] : NULL;
}

static const struct profile *profile_of(const char *name)
{
    for (size_t i = 0; i < LENGTH_OF(profiles); i++)
        if (strcmp(profiles[i].name, name) == 0)
            return &profiles[i];
    return &unmeasured;
}

static void draw_ballast(struct drawing *drawing)
{
    uint64_t bytes = skewed(drawing->dice, KIB, 200 * KIB);
    set_number(drawing, "workload.ballast", bytes);
    drawing->demand.live_bytes += bytes;
    drawing->demand.live_objects += bytes / BALLAST_OBJECT_BYTES;
}

static void draw_workload(struct drawing *drawing, const char *mxsim)
{
    struct trial *trial = drawing->trial;
    const struct profile *profile = profile_of(program_name(trial->program));
    struct demand *demand = &drawing->demand;
    uint64_t scale = skewed(drawing->dice, (profile->most_thousandths + 3) / 4, profile->most_thousandths);
    /* Now and then the live data must outgrow the least heap that a collector accepts, or no heap would be tight. */
    if (profile->scaled_bytes && chance(drawing->dice, 5))
        scale = between(drawing->dice, 256 * KIB, 512 * KIB) * FULL_SCALE / profile->scaled_bytes + 1;
    demand->allocated_bytes = profile->allocated_bytes * scale / FULL_SCALE;
    demand->live_bytes =
        profile->scaled_bytes * scale / FULL_SCALE + profile->fixed_bytes + profile->thread_bytes * demand->mutators;
    demand->live_objects = demand->live_bytes / profile->object_bytes;
    demand->stranded_bytes = profile->stranded_bytes * scale / FULL_SCALE;

    command_append_word(trial->command, mxsim);
    command_append(trial->command, " run /dev/null");
    set_number(drawing, "workload.name", trial->program);
    set_number(drawing, "workload.threads", demand->mutators);
    set_number(drawing, "workload.scale", scale);
    /* No checksum depends on the number of threads, and one thread has no races. */
    command_append(trial->reference_command, "%s --set workload.name=%s --set workload.scale=%.3f", trial->command,
                   program_name(trial->program), (double)scale / FULL_SCALE);
    command_append(trial->reference_command, " --set workload.threads=1 --set sim.check=false");
    if (trial->program == WORKLOAD_warehouse)
        set_number(drawing, "workload.arrival_interval", skewed(drawing->dice, 256, 32767));
    if (chance(drawing->dice, 5))
        draw_ballast(drawing);
}

static void draw_trace(struct drawing *drawing, const char *mxsim)
{
    struct trial *trial = drawing->trial;
    struct demand *demand = &drawing->demand;
    uint64_t lines = skewed(drawing->dice, 4096, 32767);
    trial->is_replay = true;
    trial->trace_figures = random_trace_write(NULL, trial->seed, (unsigned)demand->mutators, lines);
    command_append_word(trial->command, mxsim);
    command_append(trial->command, " " RANDOM_TRACE_SUBCOMMAND " %" PRIu64 " %" PRIu64 " %" PRIu64 " | ", trial->seed,
                   demand->mutators, lines);
    command_append_word(trial->command, mxsim);
    command_append(trial->command, " replay /dev/stdin");
    command_append(trial->reference_command, "%s", trial->command);

    /* Lanes drift apart, so nothing less than the whole is a bound. The replayer adds up to two words to an object. */
    demand->live_objects = trial->trace_figures.objects_allocated;
    demand->live_bytes = demand->allocated_bytes = trial->trace_figures.bytes_allocated + 16 * demand->live_objects;
}

void draw_program(struct drawing *drawing, const struct choices *choices)
{
    struct trial *trial = drawing->trial;
    uint64_t total = 0;
    for (size_t i = 0; program_name(i); i++)
        if (choices->programs >> i & 1 && wins(drawing->dice, profile_of(program_name(i))->weight, &total))
            trial->program = i;
    drawing->demand.mutators = chance(drawing->dice, 80) ? between(drawing->dice, 1, 8) : skewed(drawing->dice, 9, 64);
    if (strcmp(program_name(trial->program), TRACES) == 0)
        draw_trace(drawing, choices->mxsim);
    else
        draw_workload(drawing, choices->mxsim);
    command_append(trial->reference_command, " --set collector.name=%s", collector_at(reference_collector())->name);
}
