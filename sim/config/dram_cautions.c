#include "sim/config/dram_cautions.h"

#include "sim/config/keys/dram_devices.h"
#include "sim/config/keys/lookup.h"

/* As in the output of `mxsim config`. */
static bool describes_another_device(const struct resolution *resolution)
{
    bool differs = false;
    FOR_EACH_KEY (key, &config_keys) {
        if (key->derived.is_of_device && !draft_place(resolution->draft, key))
            return false;
        differs |= key->derived.is_of_device && resolution_changes(resolution, key);
    }
    return differs;
}

/* Its other times would keep it from ever reaching the bandwidth that the burst promises. */
static bool outruns_default_device(const struct resolution *resolution, const struct key *burst)
{
    const struct config *config = resolution->config;
    uint64_t hertz = config->machine.clock_hz;
    return config->machine.dram.model == DRAM_DETAILED &&
           !draft_place(resolution->draft, find_key("machine.dram.device")) &&
           !draft_place(resolution->draft, find_key("machine.dram.four_activate_window")) &&
           duration_ticks(key_get(burst, config), hertz) < duration_ticks(dram_default(burst, config), hertz);
}

static bool follows_clock(const struct key *key, const struct config *config)
{
    uint64_t value = key_get(key, config);
    return key->type == KEY_DURATION && value && !(value & DURATION_IS_ABSOLUTE) &&
           config->machine.clock_hz != find_key("machine.clock")->default_value;
}

const char *dram_caution(const struct resolution *resolution, const struct key *key)
{
    if (key == find_key("machine.dram.device") && describes_another_device(resolution))
        return "has no effect here, because the config sets every key that it would give; leave those out";
    if (key == find_key("machine.dram.burst") && outruns_default_device(resolution, key))
        return "is shorter than the default device's, whose other times will limit the bandwidth; name a "
               "machine.dram.device, or make machine.dram.model simple";
    if (follows_clock(key, resolution->config))
        return "is in core cycles, so machine.clock changes the speed of DRAM; give it in nanoseconds, as in 13.75ns";
    return NULL;
}
