/* What GCC emits must give the same output under mxsim as under QEMU, and the yardsticks the same counts as under gem5.
 */
#include <string.h>

#include "tests/support/test.h"

static const char *const targets[] = {"default", "v9", "pic"};
static const char *const levels[] = {"O0", "O1", "O2", "O3", "Os"};

enum {
    TARGETS = COUNT_OF(targets),
    LEVELS = COUNT_OF(levels),
};

START_TEST(compiled_program_matches_qemu)
{
    char *program = format("$BUILD/tests/models/core/compiled/%s/%s.elf", targets[_i / LEVELS], levels[_i % LEVELS]);
    struct command qemu = run("qemu-sparc64 %s", program);
    ck_assert_msg(qemu.status == 0 && *qemu.out, "%s fails under QEMU: %.1000s", program, qemu.err);
    struct command mxsim = run("$MXSIM exec %s", program);
    ck_assert_msg(mxsim.status == 0, "%s: %.1000s", program, mxsim.err);
    ck_assert_msg(strcmp(mxsim.out, qemu.out) == 0, "%s: QEMU prints\n%smxsim prints\n%s", program, qemu.out,
                  mxsim.out);
}
END_TEST

/* From gem5 24.0.0.1 (TimingSimpleCPU, classic caches, no prefetcher) on the code of Debian's GCC 12.2. */
static const struct yardstick {
    const char *name, *output;
    double instructions, l1d_accesses, l1d_misses, l2_misses;
} yardsticks[] = {
    {"trees", "a406a6becafdcac2\n", 41492151, 14876731, 781367, 696818},
    {"table", "0000007de5eb5010\n", 36000146, 4800033, 1194998, 1041825},
    {"sort", "ac3ff6475f1c0313\n", 27103583, 5773467, 58308, 1093},
};

static void assert_near(json_t *result, const char *name, double expected, double tolerance)
{
    double actual = (double)field_count(result, name);
    ck_assert_msg(actual >= expected * (1 - tolerance) && actual <= expected * (1 + tolerance),
                  "%s is %.0f, but %.0f under gem5", name, actual, expected);
}

START_TEST(yardstick_matches_qemu_and_gem5)
{
    const struct yardstick *yardstick = &yardsticks[_i];
    char *program = format("$BUILD/yardsticks/1/%s.elf", yardstick->name);
    char *output = scratch_path("output");
    json_t *result = run_result("exec %s --config configs/yardstick.yaml >%s", program, output);
    ck_assert_str_eq(read_file(output), yardstick->output);
    struct command qemu = run("qemu-sparc64 %s", program);
    ck_assert_str_eq(qemu.out, yardstick->output);

    /* gem5 counts the instructions of its spill and fill handlers, and its L2 is physically indexed and not inclusive.
     */
    assert_near(result, "instructions", yardstick->instructions, 0.02);
    assert_near(result, "caches.l1d.accesses", yardstick->l1d_accesses, 0.02);
    assert_near(result, "caches.l1d.misses", yardstick->l1d_misses, 0.02);
    assert_near(result, "caches.l2.misses", yardstick->l2_misses, 0.05);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, compiled_program_matches_qemu, 0, TARGETS * LEVELS);
    tcase_add_loop_test(tests, yardstick_matches_qemu_and_gem5, 0, COUNT_OF(yardsticks));
}
