#include "sim/config/print.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "sim/config/collectors/catalogue.h"
#include "sim/config/collectors/key_use.h"
#include "sim/config/keys/source_keys.h"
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
    if (key->type == KEY_DURATION && value & DURATION_IS_ABSOLUTE)
        return json_string(value_text(key, value).text);
    if (key->type != KEY_DECIMAL && key->type != KEY_DURATION)
        return json_integer((json_int_t)value);
    return value % DECIMAL_ONE ? json_real((double)value / DECIMAL_ONE)
                               : json_integer((json_int_t)(value / DECIMAL_ONE));
}

json_t *config_to_json(const struct config *config)
{
    json_t *root = json_object();
    FOR_EACH_KEY (key, collector_of(config)->keys) {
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
        /* Scripts compute with a result's times, so each is a number of cycles, exactly as the models had it. */
        uint64_t value = key_get(key, config);
        if (key->type == KEY_DURATION)
            value = value_ticks(key, value, config->machine.clock_hz);
        json_object_set_new(section, part, value_to_json(key, value));
    }
    return root;
}

/* Whether the key is the first in the section whose name ends at `dot`. */
static bool opens_section(const char *before, const struct key *key, const char *dot)
{
    return strncmp(before, key->name, (size_t)(dot + 1 - key->name)) != 0;
}

/* A JSON string is a YAML one. */
void config_print_path(FILE *stream, const char *path)
{
    char absolute[PATH_MAX];
    json_t *string = json_safe_string(realpath(path, absolute) ? absolute : path);
    json_dumpf(string, stream, JSON_ENCODE_ANY);
    json_decref(string);
}

void config_print_yaml(FILE *stream, const struct config *config, const struct draft *draft)
{
    const char *before = "";
    FOR_EACH_KEY (key, collector_of(config)->keys) {
        int indent = 0;
        const char *part = key->name;
        for (const char *dot = NULL; (dot = strchr(part, '.')); part = dot + 1, indent += YAML_INDENT) {
            if (opens_section(before, key, dot))
                fprintf(stream, "%*s%.*s:\n", indent, "", (int)(dot - part), part);
        }
        before = key->name;
        if (key_is_superseded(key, config))
            continue;
        fprintf(stream, "%*s%s: ", indent, "", part);
        if (key->type == KEY_SOURCE && *draft_source_path(draft, key))
            config_print_path(stream, draft_source_path(draft, key));
        else
            fputs(value_text(key, key_get(key, config)).text, stream);
        fputc('\n', stream);
    }
}

void config_print_reference(FILE *stream)
{
    const char *before = "";
    FOR_EACH_KEY (key, &config_keys) {
        const char *dot = strrchr(key->name, '.');
        if (opens_section(before, key, dot))
            fprintf(stream, "\n### %.*s\n\n| Key | Default | Values | Meaning |\n|---|---|---|---|\n",
                    (int)(dot - key->name), key->name);
        before = key->name;
        fprintf(stream, "| `%s` | %s | %s | %s.", key->name, key_default_text(key).text, value_range(key).text,
                key->help);
        if (key_users_text(key).text[0])
            fprintf(stream, " Used by %s.", key_users_text(key).text);
        fputs(" |\n", stream);
    }
}
