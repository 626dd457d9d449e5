/* Config files as users write and save them, through `mxsim config`. */
#include <string.h>

#include "sim/config/config_file.h"
#include "tests/support/test.h"

static struct command load(const char *text)
{
    return run("$MXSIM config %s", scratch_file("a.yaml", text));
}

static void assert_same_as(struct command command, const char *settings)
{
    ck_assert_msg(command.status == 0, "%s", command.err);
    ck_assert_str_eq(command.err, "");
    struct command expected = run("$MXSIM config %s", settings);
    ck_assert_int_eq(expected.status, 0);
    ck_assert_msg(strcmp(command.out, expected.out) == 0, "not the config of %s:\n%s", settings, command.out);
}

static const char sample[] = "# caf\xc3\xa9\nmachine:\n  cores: 2\n  l2: {size: 1MiB}\n";
static const char sample_settings[] = "--set machine.cores=2 --set machine.l2.size=1MiB";

static const char *const layouts[] = {
    sample,
    "machine.cores: 2\nmachine.l2.size: 1MiB",
    "machine:\n  cores: 2\nmachine.l2:\n  size: '1 MiB'\n",
    "{\"machine\": {\"cores\": 2, \"l2\": {\"size\": 1048576}}}",
    "Machine:\n  CORES: 2\n  L2: {Size: 1mib}\n",
    "---\n\nmachine:  \n\t\n  cores:\t2\t\n\t# note\n  l2.size: 1MiB\nheap:\n  # size: 1GiB\n---\n",
    "machine:\n\u00a0\u00a0cores: 2\n  l2.size: 1\u00a0MiB\n",
};

START_TEST(layouts_agree)
{
    struct command command = load(layouts[_i]);
    assert_same_as(command, sample_settings);
    assert_contains(command.out, "machine:\n  cores: 2\n");
    assert_contains(command.out, "  l2:\n    size: 1MiB\n");
}
END_TEST

#define WITH_MARK "(printf '\\357\\273\\277'; cat) | "

static const char *const ways_of_saving[] = {
    WITH_MARK "cat",
    WITH_MARK "iconv -f UTF-8 -t UTF-16BE",
    WITH_MARK "sed 's/$/\\r/' | iconv -f UTF-8 -t UTF-16LE",
    WITH_MARK "iconv -f UTF-8 -t UTF-32LE",
    "iconv -f UTF-8 -t UTF-16LE",
    "iconv -f UTF-8 -t UTF-32BE",
    "sed 's/$/\\r/'",
    "tr '\\n' '\\r'",
};

START_TEST(encodings_agree_on_values_and_on_line_numbers)
{
    const char *path = scratch_path("r\xc3\xa9sum\xc3\xa9 1.yaml");
    const char *save_and_load = format("(%s) >'%s' && $MXSIM config '%s'", ways_of_saving[_i], path, path);
    assert_same_as(run("cat %s | %s", scratch_file("clean", sample), save_and_load), sample_settings);
    assert_refused(run("cat %s | %s", scratch_file("clean", format("%sx: 1\n", sample)), save_and_load),
                   "1.yaml:5: unknown key");
}
END_TEST

START_TEST(an_empty_file_gives_the_defaults)
{
    assert_same_as(load(""), "");
    assert_same_as(load("# nothing\n---\n"), "");
}
END_TEST

START_TEST(aliases_and_merges_follow_yaml)
{
    assert_same_as(load("machine:\n  l1i: &l1 {size: 8KiB, ways: &two 2}\n  l1d: *l1\n  cores: *two\n"),
                   "--set machine.l1i.size=8k --set machine.l1i.ways=2 --set machine.l1d.size=8k "
                   "--set machine.l1d.ways=2 --set machine.cores=2");
    assert_same_as(load("machine.l2:\n  <<: [{size: 1MiB, ways: 2}, {size: 2MiB, latency: 9}]\n  ways: 4\n"),
                   "--set machine.l2.size=1M --set machine.l2.ways=4 --set machine.l2.latency=9");
}
END_TEST

