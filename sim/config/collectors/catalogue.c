#include "sim/config/collectors/catalogue.h"

#include <errno.h>
#include <limits.h>
#include <string.h>

#include "models/support/allocation.h"
#include "models/support/exit_status.h"
#include "sim/config/collectors/evaluate.h"
#include "sim/config/collectors/read_description.h"
#include "sim/config/yaml/decode_text.h"
#include "sim/support/embedded.h"

enum {
    MAX_COLLECTORS = 256
};

/* workloads/guest.mk makes these lists. */
extern const struct embedded_file shared_key_files[], part_files[], collector_files[];

static struct description shared_keys;
static struct description *parts;
static struct key_list keys_of_all; /* config_keys before any collector has declared its own */
static const char *built_in_names[MAX_COLLECTORS + 1];

static struct collector collectors[MAX_COLLECTORS];
static size_t built_in_count, count;
static size_t failed_count; /* these stay at the end, since the table of keys may point into them */

static char *folder_name(const char *path)
{
    const char *end = strrchr(path, '/');
    const char *start = (const char *)memrchr(path, '/', (size_t)(end - path)) + 1;
    return required(strndup(start, (size_t)(end - start)));
}

static struct description_file built_in_file(const struct embedded_file *file)
{
    return (struct description_file){folder_name(file->path), file->path, file->start, stderr};
}

static int by_rank(const void *first, const void *second)
{
    const struct collector *one = first;
    const struct collector *other = second;
    return one->rank == other->rank ? strcmp(one->name, other->name) : (one->rank > other->rank ? 1 : -1);
}

static bool read_parts(void)
{
    size_t part_count = 0;
    while (part_files[part_count].path)
        part_count++;
    parts = must_allocate(part_count + 1, sizeof *parts);
    bool is_read = read_part(&shared_keys, built_in_file(shared_key_files));
    for (size_t i = 0; is_read && i < part_count; i++)
        is_read = read_part(&parts[i], built_in_file(&part_files[i]));
    return is_read;
}

/* Each has its own keys together, and in the order of the ranks, whatever its folder is called. */
static bool list_own_keys(const struct collector *collector)
{
    const struct description *own = collector->descriptions[collector->part_count];
    for (const struct reading *reading = own->readings; reading < own->readings + own->reading_count; reading++) {
        if (reading->is_declaration && reading->key == &reading->declared)
            return complain("%s: another built-in collector declares %s too; move it to %s, or rename it",
                            own->tree.path, reading->key->name, shared_keys.tree.path);
        if (reading->is_declaration)
            key_list_add(&config_keys, reading->key);
    }
    return true;
}

static bool read_built_in_collectors(void)
{
    for (; collector_files[count].path; count++) {
        struct key_list keys = keys_of_all;
        if (!read_collector(&collectors[count], built_in_file(&collector_files[count]), parts, &keys))
            return false;
        collectors[count].keys = &config_keys;
    }
    built_in_count = count;
    qsort(collectors, count, sizeof *collectors, by_rank);
    for (size_t i = 0; i < count; i++)
        built_in_names[i] = collectors[i].name;
    key_table_find("collector.name")->choices = built_in_names;
    bool is_sound = true;
    for (size_t i = 0; is_sound && i < count; i++)
        is_sound = list_own_keys(&collectors[i]) && check_formulas(&collectors[i], stderr);
    return is_sound;
}

/* After the table of keys has its fixed rows. */
__attribute__((constructor(102))) static void read_built_in_descriptions(void)
{
    if (!read_parts())
        exit(STATUS_BAD_INPUT);
    keys_of_all = config_keys;
    if (!read_built_in_collectors())
        exit(STATUS_BAD_INPUT);
}

size_t built_in_collector_count(void)
{
    return built_in_count;
}

const struct collector *collector_at(size_t index)
{
    return index < count ? &collectors[index] : NULL;
}

struct description *shared_description(void)
{
    return &shared_keys;
}

size_t reference_collector(void)
{
    size_t index = 0;
    while (index + 1 < built_in_count && !collector_trait(&collectors[index], TRAIT_NEVER_COLLECTS))
        index++;
    return index;
}

static char *read_text(const char *path, struct place place, FILE *messages)
{
    FILE *file = fopen(path, "rb");
    if (!file) {
        report_at(messages, place, "collector.source: cannot read %s: %s; %s", path, strerror(errno),
                  errno == ENOTDIR ? "name the collector's folder, not a file in it"
                                   : "a collector's folder has one, as docs/your-own-collector.md shows");
        return NULL;
    }
    char *text = text_read(file, path, messages);
    fclose(file);
    return text;
}

static bool read_folder(const char *absolute, const char *path, const char *text, FILE *messages)
{
    struct collector *collector = &collectors[count];
    struct key_list *keys = must_allocate(1, sizeof *keys);
    *keys = keys_of_all;
    const char *folder = required(strdup(absolute));
    struct description_file file = {strrchr(folder, '/') + 1, required(strdup(path)), text, messages};
    bool is_read = read_collector(collector, file, parts, keys) && check_formulas(collector, messages);
    collector->folder = folder;
    if (is_read)
        count++;
    else
        collectors[MAX_COLLECTORS - ++failed_count] = *collector;
    return is_read;
}

bool catalogue_add_folder(const char *folder, struct place place, FILE *messages, uint64_t *index)
{
    char absolute[PATH_MAX];
    if (!realpath(folder, absolute))
        return report_at(messages, place, "collector.source: cannot read %s: %s%s", folder, strerror(errno),
                         place.path ? "; its path is taken from the config's folder" : "");
    for (*index = built_in_count; *index < count; ++*index)
        if (strcmp(collectors[*index].folder, absolute) == 0)
            return true;
    if (count + failed_count == MAX_COLLECTORS)
        return report_at(messages, place, "collector.source: one command may use no more than %d collectors",
                         MAX_COLLECTORS);
    char path[PATH_MAX + sizeof COLLECTOR_FILE];
    snprintf(path, sizeof path, "%s%s" COLLECTOR_FILE, folder, folder[strlen(folder) - 1] == '/' ? "" : "/");
    char *text = read_text(path, place, messages);
    return text && read_folder(absolute, path, text, messages);
}

const struct collector *collector_of(const struct config *config)
{
    return &collectors[config->collector.outside ? config->collector.outside : config->collector.name];
}

bool config_has_trait(const struct config *config, enum trait trait)
{
    struct evaluation evaluation = {.collector = collector_of(config), .config = config};
    return condition_holds(&evaluation, collector_trait(evaluation.collector, trait));
}

uint64_t config_collector_threads(const struct config *config)
{
    return evaluate_collector_threads(&(struct evaluation){.collector = collector_of(config), .config = config});
}

bool config_lookup(const struct config *config, const char *name, uint64_t *value)
{
    return lookup_setting(collector_of(config), config, name, value);
}
