/* The devices that machine.dram.device names, and the defaults that each gives to the other keys of DRAM. */
#ifndef SIM_CONFIG_KEYS_DRAM_DEVICES_H
#define SIM_CONFIG_KEYS_DRAM_DEVICES_H

#include "sim/config/keys/table.h"

/* X(identifier, name). Each has a row in dram_devices.c. */
#define DRAM_DEVICES(X)       \
    X(ddr2_400, "ddr2-400")   \
    X(ddr2_800, "ddr2-800")   \
    X(ddr3_1600, "ddr3-1600") \
    X(ddr4_2400, "ddr4-2400") \
    X(ddr4_3200, "ddr4-3200")

enum dram_device {
#define X(identifier, name) DEVICE_##identifier,
    DRAM_DEVICES(X)
#undef X
};

/* Of a key whose default is OF_DEVICE. */
uint64_t dram_default(const struct key *key, const struct config *config);

/* In ticks: twice what a refresh and the longest access take, so that every access finds time between two. */
uint64_t dram_least_refresh_interval(const struct machine_parameters *machine);

#endif
