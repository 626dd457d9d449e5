/*
 * Random instruction sequences must leave the same registers and memory under mxsim as under QEMU.
 * SEEDS=17 runs one sequence, and SEEDS=100-600 a range.
 */
#include <endian.h>
#include <inttypes.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include "tests/models/core/random/sequence.h"
#include "tests/support/test.h"

enum {
    DEFAULT_LAST_SEED = 40,
    SNAPSHOT_WORDS = sizeof(struct snapshot) / 8,
};

#define WORD_OF(member) (offsetof(struct snapshot, member) / 8)

/* No machine may change what a program computes. The small ones spill, miss and end their quanta all the time. */
static const char *const machines[] = {
    "",
    "--set machine.core.register_windows=3 --set sim.quantum=1",
    "--set machine.core.register_windows=32 --set sim.jitter=true",
    "--set machine.l1d.size=1KiB --set machine.l1d.ways=1 --set machine.l1i.size=1KiB --set sim.quantum=7",
};

static const char *word_name(size_t word)
{
    static const char *const state[] = {"%ccr", "%y", "%asi", "%fsr", "the source line"};
    if (word < WORD_OF(doubles))
        return format("%%%c%zu", "goli"[word / 8], word % 8);
    if (word < WORD_OF(ccr))
        return format("%%f%zu", 2 * (word - WORD_OF(doubles)));
    return word < WORD_OF(data) ? state[word - WORD_OF(ccr)] : format("[%%g7 + %zu]", 8 * (word - WORD_OF(data)));
}

/* Returns a line for each word that differs. */
static const char *differences(const uint64_t *expected, const uint64_t *actual)
{
    const char *text = "";
    for (size_t word = 0; word < SNAPSHOT_WORDS && strlen(text) < 1000; word++)
        if (expected[word] != actual[word])
            text = format("%s%s: QEMU %016" PRIx64 ", mxsim %016" PRIx64 "\n", text, word_name(word),
                          be64toh(expected[word]), be64toh(actual[word]));
    return text;
}

/* Returns NULL if all snapshots are equal. */
static const char *compare_snapshots(FILE *expected_file, FILE *actual_file)
{
    uint64_t expected[SNAPSHOT_WORDS];
    uint64_t actual[SNAPSHOT_WORDS];
    uint64_t last_line = 0;
    while (fread(expected, sizeof expected, 1, expected_file) == 1) {
        uint64_t line = be64toh(expected[WORD_OF(source_line)]);
        const char *problem =
            fread(actual, sizeof actual, 1, actual_file) == 1 ? differences(expected, actual) : "mxsim stopped\n";
        if (*problem)
            return format("lines %" PRIu64 " to %" PRIu64 ":\n%s", last_line, line, problem);
        last_line = line;
    }
    if (last_line == 0)
        return "QEMU wrote no snapshot";
    return fgetc(actual_file) == EOF ? NULL : "mxsim wrote more than QEMU";
}

START_TEST(sequence_matches_qemu)
{
    int seed = _i;
    char *base = scratch_path("sequence");
    FILE *source = fopen(format("%s.s", base), "w");
    ck_assert_ptr_nonnull(source);
    sequence_write(source, (uint32_t)seed);
    ck_assert_int_eq(fclose(source), 0);

    /*
     * QEMU 7.2 crashes on an annulling branch in a delay slot, which V9 defines, unless it translates one instruction
     * at a time. Later versions have the second name for that setting.
     */
    struct command qemu =
        run("p=%s; sparc64-linux-gnu-as -Av9 --no-warn $p.s -o $p.o && sparc64-linux-gnu-ld $p.o -o $p.elf && "
            "QEMU_SINGLESTEP=1 QEMU_ONE_INSN_PER_TB=1 qemu-sparc64 $p.elf >$p.qemu",
            base);
    const char *problem = format("cannot be built, or fails under QEMU:\n%.1000s", qemu.err);
    if (qemu.status == 0) {
        const char *machine = machines[(size_t)seed % COUNT_OF(machines)];
        struct command mxsim =
            run("$MXSIM exec %s.elf --set sim.max_cycles=10000000 %s >%s.mxsim", base, machine, base);
        problem = compare_snapshots(fopen(format("%s.qemu", base), "r"), fopen(format("%s.mxsim", base), "r"));
        if (mxsim.status != 0)
            problem = format("%sstatus %d: %.1000s", problem ? problem : "", mxsim.status, mxsim.err);
    }
    if (problem) {
        char *kept = format("%s/tests/failed-seed-%d.s", getenv("BUILD"), seed);
        run("cp %s.s %s", base, kept);
        ck_abort_msg("repeat with SEEDS=%d\n%s, %s", seed, kept, problem);
    }
    run("rm %s.*", base);
}
END_TEST

void add_tests(TCase *tests)
{
    long first = 1;
    long last = DEFAULT_LAST_SEED;
    char *rest = getenv("SEEDS");
    if (rest) {
        first = strtol(rest, &rest, 10);
        last = *rest == '-' ? strtol(rest + 1, &rest, 10) : first;
        if (*rest || first < 1 || last < first || last >= INT32_MAX) {
            fputs("SEEDS must be a positive number, or a range such as 100-600\n", stderr);
            exit(2);
        }
    }
    tcase_add_loop_test(tests, sequence_matches_qemu, (int)first, (int)last + 1);
}
