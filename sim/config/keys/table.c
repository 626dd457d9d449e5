#include "sim/config/keys/table.h"

#include <string.h>

#include "models/isa/object.h"
#include "models/isa/rules.h"
#include "sim/config/keys/derived_defaults.h"
#include "sim/config/keys/machine_keys.h"
#include "sim/config/keys/users.h"
#include "sim/config/source_keys.h"

#define X(identifier, name, description) name,
static const char *const collector_names[] = {COLLECTORS(X) NULL};
static const char *const workload_names[] = {PROGRAMS(X) NULL};
static const char *const rule_names[] = {"none", RULES(X) NULL};
#undef X

/* In the order of the enums that guest code has for them. */
static const char *const markings[] = {"gcu", "software", NULL};
static const char *const old_read_barriers[] = {"copy-back", "trap", NULL};
static const char *const trap_policies[] = {"help", "wait", NULL};
static const char *const zeroings[] = {"block-init", "stores", NULL};
static const char *const compactions[] = {"translator", "software", "none", NULL};
static const char *const synchronisations[] = {"checkpoints", "pauses", NULL};

#define KEY(dotted, field) .name = (dotted), .offset = offsetof(struct config, field)
#define NUMBER(kind, value, least, most) .type = (kind), .default_value = (value), .minimum = (least), .maximum = (most)

/* Each takes the default, then the range. */
#define COUNT(value, least, most) NUMBER(KEY_INTEGER, value, least, most)
#define CYCLES(value, least, most) COUNT(value, least, most), .unit = "cycles"
#define LATENCY(value, least) CYCLES(value, least, MAX_LATENCY_CYCLES)
#define PERCENT(value) COUNT(value, 1, 100), .unit = "%"
#define SIZE(value, least, most) NUMBER(KEY_SIZE, value, least, most)
#define FREQUENCY(value, least, most) NUMBER(KEY_FREQUENCY, value, least, most)
#define FLAG(value) NUMBER(KEY_FLAG, value, false, true)
#define CHOICE(value, names) .type = KEY_CHOICE, .default_value = (value), .choices = (names)
#define ONE_OF(value, ...) CHOICE(value, ((const char *const[]){__VA_ARGS__, NULL}))
#define DERIVED 0

