/* What a trial runs: a built-in workload at a small scale, or a random trace. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "tests/stress/trial.h"
#include "workloads/programs/list.h"

#define TRACES "traces"

enum {
    FULL_SCALE = 1000,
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
    return index < LENGTH_OF(names) ? names[index] : NULL;
}

static const struct profile *profile_of(const char *name)
{
    for (size_t i = 0; i < LENGTH_OF(profiles); i++)
        if (strcmp(profiles[i].name, name) == 0)
            return &profiles[i];
    return &unmeasured;
}

static void draw_ballast(struct trial *trial)
{
    uint64_t bytes = skewed(trial, KIB, 200 * KIB);
    set_number(trial, "workload.ballast", bytes);
    trial->demand.live_bytes += bytes;
    trial->demand.live_objects += bytes / BALLAST_OBJECT_BYTES;
}

static void draw_workload(struct trial *trial, const char *build_folder)
{
    const struct profile *profile = profile_of(trial->program);
    struct demand *demand = &trial->demand;
    uint64_t scale = skewed(trial, (profile->most_thousandths + 3) / 4, profile->most_thousandths);
    /* Now and then the live data must outgrow the least heap that a collector accepts, or no heap would be tight. */
    if (profile->scaled_bytes && chance(trial, 5))
        scale = between(trial, 256 * KIB, 512 * KIB) * FULL_SCALE / profile->scaled_bytes + 1;
    demand->allocated_bytes = profile->allocated_bytes * scale / FULL_SCALE;
    demand->live_bytes =
        profile->scaled_bytes * scale / FULL_SCALE + profile->fixed_bytes + profile->thread_bytes * demand->mutators;
    demand->live_objects = demand->live_bytes / profile->object_bytes;
    demand->stranded_bytes = profile->stranded_bytes * scale / FULL_SCALE;

    append(trial->command, "%s/mxsim run /dev/null", build_folder);
    set_name(trial, "workload.name", trial->program);
    set_number(trial, "workload.threads", demand->mutators);
    append(trial->command, " --set workload.scale=%.3f", (double)scale / FULL_SCALE);
    append(trial->reference_command, "%s/tests/workloads/host/checksum %s 1 %.3f", build_folder, trial->program,
           (double)scale / FULL_SCALE);
    if (strcmp(trial->program, "warehouse") == 0)
        set_number(trial, "workload.arrival_interval", skewed(trial, 256, 32767));
    if (chance(trial, 5))
        draw_ballast(trial);
}

static void read_trace_figures(struct trial *trial, const char *generator)
{
    static const char mark[] = "% expected";
    char *trace = output_of(generator);
    char *next = strstr(trace, mark);
    if (!next)
        give_up("%s did not end with the right answers", generator);
    next += strlen(mark);
    for (size_t i = 0; i < TRACE_FIGURES; i++)
        trial->trace_figures[i] = strtoull(next, &next, 10);
    free(trace);
}

static void draw_trace(struct trial *trial, const char *build_folder)
{
    struct demand *demand = &trial->demand;
    append(trial->command, "%s/tests/traces/random_trace %" PRIu64 " %" PRIu64 " %" PRIu64, build_folder, trial->seed,
           demand->mutators, skewed(trial, 4096, 32767));
    read_trace_figures(trial, trial->command);
    append(trial->command, " | %s/mxsim replay /dev/stdin", build_folder);
    append(trial->reference_command, "%s --set collector.name=none", trial->command);
    trial->is_replay = true;

    /* Lanes drift apart, so nothing less than the whole is a bound. The replayer adds up to two words to an object. */
    demand->live_objects = trial->trace_figures[0];
    demand->live_bytes = demand->allocated_bytes = trial->trace_figures[1] + 16 * demand->live_objects;
}

void draw_program(struct trial *trial, const struct campaign *campaign)
{
    uint64_t total = 0;
    const char *name;
    for (size_t i = 0; (name = program_name(i)); i++)
        if (is_listed(campaign->programs, name) && wins(trial, profile_of(name)->weight, &total))
            trial->program = name;
    trial->demand.mutators = chance(trial, 80) ? between(trial, 1, 8) : skewed(trial, 9, 64);
    if (strcmp(trial->program, TRACES) == 0)
        draw_trace(trial, campaign->build_folder);
    else
        draw_workload(trial, campaign->build_folder);
}
