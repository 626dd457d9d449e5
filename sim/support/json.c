#include "sim/support/json.h"

#include <string.h>

#include "models/support/allocation.h"
#include "models/support/output.h"

enum {
    INDENT_COLUMNS = 2,
    REAL_DIGITS = 12,
};

void json_set_field(json_t *object, const char *name, json_t *value)
{
    for (const char *dot; (dot = strchr(name, '.')); name = dot + 1) {
        size_t length = (size_t)(dot - name);
        if (!json_object_getn(object, name, length))
            json_object_setn_new(object, name, length, json_object());
        object = required(json_object_getn(object, name, length));
    }
    json_object_set_new(object, name, value);
    required(json_object_get(object, name));
}

json_t *json_field(const json_t *object, const char *name)
{
    for (const char *dot; (dot = strchr(name, '.')); name = dot + 1)
        object = json_object_getn(object, name, (size_t)(dot - name));
    return json_object_get(object, name);
}

/* Paths and the guest's words may be any bytes, but JSON holds only UTF-8. */
static json_t *escaped_string(const char *text)
{
    char *escaped = required(calloc(strlen(text) + 1, sizeof "\\xff"));
    char *end = escaped;
    for (const unsigned char *byte = (const unsigned char *)text; *byte; byte++)
        end += snprintf(end, sizeof "\\xff", *byte < 0x80 ? "%c" : "\\x%02x", *byte);
    json_t *string = json_string(escaped);
    free(escaped);
    return string;
}

json_t *json_safe_string(const char *text)
{
    json_t *string = json_string(text);
    return string ? string : escaped_string(text);
}

static void print_on_one_line(FILE *stream, const json_t *value)
{
    if (json_dumpf(value, stream, JSON_ENCODE_ANY | JSON_REAL_PRECISION(REAL_DIGITS)) != 0)
        host_out_of_memory();
}

static void print_value(FILE *stream, const json_t *value, int indent)
{
    int inner = indent + INDENT_COLUMNS;
    if (json_object_size(value)) {
        const char *before = "{";
        const char *key = NULL;
        json_t *member = NULL;
        json_object_foreach ((json_t *)value, key, member) {
            fprintf(stream, "%s\n%*s", before, inner, "");
            json_t *name = required(json_string(key));
            print_on_one_line(stream, name);
            json_decref(name);
            fputs(": ", stream);
            print_value(stream, member, inner);
            before = ",";
        }
        fprintf(stream, "\n%*s}", indent, "");
    } else if (json_is_object(json_array_get(value, 0))) {
        for (size_t i = 0; i < json_array_size(value); i++) {
            fprintf(stream, "%s\n%*s", i ? "," : "[", inner, "");
            print_on_one_line(stream, json_array_get(value, i));
        }
        fprintf(stream, "\n%*s]", indent, "");
    } else {
        print_on_one_line(stream, value);
    }
}

char *json_to_text(const json_t *json)
{
    char *text = NULL;
    size_t length = 0;
    FILE *stream = required(open_memstream(&text, &length));
    print_value(stream, json, 0);
    fputc('\n', stream);
    if (fclose(stream) != 0)
        host_out_of_memory();
    return text;
}

bool output_write_json(const char *path, const json_t *json)
{
    char *text = json_to_text(json);
    bool is_written = output_write(path, text);
    free(text);
    return is_written;
}