static const char *const refusals[][2] = {
    {"machine:\n  croes: 4\n", "a.yaml:2: unknown key 'machine.croes'; did you mean 'machine.cores'?"},
    {"\nmachin:\n  cores: 4\n", "a.yaml:2: unknown key 'machin'; did you mean 'machine'?"},
    {"extend: b.yaml\n", "did you mean 'extends'?"},
    {"collector: none\n",
     "a.yaml:1: collector is a section, and takes no value; set a key in it, such as 'collector.name'"},
    {"sim:\n  seed: 1\n  Seed: 2\n", "a.yaml:3: duplicate key 'Seed': line 2"},
    {"sim: {seed: 1}\nsim: {jitter: true}\n", "a.yaml:2: duplicate key 'sim': line 1"},
    {"sim: {seed: 1}\nsim.seed: 1\n", "a.yaml:2: duplicate key 'sim.seed': line 1"},
    {"extends: b.yaml\nextends: c.yaml\n", "a.yaml:2: duplicate key 'extends'"},
    {"machine:\n  cores: 0\n", "a.yaml:2: machine.cores: '0' is out of range"},
    {"machine:\n  cores:\n", "a.yaml:2: machine.cores has no value"},
    {"machine:\n  cores: [1, 2]\n", "a.yaml:2: machine.cores takes one plain value"},
    {"machine.cores: \"4\\0x\"\n", "a.yaml:1: machine.cores takes one plain value"},
    {"workload:\n  scale: 1,5\n", "a.yaml:2: workload.scale: '1,5' has a comma"},
    {"workload: {scale: 1,5}\n", "a.yaml:1: the comma before '5' splits a number"},
    {"machine:\n\tcores: 4\n", "a.yaml:2: a tab is used as indentation"},
    {"machine:\n  cores: 4\n\tclock: 1GHz\n", "a.yaml:3: a tab is used as indentation"},
    {"machine: {cores:4}\n", "a space after the colon"},
    {"machine:\n  cores:4\n", "a space after the colon"},
    {"machine.cores=4\n", "a.yaml:1: a config is a map"},
    {"machine: {cores: 4\nsim: {}\n", "a.yaml:2: not valid YAML"},
    {"```yaml\nsim.seed: 2\n```\n", "a.yaml:1: a Markdown fence"},
    {"sim.seed: 2\n---\nsim.seed: 3\n", "a.yaml:2: a second YAML document"},
    {"[a]: 1\n", "a.yaml:1: a key must be a plain name"},
    {"\nmachine: *missing\n", "a.yaml:2: not valid YAML: found undefined alias"},
    {"machine: {<<: 4}\n", "'<<' takes a map"},
    {"machine: &m {<<: *m}\n", "does this map merge itself?"},
    {"machine: &m {l2: *m}\n", "unknown key 'machine.l2.l2'"},
    {"sim.seed: 2\n# caf\xe9 noir\n", "a.yaml:2: this is not UTF-8 text"},
    {"sim.seed: 2\n\x01\n", "a.yaml:2: not valid YAML: control characters"},
    {"extends: [b.yaml]\n", "a.yaml:1: extends takes the name of one file"},
    {"\nextends: missing.yaml\n", "a.yaml:2: cannot read the config"},
    {"extends: ./a.yaml\n", "cycle of extends"},
};

START_TEST(a_refusal_names_the_line_and_the_cause)
{
    assert_refused(load(refusals[_i][0]), refusals[_i][1]);
}
END_TEST

START_TEST(what_is_not_a_config_is_refused)
{
    assert_refused(run("$MXSIM config missing.yaml"), "missing.yaml: No such file");
    assert_refused(run("$MXSIM config configs"), "configs: Is a directory");
    assert_refused(run("head -c 2000 \"$MXSIM\" | $MXSIM config /dev/stdin"), "is not UTF-8 text");
    assert_refused(run("printf 'sim.seed: 2\\n\\0sim.seed: 3' | $MXSIM config /dev/stdin"), ":2: this is not UTF-8");
}
END_TEST

