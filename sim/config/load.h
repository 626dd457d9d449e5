/* Builds a config from defaults, a file with those that it extends, and --set, in rising order of precedence. */
#ifndef SIM_CONFIG_LOAD_H
#define SIM_CONFIG_LOAD_H

#include <stddef.h>
#include <stdio.h>

#include "sim/config/config.h"

struct config_request {
    const char *path;            /* may be null */
    const char *const *settings; /* each is KEY=VALUE; the last one for a key wins */
    size_t setting_count;
    enum run_kind kind;
    bool is_for_any_run; /* ignore `kind`: check only what every run needs, and warn of no key */
};

/* Returns false if the input is refused. Writes the reason, and any warnings, to `messages`. */
bool config_load(const struct config_request *request, struct config *config, FILE *messages);

#endif
