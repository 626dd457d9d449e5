/* The promise of runtime/collector.h and software.h: what is optional may be left out, and anything else is named. */
#include <string.h>

#include "tests/support/scenario.h"

/* A collector on the part `software` that never frees. Its workload fills the heap, with large objects too. */
static const char on_software[] =
    "#include \"workloads/spaces/software/software.h\"\n"
    "static volatile uint64_t top;\n"
    "static uint64_t end;\n"
    "void init(void) {\n"
    "    top = reserve_heap(65536), end = top + 65536;\n"
    "    heap.small_limit_bytes = SMALL_OBJECT_MAX_BYTES;\n"
    "    heap_budget.limit_bytes = 1 << 20;\n"
    "    large_space_init(&large_objects, &heap_budget, 0);\n"
    "    size_buffers(65536, 65536);\n"
    "}\n"
    "bool step(void) {\n"
    "    if (!cycle_is_wanted(COLLECTION_OLD)) return false;\n"
    "    cycle_begins(COLLECTION_OLD), old_cycle_ends();\n"
    "    return true;\n"
    "}\n"
    "struct buffer take(uint64_t a, uint64_t b) { return bump_shared_buffer(&top, end, a, b); }\n"
    "uint64_t run_binary_trees(const struct workload *w) { for (;;) allocate(0, 2000), allocate(0, 500); }\n";

/* One on the runtime alone. Its workload starts and joins a thread, which passes through every optional function. */
static const char on_runtime[] = "#include \"workloads/runtime/addresses.h\"\n"
                                 "#include \"workloads/runtime/collector.h\"\n"
                                 "uint64_t take_slowly(uint64_t bytes) { return reserve_heap(bytes); }\n"
                                 "static void child(ref *shared, uint64_t value) {\n"
                                 "    word_or(&current_thread->requests, REQUEST_COLLECTOR), safepoint_poll();\n"
                                 "    store_word(*shared, 0, value);\n"
                                 "}\n"
                                 "uint64_t run_binary_trees(const struct workload *w) {\n"
                                 "    ref *box = root_push(allocate(0, 8));\n"
                                 "    thread_join(thread_start(child, *box, 0x42));\n"
                                 "    if (load_word(*box, 0) != 0x42) report_corruption(\"the child did not run\");\n"
                                 "    return 0;\n"
                                 "}\n";

#define REQUIRED_HOOKS ".init = init, .step = step, .take_tlab = take"
#define DEFINES_INIT "void collector_init(uint64_t mutators) {}\n"
#define DEFINES_COLLECT "void collect_garbage(void) {}\n"

/* Builds the text in place of the C files of a built-in collector, whose headers and parts it keeps. */
static struct command build_instead_of(const char *collector, const char *text, const char *more)
{
    const char *state = strcmp(collector, "none") == 0 ? "collectors/none" : "spaces/software";
    return run("LC_ALL=C sparc64-linux-gnu-gcc @\"$BUILD/api/flags\" -I. %s -o %s "
               "-DCOLLECTOR_HEADER='\"workloads/collectors/%s/barriers.h\"' "
               "-DCOLLECTOR_THREAD_HEADER='\"workloads/%s/thread_state.h\"' "
               "$(tr ' ' '\\n' <\"$BUILD/guest/%s.link\" | grep -v /workloads/collectors/)",
               scratch_file("own.c", format("%s%s\n", text, more)), scratch_path("own.elf"), collector, state,
               collector);
}

static char *built_arguments(struct command build)
{
    ck_assert_msg(build.status == 0 && !build.err[0], "%.2000s", build.err);
    return format("exec %s --config %s", scratch_path("own.elf"),
                  scratch_file("own.yaml", "collector.name: region\nworkload.threads: 2\nsim.max_cycles: 1e8\n"));
}

static void assert_not_built(struct command build, const char *reason)
{
    ck_assert_int_ne(build.status, 0);
    assert_contains(build.err, reason);
}

START_TEST(the_optional_hooks_may_be_left_out)
{
    struct command build = build_instead_of("region", on_software, "SOFTWARE_COLLECTOR(" REQUIRED_HOOKS ");");
    struct failed_run full = run_failure(built_arguments(build), "out_of_memory");
    assert_contains(full.message, "live objects fill the heap");
    ck_assert_uint_gt(field_count(full.result, "allocation.bytes"), 4 * 65536);
    ck_assert_uint_eq(field_count(full.result, "gc.collections.old"), 2); /* the default remedies */
}
END_TEST

