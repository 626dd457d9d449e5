#include <stdio.h>

#include "models/isa/rules.h"
#include "models/support/message.h"
#include "sim/cli/subcommand.h"
#include "sim/config/collectors/catalogue.h"
#include "sim/config/collectors/to_json.h"
#include "sim/config/keys/lookup.h"
#include "sim/support/installed.h"
#include "sim/support/json.h"

struct item {
    const char *name, *description;
};

#define X(identifier, name, description) {name, description},
static const struct item workloads[] = {PROGRAMS(X){NULL, NULL}};
static const struct item rules[] = {RULES(X){NULL, NULL}};
#undef X

static const char *const topics[] = {"collectors", "workloads", "rules", "configs", NULL};
enum {
    TOPIC_COLLECTORS = 0
};
static const struct item *const items_of_topic[] = {NULL, workloads, rules, NULL};

static void print_config(void *context, const char *name, const char *path)
{
    (void)context;
    printf("%-26s %s\n", name, path);
}

static enum exit_status list_configs(void)
{
    if (shipped_configs_visit(print_config, NULL))
        return STATUS_DONE;
    complain("there is no configs folder beside the program; build or install mxsim again");
    return STATUS_BAD_INPUT;
}

static void print_item(const char *name, const char *description)
{
    printf("%-17s %s\n", name, description);
}

static enum exit_status list_collectors(const char *json_path)
{
    if (!json_path) {
        for (size_t i = 0; i < built_in_collector_count(); i++)
            print_item(collector_at(i)->name, collector_at(i)->summary);
        return STATUS_DONE;
    }
    json_t *list = built_in_collectors_to_json();
    bool is_written = output_write_json(json_path, list);
    json_decref(list);
    return is_written ? STATUS_DONE : STATUS_BAD_INPUT;
}

static enum exit_status list_main(const struct options *options)
{
    uint64_t topic = 0;
    if (!find_choice(topics, options->operand, &topic)) {
        complain("cannot list '%s'; did you mean '%s'? The lists are %s", options->operand,
                 nearest_choice(topics, options->operand), list_subcommand.operand);
        return STATUS_BAD_INPUT;
    }
    if (topic == TOPIC_COLLECTORS)
        return list_collectors(options->json_path);
    if (options->json_path) {
        complain("--json is only for the list of collectors; leave it out");
        return STATUS_BAD_INPUT;
    }
    if (!items_of_topic[topic])
        return list_configs();
    for (const struct item *item = items_of_topic[topic]; item->name; item++)
        print_item(item->name, item->description);
    return STATUS_DONE;
}

const struct subcommand list_subcommand = {
    .name = "list",
    .operand = "collectors|workloads|rules|configs",
    .summary = "name and describe the choices, one a line",
    .example = "mxsim list workloads",
    .options = OPTION_JSON,
    .main = list_main,
};
