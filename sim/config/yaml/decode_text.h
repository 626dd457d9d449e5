/* Reads a text file as an editor may have saved it. */
#ifndef SIM_CONFIG_YAML_DECODE_TEXT_H
#define SIM_CONFIG_YAML_DECODE_TEXT_H

#include <stdio.h>

enum {
    MAX_TEXT_BYTES = 1 << 20
};

/*
 * Takes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. Gives UTF-8 without one, in which lines end in
 * "\n" alone and hold no NUL, and the no-break spaces of text pasted from a web page are plain ones. The caller frees
 * it. Returns null after a message that names `path`.
 */
char *text_read(FILE *file, const char *path, FILE *messages);

/* From 1. */
size_t text_line_at(const char *text, size_t offset);

#endif
