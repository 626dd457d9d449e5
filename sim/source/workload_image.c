#include "sim/source/workload_image.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "models/support/allocation.h"
#include "sim/support/json.h"

struct runtime {
    const struct built_collector *built; /* null for a built-in collector */
    char object[PATH_MAX];
};

static json_t *command_for_source(const struct compiler *compiler)
{
    json_t *command = compiler_command(compiler);
    command_add(command, "-xc");
    command_add(command, "%s", compiler->errand.source);
    command_add(command, "-xnone");
    return command;
}

/* The workload's digest is the same under any collector, so the headers of one from outside are no part of it. */
static void drop_collectors_files(json_t *own, const struct built_collector *built)
{
    for (size_t i = json_array_size(own); built && i-- > 1;)
        if (json_object_get(built->files, json_string_value(json_array_get(own, i))))
            json_array_remove(own, i);
}

static bool identify(const struct recipe *recipe, struct digest *id, uint64_t *source_digest)
{
    const struct runtime *runtime = recipe->context;
    const struct compiler *compiler = recipe->compiler;
    struct ingredients ingredients = {required(json_array()), required(json_array())};
    bool is_read = compiler_list_ingredients(compiler, command_for_source(compiler), ingredients) &&
                   (runtime->built || add_file_digest(ingredients.mxsims, runtime->object));
    *id = digest_json(json_pack("[O O o s]", ingredients.mxsims, ingredients.own,
                                json_safe_string(basename(compiler->errand.source)),
                                runtime->built ? runtime->built->image.id.text : ""));
    drop_collectors_files(ingredients.own, runtime->built);
    *source_digest = source_digest_of(ingredients);
    json_decref(ingredients.own);
    json_decref(ingredients.mxsims);
    return is_read;
}

static bool build(const struct recipe *recipe, const char *folder)
{
    const struct runtime *runtime = recipe->context;
    json_t *command = command_for_source(recipe->compiler);
    command_add(command, "%s", runtime->object);
    command_add(command, "-lgcc");
    command_add(command, "-o%s/image", folder);
    return tool_run(&recipe->compiler->errand, command);
}

static bool find_runtime(const struct compiler *compiler, struct runtime *runtime)
{
    if (runtime->built)
        return memcpy(runtime->object, runtime->built->object, sizeof runtime->object);
    char name[NAME_MAX];
    snprintf(name, sizeof name, "%s.o", compiler->collector->name);
    return compiler_find(compiler, runtime->object, name);
}

bool workload_image_get(struct workload_source *source, const struct collector *collector,
                        const struct built_collector *built, struct source_image *image)
{
    char path[PATH_MAX];
    struct errand errand = {source->place, "workload.source", path, collector->name};
    if (!source->path[0])
        return errand_refuse(&errand, "a digest tells which program ran, but not where it is; give the file, as in "
                                      "--set workload.source=my.c");
    struct stat status;
    if (!realpath(source->path, path) || stat(path, &status) != 0 || access(path, R_OK) != 0)
        return errand_refuse(&errand, "cannot read %s: %s%s", source->path, strerror(errno),
                             source->place.path ? "; its path is taken from the config's folder" : "");
    if (!S_ISREG(status.st_mode))
        return errand_refuse(&errand, "%s is not a plain file; name one C file", source->path);

    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%.*s", (int)(basename(path) - path), path);
    struct compiler compiler;
    struct runtime runtime = {.built = built};
    struct recipe recipe = {&compiler, &runtime, identify, build, false};
    return compiler_prepare(&compiler, errand, collector, folder) && find_runtime(&compiler, &runtime) &&
           image_cache_get(&recipe, image, &source->digest, NULL) &&
           (sha256_of_file(path, &source->sha256) || complain("cannot read %s: %s", path, strerror(errno)));
}
