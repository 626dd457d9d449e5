/* Runs that once failed. Any change to guest code shifts a schedule, so each is repeated over several seeds. */
#include "tests/support/test.h"

static const struct {
    unsigned seed;
    const char *config;
} runs[] = {
    /* region's second trace scanned a copy that another worker had claimed and not yet filled. */
    {97, "workload: {name: shuffle, threads: 7, scale: 0.005}\n"
         "collector: {name: region, threads: 7, tlab_size: 2560, stress_bytes: 2546, reserve: 0, live_limit: 96}\n"
         "heap.size: 752640\n"
         "machine: {cores: 3, strands_per_core: 6, l1d: {ways: 1, size: 1KiB}, l2: {ways: 1, size: 8KiB}}\n"
         "sim: {quantum: 2451, jitter: true}\n"},
    /* stw-generational refused a large object the room that it held for survivors, even after a full collection. */
    {100183, "workload: {name: shuffle, threads: 5, scale: 0.014}\n"
             "collector: {name: stw-generational, threads: 7, stress_bytes: 1887, tenure_age: 7}\n"
             "heap: {size: 855040, new_size: 199680}\n"
             "sim: {jitter: true}\n"},
    /* A mutator reached a protected page through an L1 hint, after a collector's strand on its core had fetched the
       line. */
    {100239,
     "workload: {name: races, threads: 8, scale: 0.015}\n"
     "collector: {name: pauseless, threads: 3, tlab_size: 5632, stress_bytes: 1658, reserve: 2, live_limit: 98}\n"
     "collector.occupancy_trigger: 15\n"
     "heap.size: 672768\n"
     "machine: {cores: 2, strands_per_core: 8, l1d: {ways: 1, size: 16KiB}, l2: {ways: 2, size: 64KiB}}\n"
     "machine.tlb.shootdown_latency: 1299\n"
     "sim: {quantum: 221, jitter: true}\n"},
    /* The checker took a Brooks word for forwarded while that store was still in the copier's buffer. */
    {180, "workload: {name: races, threads: 6, scale: 0.004}\n"
          "collector: {name: shenandoah, threads: 7, tlab_size: 1KiB, zeroing: stores, region_size: 8KiB}\n"
          "collector.occupancy_trigger: 7\ncollector.reserve: 6\ncollector.live_limit: 92\n"
          "heap.size: 464KiB\n"
          "machine: {cores: 7, strands_per_core: 2, l1d: {ways: 8, size: 8KiB}, l2: {ways: 1, size: 1MiB}}\n"
          "machine.core: {memory_model: tso, store_buffer_entries: 1}\n"
          "machine.l2.replacement: random\n"
          "sim: {quantum: 206, jitter: true}\n"},
};

START_TEST(a_run_that_once_failed_is_clean)
{
    char *config = scratch_file("run.yaml", runs[_i].config);
    for (unsigned seed = runs[_i].seed; seed < runs[_i].seed + 3; seed++)
        ck_assert_uint_eq(field_count(run_result("run %s --set sim.seed=%u", config, seed), "check.violations"), 0);
}
END_TEST

/* steele moved a new object before the replay had learnt which of the trace's it was. */
START_TEST(a_replay_that_once_failed_is_clean)
{
    char *config = scratch_file(
        "run.yaml",
        "machine.cores: 4\nmachine.strands_per_core: 1\nmachine.lines_arrive: false\n"
        "machine.core.register_windows: 4\nmachine.core.store_buffer_entries: 30\n"
        "machine.core.memory_model: tso\nmachine.core.block_init: no-fetch\nmachine.tlb.data_entries: 64\n"
        "machine.tlb.page_size: 8KiB\nmachine.tlb.walkers: 1\nmachine.l1d.size: 16KiB\nmachine.l1d.ways: 8\n"
        "machine.l2.size: 512KiB\nmachine.l2.ways: 2\nmachine.l2.replacement: lru\nmachine.l2.miss_buffers: 0\n"
        "machine.l2.prefetcher: none\nmachine.dram.model: simple\nmachine.dram.device: ddr4-3200\n"
        "machine.dram.channels: 2\nmachine.dram.width: 16\nmachine.dram.banks: 2\n"
        "machine.dram.write_queue_entries: 1\ncollector.name: steele\ncollector.threads: 1\n"
        "collector.stress_bytes: 50530\ncollector.zeroing: block-init\ncollector.occupancy_trigger: 1\n"
        "heap.size: 1499KiB\nsim.quantum: 1766\nsim.jitter: true\nsim.check_invariants: true\n");
    char *trace = scratch_file("random.trace", run("$MXSIM stress-trace 64 3 19592").out);
    for (unsigned seed = 64; seed < 64 + 3; seed++)
        ck_assert_uint_eq(
            field_count(run_result("replay %s --config %s --set sim.seed=%u", trace, config, seed), "check.violations"),
            0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_run_that_once_failed_is_clean, 0, COUNT_OF(runs));
    tcase_add_test(tests, a_replay_that_once_failed_is_clean);
}
