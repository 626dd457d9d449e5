/*
 * Simulated results are those in recorded.json, so that tuning the simulator cannot change one unnoticed. With
 * RECORD_RESULTS set, as by `make record-results`, this program writes that file instead. With OTHER_MXSIM set, as by
 * `make test-clang`, it compares the same runs with those of that build.
 *
 * A run is kept as its cycles, its checksum and a digest of all its fields outside `host`. The file lists the fields
 * that there were, and the digest covers only those, so a new field needs no new record.
 */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/support/digest.h"
#include "tests/support/test.h"

#define RECORD_PATH "tests/sim/machine/recorded.json"

enum {
    RECORD_FORMAT = 1
};

#define WORKLOAD "run configs/maxwell.yaml"
#define TRACE "replay tests/traces/samples/queue.trace --config configs/maxwell.yaml"
#define SMALL "heap.size=2MiB workload.scale=0.006 collector.stress_bytes=48KiB machine.l2.size=128KiB "

static const struct recorded_run {
    const char *name, *command, *settings;
} runs[] = {
    {"maxwell", WORKLOAD, SMALL "workload.name=gcbench"},
    {"stw-generational", WORKLOAD, SMALL "collector.name=stw-generational workload.name=splay"},
    {"region", WORKLOAD, SMALL "collector.name=region workload.name=lru-cache"},
    {"region-scan", WORKLOAD, SMALL "collector.name=region-scan workload.name=long-list"},
    {"region-satb", WORKLOAD, SMALL "collector.name=region-satb workload.name=shuffle"},
    {"g1", WORKLOAD, SMALL "collector.name=g1 workload.name=gcbench"},
    {"shenandoah", WORKLOAD, SMALL "collector.name=shenandoah workload.name=fragment"},
    {"pauseless", WORKLOAD, SMALL "collector.name=pauseless workload.name=warehouse"},
    {"zgc", WORKLOAD, SMALL "collector.name=zgc workload.name=splay workload.scale=0.008"},
    {"accelerator", WORKLOAD, SMALL "collector.name=accelerator workload.name=fragment"},
    {"steele", WORKLOAD, SMALL "collector.name=steele workload.scale=0.002"},
    {"none", WORKLOAD, "collector.name=none workload.name=shuffle workload.scale=0.004"},
    {"trace", TRACE, "heap.size=2MiB collector.stress_bytes=1KiB"},
    {"heap-multiple", WORKLOAD, "collector.name=g1 workload.scale=0.004 workload.ballast=256KiB heap.size=4x"},
    {"jitter", "run configs/races.yaml", "workload.scale=0.005 sim.seed=7"},
    {"tso", WORKLOAD, SMALL "collector.name=g1 workload.name=shuffle machine.core.memory_model=tso"},
    {"simple-memory", WORKLOAD,
     SMALL "machine.dram.model=simple machine.core.store_buffer_entries=0 "
           "machine.lines_arrive=false machine.l2.prefetcher=none machine.tlb.walkers=0"},
    {"lock-step", WORKLOAD, SMALL "workload.scale=0.001 collector.stress_bytes=32KiB sim.quantum=1"},
    {"many-strands", WORKLOAD,
     "machine.cores=72 machine.strands_per_core=2 workload.threads=100 workload.name=lru-cache workload.scale=0.002"},
    {"one-core", WORKLOAD, SMALL "workload.name=warehouse machine.cores=1 machine.strands_per_core=8"},
    {"odd-caches", WORKLOAD,
     SMALL "workload.name=shuffle machine.l1d.size=768 machine.l1d.ways=3 machine.l1i.size=1KiB machine.l1i.ways=1 "
           "machine.l2.size=20KiB machine.l2.ways=5 machine.l2.banks=2 machine.tlb.page_size=4KiB "
           "machine.tlb.data_entries=5 machine.tlb.instruction_entries=2 machine.dram.channels=3 "
           "machine.dram.write_queue_entries=2 machine.core.register_windows=3 machine.core.load_latency=5"},
    {"odd-gc-units", WORKLOAD,
     SMALL "workload.name=fragment collector.tenure_age=0 collector.compaction_trigger=5 machine.gcu.count=5 "
           "machine.gcu.mapping=hash machine.gcu.queue_entries=4 machine.gcu.filter_entries=16 "
           "machine.gcu.table_cache_lines=8 machine.network.topology=mesh machine.address_encoding=add"},
    {"software-marking", WORKLOAD,
     SMALL "workload.name=long-list collector.marking=software collector.none_state=true collector.zeroing=stores "
           "machine.gcu.count=3 machine.address_encoding=concatenate"},
};

