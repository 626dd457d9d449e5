/* The files in configs/. */
#include <string.h>

#include "sim/config/keys/lookup.h"
#include "sim/config/load.h"
#include "tests/support/test.h"

START_TEST(every_file_loads)
{
    char *paths = run("find configs -type f ! -path 'configs/sweeps/*'").out;
    size_t count = 0;
    for (const char *path; (path = strsep(&paths, "\n")) && *path; count++) {
        struct command command = run("$MXSIM config %s", path);
        ck_assert_msg(command.status == 0 && !*command.err, "%s: %s", path, command.err);
    }
    ck_assert_uint_gt(count, COLLECTOR_none);
}
END_TEST

static struct config load_without_warning(const char *path)
{
    struct config config;
    FILE *messages = tmpfile();
    ck_assert_msg(config_load(&(struct config_request){.path = path}, &config, messages), "%s is refused", path);
    ck_assert_msg(ftell(messages) == 0, "%s draws a warning", path);
    return config;
}

START_TEST(each_collector_has_one_that_is_comparable_with_maxwells)
{
    struct config maxwell = load_without_warning("configs/maxwell.yaml");
    struct config config = load_without_warning(format("configs/%s.yaml", find_key("collector.name")->choices[_i]));
    ck_assert_uint_eq(config.collector.name, _i);
    ck_assert_mem_eq(&config.machine, &maxwell.machine, sizeof config.machine);
    ck_assert_mem_eq(&config.heap, &maxwell.heap, sizeof config.heap);
    ck_assert_mem_eq(&config.workload, &maxwell.workload, sizeof config.workload);
    /* One has a single collector processor by design, and the other's thread only drives a device. */
    bool has_one_thread = _i == COLLECTOR_steele || _i == COLLECTOR_accelerator;
    ck_assert_uint_eq(config.collector.threads, has_one_thread ? 1 : maxwell.collector.threads);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, every_file_loads);
    tcase_add_loop_test(tests, each_collector_has_one_that_is_comparable_with_maxwells, 0, COLLECTOR_none);
}
