/* Derived defaults, rules that span keys, and warnings. */
#include <stdlib.h>
#include <string.h>

#include "sim/config/collectors/catalogue.h"
#include "sim/config/keys/lookup.h"
#include "sim/config/load.h"
#include "sim/config/print.h"
#include "tests/support/test.h"

struct loaded {
    bool is_accepted;
    struct config config;
    char *messages;
};

/* `settings` are separated by spaces. */
static struct loaded load_request(struct config_request request, const char *settings)
{
    const char *words[16];
    char *rest = format("%s", settings);
    while (rest && *rest)
        words[request.setting_count++] = strsep(&rest, " ");
    request.settings = words;
    struct loaded loaded = {0};
    size_t size = 0;
    FILE *messages = open_memstream(&loaded.messages, &size);
    loaded.is_accepted = config_load(&request, &loaded.config, messages);
    fclose(messages);
    return loaded;
}

static struct loaded load(enum run_kind kind, const char *settings)
{
    return load_request((struct config_request){.kind = kind}, settings);
}

static const struct {
    const char *settings, *key;
    uint64_t value;
} derivations[] = {
    {"", "collector.threads", 4},
    {"machine.cores=1 workload.threads=1", "collector.threads", 1},
    {"machine.cores=64", "collector.threads", 8},
    {"machine.cores=64 collector.threads=20", "collector.threads", 20},
    {"", "heap.size", 32 * MIB},
    {"collector.name=pauseless", "collector.threads", 4},
    {"collector.name=accelerator", "collector.threads", 1},
    {"collector.name=steele", "collector.threads", 1},
    {"collector.name=zgc", "collector.occupancy_trigger", 20},
    {"collector.name=none", "heap.size", 64 * GIB},
    {"", "heap.new_size", 4 * MIB},
    {"heap.size=10001KiB", "heap.new_size", 1250 * KIB},
    {"heap.size=700KiB", "heap.new_size", 128 * KIB},
    {"heap.size=2MiB workload.threads=28", "heap.new_size", 512 * KIB},
    {"", "collector.old_read_barrier=copy-back", true},
    {"collector.marking=software", "collector.old_read_barrier=trap", true},
    {"", "machine.l2.banks", 8},
    {"machine.l2.size=2KiB", "machine.l2.banks", 2},
};

START_TEST(defaults_follow_other_keys)
{
    struct loaded loaded = load(KIND_RUN, derivations[_i].settings);
    ck_assert_str_eq(loaded.messages, "");
    uint64_t value = 0;
    ck_assert(loaded.is_accepted && config_lookup(&loaded.config, derivations[_i].key, &value));
    ck_assert_uint_eq(value, derivations[_i].value);
}
END_TEST

/* The last config on the good side of each rule, and the first on the bad side. */
static const struct {
    enum run_kind kind;
    const char *good, *bad, *fix;
} boundaries[] = {
    {KIND_EXEC, "machine.cores=1024", "machine.cores=1025", "limit of 4096"},
    {KIND_EXEC, "machine.l1d.size=256", "machine.l1d.size=128", "raise it to 256"},
    {KIND_EXEC, "machine.l1i.size=24KiB machine.l1i.ways=6", "machine.l1i.size=24KiB", "make it 16KiB or 32KiB"},
    {KIND_EXEC, "machine.l2.size=3MiB machine.l2.ways=12", "machine.l2.ways=12", "make it 3MiB or 6MiB"},
    {KIND_EXEC, "machine.l2.size=1MiB", "machine.l2.size=1048577", "make it 1MiB or 2MiB"},
    {KIND_EXEC, "machine.l2.size=4KiB machine.l2.banks=4", "machine.l2.size=4KiB machine.l2.banks=8", "banks to 4"},
    {KIND_EXEC, "machine.l1d.size=16MiB machine.cores=63", "machine.l1d.size=16MiB machine.cores=64", "limit of 1GiB"},
    {KIND_RUN, "workload.threads=28", "workload.threads=29", "lower workload.threads to 28"},
    {KIND_RUN, "collector.name=none workload.threads=32", "collector.name=none workload.threads=33", "threads to 32"},
    {KIND_REPLAY, "collector.threads=31", "collector.threads=32", "no strand for a mutator"},
    {KIND_RUN, "collector.name=steele collector.threads=1", "collector.name=steele collector.threads=2",
     "make collector.threads 1"},
    {KIND_RUN, "heap.new_size=128KiB", "heap.new_size=127KiB", "raise heap.new_size to 128KiB"},
    {KIND_RUN, "heap.size=640KiB", "heap.size=639KiB", "raise heap.size to 640KiB, or use fewer threads"},
    {KIND_RUN, "heap.new_size=32256KiB", "heap.new_size=32257KiB", "or lower heap.new_size"},
    {KIND_RUN, "collector.marking=software collector.old_read_barrier=trap",
     "collector.marking=software collector.old_read_barrier=copy-back", "make collector.old_read_barrier trap"},
};

