/* The table of keys, and values to and from text. */
#include <string.h>

#include "models/isa/rules.h"
#include "sim/config/collectors/catalogue.h"
#include "sim/config/collectors/evaluate.h"
#include "sim/config/keys/lookup.h"
#include "sim/config/keys/values.h"
#include "sim/config/load.h"
#include "tests/support/test.h"

static const struct {
    const char *key, *text;
    uint64_t value;
} spellings[] = {
    {"machine.l1d.size", "32KiB", 32768},
    {"machine.l1d.size", "32KB", 32768},
    {"machine.l1d.size", "32 kb", 32768},
    {"machine.l1d.size", "32k", 32768},
    {"machine.l1d.size", "32_768", 32768},
    {"machine.l1d.size", "32768 bytes", 32768},
    {"machine.l1d.size", "0x8000", 32768},
    {"heap.size", "1.5MiB", 1572864},
    {"heap.size", "1.125 GB", 1207959552},
    {"heap.size", "1t", UINT64_C(1099511627776)},
    {"machine.clock", "1.2GHz", 1200000000},
    {"machine.clock", "800 mhz", 800000000},
    {"machine.clock", "1.4e9", 1400000000},
    {"machine.cores", "010", 10},
    {"machine.cores", "+4.0", 4},
    {"machine.l2.latency", "23 cycles", 23},
    {"collector.old_trigger", "60%", 60},
    {"sim.max_cycles", "1e9", 1000000000},
    {"sim.seed", "9223372036854775807", INT64_MAX},
    {"workload.scale", "0.001", 1},
    {"workload.scale", ".5", 500},
    {"workload.scale", "1.250", 1250},
    {"workload.scale", "2.50000", 2500},
    {"workload.scale", "1e-2", 10},
    {"sim.jitter", "TRUE", 1},
    {"sim.jitter", "Yes", 1},
    {"sim.check", "off", 0},
    {"sim.check", "0", 0},
    {"collector.name", "G1", 5},
    {"workload.name", "GCBench", WORKLOAD_gcbench},
    {"sim.break_rule", "copy-back", RULE_COPY_BACK},
};

START_TEST(spellings_give_their_values)
{
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        uint64_t value = UINT64_MAX;
        struct phrase problem;
        ck_assert_msg(value_parse(find_key(spellings[i].key), spellings[i].text, &value, &problem), "%s %s",
                      spellings[i].text, problem.text);
        ck_assert_uint_eq(value, spellings[i].value);
    }
}
END_TEST

static const struct {
    const char *key, *text, *problem;
} faults[] = {
    {"machine.cores", "0", "out of range; it takes 1 to 4096"},
    {"machine.cores", "-4", "out of range"},
    {"machine.cores", "2.5", "not a whole number"},
    {"machine.cores", "4k", "not a number"},
    {"machine.cores", "four", "not a number"},
    {"machine.cores", "4 8", "not a number"},
    {"machine.cores", "4_", "not a number"},
    {"machine.cores", "0x", "not a number"},
    {"machine.cores", "18446744073709551620", "out of range"},                       /* 2^64 + 4 */
    {"machine.cores", "340282366920938463463374607431768211460", "too many digits"}, /* 2^128 + 4 */
    {"machine.cores", "1e99", "out of range"},
    {"machine.cores", "1e999999999999999999999", "not a number"},
    {"sim.seed", "9223372036854775808", "out of range"},
    {"sim.max_cycles", "1.000", "decimals or thousands"},
    {"sim.max_cycles", "1,000", "comma"},
    {"workload.scale", "1,5", "comma"},
    {"workload.scale", "0.0005", "three decimal places"},
    {"workload.scale", "0", "0.001 to"},
    {"workload.scale", "nan", "not a number"},
    {"heap.size", "1,5MiB", "comma"},
    {"heap.size", "100.1KiB", "whole number of bytes"},
    {"heap.size", "64", "64KiB to 1TiB"},
    {"heap.size", "16777217TiB", "out of range"}, /* 2^64 + 1TiB */
    {"heap.size", "64 megs", "not a size"},
    {"heap.new_size", "100000", "a multiple of 1KiB"},
    {"machine.tlb.page_size", "12KiB", "not a power of two"},
    {"machine.clock", "1.4", "1MHz to 100GHz"},
    {"sim.check", "maybe", "true or false"},
    {"workload.name", "binary_tree", "did you mean 'binary-trees'?"},
    {"sim.break_rule", "copyback", "did you mean 'copy-back'?"},
};

