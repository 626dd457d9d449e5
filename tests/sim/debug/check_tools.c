/* Watching under every collector, and the disassembler against GNU binutils. */
#include <stdio.h>

#include "models/core/format.h"
#include "sim/config/collectors/catalogue.h"
#include "sim/debug/code/disassemble.h"
#include "sim/debug/code/forms.h"
#include "tests/sim/debug/watched.h"

START_TEST(watching_changes_nothing_under_any_collector)
{
    char *config =
        scratch_file("config.yaml", format("machine: {cores: 3, strands_per_core: 3}\nheap: {size: 4MiB}\n"
                                           "workload: {scale: 0.01, threads: 3}\ncollector: {name: %s%s}\n",
                                           collector_at(_i)->name,
                                           strcmp(collector_at(_i)->name, "none") ? ", stress_bytes: 128KiB" : ""));
    assert_watching_changes_nothing(format("run %s", config));
}
END_TEST

START_TEST(watching_changes_nothing_at_any_quantum)
{
    assert_watching_changes_nothing(format(RACES " --set sim.jitter=false --set sim.quantum=%d", _i ? 1 : 5000));
}
END_TEST

enum {
    CODE_BASE = 0x10000000
};

/*
 * objdump prefers other synthetic instructions, so texts cannot be compared. Instead the text is assembled, and must
 * give the word again; and objdump must know none of the words that are given a new instruction's name.
 */
static void assert_binutils_agree(const uint32_t *words, size_t count)
{
    FILE *ours = fopen(scratch_path("ours.s"), "w"), *raw = fopen(scratch_path("raw.s"), "w");
    FILE *others = fopen(scratch_path("others.s"), "w");
    for (size_t i = 0; i < count; i++) {
        struct disassembly line = disassemble(words[i], CODE_BASE + i * INSTRUCTION_BYTES);
        size_t name_length = strcspn(line.text, " ");
        bool is_other = strcspn(line.text, "._") < name_length || strncmp(line.text, "ldr ", 4) == 0 ||
                        strncmp(line.text, "str ", 4) == 0 || strncmp(line.text, "casr ", 5) == 0;
        bool is_data = field_op(words[i]) == OP_BRANCHES && field_op2(words[i]) == 0; /* as in a jump table */
        ck_assert_msg(line.text[0] != '.' || is_data, "unknown: %s", line.text);
        fprintf(raw, ".word %u\n", words[i]);
        fprintf(ours, "%s\n", is_other ? format(".word %u", words[i]) : line.text);
        if (is_other && line.text[0] != '.')
            fprintf(others, ".word %u\n", words[i]);
    }
    ck_assert(fclose(ours) == 0 && fclose(raw) == 0 && fclose(others) == 0);
    struct command command =
        run("cd %s && for name in ours raw others; do"
            " sparc64-linux-gnu-as -64 -Av9 $name.s -o $name.o &&"
            " sparc64-linux-gnu-ld -Ttext=%#x -e 0 $name.o -o $name.elf &&"
            " sparc64-linux-gnu-objdump -dz -m sparc:v9 $name.elf | grep '^ *[0-9a-f]*:' >$name.txt || exit; done 2>&1;"
            " diff ours.txt raw.txt | head -20; grep -v unknown others.txt | head",
            scratch_path(""), CODE_BASE);
    ck_assert_msg(command.status == 0 && !*command.out, "%.1500s", command.out);
    ck_assert_uint_eq(number_from(format("wc -l <%s", scratch_path("ours.txt"))), count);
}

START_TEST(binutils_agree_on_a_guest_image)
{
    char *text = run("sparc64-linux-gnu-objdump -d $BUILD/guest/%s.elf | awk '/^ *[0-9a-f]+:/ { print $2 $3 $4 $5 }'",
                     _i ? "maxwell" : "accelerator")
                     .out;
    uint32_t *words = calloc(strlen(text), sizeof *words);
    size_t count = 0;
    for (; *text; text++)
        words[count++] = (uint32_t)strtoul(text, &text, 16);
    ck_assert_uint_gt(count, 10000);
    assert_binutils_agree(words, count);
    free(words);
}
END_TEST

/* Each form, with the fields that its text names filled in. */
START_TEST(binutils_agree_on_every_form)
{
    static const struct {
        const char *letters;
        uint32_t bits;
    } fields[] = {
        {"dfF", 6 << 25}, {"1gGa", 9 << 14}, {"2jJosmMa", 20}, {"cC", 11 << 25}, {"vV", 5 << 14},
        {"r", 6 << 25},   {"w", 3 << 10},    {"xX", 1 << 21},  {"yY", 1 << 12},  {"z", 3 << 25},
        {"tTblh", 77},    {",", 1 << 29},    {"R", 17 << 14},  {"D", 18 << 25},  {"k", 10},
    };
    uint32_t words[512];
    size_t count = 0;
    for (const struct form *form = instruction_forms; form->mask; form++) {
        uint32_t word = 0;
        for (const char *at = form->text; (at = strchr(at, '$')); at++)
            for (size_t i = 0; i < COUNT_OF(fields); i++)
                word |= strchr(fields[i].letters, at[1]) ? fields[i].bits : 0;
        ck_assert_uint_lt(count, COUNT_OF(words));
        words[count++] = form->match | (word & ~form->mask);
    }
    assert_binutils_agree(words, count);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, watching_changes_nothing_under_any_collector, 0, built_in_collector_count());
    tcase_add_loop_test(tests, watching_changes_nothing_at_any_quantum, 0, 2);
    tcase_add_loop_test(tests, binutils_agree_on_a_guest_image, 0, 2);
    tcase_add_test(tests, binutils_agree_on_every_form);
}
