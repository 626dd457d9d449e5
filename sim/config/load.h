/* Builds a config from defaults, a file with those that it extends, and --set, in rising order of precedence. */
#ifndef SIM_CONFIG_LOAD_H
#define SIM_CONFIG_LOAD_H

#include "sim/config/user_settings.h"

struct config_request {
    const char *path;            /* may be null */
    const char *const *settings; /* each is KEY=VALUE; the last one for a key wins */
    size_t setting_count;
    enum run_kind kind;
    bool is_for_any_run; /* ignore `kind`: let a machine be too small for the default threads, and warn of no key */
    bool allows_unused_keys;
};

/*
 * Returns false if the input is refused. Writes the reason, and any warnings, to `messages`. If heap.size is a multiple
 * of the live size, the config is not ready to run until config_set_live_size, which needs the draft.
 */
bool config_load(const struct config_request *request, struct config *config, FILE *messages);

/* The same, but keeps what was read in `draft`, which refers to the request's strings. */
bool config_load_draft(const struct config_request *request, struct draft *draft, struct config *config,
                       FILE *messages);

/* The steps of loading, for a caller that builds its own drafts. The draft refers to `setting`, which is KEY=VALUE. */
bool draft_apply_setting(struct draft *draft, const char *setting);
bool config_resolve(const struct draft *draft, enum run_kind kind, struct config *config);

/* The config on which the live size is measured. Of the draft, it has only a run's workload keys. */
void config_make_reference(const struct draft *draft, enum run_kind kind, struct config *config);

/* Turns the draft's multiple into bytes, and derives and checks the config again. */
bool config_set_live_size(struct draft *draft, enum run_kind kind, uint64_t live_bytes, struct config *config);

/* A replay's config is loaded for one mutator thread. This derives and checks it again for all that the trace has. */
bool config_fit_replay(const struct draft *draft, uint64_t mutators, struct config *config);

/* The most mutator threads that config_fit_replay accepts and that have a strand. */
uint64_t config_most_mutators(const struct draft *draft);

#endif
