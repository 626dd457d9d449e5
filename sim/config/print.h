/* The table of keys, written out for people and programs. */
#ifndef SIM_CONFIG_PRINT_H
#define SIM_CONFIG_PRINT_H

#include <jansson.h>
#include <stdio.h>

#include "sim/config/user_settings.h"

json_t *value_to_json(const struct key *key, uint64_t value);

/* Every key in nested objects: sizes in bytes, the clock in hertz, flags as booleans, choices by name. */
json_t *config_to_json(const struct config *config);

/* Every key, as a file that loads to the same config. The draft has the paths of any sources. */
void config_print_yaml(FILE *stream, const struct config *config, const struct draft *draft);
/* A path as a YAML value that means the same file from any folder. */
void config_print_path(FILE *stream, const char *path);

/* The tables of docs/config.md. */
void config_print_reference(FILE *stream);

#endif
