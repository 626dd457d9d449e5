/* Maxwell's rivals, as the tests run them: each built-in collector that collects without the GC units. */
#ifndef TESTS_WORKLOADS_COLLECTORS_RIVALS_H
#define TESTS_WORKLOADS_COLLECTORS_RIVALS_H

#include <stdlib.h>

#include "sim/config/collectors/catalogue.h"
#include "sim/config/collectors/key_use.h"
#include "sim/config/keys/lookup.h"
#include "sim/config/load.h"
#include "tests/support/test.h"

enum {
    MAX_RIVALS = 64
};

static struct rival {
    const char *name;
    const char *config; /* YAML */
    struct config defaults;
    bool has_one_thread; /* its rules refuse a second */
} rivals[MAX_RIVALS];
static int rival_count;

static inline bool has(const struct rival *rival, enum trait trait)
{
    return config_has_trait(&rival->defaults, trait);
}

static inline bool reads(const struct rival *rival, const char *key)
{
    return key_is_used(find_key(key), &rival->defaults, KIND_RUN);
}

/* A concurrent marking that takes no snapshot needs no pause to begin or end. */
static inline bool works_by_handshakes(const struct rival *rival)
{
    return has(rival, TRAIT_CONCURRENT_MARKING) && !has(rival, TRAIT_SNAPSHOT);
}

/* `wanted`, unless the rival cannot have so many. */
static inline int collector_threads(const struct rival *rival, int wanted)
{
    return rival->has_one_thread ? 1 : wanted;
}

/* `setting` may be null. */
static inline bool load_collector(const char *name, const char *setting, struct config *config)
{
    char chosen[MAX_KEY_NAME_BYTES];
    snprintf(chosen, sizeof chosen, "collector.name=%s", name);
    const char *settings[] = {chosen, setting};
    FILE *messages = fopen("/dev/null", "w");
    bool is_loaded =
        config_load(&(struct config_request){.settings = settings, .setting_count = setting ? 2 : 1}, config, messages);
    fclose(messages);
    return is_loaded;
}

/* Adds the rival again for each flag that decides whether it has generations. */
static inline void add_variants(const struct rival *rival)
{
    FOR_EACH_KEY (key, &config_keys) {
        struct rival variant = *rival;
        bool value = !key_get(key, &rival->defaults);
        if (key->type == KEY_FLAG)
            key_set(key, &variant.defaults, value);
        if (has(&variant, TRAIT_GENERATIONAL) != has(rival, TRAIT_GENERATIONAL)) {
            variant.config = format("%s%s: %s\n", rival->config, key->name, value ? "true" : "false");
            rivals[rival_count++] = variant;
        }
    }
}

/* Call it first in add_tests. */
static inline void find_rivals(void)
{
    for (size_t i = 0; i < built_in_collector_count(); i++) {
        struct rival rival = {.name = collector_at(i)->name};
        struct config other;
        if (!load_collector(rival.name, NULL, &rival.defaults))
            abort();
        if (has(&rival, TRAIT_NEVER_COLLECTS) || has(&rival, TRAIT_GC_UNITS))
            continue;
        rival.config = reads(&rival, "heap.new_size") ? "heap.new_size: 128KiB\n" : "";
        rival.has_one_thread = !load_collector(rival.name, "collector.threads=2", &other);
        rivals[rival_count++] = rival;
        add_variants(&rival);
    }
}

/* Adds the test once for each rival that suits it, whose index is then `_i`. Some rival must. */
static inline void add_rival_test(TCase *tests, const TTest *test, bool (*suits)(const struct rival *rival))
{
    int added = 0;
    for (int i = 0; i < rival_count; i++) {
        if (!suits || suits(&rivals[i])) {
            tcase_add_loop_test(tests, test, i, i + 1);
            added++;
        }
    }
    if (!added) {
        fprintf(stderr, "no collector suits %s\n", test->name);
        exit(1);
    }
}

#endif
