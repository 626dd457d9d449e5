#include "sim/config/print.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "sim/config/source_keys.h"
#include "sim/support/json.h"

enum {
    YAML_INDENT = 2
};

json_t *value_to_json(const struct key *key, uint64_t value)
{
    if (key->type == KEY_FLAG)
        return json_boolean(value);
    if (key->type == KEY_CHOICE)
        return json_string(key->choices[value]);
    if (key->type == KEY_SOURCE)
        return json_string(source_digest_text(value).text);
    if (key->type != KEY_DECIMAL)
        return json_integer((json_int_t)value);
    return value % DECIMAL_ONE ? json_real((double)value / DECIMAL_ONE)
                               : json_integer((json_int_t)(value / DECIMAL_ONE));
}

json_t *config_to_json(const struct config *config)
{
    json_t *root = json_object();
    for (const struct key *key = config_keys; key < config_keys + KEY_COUNT; key++) {
        if (key_is_superseded(key, config))
            continue;
        json_t *section = root;
        const char *part = key->name;
        for (const char *dot = NULL; (dot = strchr(part, '.')); part = dot + 1) {
            size_t length = (size_t)(dot - part);
            if (!json_object_getn(section, part, length))
                json_object_setn_new(section, part, length, json_object());
            section = json_object_getn(section, part, length);
        }
        json_object_set_new(section, part, value_to_json(key, key_get(key, config)));
    }
    return root;
}

/* Whether the row is the first in the section whose name ends at `dot`. */
static bool opens_section(const struct key *key, const char *dot)
{
    return key == config_keys || strncmp(key[-1].name, key->name, (size_t)(dot + 1 - key->name)) != 0;
}

/* A JSON string is a YAML one. */
void config_print_path(FILE *stream, const char *path)
{
    char absolute[PATH_MAX];
    json_t *string = json_safe_string(realpath(path, absolute) ? absolute : path);
    json_dumpf(string, stream, JSON_ENCODE_ANY);
    json_decref(string);
}

void config_print_yaml(FILE *stream, const struct config *config, const char *source_path)
{
    for (const struct key *key = config_keys; key < config_keys + KEY_COUNT; key++) {
        int indent = 0;
        const char *part = key->name;
        for (const char *dot = NULL; (dot = strchr(part, '.')); part = dot + 1, indent += YAML_INDENT) {
            if (opens_section(key, dot))
                fprintf(stream, "%*s%.*s:\n", indent, "", (int)(dot - part), part);
        }
        if (key_is_superseded(key, config))
            continue;
        fprintf(stream, "%*s%s: ", indent, "", part);
        if (key->type == KEY_SOURCE && *source_path)
            config_print_path(stream, source_path);
        else
            fputs(value_text(key, key_get(key, config)).text, stream);
        fputc('\n', stream);
    }
}

void config_print_reference(FILE *stream)
{
    for (const struct key *key = config_keys; key < config_keys + KEY_COUNT; key++) {
        const char *dot = strrchr(key->name, '.');
        if (opens_section(key, dot))
            fprintf(stream, "\n### %.*s\n\n| Key | Default | Values | Meaning |\n|---|---|---|---|\n",
                    (int)(dot - key->name), key->name);
        fprintf(stream, "| `%s` | %s | %s | %s.", key->name,
                key->derived ? key->derived->description : value_text(key, key->default_value).text,
                value_range(key).text, key->help);
        if (key->users)
            fprintf(stream, " Used by %s.", key->users->description);
        fputs(" |\n", stream);
    }
}
