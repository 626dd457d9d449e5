#include "sim/support/installed.h"

#include <dirent.h>
#include <stdlib.h>
#include <unistd.h>

#include "models/support/path.h"

#define MACHINES "machines/"
#define ENDING ".yaml"

bool installed_file(char path[PATH_MAX], const char *folder, const char *name)
{
    char program[PATH_MAX] = "";
    char relative[PATH_MAX];
    snprintf(path, PATH_MAX, "%s/%s", folder, name);
    memcpy(relative, path, strlen(path) + 1);
    return readlink(OWN_PROGRAM, program, sizeof program - 1) >= 0 && path_beside(path, program, relative) &&
           access(path, R_OK) == 0;
}

bool shipped_config(char path[PATH_MAX], const char *name)
{
    char file[NAME_MAX];
    if (name[0] == '/' || strchr(name, '.') || snprintf(file, sizeof file, "%s" ENDING, name) >= (int)sizeof file)
        return false;
    return installed_file(path, "configs", file) || installed_file(path, "configs/machines", file);
}

/* `prefix` is the way from configs/ to the folder: empty, or ending in a slash. */
static bool visit_folder(const char *prefix, void (*visit)(void *context, const char *name, const char *path),
                         void *context)
{
    char path[PATH_MAX];
    struct dirent **files = NULL;
    int count = installed_file(path, "configs", prefix) ? scandir(path, &files, NULL, alphasort) : 0;
    for (int i = 0; i < count; i++) {
        const char *file = files[i]->d_name;
        int length = (int)strcspn(file, ".");
        char name[PATH_MAX];
        snprintf(name, sizeof name, "%s%.*s%s", prefix, length, file, file[length] ? "" : "/");
        if (!file[length])
            visit_folder(name, visit, context);
        else if (strcmp(file + length, ENDING) == 0 && shipped_config(path, name))
            visit(context, name + (strcmp(prefix, MACHINES) == 0 ? strlen(MACHINES) : 0), path);
        free(files[i]);
    }
    free(files);
    return count > 0;
}

bool shipped_configs_visit(void (*visit)(void *context, const char *name, const char *path), void *context)
{
    return visit_folder("", visit, context);
}
