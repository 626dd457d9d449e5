/* Reads a config file, after those that it extends, into a draft. */
#ifndef SIM_CONFIG_CONFIG_FILE_H
#define SIM_CONFIG_CONFIG_FILE_H

#include "sim/config/sections.h"
#include "sim/config/user_settings.h"

/* What a sweep file has at its top level, beside the keys of a config. */
enum sweep_entry {
    SWEEP_VARY,
    SWEEP_TOGETHER,
    SWEEP_CASES,
    SWEEP_SEEDS,
    SWEEP_TRACE,
};

struct extra_entries {
    bool (*read)(void *context, struct tree *tree, enum sweep_entry kind, struct entry entry);
    void *context;
};

/* `extra` is null unless the file is a sweep. */
bool draft_read_file(struct draft *draft, const char *path, const struct extra_entries *extra);

#endif
