/* gzip and bzip2 behind one interface. A file of either is a row of members, each compressed and checked by itself. */
#ifndef TRACES_IO_UNPACKER_H
#define TRACES_IO_UNPACKER_H

#include <stdbool.h>
#include <stdint.h>

struct byte_span {
    uint8_t *next;
    unsigned count;
};

struct unpacker;

/* Null if the start of the file is that of neither. */
struct unpacker *unpacker_create(struct byte_span start);
/* Takes null too. */
void unpacker_destroy(struct unpacker *unpacker);
const char *unpacker_name(const struct unpacker *unpacker);

/* Advances both spans until one is used up or a member ends. Returns what is wrong with the data, or null. */
const char *unpacker_run(struct unpacker *unpacker, struct byte_span *packed, struct byte_span *room,
                         bool *is_inside_member);

#endif
