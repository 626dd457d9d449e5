#include "sim/config/keys/dram_devices.h"

#include "models/isa/object.h"

enum {
    DEVICE_WIDTH_BYTES = 8
};

/* Each device is a rank of x8 chips on a bus of 8 bytes. docs/dram.md gives the sources. */
static const struct device {
    uint64_t megahertz; /* of its clock, which is half of its transfers a second */
    uint64_t banks, bank_groups;
    uint64_t controller_ns;
    /* In its clocks. */
    uint64_t cl, cwl, rcd, rp, ras, rtp, wr, ccd_l, rrd_s, rrd_l, faw, wtr_s, wtr_l, rfc, refi;
} devices[] = {
    // clang-format off
    /*                    MHz  banks   ns  CL CWL RCD  RP RAS RTP  WR CCD  RRD  FAW   WTR   RFC   REFI */
    [DEVICE_ddr2_400]  = { 200,  8, 1, 40,  3,  2,  3,  3,  8,  2,  3, 0, 2, 0,  8, 2,  0,  26,  1560},
    [DEVICE_ddr2_800]  = { 400,  8, 1, 40,  5,  4,  5,  5, 17,  3,  6, 0, 3, 0, 14, 3,  0,  51,  3120},
    [DEVICE_ddr3_1600] = { 800,  8, 1, 20, 11,  8, 11, 11, 28,  6, 12, 0, 5, 0, 24, 6,  0, 208,  6240},
    [DEVICE_ddr4_2400] = {1200, 16, 4, 20, 17, 12, 17, 17, 39,  9, 18, 6, 4, 6, 26, 3,  9, 420,  9360},
    [DEVICE_ddr4_3200] = {1600, 16, 4, 20, 22, 16, 22, 22, 52, 12, 24, 8, 4, 8, 34, 4, 12, 560, 12480},
    // clang-format on
};

/* Rounded down to picoseconds, so that at the device's own clock it comes to no more than `count` cycles. */
static uint64_t clocks(const struct device *device, uint64_t count)
{
    return PICOSECONDS(count * 1000000 / device->megahertz);
}

uint64_t dram_least_refresh_interval(const struct machine_parameters *machine)
{
    const struct dram_parameters *p = &machine->dram;
    const uint64_t parts[] = {p->refresh,      p->row_active, p->read_to_precharge,
                              p->write_column, p->burst,      p->write_recovery};
    uint64_t ticks =
        duration_whole_ticks(p->precharge, machine->clock_hz) + duration_whole_ticks(p->activate, machine->clock_hz);
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
        ticks += duration_ticks(parts[i], machine->clock_hz);
    return 2 * ticks;
}

static uint64_t refresh_interval(const struct device *device, const struct machine_parameters *machine)
{
    uint64_t interval = clocks(device, device->refi);
    uint64_t least_ticks = dram_least_refresh_interval(machine);
    return duration_ticks(interval, machine->clock_hz) < least_ticks ? least_ticks : interval;
}

uint64_t dram_default(const struct key *key, const struct config *config)
{
    const struct dram_parameters *chosen = &config->machine.dram;
    const struct device *device = &devices[chosen->device];
    struct config defaults;
    defaults.machine.dram = (struct dram_parameters){
        .banks = device->banks,
        .bank_groups = device->bank_groups < chosen->banks ? device->bank_groups : chosen->banks,
        .row_bytes = 8 * KIB * chosen->width_bytes / DEVICE_WIDTH_BYTES,
        .controller_latency = PICOSECONDS(1000 * device->controller_ns),
        .precharge = clocks(device, device->rp),
        .activate = clocks(device, device->rcd),
        .column = clocks(device, device->cl),
        .burst = clocks(device, LINE_BYTES / chosen->width_bytes / 2),
        .write_column = clocks(device, device->cwl),
        .row_active = clocks(device, device->ras),
        .read_to_precharge = clocks(device, device->rtp),
        .write_recovery = clocks(device, device->wr),
        .column_gap = clocks(device, 0), /* no device's is longer than its burst */
        .column_gap_in_group = clocks(device, device->ccd_l),
        .activate_gap = clocks(device, device->rrd_s),
        .activate_gap_in_group = clocks(device, device->rrd_l),
        .four_activate_window = clocks(device, device->faw),
        .write_to_read = clocks(device, device->wtr_s),
        .write_to_read_in_group = clocks(device, device->wtr_l),
        .turnaround = clocks(device, 1),
        .refresh = clocks(device, device->rfc),
        .refresh_interval = refresh_interval(device, &config->machine),
    };
    return key_get(key, &defaults);
}