static char *arguments_of(const struct recorded_run *recorded)
{
    char *line = format("%s", recorded->command);
    for (char *rest = format("%s", recorded->settings); rest;)
        line = format("%s --set %s", line, strsep(&rest, " "));
    return line;
}

static json_t *result_of(const struct recorded_run *recorded)
{
    char *line = arguments_of(recorded);
    json_t *result = run_result("%s", line);
    ck_assert_int_eq(json_object_del(result, "host"), 0);
    if (strstr(line, "stress_bytes"))
        ck_assert_msg(field_count(result, "gc.collections.young") + field_count(result, "gc.collections.old") > 0,
                      "%s is too short to collect", recorded->name);
    return result;
}

/* Adds each value within `json` to the array in `fields` that has its dotted name. An array's elements share a name. */
static json_t *flatten(json_t *fields, const char *name, json_t *json)
{
    const char *key;
    size_t index;
    json_t *member;
    if (json_is_object(json)) {
        json_object_foreach (json, key, member)
            flatten(fields, format("%s%s%s", name, *name ? "." : "", key), member);
    } else if (json_is_array(json)) {
        json_array_foreach (json, index, member)
            flatten(fields, name, member);
    } else {
        if (!json_object_get(fields, name))
            json_object_set_new(fields, name, json_array());
        json_array_append(json_object_get(fields, name), json);
    }
    return fields;
}

static json_t *summarise(json_t *result, json_t *names)
{
    json_t *fields = flatten(json_object(), "", result);
    json_t *values = json_array();
    size_t index;
    json_t *name;
    json_array_foreach (names, index, name) {
        json_t *value = json_object_get(fields, json_string_value(name));
        json_array_append(values, value ? value : json_null());
    }
    struct digest digest = digest_json(values);
    return json_pack("{sOsOss}", "cycles", field(result, "cycles"), "checksum", field(result, "workload.checksum"),
                     "digest", digest.text);
}

static const char *guest_compiler(void)
{
    struct command command = run("sparc64-linux-gnu-gcc --version");
    ck_assert_int_eq(command.status, 0);
    return strsep(&command.out, "\n");
}

static json_t *load_record(void)
{
    json_t *record = json_load_file(RECORD_PATH, 0, NULL);
    ck_assert_msg(record, "cannot read " RECORD_PATH);
    ck_assert_uint_eq(field_count(record, "format"), RECORD_FORMAT);
    return record;
}

START_TEST(record_results)
{
    json_t *results[COUNT_OF(runs)];
    json_t *fields = json_object();
    for (size_t i = 0; i < COUNT_OF(runs); i++)
        flatten(fields, "", results[i] = result_of(&runs[i]));
    ck_assert_int_eq(json_object_del(fields, "provenance.version"), 0); /* a release alone changes no result */
    json_t *names = json_array();
    for (void *at = json_object_iter(fields); at; at = json_object_iter_next(fields, at))
        json_array_append_new(names, json_string(json_object_iter_key(at)));

    /* A line for each run, so that a diff shows which changed. */
    char *text = format("{\"format\": %d,\n\"guest_compiler\": %s,\n\"runs\": {", RECORD_FORMAT,
                        json_dumps(json_string(guest_compiler()), JSON_ENCODE_ANY));
    for (size_t i = 0; i < COUNT_OF(runs); i++)
        text =
            format("%s%s\n\"%s\": %s", text, i ? "," : "", runs[i].name, json_dumps(summarise(results[i], names), 0));
    text = format("%s},\n\"fields\": %s}\n", text, json_dumps(names, JSON_COMPACT));
    ck_assert_int_eq(run("cp %s " RECORD_PATH, scratch_file("recorded.json", text)).status, 0);
}
END_TEST

