/* What mxsim adds to the JSON library. A field's name is dotted, as in "heap.live_bytes". */
#ifndef SIM_SUPPORT_JSON_H
#define SIM_SUPPORT_JSON_H

#include <jansson.h>
#include <stdbool.h>

/* Null if there is no such field. */
json_t *json_field(const json_t *object, const char *name);

/* Adds or replaces a field, and takes over `value`. */
void json_set_field(json_t *object, const char *name, json_t *value);

/* JSON holds only UTF-8, so in other text each byte past ASCII becomes \xNN. */
json_t *json_safe_string(const char *text);

/* The text of a file, for free(). An array is one line, or a line for each member if those are objects. */
char *json_to_text(const json_t *json);

/* Writes that text whole or not at all, as models/support/output.h does. */
bool output_write_json(const char *path, const json_t *json);

#endif