START_TEST(faults_are_named)
{
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        uint64_t value = 0;
        struct phrase problem;
        ck_assert_msg(!value_parse(find_key(faults[i].key), faults[i].text, &value, &problem), "%s", faults[i].text);
        assert_contains(problem.text, faults[i].problem);
    }
}
END_TEST

static struct config defaults(void)
{
    struct config config;
    ck_assert(config_load(&(struct config_request){.kind = KIND_RUN}, &config, stderr));
    return config;
}

static bool survives_printing(const struct key *key, uint64_t value)
{
    uint64_t parsed = ~value;
    struct phrase problem;
    return value_parse(key, value_text(key, value).text, &parsed, &problem) && parsed == value;
}

START_TEST(every_key_takes_its_default_and_its_range_and_no_more)
{
    struct config config = defaults();
    FOR_EACH_KEY (key, &config_keys) {
        ck_assert_msg(survives_printing(key, key_get(key, &config)), "%s", key->name);
        ck_assert_msg(survives_printing(key, key->minimum) && survives_printing(key, key->maximum), "%s", key->name);
        if (key->type == KEY_FLAG || key->type == KEY_CHOICE)
            continue;
        ck_assert_msg(!survives_printing(key, key->minimum - 1), "%s", key->name);
        ck_assert_msg(!survives_printing(key, key->maximum + 1), "%s", key->name);
    }
}
END_TEST

START_TEST(every_key_has_a_name_and_a_field_of_its_own)
{
    struct config config = {0};
    FOR_EACH_KEY (key, &config_keys)
        key_set(key, &config, (key_slot(key) + 1) * (key->type == KEY_DURATION ? CYCLE_TICKS : 1));
    FOR_EACH_KEY (key, &config_keys) {
        uint64_t value = 0;
        ck_assert(lookup_setting(collector_at(0), &config, key->name, &value));
        ck_assert_uint_eq(value, key_slot(key) + 1);
        ck_assert_ptr_null(first_key_in_section(key->name));
    }
}
END_TEST

START_TEST(lookup_tells_whether_a_choice_is_made)
{
    struct config config = defaults();
    uint64_t value = 7;
    ck_assert(config_lookup(&config, "collector.name=maxwell", &value) && value == 1);
    ck_assert(config_lookup(&config, "collector.name=none", &value) && value == 0);
    ck_assert(!config_lookup(&config, "collector.name=other", &value));
    ck_assert(!config_lookup(&config, "machine.cores=8", &value));
    ck_assert(!config_lookup(&config, "machine", &value));
}
END_TEST

START_TEST(the_nearest_name_is_the_one_meant)
{
    static const char *const slips[][2] = {
        {"machine.croes", "machine.cores"},
        {"machine.l2.sise", "machine.l2.size"},
        {"cores", "machine.cores"},
        {"l1d.size", "machine.l1d.size"},
        {"heap.cores", "machine.cores"},
        {"machine.strands", "machine.strands_per_core"},
        {"machine.load_latency", "machine.core.load_latency"},
        {"heap.size_bytes", "heap.size"},
        {"Collector.Stress-Bytes", "collector.stress_bytes"},
        {"workload.seed", "sim.seed"},
    };
    for (size_t i = 0; i < COUNT_OF(slips); i++) {
        struct name nearest = nearest_key(&config_keys, slips[i][0]);
        ck_assert_str_eq(nearest.text, slips[i][1]);
    }
}
END_TEST

START_TEST(the_manual_is_current)
{
    struct command difference = run("diff docs/config.md \"$BUILD/docs/config.md\"");
    ck_assert_msg(difference.status == 0, "run `make docs`:\n%.2000s%s", difference.out, difference.err);
    char *page = read_file("docs/config.md");
    FOR_EACH_KEY (key, &config_keys)
        assert_contains(page, format("| `%s` |", key->name));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, spellings_give_their_values);
    tcase_add_test(tests, faults_are_named);
    tcase_add_test(tests, every_key_takes_its_default_and_its_range_and_no_more);
    tcase_add_test(tests, every_key_has_a_name_and_a_field_of_its_own);
    tcase_add_test(tests, lookup_tells_whether_a_choice_is_made);
    tcase_add_test(tests, the_nearest_name_is_the_one_meant);
    tcase_add_test(tests, the_manual_is_current);
}