const struct key config_keys[] = {
    // clang-format off
    MACHINE_KEY_ROWS
    // clang-format on

    {KEY("collector.name", collector.name), CHOICE(COLLECTOR_maxwell, collector_names), .users = &runtime_users,
     .help = "The collector; see `mxsim list collectors`"},
    {KEY("collector.threads", collector.threads), COUNT(DERIVED, 1, MAX_STRANDS - 1),
     .derived = &default_collector_threads, .users = &collecting_users,
     .help = "Collector threads, the coordinator included; each takes a strand"},
    {KEY("collector.stress_bytes", collector.stress_bytes), SIZE(0, 0, TIB), .users = &collecting_users,
     .help = "If not 0, start a collection of every kind each time this much has been allocated"},
    {KEY("collector.tlab_size", collector.tlab_bytes), SIZE(8 * KIB, KIB, MIB), .multiple = 512,
     .users = &buffered_users, .help = "The most that a thread takes at a time to allocate from"},
    {KEY("collector.tenure_age", collector.tenure_age), COUNT(1, 0, HEADER_AGE_MAX), .users = &ageing_users,
     .help = "Times that an object is copied within new space before the next collection tenures it"},
    {KEY("collector.young_trigger", collector.young_trigger_percent), PERCENT(75), .users = &maxwell_users,
     .help = "The share of a semi-space in use that starts a new-space cycle"},
    {KEY("collector.old_trigger", collector.old_trigger_percent), PERCENT(50), .users = &maxwell_users,
     .help = "An old-space cycle starts once this share of the room that the last one left has been used"},
    {KEY("collector.poll_cycles", collector.poll_cycles), CYCLES(2000, 1, 1000000000), .users = &polling_users,
     .help = "How long the coordinator sleeps between polls of the GC units or the accelerator"},
    {KEY("collector.marking", collector.marking), CHOICE(MARKING_GCU, markings), .users = &maxwell_users,
     .help = "Whether GC units or the collector's threads mark old space"},
    {KEY("collector.old_read_barrier", collector.old_read_barrier), CHOICE(DERIVED, old_read_barriers),
     .derived = &default_old_read_barrier, .users = &maxwell_users,
     .help = "What a reference load by an OGC-Clean thread does at a Dirty object line"},
    {KEY("collector.none_state", collector.none_state), FLAG(false), .users = &maxwell_users,
     .help = "Give object lines with no new-space reference the state None, on which loads never trap"},
    {KEY("collector.trapped_mutator", collector.trapped_mutator), CHOICE(0, trap_policies), .users = &maxwell_users,
     .help = "Whether a mutator that meets from-space references cleans the line or waits for the collector"},
    {KEY("collector.zeroing", collector.zeroing), CHOICE(0, zeroings), .users = &runtime_users,
     .help = "How new lines get their zeroes: by Maxwell's or the Niagaras' block-init, or by plain stores"},
    {KEY("collector.pretenuring", collector.pretenuring), FLAG(false), .users = &maxwell_users,
     .help = "Put the objects that a workload says are long-lived straight into old space"},
    {KEY("collector.compaction", collector.compaction), CHOICE(COMPACTION_TRANSLATOR, compactions),
     .users = &maxwell_users, .help = "Who copies old objects out of sparse pages"},
    {KEY("collector.compaction_trigger", collector.compaction_trigger_percent), PERCENT(50), .users = &compacting_users,
     .help = "Compact after a sweep that leaves this share of the pages in use as holes, or when memory is short"},
    {KEY("collector.region_size", collector.region_bytes), SIZE(DERIVED, MIN_REGION_BYTES, MAX_REGION_BYTES),
     .is_power_of_two = true, .derived = &default_region_size, .users = &region_family_users,
     .help = "Of a region. An object over a quarter of it, or over 32KiB, is large"},
    {KEY("collector.reserve", collector.reserve_percent), COUNT(10, 0, 50), .unit = "%", .users = &region_family_users,
     .help = "The share of the heap that mutators leave free for copies, unless a full collection finds no other room; "
             "reaching it starts a stopped collection"},
    {KEY("collector.live_limit", collector.live_limit_percent), PERCENT(85), .users = &region_family_users,
     .help = "An old region with this share live is never evacuated"},
    {KEY("collector.occupancy_trigger", collector.occupancy_trigger_percent), PERCENT(DERIVED),
     .derived = &default_occupancy_trigger, .users = &by_occupancy_users,
     .help = "The share of the heap in use, without young regions, that starts a concurrent marking; but a quarter of "
             "the room that the last one left is used first"},
    {KEY("collector.card_size", collector.card_bytes), SIZE(256, 64, 512), .is_power_of_two = true,
     .users = &cards_users, .help = "Of a card"},
    {KEY("collector.dirty_card_buffer", collector.dirty_card_buffer_entries), COUNT(1024, 1, MAX_QUEUE_ENTRIES),
     .users = &g1_users, .help = "Cards that a thread queues before it hands them in"},
    {KEY("collector.refinement_buffers", collector.refinement_buffers), COUNT(5, 1, MAX_QUEUE_ENTRIES),
     .users = &g1_users, .help = "Buffers handed in that start concurrent refinement"},
    {KEY("collector.hot_card_threshold", collector.hot_card_threshold), COUNT(4, 1, 255), .users = &g1_users,
     .help = "Concurrent refinements of a card after which it is left for the next pause"},
    {KEY("collector.pause_goal", collector.pause_goal_cycles), CYCLES(7000000, 1000, 1000000000000), .users = &g1_users,
     .help = "What evacuation pauses should stay within"},
    {KEY("collector.generational", collector.generational), FLAG(true), .users = &g1_users,
     .help = "Allocate in eden regions, and collect them and the survivors in every pause"},
    {KEY("collector.initial_eden", collector.initial_eden_percent), COUNT(5, 1, 60), .unit = "%",
     .users = &generational_g1_users,
     .help = "Eden's share of the heap until the first pause; it then follows the goal"},
    {KEY("collector.synchronisation", collector.synchronisation), CHOICE(0, synchronisations), .users = &coloured_users,
     .help =
         "Whether threads flip one by one, or in pauses at the start and end of marking and the start of relocation"},
    {KEY("collector.stopped_marking", collector.stopped_marking), FLAG(false), .users = &coloured_users,
     .help = "Keep the world stopped for all of each marking"},

    {KEY("heap.size", heap.size_bytes), SIZE(DERIVED, 64 * KIB, TIB), .takes_multiple = true,
     .derived = &default_heap_size, .users = &runtime_users,
     .help = "Everything that a collector may use, new space included"},
    {KEY("heap.new_size", heap.new_size_bytes), SIZE(DERIVED, KIB, TIB), .multiple = KIB, .derived = &default_new_size,
     .users = &semi_spaces_users, .help = "New space: both semi-spaces together"},

    {KEY("workload.name", workload.name), CHOICE(WORKLOAD_binary_trees, workload_names), .users = &workload_users,
     .help = "The program; see `mxsim list workloads`"},
    {KEY("workload.source", workload.source_digest), NUMBER(KEY_SOURCE, 0, 0, MAX_SOURCE_DIGEST),
     .users = &workload_users,
     .help = "A program of your own, in place of `workload.name`; relative to the config that names it"},
    {KEY("workload.threads", workload.threads), COUNT(4, 1, MAX_STRANDS), .users = &workload_users,
     .help = "Mutator threads; each takes a strand"},
    {KEY("workload.scale", workload.scale_thousandths), NUMBER(KEY_DECIMAL, DECIMAL_ONE, 1, 100000000),
     .users = &workload_users, .help = "Multiplies the work done; up to three decimal places"},
    {KEY("workload.arrival_interval", workload.arrival_interval_cycles), CYCLES(10000, 1, 1000000000),
     .users = &warehouse_users, .help = "From when one transaction is due to when the next is, over all threads"},
    {KEY("workload.ballast", workload.ballast_bytes), SIZE(0, 0, TIB), .users = &workload_users,
     .help = "Long-lived small objects, built before the measured region and checked after it"},

    {KEY("replay.bytecode_cycles", replay.bytecode_thousandths), NUMBER(KEY_DECIMAL, 800, 0, 1000000),
     .users = &replay_users,
     .help = "Cycles of computation that are billed for each bytecode of a recording, times its weight"},
    {KEY("replay.issue_share", replay.issue_percent), PERCENT(60), .users = &billing_users,
     .help = "The share of those cycles in which an instruction issues; the rest are stalls"},
    {KEY("replay.compute_cycles", replay.compute_cycles), CYCLES(0, 0, 1000000000), .users = &replay_users,
     .help = "Computation before each allocation, load and store of the trace, for one that has no bytecodes"},

    {KEY("sim.seed", sim.seed), COUNT(1, 0, UNLIMITED), .users = &jittered_users,
     .help = "Drives jitter, and nothing else"},
    {KEY("sim.quantum", sim.quantum_cycles), CYCLES(DERIVED, 1, 100000), .derived = &default_quantum,
     .help = "How far a core may run ahead of the others; 1 is lock step"},
    {KEY("sim.jitter", sim.jitter), FLAG(false),
     .help = "Vary quanta and stall strands at random, to explore interleavings"},
    {KEY("sim.check", sim.check), FLAG(true), .help = "Run the heap checker, which never changes a cycle count"},
    {KEY("sim.check_invariants", sim.check_invariants), FLAG(false),
     .help = "Check the caches, directory, object table and regions after each collection and at the end; this never "
             "changes a cycle count"},
    {KEY("sim.max_cycles", sim.max_cycles), CYCLES(0, 0, UNLIMITED),
     .help = "If not 0, a run that reaches this cycle fails"},
    {KEY("sim.break_rule", sim.break_rule), CHOICE(RULE_NONE, rule_names), .users = &gc_hardware_users,
     .help = "A hardware rule to switch off; see `mxsim list rules`"},
};

_Static_assert(sizeof config_keys / sizeof config_keys[0] == KEY_COUNT, "every field of struct config has one row");

uint64_t key_get(const struct key *key, const struct config *config)
{
    uint64_t value = 0;
    memcpy(&value, (const char *)config + key->offset, sizeof value);
    return value;
}

void key_set(const struct key *key, struct config *config, uint64_t value)
{
    memcpy((char *)config + key->offset, &value, sizeof value);
}

uint64_t key_default(const struct key *key, const struct config *config, uint64_t mutators)
{
    return key->derived ? key->derived->value(config, mutators) : key->default_value;
}