START_TEST(a_rule_holds_exactly_at_its_boundary)
{
    struct loaded good = load(boundaries[_i].kind, boundaries[_i].good);
    ck_assert_msg(good.is_accepted, "%s", good.messages);
    struct loaded bad = load(boundaries[_i].kind, boundaries[_i].bad);
    ck_assert(!bad.is_accepted);
    assert_contains(bad.messages, boundaries[_i].fix);
}
END_TEST

START_TEST(a_broken_rule_gives_the_place_of_each_key)
{
    const char *path = scratch_file("a.yaml", "machine:\n  cores: 2\n");
    struct loaded loaded = load_request((struct config_request){.path = path}, "workload.threads=8");
    assert_contains(loaded.messages, "\n  workload.threads is 8 (--set workload.threads=8)\n");
    assert_contains(loaded.messages, "\n  collector.threads is 1 (derived)\n");
    assert_contains(loaded.messages, format("\n  machine.cores is 2 (%s:2)\n", path));
    assert_contains(loaded.messages, "\n  machine.strands_per_core is 4 (default)\n");
}
END_TEST

START_TEST(one_strand_is_enough_only_where_no_threads_are_needed)
{
    const char *machine = "machine.cores=1 machine.strands_per_core=1";
    struct config_request any = {.is_for_any_run = true};
    ck_assert(load(KIND_EXEC, machine).is_accepted);
    ck_assert(load(KIND_REPLAY, format("%s collector.name=none", machine)).is_accepted);
    ck_assert(load_request(any, machine).is_accepted);
    ck_assert(!load(KIND_RUN, machine).is_accepted);
    ck_assert(!load(KIND_REPLAY, machine).is_accepted);
    ck_assert(!load_request(any, format("%s workload.threads=2", machine)).is_accepted);
}
END_TEST

START_TEST(the_heap_of_a_replay_is_fitted_to_its_threads)
{
    const char *settings[] = {"heap.size=1MiB"};
    struct config_request request = {.settings = settings, .setting_count = 1, .kind = KIND_REPLAY};
    struct draft draft;
    struct config config;
    ck_assert(config_load_draft(&request, &draft, &config, tmpfile()));
    ck_assert_uint_eq(key_get(find_key("heap.new_size"), &config), 128 * KIB);
    ck_assert(config_fit_replay(&draft, 12, &config));
    ck_assert_uint_eq(key_get(find_key("heap.new_size"), &config), 256 * KIB);
    ck_assert(!config_fit_replay(&draft, 13, &config));
}
END_TEST

