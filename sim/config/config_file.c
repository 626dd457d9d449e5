#include "sim/config/config_file.h"

#include <errno.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "models/support/path.h"
#include "sim/config/keys/lookup.h"
#include "sim/support/installed.h"

static const char *const sweep_entry_names[] = {"vary", "together", "cases", "seeds", "trace", NULL};

struct reader {
    struct draft *draft;
    const struct reader *extender;     /* the file whose `extends` named this one; null for the first */
    unsigned depth;                    /* the number of those */
    const struct extra_entries *extra; /* may be null */
    struct stat identity;
    struct tree tree;
};

static bool read_config(struct reader *reader, struct place named_at);

/*
 * `name`, as the user wrote it, led to the reader's path. If no file is there and a shipped config has that name, the
 * reader gets that config's path, which is kept in `storage`.
 */
static bool choose_file(struct reader *reader, const char *name, char storage[PATH_MAX], struct place named_at)
{
    struct stat own;
    char shipped[PATH_MAX];
    bool is_there = lstat(reader->tree.path, &own) == 0;
    if (is_there ? stat(reader->tree.path, &own) != 0 || !S_ISDIR(own.st_mode) : errno != ENOENT)
        return true;
    if (!shipped_config(shipped, name))
        return true;

    char namesake[PATH_MAX + sizeof ".yaml"];
    snprintf(namesake, sizeof namesake, "%s.yaml", reader->tree.path);
    bool is_ambiguous = stat(namesake, &own) == 0;
    for (const struct reader *other = reader->extender; other; other = other->extender)
        is_ambiguous = is_ambiguous && !is_same_file(&other->identity, &own);
    if (is_ambiguous)
        return report_at(reader->draft->messages, named_at,
                         "'%s' may mean your %s or the shipped %s; write one of those", name, namesake, shipped);
    reader->tree.path = memcpy(storage, shipped, strlen(shipped) + 1);
    return true;
}

static bool read_base(const struct reader *reader, struct entry extends)
{
    const char *name = tree_text(extends.value);
    if (!name || tree_is_null(extends.value))
        return REFUSE(&reader->tree, extends.key, "extends takes the name of one file");
    if (reader->depth + 1 == MAX_CONFIG_FILES)
        return REFUSE(&reader->tree, extends.key, "the chain of extends is longer than the limit of %d files",
                      MAX_CONFIG_FILES);
    char *path = reader->draft->base_paths[reader->depth];
    if (!path_beside(path, reader->tree.path, name))
        return REFUSE(&reader->tree, extends.key, "the path is too long");
    struct reader base = {.draft = reader->draft, .extender = reader, .depth = reader->depth + 1, .tree.path = path};
    struct place place = tree_place(&reader->tree, extends.key);
    return choose_file(&base, name, path, place) && read_config(&base, place);
}

static bool assign(void *context, const char *name, struct entry entry)
{
    const struct reader *reader = context;
    const char *text = tree_text(entry.value);
    if (!text && find_key(name))
        return REFUSE(&reader->tree, entry.key, "%s takes one plain value, not a list or a map%s", name,
                      reader->extra ? "; to try several, list them under vary" : "");
    return draft_assign(reader->draft, tree_place(&reader->tree, entry.key), name, text ? text : "");
}

static bool apply_top_entry(struct reader *reader, struct entry entry)
{
    const char *name = tree_text(entry.key);
    uint64_t index = 0;
    if (find_choice(sweep_entry_names, name, &index))
        return reader->extra
                   ? reader->extra->read(reader->extra->context, &reader->tree, (enum sweep_entry)index, entry)
                   : REFUSE(&reader->tree, entry.key, "'%s' belongs only in the file that is given to mxsim sweep",
                            name);
    const char *nearest = nearest_choice(sweep_entry_names, name);
    if (reader->extra && edit_distance(name, nearest) <= 2 && !first_key_in_section(name))
        return REFUSE(&reader->tree, entry.key, "unknown key '%s'; did you mean '%s'?", name, nearest);
    return tree_visit(&reader->tree, entry, &(struct visitor){assign, reader});
}

static bool apply_document(struct reader *reader)
{
    const yaml_node_t *root = yaml_document_get_root_node(&reader->tree.document);
    if (!root || tree_is_null(root))
        return true;
    if (root->type != YAML_MAPPING_NODE)
        return REFUSE(&reader->tree, root, "a config is a map; " COLON_ADVICE);
    struct entries entries;
    if (!tree_gather(&reader->tree, root, &entries))
        return false;
    const struct entry *extends = tree_find(&entries, "extends");
    if (extends && !read_base(reader, *extends))
        return false;
    for (const struct entry *entry = entries.items; entry < entries.items + entries.count; entry++)
        if (entry != extends && !apply_top_entry(reader, *entry))
            return false;
    return true;
}

/* Null if the open file can be used. */
static const char *fault_of_file(struct reader *reader, FILE *file)
{
    if (!file || fstat(fileno(file), &reader->identity) != 0)
        return strerror(errno);
    if (S_ISDIR(reader->identity.st_mode))
        return strerror(EISDIR);
    for (const struct reader *other = reader->extender; other; other = other->extender) {
        if (is_same_file(&other->identity, &reader->identity))
            return "it would extend itself; break the cycle of extends";
    }
    return NULL;
}

static bool read_config(struct reader *reader, struct place named_at)
{
    FILE *messages = reader->tree.messages = reader->draft->messages;
    FILE *file = fopen(reader->tree.path, "rb");
    const char *fault = fault_of_file(reader, file);
    bool may_be_name = !file && errno == ENOENT && !strchr(basename(reader->tree.path), '.');
    if (fault)
        report_at(messages, named_at, "cannot read the config %s: %s%s", reader->tree.path, fault,
                  may_be_name ? "; 'mxsim list configs' names the shipped ones" : "");
    bool is_read = !fault && document_read(file, reader->tree.path, &reader->tree.document, messages);
    if (file)
        fclose(file);
    if (!is_read)
        return false;
    bool is_applied = apply_document(reader);
    yaml_document_delete(&reader->tree.document);
    return is_applied;
}

bool draft_read_file(struct draft *draft, const char *path, const struct extra_entries *extra)
{
    struct reader reader = {.draft = draft, .extra = extra, .tree.path = path};
    return choose_file(&reader, path, draft->shipped_path, (struct place){0}) &&
           read_config(&reader, (struct place){0});
}
