#include "sim/source/cache.h"

#include <fcntl.h>
#include <unistd.h>

#include "models/support/allocation.h"
#include "models/support/message.h"
#include "models/support/path.h"
#include "sim/config/keys/lookup.h"
#include "sim/config/source_keys.h"
#include "sim/disk_cache/folder.h"
#include "sim/source/compiler.h"
#include "sim/support/json.h"

static bool read_sum(const char *path, struct sha256 *sum)
{
    return sha256_of_file(path, sum) || complain("cannot read %s: %s", path, strerror(errno));
}

static bool add_file(json_t *digests, const char *path)
{
    struct sha256 sum;
    if (!read_sum(path, &sum))
        return false;
    json_array_append_new(digests, json_string(digest_from_sha256(sum).text));
    return true;
}

/* The includes are listed afresh each time, since a new header may hide one that was used before. */
static bool identify(const struct compilation *compilation, struct source_image *image)
{
    json_t *tools = compiler_versions(compilation);
    char *inputs = tools ? compiler_list_inputs(compilation) : NULL;
    json_t *own = required(json_array());
    bool is_read = inputs && read_sum(compilation->source, &image->source_sha256) &&
                   add_file(tools, compilation->flags_file) && add_file(tools, compilation->runtime_object);
    for (const char *path = inputs; is_read && *path; path += strlen(path) + 1) {
        bool is_api = strncmp(path, compilation->include_folder, strlen(compilation->include_folder)) == 0;
        is_read = add_file(is_api ? tools : own, path);
    }
    if (is_read) {
        struct digest digest = digest_json(json_incref(own));
        digest.text[SOURCE_DIGEST_DIGITS] = '\0';
        image->source_digest = strtoull(digest.text, NULL, 16);
        image->id = digest_json(json_pack("[O O o]", tools, own, json_safe_string(basename(compilation->source))));
    }
    json_decref(own);
    json_decref(tools);
    free(inputs);
    return is_read;
}

static bool refuse_cache(const char *path)
{
    return complain("cannot write %s, in the cache of compiled workloads: %s; set XDG_CACHE_HOME to another folder",
                    path, strerror(errno));
}

static bool place_in_cache(const struct compilation *compilation, struct source_image *image)
{
    /* Debugging information has the folders, so each place has a file of its own. */
    struct digest digest = digest_json(json_pack("[s o o]", image->id.text, json_safe_string(compilation->source),
                                                 json_safe_string(compilation->include_folder)));
    char name[sizeof digest.text + sizeof ".elf"];
    snprintf(name, sizeof name, "%s.elf", digest.text);
    return cache_folder_place(image->path, name) || refuse_cache(image->path);
}

static bool check_unchanged(const struct compilation *compilation, const struct source_image *image)
{
    struct source_image again;
    return identify(compilation, &again) &&
           (strcmp(again.id.text, image->id.text) == 0 ||
            complain("%s or a header changed while it was being compiled; try again", compilation->source));
}

static bool publish(const char *draft_path, const char *path)
{
    int file = open(draft_path, O_RDONLY);
    bool is_published = (file >= 0 && fsync(file) == 0 && rename(draft_path, path) == 0) || refuse_cache(path);
    if (file >= 0)
        close(file);
    return is_published;
}

static bool compile(const struct compilation *compilation, const struct source_image *image)
{
    char draft_path[PATH_MAX + sizeof ".XXXXXX"];
    snprintf(draft_path, sizeof draft_path, "%s.XXXXXX", image->path);
    int file = mkstemp(draft_path);
    if (file < 0)
        return refuse_cache(image->path);
    close(file);
    if (compiler_build(compilation, draft_path) && check_unchanged(compilation, image) &&
        publish(draft_path, image->path))
        return true;
    unlink(draft_path);
    return false;
}

bool source_image_get(const struct draft *draft, uint64_t collector, struct source_image *image)
{
    struct place place = *draft_place(draft, find_key("workload.source"));
    if (!draft->source_path[0])
        return report_at(stderr, place,
                         "workload.source: a digest tells which program ran, but not where it is; give the file, as "
                         "in --set workload.source=my.c");
    struct compilation compilation;
    return compilation_begin(&compilation, draft->source_path, place, find_key("collector.name")->choices[collector]) &&
           identify(&compilation, image) && place_in_cache(&compilation, image) &&
           (access(image->path, R_OK) == 0 || compile(&compilation, image));
}
