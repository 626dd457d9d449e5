/*
 * Turns the machine's keys, which models/parameters.h declares, into rows of the table of keys. Whoever expands
 * MACHINE_KEY_ROWS defines KEY, and the macros for values that models/parameters.h lists.
 */
#ifndef SIM_CONFIG_KEYS_MACHINE_KEYS_H
#define SIM_CONFIG_KEYS_MACHINE_KEYS_H

#include "models/cache/prefetchers/list.h"
#include "models/cache/replacement/list.h"
#include "models/isa/encoding.h"
#include "models/parameters.h"
#include "sim/config/keys/dram_devices.h"

#define LISTED_NAME(identifier, name) name,
#define REPLACEMENT_NAMES REPLACEMENT_POLICIES(LISTED_NAME) NULL
#define PREFETCHER_NAMES "none", PREFETCHERS(LISTED_NAME) NULL

#define DRAM_DEVICE_NAME(identifier, name) name,
#define DRAM_DEVICE_NAMES DRAM_DEVICES(DRAM_DEVICE_NAME) NULL

#define CHIP_ROW(dotted, field, ...) {KEY(dotted, machine.field), __VA_ARGS__},
#define SECTION_ROW(dotted, section, field, ...) {KEY(dotted, machine.section.field), __VA_ARGS__},
#define SECTION_ROWS(section, KEYS) KEYS(SECTION_ROW)

/* Each row ends in a comma. */
#define MACHINE_KEY_ROWS CHIP_KEYS(CHIP_ROW) MACHINE_SECTIONS(SECTION_ROWS)

#endif
