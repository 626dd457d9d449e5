#include "sim/source/compiler.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "models/support/allocation.h"
#include "sim/config/keys/source_keys.h"
#include "sim/support/installed.h"
#include "sim/support/json.h"

#define TARGET "image"

bool compiler_find(const struct compiler *compiler, char path[PATH_MAX], const char *name)
{
    return installed_file(path, "api", name) ||
           errand_refuse(&compiler->errand, "cannot read %s, which comes with mxsim: %s; build or install it again",
                         path, strerror(errno));
}

bool compiler_prepare(struct compiler *compiler, struct errand errand, const struct collector *collector,
                      const char *user_folder)
{
    *compiler = (struct compiler){.errand = errand, .collector = collector};
    snprintf(compiler->user_folder, sizeof compiler->user_folder, "%s%s", user_folder,
             user_folder[strlen(user_folder) - 1] == '/' ? "" : "/");
    if (collector->folder && strpbrk(collector->folder, "\"\n"))
        return errand_refuse(&errand,
                             "C cannot include a file whose path has a quote or a line break, as in %s; rename it",
                             collector->folder);
    return compiler_find(compiler, compiler->include_folder, "include/") &&
           compiler_find(compiler, compiler->flags_file, "flags");
}

/* Defines the macro as the header's name, if there is such a header. A built-in one is named as the build names it. */
static bool name_header(const struct compiler *compiler, json_t *command, const char *macro, const char *folder,
                        const char *name, const char *header)
{
    char path[3 * PATH_MAX];
    int start = snprintf(path, sizeof path, "%s", folder[0] == '/' ? "" : compiler->include_folder);
    snprintf(path + start, sizeof path - (size_t)start, "%s%s/%s", folder, name, header);
    if (access(path, F_OK) != 0)
        return false;
    command_add(command, "-D%s=\"%s\"", macro, path + start);
    return true;
}

/* As collector_flags in workloads/guest.mk. */
static void name_headers(const struct compiler *compiler, json_t *command)
{
    const struct collector *collector = compiler->collector;
    const char *folder = collector->folder ? collector->folder : "workloads/collectors/";
    const char *name = collector->folder ? "" : collector->name;
    name_header(compiler, command, "COLLECTOR_HEADER", folder, name, "barriers.h");
    bool is_named = name_header(compiler, command, "COLLECTOR_THREAD_HEADER", folder, name, "thread_state.h");
    for (size_t i = 0; !is_named && i < collector->part_count; i++)
        is_named = name_header(compiler, command, "COLLECTOR_THREAD_HEADER", "workloads/spaces/",
                               collector->descriptions[i]->name, "thread_state.h");
}

json_t *compiler_command(const struct compiler *compiler)
{
    json_t *command = required(json_pack("[s]", TOOL("gcc")));
    command_add(command, "@%s", compiler->flags_file);
    command_add(command, "-I%s", compiler->include_folder);
    /* Otherwise __FILE__ would put these folders into the program. */
    command_add(command, "-fmacro-prefix-map=%s=", compiler->user_folder);
    if (compiler->collector->folder)
        command_add(command, "-fmacro-prefix-map=%s/=", compiler->collector->folder);
    command_add(command, "-fmacro-prefix-map=%s=", compiler->include_folder);
    name_headers(compiler, command);
    return command;
}

bool add_file_digest(json_t *digests, const char *path)
{
    struct digest digest;
    if (!digest_file(path, &digest))
        return complain("cannot read %s: %s", path, strerror(errno));
    json_array_append_new(digests, json_string(digest.text));
    return true;
}

static bool add_version(const struct compiler *compiler, json_t *versions, const char *tool)
{
    char *text = tool_output(&compiler->errand, required(json_pack("[s s]", tool, "--version")));
    if (!text)
        return false;
    text[strcspn(text, "\n")] = '\0'; /* the other lines depend on the locale */
    json_array_append_new(versions, json_safe_string(text));
    free(text);
    return true;
}

/* Turns "image: a\ b.c \<newline> c.h", as make would read it, into a list of words, in place. */
static void split_rule(char *rule)
{
    char *end = rule;
    const char *next = rule;
    for (bool is_in_path = false; *next; next++) {
        bool is_gap = *next == ' ' || *next == '\n' || (next[0] == '\\' && next[1] == '\n');
        if ((next[0] == '\\' && next[1] && strchr(" \t#", next[1])) || (next[0] == '$' && next[1] == '$'))
            next++;
        if (!is_gap)
            *end++ = *next;
        else if (is_in_path)
            *end++ = '\0';
        is_in_path = !is_gap;
    }
    end[0] = end[1] = '\0';
}

/* The includes are listed afresh each time, since a new header may hide one that was used before. */
bool compiler_list_ingredients(const struct compiler *compiler, json_t *command, struct ingredients ingredients)
{
    if (!add_version(compiler, ingredients.mxsims, TOOL("gcc")) ||
        !add_version(compiler, ingredients.mxsims, TOOL("ld"))) {
        json_decref(command);
        return false;
    }
    command_add(command, "-MM");
    command_add(command, "-MT" TARGET);
    command_add(command, "-w");
    char *words = tool_output(&compiler->errand, command);
    if (!words)
        return false;
    split_rule(words);
    bool is_read = add_file_digest(ingredients.mxsims, compiler->flags_file);
    for (const char *path = words; is_read && *path; path += strlen(path) + 1) {
        bool is_mxsims = strncmp(path, compiler->include_folder, strlen(compiler->include_folder)) == 0;
        if (strcmp(path, TARGET ":") != 0)
            is_read = add_file_digest(is_mxsims ? ingredients.mxsims : ingredients.own, path);
    }
    free(words);
    return is_read;
}

uint64_t source_digest_of(struct ingredients ingredients)
{
    struct digest digest = digest_json(json_incref(ingredients.own));
    digest.text[SOURCE_DIGEST_DIGITS] = '\0';
    return strtoull(digest.text, NULL, 16);
}
