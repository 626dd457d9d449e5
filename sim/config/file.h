/* Reads a config file, after those that it extends, into a draft. */
#ifndef SIM_CONFIG_FILE_H
#define SIM_CONFIG_FILE_H

#include "sim/config/draft.h"

enum {
    MAX_EXPANDED_ENTRIES = 10000 /* in one file, counting an alias each time that it is used */
};

bool draft_read_file(struct draft *draft, const char *path);

#endif
