#include "sim/config/keys/users.h"

#include "sim/config/needs.h"

static bool has_runtime(const struct config *config, enum run_kind kind)
{
    (void)config;
    return kind != KIND_EXEC;
}

static bool has_workload(const struct config *config, enum run_kind kind)
{
    (void)config;
    return kind == KIND_RUN;
}

static bool has_trace(const struct config *config, enum run_kind kind)
{
    (void)config;
    return kind == KIND_REPLAY;
}

static bool bills_bytecodes(const struct config *config, enum run_kind kind)
{
    return kind == KIND_REPLAY && config->replay.bytecode_thousandths;
}

static bool runs_warehouse(const struct config *config, enum run_kind kind)
{
    return kind == KIND_RUN && (config->workload.name == WORKLOAD_warehouse || config->workload.source_digest);
}

static bool collects(const struct config *config, enum run_kind kind)
{
    return kind != KIND_EXEC && config->collector.name != COLLECTOR_none;
}

static bool runs_maxwell(const struct config *config, enum run_kind kind)
{
    return kind != KIND_EXEC && config->collector.name == COLLECTOR_maxwell;
}

/* A bare program may hold any instruction. */
static bool may_use_gc_hardware(const struct config *config, enum run_kind kind)
{
    return kind == KIND_EXEC || runs_maxwell(config, kind);
}

static bool marks_in_units(const struct config *config, enum run_kind kind)
{
    return kind == KIND_EXEC || (runs_maxwell(config, kind) && config->collector.marking == MARKING_GCU);
}

static bool has_several_units(const struct config *config, enum run_kind kind)
{
    return may_use_gc_hardware(config, kind) && config->machine.gcu.count > 1;
}

static bool has_mark_network(const struct config *config, enum run_kind kind)
{
    return marks_in_units(config, kind) && has_several_units(config, kind);
}

static bool compacts(const struct config *config, enum run_kind kind)
{
    return runs_maxwell(config, kind) && config->collector.compaction != COMPACTION_NONE;
}

static bool has_semi_spaces(const struct config *config, enum run_kind kind)
{
    return kind != KIND_EXEC && config_has_semi_spaces(config);
}

static bool has_regions(const struct config *config, enum run_kind kind)
{
    return kind != KIND_EXEC && config_has_regions(config);
}

static bool runs_g1(const struct config *config, enum run_kind kind)
{
    return kind != KIND_EXEC && config->collector.name == COLLECTOR_g1;
}

static bool runs_generational_g1(const struct config *config, enum run_kind kind)
{
    return runs_g1(config, kind) && config->collector.generational;
}

static bool has_ages(const struct config *config, enum run_kind kind)
{
    return has_semi_spaces(config, kind) || runs_generational_g1(config, kind);
}

static bool has_cards(const struct config *config, enum run_kind kind)
{
    return runs_g1(config, kind) || (kind != KIND_EXEC && config->collector.name == COLLECTOR_stw_generational);
}

static bool runs_steele(const struct config *config, enum run_kind kind)
{
    return kind != KIND_EXEC && config->collector.name == COLLECTOR_steele;
}

static bool has_buffers(const struct config *config, enum run_kind kind)
{
    return kind != KIND_EXEC && !runs_steele(config, kind);
}

static bool starts_by_occupancy(const struct config *config, enum run_kind kind)
{
    return runs_steele(config, kind) || (has_regions(config, kind) && config->collector.name != COLLECTOR_region &&
                                         config->collector.name != COLLECTOR_region_scan);
}

static bool has_colours(const struct config *config, enum run_kind kind)
{
    return kind != KIND_EXEC && config_has_colours(config);
}

static bool may_use_accelerator(const struct config *config, enum run_kind kind)
{
    return kind == KIND_EXEC || config->collector.name == COLLECTOR_accelerator;
}

static bool may_protect_pages(const struct config *config, enum run_kind kind)
{
    return may_use_accelerator(config, kind) || config->collector.name == COLLECTOR_pauseless;
}

static bool may_trap(const struct config *config, enum run_kind kind)
{
    return may_use_gc_hardware(config, kind) || config->collector.name == COLLECTOR_pauseless;
}

static bool polls_hardware(const struct config *config, enum run_kind kind)
{
    return kind != KIND_EXEC && (runs_maxwell(config, kind) || may_use_accelerator(config, kind));
}

static bool jitters(const struct config *config, enum run_kind kind)
{
    (void)kind;
    return config->sim.jitter;
}

const struct key_users runtime_users = {has_runtime, "run and replay"};
const struct key_users workload_users = {has_workload, "run"};
const struct key_users replay_users = {has_trace, "replay"};
const struct key_users billing_users = {bills_bytecodes, "replay, unless replay.bytecode_cycles is 0"};
const struct key_users warehouse_users = {runs_warehouse, "runs of warehouse or of a workload.source"};
const struct key_users collecting_users = {collects, "run and replay, except under none"};
const struct key_users maxwell_users = {runs_maxwell, "run and replay under maxwell"};
const struct key_users gc_hardware_users = {may_use_gc_hardware, "run and replay under maxwell, and exec"};
const struct key_users unit_marking_users = {marks_in_units, "run and replay under maxwell with gcu marking, and exec"};
const struct key_users several_units_users = {has_several_units,
                                              "run and replay under maxwell, and exec, with more than one GC unit"};
const struct key_users network_users = {
    has_mark_network, "run and replay under maxwell with gcu marking, and exec, with more than one GC unit"};
const struct key_users compacting_users = {compacts, "run and replay under maxwell, with compaction"};
const struct key_users semi_spaces_users = {has_semi_spaces, "run and replay under maxwell and stw-generational"};
const struct key_users ageing_users = {has_ages, "run and replay under a collector with generations"};
const struct key_users region_family_users = {has_regions, "run and replay under a collector with regions"};
const struct key_users by_occupancy_users = {starts_by_occupancy,
                                             "run and replay under steele and the concurrent collectors with regions"};
const struct key_users buffered_users = {has_buffers, "run and replay, except under steele"};
const struct key_users coloured_users = {has_colours, "run and replay under pauseless, zgc and accelerator"};
const struct key_users accelerated_users = {may_use_accelerator, "run and replay under accelerator, and exec"};
const struct key_users protecting_users = {may_protect_pages,
                                           "run and replay under pauseless and accelerator, and exec"};
const struct key_users trapping_users = {may_trap, "run and replay under maxwell and pauseless, and exec"};
const struct key_users polling_users = {polls_hardware, "run and replay under maxwell and accelerator"};
const struct key_users cards_users = {has_cards, "run and replay under stw-generational and g1"};
const struct key_users g1_users = {runs_g1, "run and replay under g1"};
const struct key_users generational_g1_users = {runs_generational_g1, "run and replay under g1 with generations"};
const struct key_users jittered_users = {jitters, "runs with sim.jitter"};
