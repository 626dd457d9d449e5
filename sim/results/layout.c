/* A result as text. An array is one line, or a line for each member if those are objects. */
#include "models/context.h"
#include "models/support/allocation.h"
#include "sim/results/report.h"

enum {
    INDENT_COLUMNS = 2,
    REAL_DIGITS = 12,
};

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

char *report_to_text(const json_t *result)
{
    char *text = NULL;
    size_t length = 0;
    FILE *stream = required(open_memstream(&text, &length));
    print_value(stream, result, 0);
    fputc('\n', stream);
    if (fclose(stream) != 0)
        host_out_of_memory();
    return text;
}
