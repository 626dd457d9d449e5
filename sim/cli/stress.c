#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "models/support/allocation.h"
#include "sim/cli/options.h"
#include "sim/config/collectors/catalogue.h"
#include "sim/config/keys/lookup.h"
#include "sim/config/load.h"
#include "sim/source/collector_image.h"
#include "sim/stress/campaign.h"
#include "sim/support/installed.h"

enum {
    DEFAULT_RUNS = 100,
    MAX_JOBS = 1024,
};

static bool parse_programs(const char *list, uint64_t *programs)
{
    *programs = 0;
    for (const char *name = list ? list : ""; *(name += strspn(name, ", ")); name += strcspn(name, ", ")) {
        size_t length = strcspn(name, ", ");
        struct phrase known = {""};
        size_t i = 0;
        for (; program_name(i) && (strncmp(program_name(i), name, length) != 0 || program_name(i)[length]); i++)
            phrase_append(&known, " %s", program_name(i));
        if (!program_name(i))
            return complain("--programs: '%.*s' is not one of:%s", (int)length, name, known.text);
        *programs |= UINT64_C(1) << i;
    }
    *programs = *programs ? *programs : UINT64_MAX;
    return true;
}

/* A built-in name wins over a folder of that name, which is then written ./NAME. */
static bool find_collector(const char *word, uint64_t *index)
{
    const char *const *names = find_key("collector.name")->choices;
    if (find_choice(names, word, index))
        return true;
    if (!*word || (!strchr(word, '/') && access(word, F_OK) != 0))
        return complain("'%s' is neither a built-in collector nor a folder; did you mean '%s'?", word,
                        nearest_choice(names, word));
    return catalogue_add_folder(word, (struct place){.path = word}, stderr, index);
}

/* In the catalogue's order, so that the order of built-in names changes no run. */
static bool read_recipes(const struct options *options, struct stress_recipe *recipes, size_t *count)
{
    uint64_t *indices = must_allocate(options->operand_count, sizeof *indices);
    bool is_read = true;
    for (size_t i = 0; is_read && i < options->operand_count; i++)
        is_read = find_collector(options->operands[i], &indices[i]);
    for (size_t index = 0; is_read && collector_at(index); index++) {
        bool is_named = !options->operand_count;
        for (size_t i = 0; i < options->operand_count; i++)
            is_named |= indices[i] == index;
        if (is_named) {
            struct stress_recipe *recipe = &recipes[(*count)++];
            is_read = recipe_read(recipe, collector_at(index)) && check_recipe(recipe);
        }
    }
    free(indices);
    return is_read;
}

/* A misspelt setting would otherwise fail every run. */
static bool check_settings(const struct options *options)
{
    struct draft draft = {.messages = stderr};
    for (size_t i = 0; i < options->setting_count; i++)
        if (!draft_apply_setting(&draft, options->settings[i]))
            return false;
    return true;
}

/* The runs then find the images in the cache. */
static bool compile_collectors(const struct choices *choices)
{
    bool is_built = true;
    for (size_t i = 0; is_built && i < choices->recipe_count; i++) {
        const struct collector *collector = choices->recipes[i].collector;
        struct built_collector built = {0};
        if (collector->folder)
            is_built = collector_image_get(collector, (struct place){.path = collector->folder}, &built);
        built_collector_release(&built);
    }
    return is_built;
}

static enum exit_status start_campaign(const struct options *options, const struct campaign *campaign)
{
    if (options->dry_run) {
        campaign_list(campaign);
        return STATUS_DONE;
    }
    if (!compile_collectors(&campaign->choices))
        return STATUS_BAD_INPUT;
    return campaign_run(campaign) ? STATUS_DONE : STATUS_SIMULATION_FAILED;
}

static enum exit_status stress_main(const struct options *options)
{
    char mxsim[PATH_MAX];
    if (!realpath(OWN_PROGRAM, mxsim)) {
        complain("cannot find mxsim's own file: %s", strerror(errno));
        return STATUS_BAD_INPUT;
    }
    struct stress_recipe *recipes = must_allocate(built_in_collector_count() + options->operand_count, sizeof *recipes);
    struct campaign campaign = {
        .choices = {mxsim, recipes, .settings = options->settings, .setting_count = options->setting_count},
        .runs = DEFAULT_RUNS,
        .first_seed = 1,
    };
    bool is_sound = option_number("--runs", options->runs, 1, UNLIMITED / 2, &campaign.runs) &&
                    option_number("--seed", options->first_seed, 0, UNLIMITED / 2, &campaign.first_seed) &&
                    option_jobs(options, MAX_JOBS, &campaign.jobs) &&
                    parse_programs(options->programs, &campaign.choices.programs) &&
                    read_recipes(options, recipes, &campaign.choices.recipe_count) && check_settings(options);
    enum exit_status status = is_sound ? start_campaign(options, &campaign) : STATUS_BAD_INPUT;
    free(recipes);
    return status;
}

const struct subcommand stress_subcommand = {
    .name = "stress",
    .operand = "[COLLECTOR...]",
    .summary = "hunt for bugs in collectors, by name or folder, with random programs, machines and heaps",
    .example = "mxsim stress --runs 20 --programs races,traces",
    .options = OPTION_MANY_OPERANDS | OPTION_SET | OPTION_STRESS,
    .main = stress_main,
};

static enum exit_status stress_trace_main(const struct options *options)
{
    return random_trace_print(options->operands, options->operand_count) ? STATUS_DONE : STATUS_BAD_INPUT;
}

const struct subcommand stress_trace_subcommand = {
    .name = RANDOM_TRACE_SUBCOMMAND,
    .operand = "SEED THREADS LINES",
    .summary = "print a random trace; the runs of 'mxsim stress' do so",
    .example = "mxsim stress-trace 1 4 10000",
    .options = OPTION_MANY_OPERANDS,
    .is_internal = true,
    .main = stress_trace_main,
};