static const struct {
    const char *collector, *hooks, *reason;
} faulty_hooks[] = {
    {"region", "SOFTWARE_COLLECTOR(.step = step, .take_tlab = take);", "give SOFTWARE_COLLECTOR an .init"},
    {"region", "SOFTWARE_COLLECTOR(.init = init, .take_tlab = take);", "give SOFTWARE_COLLECTOR a .step"},
    {"region", "SOFTWARE_COLLECTOR(.init = init, .step = step);", "give SOFTWARE_COLLECTOR a .take_tlab"},
    {"zgc", "SOFTWARE_COLLECTOR(" REQUIRED_HOOKS ");", "give SOFTWARE_COLLECTOR a .restore"},
    {"region", "SOFTWARE_COLLECTOR(" REQUIRED_HOOKS ", .restore = init);", ".restore is called only if"},
    {"region", "SOFTWARE_COLLECTOR(" REQUIRED_HOOKS ", .placed_large = NULL);", "leave .placed_large out"},
    {"region", "const struct software_collector collector = {" REQUIRED_HOOKS "};", "with SOFTWARE_COLLECTOR"},
    {"region", "", "undefined reference to `collector'"},
};

START_TEST(a_faulty_hook_is_named)
{
    struct command build = build_instead_of(faulty_hooks[_i].collector, on_software, faulty_hooks[_i].hooks);
    assert_not_built(build, faulty_hooks[_i].reason);
    /* The compiler also quotes the line that has the message, so that alone would not show it to be the error. */
    if (faulty_hooks[_i].hooks[0])
        assert_matches(build.err, format("declared with attribute error: .*%s", faulty_hooks[_i].reason));
}
END_TEST

START_TEST(the_optional_functions_may_be_left_out)
{
    struct command build = build_instead_of("none", on_runtime, DEFINES_INIT DEFINES_COLLECT);
    ck_assert_uint_eq(field_count(run_result("%s", built_arguments(build)), "mutators.threads"), 2);
}
END_TEST

START_TEST(a_missing_function_is_named)
{
    assert_not_built(build_instead_of("none", on_runtime, DEFINES_COLLECT), "undefined reference to `collector_init'");
    assert_not_built(build_instead_of("none", on_runtime, DEFINES_INIT), "undefined reference to `collect_garbage'");
}
END_TEST

#define ALLOCATES "static inline ref allocate(size_t references, size_t bytes) { return 0; }\n"
#define UNBARRIERED "#include \"workloads/spaces/unbarriered.h\"\n"

static const struct {
    const char *barriers, *missing;
} headers[] = {
    {ALLOCATES UNBARRIERED, NULL},
    {UNBARRIERED, "allocate"},
    {ALLOCATES "#include \"workloads/spaces/plain_reads.h\"\n", "store_ref"},
    {ALLOCATES UNBARRIERED "#define COLLECTOR_COPIES_REFS 1\n", "copy_refs"},
    {ALLOCATES UNBARRIERED "#define COLLECTOR_PRETENURES 1\n", "allocate_long_lived"},
    {ALLOCATES UNBARRIERED "#define COLLECTOR_LOADS_STATICS 1\n", "statics"},
    {ALLOCATES UNBARRIERED "#define COLLECTOR_GUARDS_SCALARS 1\n", "access_ends"},
    {ALLOCATES UNBARRIERED "#define COLLECTOR_HAS_INDIRECTION 1\n", "readable"},
};

/* With no thread_state.h, too. */
START_TEST(barriers_need_only_what_their_macros_promise)
{
    struct command build = run("LC_ALL=C sparc64-linux-gnu-gcc -ffreestanding -Wall -Werror -fsyntax-only -I. "
                               "-DCOLLECTOR_HEADER='\"%s\"' workloads/runtime/mutator.c",
                               scratch_file("barriers.h", headers[_i].barriers));
    if (headers[_i].missing)
        assert_not_built(build, format("'%s'", headers[_i].missing));
    else
        ck_assert_msg(build.status == 0, "%.2000s", build.err);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_optional_hooks_may_be_left_out);
    tcase_add_loop_test(tests, a_faulty_hook_is_named, 0, COUNT_OF(faulty_hooks));
    tcase_add_test(tests, the_optional_functions_may_be_left_out);
    tcase_add_test(tests, a_missing_function_is_named);
    tcase_add_loop_test(tests, barriers_need_only_what_their_macros_promise, 0, COUNT_OF(headers));
}
