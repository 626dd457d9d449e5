/*
 * The collectors that this process knows: the built-in ones, in the order of their ranks, and then each that a
 * collector.source has named. The first is the default. The built-in ones are read before main starts.
 */
#ifndef SIM_CONFIG_COLLECTORS_CATALOGUE_H
#define SIM_CONFIG_COLLECTORS_CATALOGUE_H

#include "sim/config/collectors/collector.h"

size_t built_in_collector_count(void);

/* Null after the last. A built-in one's index is its value of collector.name. */
const struct collector *collector_at(size_t index);

/* The index of the first that never collects, under which a program's live size is measured. */
size_t reference_collector(void);

/* workloads/spaces/keys.yaml */
struct description *shared_description(void);

/* Reads a folder's description, unless it has been read already. False after a message, which may name `place`. */
bool catalogue_add_folder(const char *folder, struct place place, FILE *messages, uint64_t *index);

const struct collector *collector_of(const struct config *config);
bool config_has_trait(const struct config *config, enum trait trait);

/* collector.threads, unless the collector starts none. */
uint64_t config_collector_threads(const struct config *config);

/*
 * The value of a key by its dotted name, as held in the struct. "KEY=CHOICE" gives 1 if that choice is made and 0 if
 * not. Returns false if there is no such key or choice.
 */
bool config_lookup(const struct config *config, const char *name, uint64_t *value);

#endif
