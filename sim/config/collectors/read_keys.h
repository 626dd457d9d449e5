/* The `keys` of a description: those that it declares, and those of others that it reads. */
#ifndef SIM_CONFIG_COLLECTORS_READ_KEYS_H
#define SIM_CONFIG_COLLECTORS_READ_KEYS_H

#include "sim/config/collectors/collector.h"

/*
 * Fills in the description's readings from `node`, which may be null. The keys that it declares join the table with
 * this origin, and `list`. False after a message.
 */
bool read_keys(struct description *description, const yaml_node_t *node, enum key_origin origin, struct key_list *list);

#endif
