#include "sim/config/file.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "sim/config/document.h"
#include "sim/config/names.h"
#include "sim/config/path.h"

struct reader {
    struct draft *draft;
    const struct reader *extender; /* the file whose `extends` named this one; null for the first */
    unsigned depth;                /* the number of those */
    const char *path;
    struct stat identity;
    yaml_document_t document;
    unsigned entries_expanded;
};

/* A map's entries after merging. Their names differ, so a map with more than this holds unknown ones. */
struct entries {
    struct entry {
        const yaml_node_t *key, *value;
    } items[2 * KEY_COUNT];
    size_t count;
};

static const char colon_advice[] = "write 'key: value', with a space after the colon";

static struct place place_of(const struct reader *reader, const yaml_node_t *node)
{
    return (struct place){.path = reader->path, .line = node->start_mark.line + 1};
}

#define REFUSE(reader, node, ...) report_at((reader)->draft->messages, place_of(reader, node), __VA_ARGS__)

/* Null unless the node is a scalar without a NUL in it. */
static const char *text_of(const yaml_node_t *node)
{
    if (node->type != YAML_SCALAR_NODE)
        return NULL;
    const char *text = (const char *)node->data.scalar.value;
    return strlen(text) == node->data.scalar.length ? text : NULL;
}

static bool is_null(const yaml_node_t *node)
{
    static const char *const spellings[] = {"", "~", "null", NULL};
    uint64_t spelling = 0;
    return text_of(node) && find_choice(spellings, text_of(node), &spelling);
}

static const struct entry *find_entry(const struct entries *entries, const char *name)
{
    for (size_t i = 0; i < entries->count; i++) {
        if (strcasecmp(text_of(entries->items[i].key), name) == 0)
            return &entries->items[i];
    }
    return NULL;
}

static struct entry entry_of(struct reader *reader, const yaml_node_pair_t *pair)
{
    return (struct entry){yaml_document_get_node(&reader->document, pair->key),
                          yaml_document_get_node(&reader->document, pair->value)};
}

static bool count_entry(struct reader *reader, const yaml_node_t *node)
{
    return ++reader->entries_expanded <= MAX_EXPANDED_ENTRIES ||
           REFUSE(reader, node, "aliases expand to over the limit of %d entries", MAX_EXPANDED_ENTRIES);
}

static bool check_key(struct reader *reader, const yaml_node_t *map, const yaml_node_pair_t *pair)
{
    const yaml_node_t *key = entry_of(reader, pair).key;
    const char *name = text_of(key);
    if (!name)
        return REFUSE(reader, key, "a key must be a plain name");
    /* In braces, "scale: 1,5" is two entries. */
    if (map->data.mapping.style == YAML_FLOW_MAPPING_STYLE && isdigit((unsigned char)name[0]))
        return REFUSE(reader, key, "the comma before '%.100s' splits a number: write 1.5, or 1500 or 1_500", name);
    for (const yaml_node_pair_t *earlier = map->data.mapping.pairs.start; earlier < pair; earlier++) {
        const yaml_node_t *other = entry_of(reader, earlier).key;
        if (strcasecmp(text_of(other), name) == 0)
            return REFUSE(reader, key, "duplicate key '%.100s': line %zu has it too; keep one", name,
                          place_of(reader, other).line);
    }
    return count_entry(reader, key);
}

static bool gather(struct reader *reader, const yaml_node_t *map, unsigned depth, struct entries *entries);

static bool gather_merged(struct reader *reader, const yaml_node_t *value, unsigned depth, struct entries *entries)
{
    if (depth > MAX_YAML_NESTING)
        return REFUSE(reader, value, "merges nest deeper than the limit of %d; does this map merge itself?",
                      MAX_YAML_NESTING);
    if (!count_entry(reader, value))
        return false;
    if (value->type == YAML_MAPPING_NODE)
        return gather(reader, value, depth, entries);
    if (value->type != YAML_SEQUENCE_NODE)
        return REFUSE(reader, value, "'<<' takes a map or a list of maps, such as *name");
    for (const yaml_node_item_t *item = value->data.sequence.items.start; item < value->data.sequence.items.top;
         item++) {
        if (!gather_merged(reader, yaml_document_get_node(&reader->document, *item), depth + 1, entries))
            return false;
    }
    return true;
}

