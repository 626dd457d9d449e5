/* It takes the same steps as workloads/guest.mk and api.mk, so a copy of a built-in collector gives the same cycles. */
#include "sim/source/collector_image.h"

#include <dirent.h>
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "models/support/allocation.h"
#include "sim/support/json.h"

#define DEFAULT_WORKLOAD "binary_trees"

static int is_c_file(const struct dirent *entry)
{
    size_t length = strlen(entry->d_name);
    return entry->d_name[0] != '.' && length > 2 && strcmp(entry->d_name + length - 2, ".c") == 0;
}

static int by_bytes(const struct dirent **first, const struct dirent **second)
{
    return strcmp((*first)->d_name, (*second)->d_name);
}

/* Adds the paths of a folder's C files. The folder ends in a slash. */
static void list_folder(json_t *paths, const char *folder)
{
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, is_c_file, by_bytes);
    for (int i = 0; i < count; i++) {
        command_add(paths, "%s%s", folder, entries[i]->d_name);
        free(entries[i]);
    }
    free(entries);
}

static int by_text(const void *first, const void *second)
{
    return strcmp(*(const char *const *)first, *(const char *const *)second);
}

static void list_parts(const struct compiler *compiler, json_t *paths)
{
    const char *names[MAX_PARTS];
    size_t count = compiler->collector->part_count;
    for (size_t i = 0; i < count; i++)
        names[i] = compiler->collector->descriptions[i]->name;
    qsort(names, count, sizeof *names, by_text);
    for (size_t i = 0; i < count; i++) {
        char folder[2 * PATH_MAX];
        snprintf(folder, sizeof folder, "%sworkloads/spaces/%s/", compiler->include_folder, names[i]);
        list_folder(paths, folder);
    }
}

/* Those that every image has. */
static bool list_shared(const struct compiler *compiler, json_t *paths)
{
    char path[PATH_MAX];
    if (!compiler_find(compiler, path, "sources"))
        return false;
    FILE *list = fopen(path, "r");
    if (!list)
        return complain("cannot read %s: %s", path, strerror(errno));
    while (fgets(path, sizeof path, list))
        command_add(paths, "%s%.*s", compiler->include_folder, (int)strcspn(path, "\n"), path);
    fclose(list);
    return true;
}

/* In the order of linking. */
struct sources {
    json_t *paths;
    size_t first_own, own_count;
    json_t *files; /* gets the digests of the user's */
};

static const char *path_at(const struct sources *sources, size_t index)
{
    return json_string_value(json_array_get(sources->paths, index));
}

static bool is_own(const struct sources *sources, size_t index)
{
    return index - sources->first_own < sources->own_count;
}

/* mxsim's sources reach the user's headers only through mxsim.h, and the build has a digest of all its own. */
static bool identify(const struct recipe *recipe, struct digest *id, uint64_t *source_digest)
{
    const struct compiler *compiler = recipe->compiler;
    const struct sources *sources = recipe->context;
    struct ingredients ingredients = {required(json_array()), required(json_array())};
    json_t *command = compiler_command(compiler);
    command_add(command, "%smxsim.h", compiler->include_folder);
    json_array_append_new(ingredients.own, json_safe_string(compiler->collector->text));
    for (size_t i = sources->first_own; is_own(sources, i); i++) {
        command_add(command, "%s", path_at(sources, i));
        json_array_append_new(ingredients.own, json_safe_string(basename(path_at(sources, i))));
    }
    char sums[PATH_MAX];
    bool is_read = compiler_list_ingredients(compiler, command, ingredients) &&
                   compiler_find(compiler, sums, "sha256sums") && add_file_digest(ingredients.mxsims, sums);
    *id = digest_json(
        json_pack("[O O o]", ingredients.mxsims, ingredients.own, json_safe_string(compiler->collector->name)));
    *source_digest = source_digest_of(ingredients);
    size_t index;
    json_t *digest;
    json_array_foreach (ingredients.own, index, digest)
        json_object_set_new(sources->files, json_string_value(digest), json_true());
    json_decref(ingredients.own);
    json_decref(ingredients.mxsims);
    return is_read;
}

