/* Reads the three kinds of description. Each function returns false after a message with the file and the line. */
#ifndef SIM_CONFIG_COLLECTORS_READ_DESCRIPTION_H
#define SIM_CONFIG_COLLECTORS_READ_DESCRIPTION_H

#include "sim/config/collectors/collector.h"

/* Its strings must outlive what is read from it. */
struct description_file {
    const char *name, *path, *text;
    FILE *messages;
};

/* A part.yaml, or the file of the keys that several collectors read. Its keys join config_keys. */
bool read_part(struct description *part, struct description_file file);

/* A collector.yaml. `parts` ends in one without a name. The keys that it declares join `keys`. */
bool read_collector(struct collector *collector, struct description_file file, struct description *parts,
                    struct key_list *keys);

#endif