START_TEST(a_result_is_as_recorded)
{
    const char *name = runs[_i].name;
    json_t *record = load_record();
    json_t *then = json_object_get(field(record, "runs"), name);
    ck_assert_msg(then, "%s has no record: run `make record-results`", name);
    json_t *now = summarise(result_of(&runs[_i]), field(record, "fields"));
    ck_assert_msg(json_equal(field(now, "checksum"), field(then, "checksum")),
                  "%s: the checksum is not as recorded. If the workload was meant to change, run `make record-results`",
                  name);
    if (json_equal(now, then))
        return;

    const char *compiler = json_string_value(field(record, "guest_compiler"));
    ck_assert_msg(strcmp(compiler, guest_compiler()) != 0,
                  "%s: the result is not as recorded (%" PRIu64 " cycles, against %" PRIu64 "). If the model, a "
                  "default or guest code was meant to change, run `make record-results`",
                  name, field_count(now, "cycles"), field_count(then, "cycles"));
    printf("note: %s: only the checksum was compared, because guest code was built by %s and recorded with %s\n", name,
           guest_compiler(), compiler);
    fflush(stdout);
}
END_TEST

START_TEST(the_digest_covers_recorded_fields_and_no_others)
{
    json_t *names = field(load_record(), "fields");
    json_t *result = json_loads("{\"cycles\": 1, \"workload\": {\"checksum\": \"0\"}, "
                                "\"gcu\": {\"units\": [{\"busy_cycles\": 2}, {\"busy_cycles\": 3}]}}",
                                0, NULL);
    json_t *before = summarise(result, names);
    json_t *unit = json_array_get(field(result, "gcu.units"), 1);
    json_object_set_new(unit, "not_yet_a_field", json_integer(4));
    ck_assert(json_equal(before, summarise(result, names)));
    json_object_set_new(unit, "busy_cycles", json_integer(4));
    ck_assert(!json_equal(before, summarise(result, names)));
}
END_TEST

/* The other build has another name, folder and environment. MALLOC_PERTURB_ shows up reads of unset memory. */
START_TEST(another_build_gives_the_same_result)
{
    struct command moved =
        run("folder='%s' && mkdir -p \"$folder/tests/traces\" && cp -r configs \"$folder\" && "
            "cp -r tests/traces/samples \"$folder/tests/traces\" && cp \"$OTHER_MXSIM\" \"$folder/other\" && "
            "cd \"$folder\" && env -i LOCPATH=\"$OTHER_LOCPATH\" LC_ALL=comma TZ=Asia/Tokyo MALLOC_PERTURB_=165 "
            "sh -c '[ \"$(/usr/bin/locale decimal_point)\" = , ] && ./other %s --json -'",
            scratch_path("un été ailleurs"), arguments_of(&runs[_i]));
    ck_assert_msg(moved.status == 0, "%s: status %d\n%.2000s", runs[_i].name, moved.status, moved.err);
    json_t *theirs = json_loads(moved.out, 0, NULL);
    ck_assert_int_eq(json_object_del(theirs, "host"), 0);
    json_t *ours = result_of(&runs[_i]);
    const char *name;
    json_t *value;
    json_object_foreach (ours, name, value)
        ck_assert_msg(json_equal(value, json_object_get(theirs, name)), "%s: `%s` differs", runs[_i].name, name);
    ck_assert_uint_eq(json_object_size(ours), json_object_size(theirs));
}
END_TEST

void add_tests(TCase *tests)
{
    if (getenv("OTHER_MXSIM")) {
        tcase_add_loop_test(tests, another_build_gives_the_same_result, 0, COUNT_OF(runs));
        return;
    }
    if (getenv("RECORD_RESULTS")) {
        tcase_add_test(tests, record_results);
        return;
    }
    tcase_add_loop_test(tests, a_result_is_as_recorded, 0, COUNT_OF(runs));
    tcase_add_test(tests, the_digest_covers_recorded_fields_and_no_others);
}
