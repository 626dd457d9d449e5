/* A YAML file as libyaml's graph of nodes. It knows nothing of keys. */
#ifndef SIM_CONFIG_YAML_PARSE_DOCUMENT_H
#define SIM_CONFIG_YAML_PARSE_DOCUMENT_H

#include <stdbool.h>
#include <stdio.h>
#include <yaml.h>

enum {
    MAX_YAML_NESTING = 32,
    MAX_YAML_TOKENS = 20000,
};

/*
 * On true, the caller owns `document`, which has no root if the file is empty. Aliases are shared nodes and may form
 * cycles, so a walk needs limits of its own. On false, the reason is in `messages`.
 */
bool document_read(FILE *file, const char *path, yaml_document_t *document, FILE *messages);
/* The same, for what text_read gives. */
bool document_parse(const char *text, const char *path, yaml_document_t *document, FILE *messages);

#endif