START_TEST(extends_is_relative_to_its_file_and_yields_to_it)
{
    run("mkdir %s", scratch_path("machines"));
    scratch_file("machines/small.yaml", "machine: {cores: 1, l2: {ways: 2, latency: 5}}\nsim.seed: 5\n");
    scratch_file("machines/medium.yaml", "extends: small.yaml\nmachine.l2.ways: 4\n");
    const char *path = scratch_file("a.yaml", "machine.cores: 2\nextends: machines/medium.yaml\nsim.seed: 6\n");
    assert_same_as(run("cd / && $MXSIM config %s --set sim.seed=7 --set sim.seed=8", path),
                   "--set machine.cores=2 --set machine.l2.ways=4 --set machine.l2.latency=5 --set sim.seed=8");

    scratch_file("machines/small.yaml", "\nextends: ../a.yaml\n");
    assert_refused(run("$MXSIM config %s", path), "machines/small.yaml:2: cannot read the config");
}
END_TEST

START_TEST(a_chain_of_extends_has_a_limit)
{
    scratch_file("1.yaml", "machine.cores: 2\n");
    for (int length = 2; length <= MAX_CONFIG_FILES + 1; length++)
        scratch_file(format("%d.yaml", length), format("extends: %d.yaml\n", length - 1));
    assert_same_as(run("$MXSIM config %s", scratch_path("16.yaml")), "--set machine.cores=2");
    assert_refused(run("$MXSIM config %s", scratch_path("17.yaml")), "limit of 16 files");
}
END_TEST

START_TEST(size_and_nesting_have_limits)
{
    assert_same_as(run("yes '# comment' | head -c 1048576 | $MXSIM config /dev/stdin"), "");
    assert_refused(run("$MXSIM config /dev/zero"), "limit of 1MiB");
    assert_refused(run("yes '[' | head -n 400000 | $MXSIM config /dev/stdin"), ":33: nested deeper than the limit");
    assert_refused(run("seq 50000 | sed 's/.*/- \\&a& 1/' | $MXSIM config /dev/stdin"), "limit of 20000 YAML tokens");
    assert_refused(run("seq 1000 | sed 's/.*/k&: 1/' | $MXSIM config /dev/stdin"), "more entries than there are keys");
}
END_TEST

START_TEST(alias_expansion_has_a_limit)
{
    char *text = format("<<:\n- &m0 {}\n");
    for (int i = 0; i < 12; i++)
        text = format("%s- &m%d {<<: [*m%d, *m%d, *m%d, *m%d, *m%d, *m%d]}\n", text, i + 1, i, i, i, i, i, i);
    assert_refused(load(text), "limit of 10000 entries");
}
END_TEST

START_TEST(the_printed_config_loads_to_itself)
{
    const char *settings = "--set collector.name=none --set machine.clock=1234567891 --set workload.scale=0.125 "
                           "--set sim.jitter=on --set machine.cores=64 --set collector.stress_bytes=1000001";
    struct command printed = run("$MXSIM config %s", settings);
    assert_contains(printed.out, "clock: 1.234567891GHz\n");
    assert_same_as(load(printed.out), settings);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, layouts_agree, 0, COUNT_OF(layouts));
    tcase_add_loop_test(tests, encodings_agree_on_values_and_on_line_numbers, 0, COUNT_OF(ways_of_saving));
    tcase_add_test(tests, an_empty_file_gives_the_defaults);
    tcase_add_test(tests, aliases_and_merges_follow_yaml);
    tcase_add_loop_test(tests, a_refusal_names_the_line_and_the_cause, 0, COUNT_OF(refusals));
    tcase_add_test(tests, what_is_not_a_config_is_refused);
    tcase_add_test(tests, extends_is_relative_to_its_file_and_yields_to_it);
    tcase_add_test(tests, a_chain_of_extends_has_a_limit);
    tcase_add_test(tests, size_and_nesting_have_limits);
    tcase_add_test(tests, alias_expansion_has_a_limit);
    tcase_add_test(tests, the_printed_config_loads_to_itself);
}
