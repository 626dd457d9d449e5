#include "sim/sweep/sweep_file.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "models/support/allocation.h"
#include "sim/config/config_file.h"
#include "sim/config/keys/lookup.h"
#include "sim/config/keys/source_keys.h"

struct reader {
    struct grid *grid;
    struct tree *tree;
    size_t values;         /* in all lists so far, which aliases could make very many */
    struct draft *scratch; /* what the choice in hand sets, which shows a key that is set twice */
};

/* Adds a zeroed element to an array that is held as a pointer and a count, and gives its address. */
#define APPEND(array, count)                                                \
    ((array) = required(reallocarray(array, (count) + 1, sizeof *(array))), \
     (__typeof__(array))memset(&(array)[(count)++], 0, sizeof *(array)))

static struct axis *last_axis(const struct reader *reader)
{
    return &reader->grid->axes[reader->grid->axis_count - 1];
}

static void forget_keys(const struct reader *reader)
{
    memset(reader->scratch->places, 0, sizeof reader->scratch->places);
}

static bool read_assignment(struct reader *reader, const char *name, const yaml_node_t *value,
                            struct assignment *assignment)
{
    const char *text = tree_text(value);
    bool is_trace = strcasecmp(name, "trace") == 0;
    assignment->place = tree_place(reader->tree, value);
    if (++reader->values > MAX_SWEEP_RUNS)
        return REFUSE(reader->tree, value, "the lists hold over the limit of %d values", MAX_SWEEP_RUNS);
    if (is_trace && (!text || tree_is_null(value)))
        return REFUSE(reader->tree, value, "trace takes the name of one file; to try several, list them under vary");
    if (!text && find_key(name))
        return REFUSE(reader->tree, value, "%s takes one plain value here, not a list or a map", name);
    if (!is_trace && !draft_assign(reader->scratch, assignment->place, name, text ? text : ""))
        return false;
    assignment->key = find_key(name);
    assignment->text = required(strdup(text ? text : ""));
    return true;
}

static bool add_assignment(struct reader *reader, struct choice *choice, const char *name, const yaml_node_t *value)
{
    return read_assignment(reader, name, value, APPEND(choice->assignments, choice->count));
}

/* To YAML, [1,5, 2,5] is four values. A list whose commas are all alike, as in [1,2,4], can be taken at its word. */
static bool check_commas(const struct reader *reader, const yaml_node_t *list)
{
    const yaml_node_t *split = NULL;
    bool has_spaced_comma = false;
    for (size_t i = 1; i < tree_length(list); i++) {
        const yaml_node_t *before = tree_item(reader->tree, list, i - 1);
        const yaml_node_t *item = tree_item(reader->tree, list, i);
        if (!tree_text(before) || !tree_text(item) || before->end_mark.line != item->start_mark.line)
            continue;
        if (item->start_mark.column != before->end_mark.column + 1)
            has_spaced_comma = true;
        else if (!split && isdigit((unsigned char)*tree_text(before)) && isdigit((unsigned char)*tree_text(item)))
            split = item;
    }
    return !split || !has_spaced_comma ||
           REFUSE(reader->tree, split,
                  "the comma before '%.100s' may split a number: write 1.5, or 1500 or 1_500; between two values, put "
                  "a space after it",
                  tree_text(split));
}

/* The first list of an axis sets its length. */
static bool add_list(void *context, const char *name, struct entry entry)
{
    struct reader *reader = context;
    struct axis *axis = last_axis(reader);
    size_t length = tree_length(entry.value);
    if (!length)
        return REFUSE(reader->tree, entry.key, "%s needs a list of one or more values, as in [1, 2, 4]", name);
    if (!check_commas(reader, entry.value))
        return false;
    if (axis->count && length != axis->count)
        return REFUSE(reader->tree, entry.key,
                      "%s has %zu values, and the key before it %zu; lists that vary together need the same length",
                      name, length, axis->count);
    for (size_t i = 0; axis->count && i < axis->choices[0].count; i++) {
        const struct key *earlier = axis->choices[0].assignments[i].key;
        if (earlier && earlier == find_key(name))
            return REFUSE(reader->tree, entry.key, "duplicate key '%s'; keep one", name);
        if (earlier && earlier == key_alternative(find_key(name)))
            return REFUSE(reader->tree, entry.key, "%s and %s both choose %s; list them as cases", name, earlier->name,
                          key_choice_words(earlier));
    }
    for (size_t i = 0; i < length; i++) {
        forget_keys(reader);
        struct choice *choice = i < axis->count ? &axis->choices[i] : APPEND(axis->choices, axis->count);
        if (!add_assignment(reader, choice, name, tree_item(reader->tree, entry.value, i)))
            return false;
    }
    return true;
}

static bool add_axis_of_list(void *context, const char *name, struct entry entry)
{
    struct reader *reader = context;
    (void)APPEND(reader->grid->axes, reader->grid->axis_count);
    return add_list(reader, name, entry);
}

static bool add_to_case(void *context, const char *name, struct entry entry)
{
    struct axis *axis = last_axis(context);
    return add_assignment(context, &axis->choices[axis->count - 1], name, entry.value);
}

