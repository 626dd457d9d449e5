#include "sim/config/keys/table.h"

#include <string.h>
#include <strings.h>

#include "models/isa/object.h"
#include "models/isa/rules.h"
#include "models/support/allocation.h"
#include "sim/config/keys/machine_keys.h"
#include "sim/config/keys/source_keys.h"
#include "sim/config/keys/users.h"

#define X(identifier, name, description) name,
static const char *const workload_names[] = {PROGRAMS(X) NULL};
static const char *const rule_names[] = {"none", RULES(X) NULL};
#undef X

#define KEY(dotted, field) .name = (dotted), .offset = offsetof(struct config, field)
#define NUMBER(kind, value, least, most) .type = (kind), .default_value = (value), .minimum = (least), .maximum = (most)

/* Each takes the default, then the range. */
#define COUNT(value, least, most) NUMBER(KEY_INTEGER, value, least, most)
#define CYCLES(value, least, most) COUNT(value, least, most), .unit = "cycles"
#define LATENCY(value, least) CYCLES(value, least, MAX_LATENCY_CYCLES)
#define PERCENT(value) COUNT(value, 1, 100), .unit = "%"
#define SIZE(value, least, most) NUMBER(KEY_SIZE, value, least, most)
#define FREQUENCY(value, least, most) NUMBER(KEY_FREQUENCY, value, least, most)
#define DURATION(least_ticks, most_cycles) \
    NUMBER(KEY_DURATION, 0, least_ticks, (uint64_t)(most_cycles)*CYCLE_TICKS), .unit = "cycles"
#define FLAG(value) NUMBER(KEY_FLAG, value, false, true)
#define CHOICE(value, names) .type = KEY_CHOICE, .default_value = (value), .choices = (names)
#define ONE_OF(value, ...) CHOICE(value, ((const char *const[]){__VA_ARGS__, NULL}))
#define DERIVED 0
#define FORMULA(text, words) .derived = {{text, {0}}, words, false}
#define OF_DEVICE(more_words) .derived = {.words = "the device's" more_words, .is_of_device = true}

/* collector.name gets its choices from the catalogue of collectors. */
static const struct key fixed_keys[] = {
    // clang-format off
    MACHINE_KEY_ROWS
    // clang-format on

    {KEY("collector.name", collector.name), CHOICE(0, NULL), .users = &runtime_users,
     .help = "The collector; see `mxsim list collectors`"},
    {KEY("collector.source", collector.source_digest), NUMBER(KEY_SOURCE, 0, 0, MAX_SOURCE_DIGEST),
     .users = &runtime_users,
     .help = "A collector of your own, in place of `collector.name`; relative to the config that names it"},
    {KEY("collector.threads", collector.threads), COUNT(DERIVED, 1, MAX_STRANDS - 1),
     FORMULA("clamp(strands / 8, 1, 8)", "strands / 8, from 1 to 8"), .users = &collecting_users,
     .help = "Collector threads, the coordinator included; each takes a strand"},
    {KEY("collector.stress_bytes", collector.stress_bytes), SIZE(0, 0, TIB), .users = &collecting_users,
     .help = "If not 0, start a collection of every kind each time this much has been allocated"},

    {KEY("heap.size", heap.size_bytes), SIZE(32 * MIB, 64 * KIB, TIB), .takes_multiple = true, .users = &runtime_users,
     .help = "Everything that a collector may use, new space included"},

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
     .users = &workload_users, .when = "workload.name=warehouse or workload.source",
     .help = "From when one transaction is due to when the next is, over all threads"},
    {KEY("workload.ballast", workload.ballast_bytes), SIZE(0, 0, TIB), .users = &workload_users,
     .help = "Long-lived small objects, built before the measured region and checked after it"},

    {KEY("replay.bytecode_cycles", replay.bytecode_thousandths), NUMBER(KEY_DECIMAL, 800, 0, 1000000),
     .users = &replay_users,
     .help = "Cycles of computation that are billed for each bytecode of a recording, times its weight"},
    {KEY("replay.issue_share", replay.issue_percent), PERCENT(60), .users = &replay_users,
     .when = "replay.bytecode_cycles > 0",
     .help = "The share of those cycles in which an instruction issues; the rest are stalls"},
    {KEY("replay.compute_cycles", replay.compute_cycles), CYCLES(0, 0, 1000000000), .users = &replay_users,
     .help = "Computation before each allocation, load and store of the trace, for one that has no bytecodes"},

    {KEY("sim.seed", sim.seed), COUNT(1, 0, UNLIMITED), .when = "sim.jitter",
     .help = "Drives jitter, and nothing else"},
    {KEY("sim.quantum", sim.quantum_cycles), CYCLES(200, 1, 100000),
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

enum {
    FIXED_KEYS = sizeof fixed_keys / sizeof *fixed_keys
};

_Static_assert(FIXED_KEYS + 1 + MAX_DECLARED_KEYS == KEY_SLOTS, "each field but collector.outside has one row");

static struct key rows[FIXED_KEYS + MAX_DECLARED_KEYS];
static size_t row_count;

struct key_list config_keys;

/* Before the catalogue of collectors adds to it. */
__attribute__((constructor(101))) static void list_fixed_keys(void)
{
    for (; row_count < FIXED_KEYS; row_count++) {
        struct key *key = &rows[row_count];
        *key = fixed_keys[row_count];
        key->has_one_default = !key_is_derived(key);
        config_keys.keys[row_count] = key;
    }
}

void key_list_add(struct key_list *list, const struct key *key)
{
    size_t section_length = strcspn(key->name, ".") + 1;
    size_t count = 0;
    size_t place = 0;
    for (; list->keys[count]; count++)
        if (strncmp(list->keys[count]->name, key->name, section_length) == 0)
            place = count + 1;
    for (; count > place; count--)
        list->keys[count] = list->keys[count - 1];
    list->keys[place] = key;
}

struct key *key_table_find(const char *name)
{
    for (struct key *key = rows; key < rows + row_count; key++)
        if (strcasecmp(key->name, name) == 0)
            return key;
    return NULL;
}

struct key *key_table_add(const char *name)
{
    if (row_count == sizeof rows / sizeof *rows)
        return NULL;
    rows[row_count] = (struct key){
        .name = required(strdup(name)),
        .offset = offsetof(struct config, declared) + (row_count - FIXED_KEYS) * sizeof(uint64_t),
        .origin = KEY_UNKNOWN,
    };
    return &rows[row_count++];
}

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