static const struct {
    enum run_kind kind;
    const char *settings, *idle_key;
} uses[] = {
    {KIND_EXEC, "heap.size=1MiB", "heap.size"},
    {KIND_EXEC, "collector.name=none", "collector.name"},
    {KIND_REPLAY, "workload.scale=2", "workload.scale"},
    {KIND_RUN, "collector.name=none collector.tenure_age=2", "collector.tenure_age"},
    {KIND_RUN, "collector.name=none collector.threads=2", "collector.threads"},
    {KIND_RUN, "collector.name=none machine.gcu.count=2", "machine.gcu.count"},
    {KIND_RUN, "sim.seed=2", "sim.seed"},
    {KIND_RUN, "collector.name=zgc machine.tlb.shootdown_latency=1", "machine.tlb.shootdown_latency"},
    {KIND_RUN, "collector.name=pauseless machine.accelerator.tlb_entries=1", "machine.accelerator.tlb_entries"},
    {KIND_RUN, "collector.name=steele collector.tlab_size=1KiB", "collector.tlab_size"},
    {KIND_RUN, "collector.name=g1 collector.synchronisation=pauses", "collector.synchronisation"},
    {KIND_RUN, "collector.name=accelerator machine.accelerator.tlb_entries=1 collector.stopped_marking=true", NULL},
    {KIND_RUN, "collector.marking=software machine.gcu.queue_entries=2", "machine.gcu.queue_entries"},
    {KIND_RUN, "collector.marking=software machine.gcu.filter_entries=8", "machine.gcu.filter_entries"},
    {KIND_RUN, "collector.marking=software machine.network.topology=ring", "machine.network.topology"},
    {KIND_RUN, "collector.marking=software machine.network.latency=2", "machine.network.latency"},
    {KIND_RUN, "collector.marking=software machine.network.width=1", "machine.network.width"},
    {KIND_RUN, "collector.marking=software machine.network.buffer_entries=2", "machine.network.buffer_entries"},
    {KIND_RUN, "collector.compaction=none collector.compaction_trigger=10", "collector.compaction_trigger"},
    {KIND_RUN, "collector.marking=software machine.gcu.table_cache_lines=8 machine.gcu.mapping=hash", NULL},
    {KIND_REPLAY, "machine.gcu.filter_entries=8 machine.network.topology=ring", NULL},
    {KIND_RUN, "sim.seed=2 sim.jitter=true collector.tenure_age=2 machine.gcu.count=2 workload.scale=2", NULL},
    {KIND_RUN, "collector.name=none machine.gcu.count=4 collector.threads=4", NULL},
    {KIND_EXEC, "machine.gcu.count=2", NULL},
};

START_TEST(a_changed_key_that_the_run_ignores_draws_one_warning)
{
    struct loaded loaded = load(uses[_i].kind, uses[_i].settings);
    ck_assert(loaded.is_accepted);
    if (uses[_i].idle_key) {
        assert_contains(loaded.messages, format("warning: %s has no effect", uses[_i].idle_key));
        ck_assert_str_eq(strchr(loaded.messages, '\n'), "\n");
    } else {
        ck_assert_str_eq(loaded.messages, "");
    }
}
END_TEST

static void assert_reloads(const char *text, const struct config *config)
{
    struct config_request request = {.path = scratch_file("again.yaml", text), .is_for_any_run = true};
    struct loaded again = load_request(request, "");
    ck_assert_msg(again.is_accepted, "%s", again.messages);
    ck_assert_mem_eq(&again.config, config, sizeof *config);
}

START_TEST(the_json_of_a_config_has_plain_types_and_loads_to_itself)
{
    struct config config = load(KIND_RUN, "workload.scale=0.25 workload.name=shuffle machine.l1d.size=8k").config;
    json_t *json = config_to_json(&config);
    ck_assert_uint_eq(field_count(json, "machine.l1d.size"), 8192);
    ck_assert_uint_eq(field_count(json, "machine.clock"), 1400000000);
    ck_assert(json_real_value(field(json, "workload.scale")) == 0.25);
    ck_assert_str_eq(json_string_value(field(json, "workload.name")), "shuffle");
    ck_assert(json_is_true(field(json, "sim.check")));
    assert_reloads(json_dumps(json, JSON_REAL_PRECISION(15)), &config);
}
END_TEST

START_TEST(a_results_config_gives_dram_times_in_cycles_and_loses_nothing)
{
    struct config config = load(KIND_RUN, "machine.clock=3.1GHz machine.dram.row_active=14.167ns").config;
    json_t *json = config_to_json(&config);
    ck_assert_uint_eq(field_count(json, "machine.dram.burst"), 31);
    ck_assert_uint_eq(field_count(json, "machine.dram.column"), 39);
    ck_assert(json_real_value(field(json, "machine.dram.row_active")) == 43.918);
    config.machine.dram.row_active = duration_ticks(config.machine.dram.row_active, config.machine.clock_hz);
    assert_reloads(json_dumps(json, JSON_REAL_PRECISION(12)), &config);
}
END_TEST