static json_t *compile_command(const struct recipe *recipe, size_t index, const char *folder)
{
    const struct sources *sources = recipe->context;
    const char *path = path_at(sources, index);
    json_t *command = compiler_command(recipe->compiler);
    /* Only programs may use floating point: trap handlers do not save those registers. */
    if (is_own(sources, index) || !strstr(path + strlen(recipe->compiler->include_folder), "/programs/"))
        command_add(command, "-mno-fpu");
    /* A warning in one of the user's headers would be given again for each of mxsim's files. */
    if (!is_own(sources, index))
        command_add(command, "-w");
    command_add(command, "-c");
    command_add(command, "%s", path);
    command_add(command, "-o%s/%zu.o", folder, index);
    return command;
}

static bool compile(const struct recipe *recipe, const char *folder)
{
    const struct sources *sources = recipe->context;
    size_t count = json_array_size(sources->paths);
    json_t *commands = required(json_array());
    for (size_t i = 0; i < count; i++) /* the user's come first, to fail soonest */
        json_array_append_new(commands, compile_command(recipe, (sources->first_own + i) % count, folder));
    return tools_run_all(&recipe->compiler->errand, commands);
}

static bool build(const struct recipe *recipe, const char *folder)
{
    const struct sources *sources = recipe->context;
    const struct errand *errand = &recipe->compiler->errand;
    if (!compile(recipe, folder))
        return false;
    json_t *link = compiler_command(recipe->compiler);
    json_t *gather = required(json_pack("[s s s]", TOOL("ld"), "-r", "--unique=.text.*"));
    json_t *rename =
        required(json_pack("[s s]", TOOL("objcopy"), "--redefine-sym=run_" DEFAULT_WORKLOAD "=workload_main"));
    for (size_t i = 0; i < json_array_size(sources->paths); i++) {
        command_add(link, "%s/%zu.o", folder, i);
        if (is_own(sources, i) || strcmp(basename(path_at(sources, i)), DEFAULT_WORKLOAD ".c") != 0)
            command_add(gather, "%s/%zu.o", folder, i);
    }
    command_add(link, "-lgcc");
    command_add(link, "-o%s/image", folder);
    command_add(gather, "--output=%s/object", folder);
    command_add(rename, "%s/object", folder);
    bool is_linked = tools_run_all(errand, required(json_pack("[o o]", link, gather)));
    if (!is_linked)
        json_decref(rename);
    return is_linked && tool_run(errand, rename);
}

static bool list_sources(const struct compiler *compiler, struct sources *sources)
{
    if (!list_shared(compiler, sources->paths))
        return false;
    sources->first_own = json_array_size(sources->paths);
    list_folder(sources->paths, compiler->user_folder);
    sources->own_count = json_array_size(sources->paths) - sources->first_own;
    list_parts(compiler, sources->paths);
    char header[PATH_MAX + sizeof "barriers.h"];
    snprintf(header, sizeof header, "%sbarriers.h", compiler->user_folder);
    return access(header, R_OK) == 0 ||
           errand_refuse(&compiler->errand,
                         "cannot read %s: %s; every collector has one, as docs/adding-a-collector.md explains", header,
                         strerror(errno));
}

bool collector_image_get(const struct collector *collector, struct place place, struct built_collector *built)
{
    *built = (struct built_collector){.files = required(json_object())};
    struct compiler compiler;
    struct errand errand = {place, "collector.source", collector->folder, NULL};
    struct sources sources = {.paths = required(json_array()), .files = built->files};
    struct recipe recipe = {&compiler, &sources, identify, build, true};
    bool is_built = compiler_prepare(&compiler, errand, collector, collector->folder) &&
                    list_sources(&compiler, &sources) &&
                    image_cache_get(&recipe, &built->image, &built->digest, built->object);
    json_decref(sources.paths);
    return is_built;
}

void built_collector_release(struct built_collector *built)
{
    json_decref(built->files);
}
