#include "sim/source/image_cache.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "sim/disk_cache/folder.h"
#include "sim/support/json.h"

static bool refuse_cache(const char *path)
{
    return complain("cannot write %s, in the cache of compiled programs: %s; set XDG_CACHE_HOME to another folder",
                    path, strerror(errno));
}

static bool place_in_cache(const struct compiler *compiler, struct digest id, const char *ending, char path[PATH_MAX])
{
    /* Debugging information has the folders, so each place has a file of its own. */
    const char *collector_folder = compiler->collector->folder ? compiler->collector->folder : "";
    struct digest digest =
        digest_json(json_pack("[s o o o]", id.text, json_safe_string(compiler->errand.source),
                              json_safe_string(collector_folder), json_safe_string(compiler->include_folder)));
    char name[sizeof digest.text + sizeof ".elf"];
    snprintf(name, sizeof name, "%s.%s", digest.text, ending);
    return cache_folder_place(path, name) || refuse_cache(path);
}

static bool check_unchanged(const struct recipe *recipe, struct digest id)
{
    struct digest again;
    uint64_t source_digest = 0;
    return recipe->identify(recipe, &again, &source_digest) &&
           (strcmp(again.text, id.text) == 0 ||
            complain("%s or a header changed while it was being compiled; try again", recipe->compiler->errand.source));
}

static bool publish(DIR *folder, const char *name, const char *path)
{
    int file = openat(dirfd(folder), name, O_RDONLY);
    bool is_published =
        (file >= 0 && fsync(file) == 0 && renameat(dirfd(folder), name, AT_FDCWD, path) == 0) || refuse_cache(path);
    if (file >= 0)
        close(file);
    return is_published;
}

static bool build(const struct recipe *recipe, const struct source_image *image, const char *object)
{
    char path[PATH_MAX + sizeof ".XXXXXX"];
    snprintf(path, sizeof path, "%s.XXXXXX", image->path);
    DIR *folder = mkdtemp(path) ? opendir(path) : NULL;
    if (!folder)
        return refuse_cache(image->path);
    bool is_built = recipe->build(recipe, path) && check_unchanged(recipe, image->id) &&
                    (!recipe->has_object || publish(folder, "object", object)) && publish(folder, "image", image->path);
    rewinddir(folder);
    for (const struct dirent *file; (file = readdir(folder));)
        unlinkat(dirfd(folder), file->d_name, 0);
    closedir(folder);
    rmdir(path);
    return is_built;
}

bool image_cache_get(const struct recipe *recipe, struct source_image *image, uint64_t *source_digest,
                     char object[PATH_MAX])
{
    if (!recipe->identify(recipe, &image->id, source_digest) ||
        !place_in_cache(recipe->compiler, image->id, "elf", image->path) ||
        (recipe->has_object && !place_in_cache(recipe->compiler, image->id, "o", object)))
        return false;
    bool is_there = access(image->path, R_OK) == 0 && (!recipe->has_object || access(object, R_OK) == 0);
    return is_there || build(recipe, image, object);
}