static bool gather(const struct reader *reader, const yaml_node_t *node, const char *shape, struct entries *entries)
{
    entries->count = 0;
    if (node->type == YAML_MAPPING_NODE && !tree_gather(reader->tree, node, entries))
        return false;
    return entries->count || REFUSE(reader->tree, node, "%s", shape);
}

static bool visit_keys(struct reader *reader, const yaml_node_t *map, const char *shape,
                       bool (*visit)(void *context, const char *name, struct entry entry))
{
    struct entries entries;
    if (!gather(reader, map, shape, &entries))
        return false;
    for (size_t i = 0; i < entries.count; i++)
        if (!tree_visit(reader->tree, entries.items[i], &(struct visitor){visit, reader}))
            return false;
    return true;
}

static bool read_group(struct reader *reader, const yaml_node_t *group)
{
    static const char shape[] = "together takes a map from keys to lists of one length, or a list of such maps";
    (void)APPEND(reader->grid->axes, reader->grid->axis_count);
    return visit_keys(reader, group, shape, add_list) &&
           (last_axis(reader)->count || REFUSE(reader->tree, group, shape));
}

static bool read_together(struct reader *reader, const yaml_node_t *node)
{
    for (size_t i = 0; i < tree_length(node); i++)
        if (!read_group(reader, tree_item(reader->tree, node, i)))
            return false;
    return tree_length(node) || read_group(reader, node);
}

static const char cases_shape[] =
    "write cases as `NAME: {LABEL: {KEY: VALUE, ...}, ...}`, with {} for a case that changes nothing";

static bool is_empty_case(const yaml_node_t *node)
{
    return tree_is_null(node) ||
           (node->type == YAML_MAPPING_NODE && node->data.mapping.pairs.start == node->data.mapping.pairs.top);
}

static bool read_axis_of_cases(struct reader *reader, struct entry named)
{
    struct entries cases;
    if (!gather(reader, named.value, cases_shape, &cases))
        return false;
    struct axis *axis = APPEND(reader->grid->axes, reader->grid->axis_count);
    required(asprintf(&axis->column, "case.%s", tree_text(named.key)) < 0 ? NULL : axis);
    for (const struct entry *each = cases.items; each < cases.items + cases.count; each++) {
        APPEND(axis->choices, axis->count)->label = required(strdup(tree_text(each->key)));
        forget_keys(reader);
        if (!is_empty_case(each->value) && !visit_keys(reader, each->value, cases_shape, add_to_case))
            return false;
    }
    return true;
}

static bool read_cases(struct reader *reader, const yaml_node_t *node)
{
    struct entries axes;
    if (!gather(reader, node, cases_shape, &axes))
        return false;
    for (size_t i = 0; i < axes.count; i++)
        if (!read_axis_of_cases(reader, axes.items[i]))
            return false;
    return true;
}

static bool read_number(const struct reader *reader, const yaml_node_t *node, uint64_t *number)
{
    struct phrase problem;
    if (tree_text(node) && value_parse(find_key("sim.seed"), tree_text(node), number, &problem))
        return true;
    return REFUSE(reader->tree, node, "seeds takes how many, as in 5, or a list of them, as in [7, 8, 9]");
}

static bool read_seeds(const struct reader *reader, const yaml_node_t *node)
{
    struct grid *grid = reader->grid;
    uint64_t count = tree_length(node);
    if (!count && !read_number(reader, node, &count))
        return false;
    if (count < 2 || count > MAX_SWEEP_RUNS)
        return REFUSE(reader->tree, node, "an interval needs from 2 to %d seeds; for one run, remove `seeds`",
                      MAX_SWEEP_RUNS);
    grid->seeds = required(calloc(count, sizeof *grid->seeds));
    grid->seeds_place = tree_place(reader->tree, node);
    for (size_t i = 0; i < count; i++)
        grid->seeds[grid->seed_count++] = i + 1;
    for (size_t i = 0; i < tree_length(node); i++) {
        if (!read_number(reader, tree_item(reader->tree, node, i), &grid->seeds[i]))
            return false;
        for (size_t earlier = 0; earlier < i; earlier++)
            if (grid->seeds[earlier] == grid->seeds[i])
                return REFUSE(reader->tree, tree_item(reader->tree, node, i),
                              "this seed is listed twice, which would make the interval too narrow; keep one");
    }
    return true;
}

static bool read_entry(void *context, struct tree *tree, enum sweep_entry kind, struct entry entry)
{
    struct reader *reader = context;
    reader->tree = tree;
    switch (kind) {
    case SWEEP_VARY:
        return visit_keys(reader, entry.value, "vary takes a map from keys to lists, as in {machine.cores: [2, 4]}",
                          add_axis_of_list);
    case SWEEP_TOGETHER:
        return read_together(reader, entry.value);
    case SWEEP_CASES:
        return read_cases(reader, entry.value);
    case SWEEP_SEEDS:
        return read_seeds(reader, entry.value);
    case SWEEP_TRACE:
        break;
    }
    return read_assignment(reader, "trace", entry.value, &reader->grid->trace);
}

bool sweep_file_read(struct grid *grid)
{
    struct reader reader = {.grid = grid, .scratch = required(calloc(1, sizeof(struct draft)))};
    reader.scratch->messages = grid->base.messages;
    bool is_read = draft_read_file(&grid->base, grid->path, &(struct extra_entries){read_entry, &reader});
    free(reader.scratch);
    return is_read;
}
