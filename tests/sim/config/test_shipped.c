/* The files in configs/. */
#include <string.h>
#include <unistd.h>

#include "sim/config/collectors/catalogue.h"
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
    ck_assert_uint_gt(count, built_in_collector_count());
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

START_TEST(a_collectors_own_is_comparable_with_maxwells)
{
    const struct collector *collector = collector_at(_i);
    if (access(format("configs/%s.yaml", collector->name), F_OK) != 0)
        return; /* a collector needs no config of its own */
    struct config maxwell = load_without_warning("configs/maxwell.yaml");
    struct config config = load_without_warning(format("configs/%s.yaml", collector->name));
    ck_assert_uint_eq(config.collector.name, _i);
    ck_assert_mem_eq(&config.machine, &maxwell.machine, sizeof config.machine);
    ck_assert_mem_eq(&config.heap, &maxwell.heap, sizeof config.heap);
    ck_assert_mem_eq(&config.workload, &maxwell.workload, sizeof config.workload);
    ck_assert_uint_eq(key_get(find_key("heap.new_size"), &config), key_get(find_key("heap.new_size"), &maxwell));
    if (!collector_default(collector, find_key("collector.threads")))
        ck_assert_uint_eq(config.collector.threads, maxwell.collector.threads);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, every_file_loads);
    tcase_add_loop_test(tests, a_collectors_own_is_comparable_with_maxwells, 0, built_in_collector_count());
}