/* As yaml.org/type/merge has it: a map's own entries come before merged ones, and the first of each name wins. */
static bool gather(struct reader *reader, const yaml_node_t *map, unsigned depth, struct entries *entries)
{
    const yaml_node_t *merged = NULL;
    for (const yaml_node_pair_t *pair = map->data.mapping.pairs.start; pair < map->data.mapping.pairs.top; pair++) {
        if (!check_key(reader, map, pair))
            return false;
        struct entry entry = entry_of(reader, pair);
        if (strcmp(text_of(entry.key), "<<") == 0) {
            merged = entry.value;
        } else if (!find_entry(entries, text_of(entry.key))) {
            if (entries->count == sizeof entries->items / sizeof entries->items[0])
                return REFUSE(reader, entry.key, "this map has more entries than there are keys; is it a config?");
            entries->items[entries->count++] = entry;
        }
    }
    return !merged || gather_merged(reader, merged, depth + 1, entries);
}

static bool apply_entries(struct reader *reader, const char *section, const struct entries *entries);

static bool apply_entry(struct reader *reader, const char *name, struct entry entry)
{
    if (first_key_in_section(name)) {
        struct entries entries = {.count = 0};
        if (entry.value->type == YAML_MAPPING_NODE)
            return gather(reader, entry.value, 0, &entries) && apply_entries(reader, name, &entries);
        if (is_null(entry.value))
            return true;
        if (text_of(entry.value) && strpbrk(text_of(entry.value), ":="))
            return REFUSE(reader, entry.value, "%s", colon_advice);
    } else if (find_key(name)) {
        if (!text_of(entry.value))
            return REFUSE(reader, entry.key, "%s takes one plain value, not a list or a map", name);
    } else if (entry.value->type == YAML_MAPPING_NODE) {
        return REFUSE(reader, entry.key, "unknown key '%s'; did you mean '%s'?", name, nearest_section(name).text);
    } else if (strpbrk(name, ":=")) {
        return REFUSE(reader, entry.key, "unknown key '%s'; %s", name, colon_advice);
    }
    const char *text = text_of(entry.value);
    return draft_assign(reader->draft, place_of(reader, entry.key), name, text ? text : "");
}

/* The recursion is as deep as the table's sections, whatever the aliases do. */
static bool apply_entries(struct reader *reader, const char *section, const struct entries *entries)
{
    for (size_t i = 0; i < entries->count; i++) {
        struct name name;
        snprintf(name.text, sizeof name.text, "%s%s%s", section, *section ? "." : "", text_of(entries->items[i].key));
        if (strcasecmp(name.text, "extends") != 0 && !apply_entry(reader, name.text, entries->items[i]))
            return false;
    }
    return true;
}

static bool read_config(struct reader *reader, struct place named_at);

static bool read_base(const struct reader *reader, struct entry extends)
{
    const char *name = text_of(extends.value);
    if (!name || is_null(extends.value))
        return REFUSE(reader, extends.key, "extends takes the name of one file");
    if (reader->depth + 1 == MAX_CONFIG_FILES)
        return REFUSE(reader, extends.key, "the chain of extends is longer than the limit of %d files",
                      MAX_CONFIG_FILES);
    char *path = reader->draft->base_paths[reader->depth];
    if (!path_beside(path, reader->path, name))
        return REFUSE(reader, extends.key, "the path is too long");
    struct reader base = {.draft = reader->draft, .extender = reader, .depth = reader->depth + 1, .path = path};
    return read_config(&base, place_of(reader, extends.key));
}

static bool apply_document(struct reader *reader)
{
    const yaml_node_t *root = yaml_document_get_root_node(&reader->document);
    if (!root || is_null(root))
        return true;
    if (root->type != YAML_MAPPING_NODE)
        return REFUSE(reader, root, "a config is a map; %s", colon_advice);
    struct entries entries = {.count = 0};
    if (!gather(reader, root, 0, &entries))
        return false;
    const struct entry *extends = find_entry(&entries, "extends");
    return (!extends || read_base(reader, *extends)) && apply_entries(reader, "", &entries);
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
    FILE *messages = reader->draft->messages;
    FILE *file = fopen(reader->path, "rb");
    const char *fault = fault_of_file(reader, file);
    if (fault)
        report_at(messages, named_at, "cannot read the config %s: %s", reader->path, fault);
    bool is_read = !fault && document_read(file, reader->path, &reader->document, messages);
    if (file)
        fclose(file);
    if (!is_read)
        return false;
    bool is_applied = apply_document(reader);
    yaml_document_delete(&reader->document);
    return is_applied;
}

bool draft_read_file(struct draft *draft, const char *path)
{
    struct reader reader = {.draft = draft, .path = path};
    return read_config(&reader, (struct place){0});
}