static const struct {
    const char *settings, *message;
    bool is_accepted;
} dram_cases[] = {
    {"machine.dram.burst=4 machine.dram.banks=2", "warning: machine.dram.burst is shorter than the default device's",
     true},
    {"machine.dram.burst=4 machine.dram.model=simple", "", true},
    {"machine.dram.burst=20 machine.dram.banks=2", "", true},
    {"machine.dram.device=ddr4-3200 machine.dram.banks=2", "", true},
    {"machine.clock=4GHz machine.dram.burst=12.5ns machine.dram.precharge=0", "", true},
    {"machine.clock=4GHz machine.dram.burst=50", "warning: machine.dram.burst is in core cycles", true},
    {"machine.dram.model=simple machine.dram.ranks=2", "warning: machine.dram.ranks has no effect", true},
    {"machine.dram.burst=0ns", "is out of range", false},
    {"machine.dram.column=17.5", "a whole number", false},
    {"machine.dram.burst=5us", "is not a time such as 13.75ns", false},
    {"machine.dram.burst=3.3333ns", "more than three decimal places", false},
    {"machine.dram.bank_groups=16", "more bank groups than banks", false},
    {"machine.dram.write_batch=17", "cannot hold a batch", false},
    {"machine.dram.refresh_interval=200ns", "raise machine.dram.refresh_interval", false},
};

START_TEST(a_device_draws_a_warning_over_a_config_that_has_every_key)
{
    struct config_request request = {.path = scratch_file("full.yaml", run("$MXSIM config").out)};
    assert_contains(load_request(request, "machine.dram.device=ddr3-1600").messages,
                    "warning: machine.dram.device has no effect here, because the config sets every key");
    request.path = scratch_file("own.yaml", run("$MXSIM config --set machine.dram.device=ddr3-1600").out);
    ck_assert_str_eq(load_request(request, "").messages, "");
}
END_TEST

START_TEST(dram_keys_are_accepted_warned_of_or_refused)
{
    struct loaded loaded = load(KIND_RUN, dram_cases[_i].settings);
    ck_assert(loaded.is_accepted == dram_cases[_i].is_accepted);
    if (*dram_cases[_i].message)
        assert_contains(loaded.messages, dram_cases[_i].message);
    else
        ck_assert_str_eq(loaded.messages, "");
}
END_TEST

START_TEST(a_damaged_file_is_refused_with_its_name_or_loads_to_a_sound_config)
{
    static const char sample[] =
        "machine:\n  cores: 16\n  l1i: &l1 {size: 16KiB, ways: 4}\n  l1d: {<<: [*l1], ways: 2}\n"
        "heap.size: 1.5e2 MB # note\nworkload: {name: 'gcbench', scale: 0.25}\n";
    static const char damage[] = "0123456789 \t\n:,.-_{}[]&*<#'\"!|>%?ekx\xff\xc2";
    enum {
        ROUNDS = 1500
    };
    unsigned short seed[3] = {1, 2, 3};
    unsigned accepted = 0;
    for (unsigned round = 0; round < ROUNDS; round++) {
        char *text = format("%s", sample);
        for (unsigned hit = 0; hit <= round % 3; hit++) {
            size_t position = (size_t)nrand48(seed) % strlen(sample);
            text[position] = damage[(size_t)nrand48(seed) % strlen(damage)];
        }
        struct loaded loaded = load_request((struct config_request){.path = scratch_file("a.yaml", text)}, "");
        accepted += loaded.is_accepted;
        if (loaded.is_accepted)
            assert_reloads(json_dumps(config_to_json(&loaded.config), JSON_REAL_PRECISION(15)), &loaded.config);
        else
            assert_contains(loaded.messages, "a.yaml:");
    }
    ck_assert(accepted > 0 && accepted < ROUNDS);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, defaults_follow_other_keys, 0, COUNT_OF(derivations));
    tcase_add_loop_test(tests, a_rule_holds_exactly_at_its_boundary, 0, COUNT_OF(boundaries));
    tcase_add_test(tests, a_broken_rule_gives_the_place_of_each_key);
    tcase_add_test(tests, one_strand_is_enough_only_where_no_threads_are_needed);
    tcase_add_test(tests, the_heap_of_a_replay_is_fitted_to_its_threads);
    tcase_add_loop_test(tests, a_changed_key_that_the_run_ignores_draws_one_warning, 0, COUNT_OF(uses));
    tcase_add_test(tests, the_json_of_a_config_has_plain_types_and_loads_to_itself);
    tcase_add_test(tests, a_results_config_gives_dram_times_in_cycles_and_loses_nothing);
    tcase_add_test(tests, a_device_draws_a_warning_over_a_config_that_has_every_key);
    tcase_add_loop_test(tests, dram_keys_are_accepted_warned_of_or_refused, 0, sizeof dram_cases / sizeof *dram_cases);
    tcase_add_test(tests, a_damaged_file_is_refused_with_its_name_or_loads_to_a_sound_config);
}
