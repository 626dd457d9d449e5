/* What the planner tells each thread to do, and which traces it refuses. */
#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "tests/traces/made_trace.h"
#include "traces/plan/planner.h"

static struct trace_plan plan;
static struct trace_log plan_log;
static char *messages;

static bool try_plan(const char *path)
{
    static size_t size;
    plan_log = (struct trace_log){.path = path, .messages = open_memstream(&messages, &size)};
    FILE *file = fopen(scratch_path("plan"), "w+");
    bool is_made = trace_plan_write(&plan_log, NULL, file);
    fflush(plan_log.messages);
    ck_assert(!is_made || trace_plan_open(&plan, &plan_log, fileno(file)));
    return is_made;
}

static void make_plan(const char *trace)
{
    ck_assert_msg(try_plan(scratch_file("t.trace", trace)), "%s", messages);
}

static char *hold_name(uint64_t hold)
{
    static const char *const fixed[] = {"null", "statics", "table", "starting"};
    return hold < HOLD_FIRST_FREE ? format("%s", fixed[hold]) : format("%c", (int)('A' + hold - HOLD_FIRST_FREE));
}

static char *describe(const struct operation *operation)
{
    char *hold = hold_name(operation->hold);
    char *value = hold_name(operation->value_hold);
    uint64_t index = operation->index;
    char *words = operation->amount == 1 ? format("%" PRIu64, index)
                  : operation->amount    ? format("%" PRIu64 "+%" PRIu64, index, operation->amount)
                                         : "header";
    switch (operation->kind) {
    case OPERATION_ALLOCATE:
        return format(" %s=new#%" PRIu64, hold, operation->detail);
    case OPERATION_LOAD:
        return format(" %s=%s[%" PRIu64 "]#%" PRIu64, value, hold, index, operation->detail);
    case OPERATION_STORE:
        return format(" %s[%" PRIu64 "]=%s", hold, index, value);
    case OPERATION_READ:
        return format(" read(%s.%s)", hold, words);
    case OPERATION_WRITE:
        return format(" %s(%s.%s)", operation->flags & IS_ATOMIC ? "swap" : "write", hold, words);
    case OPERATION_COPY:
        return format(" %s[%s]=%s[%" PRIu64 "]", hold, words, value, operation->detail);
    case OPERATION_WAIT:
        return format(" %s(%" PRIu64 ":%" PRIu64 ")", operation->flags & IS_IDLE ? "idle" : "wait", operation->hold,
                      index);
    default:
        return "";
    }
}

/* A stream's events. Holds are A, B and so on; #N is the id of the object that is made or expected; +N is bytecodes. */
static char *listing(unsigned stream)
{
    char *text = "";
    struct plan_cursor cursor = plan_cursor_create(&plan, stream);
    struct operation operation;
    for (unsigned ends = 0; ends < 2; ends += operation.kind == OPERATION_END) {
        plan_cursor_next(&cursor, &operation);
        text = format("%s%s%s%s%s", text, operation.weight ? format(" +%" PRIu64, operation.weight) : "",
                      describe(&operation),
                      operation.flags & ENDS_HOLD ? format(" drop(%s)", hold_name(operation.hold)) : "",
                      operation.flags & ENDS_VALUE_HOLD ? format(" drop(%s)", hold_name(operation.value_hold)) : "");
    }
    return *text ? text + 1 : text;
}

static const struct {
    const char *trace, *listing;
} one_thread[] = {
    /* A newborn is held until it is rooted or stored, and not at all if nothing uses it. */
    {"a T0 O1 S24 N1\na T0 O2 S16 N0\na T0 O3 S16 N0\n+ T0 O1\nw T0 P1 #0 O3\n",
     "A=new#1 B=new#2 drop(B) B=new#3 A[0]=B drop(B)"},
    /* Roots are a multiset. */
    {"a T0 O1 S16 N0\n+ T0 O1\n+ T0 O1\n- T0 O1\n", "A=new#1"},
    {"a T0 O1 S16 N0\n+ T0 O1\n+ T0 O1\n- T0 O1\na T0 O2 S16 N0\n- T0 O1\n", "A=new#1 B=new#2 drop(B) drop(A)"},
    /* A hold runs from the latest load to the last use, and a load that nothing uses starts none. */
    {"a T0 O1 S24 N0\nc T0 C1 F0 O1\nr T0 C1 F0\nr T0 C1 F0\ns T0 P1 F16\nr T0 C1 F0\n",
     "A=new#1 statics[0]=A drop(A) null=statics[0]#1 A=statics[0]#1 write(A.0) drop(A) null=statics[0]#1"},
    /* Loading a root again leaves no gap in its hold. */
    {"a T0 O1 S16 N0\n+ T0 O1\nc T0 C1 F0 O1\nr T0 C1 F0\n- T0 O1\n", "A=new#1 statics[0]=A null=statics[0]#1 drop(A)"},
    /* An object that refers to itself, and then to null. */
    {"a T0 O1 S24 N1\nw T0 P1 #0 O1\nr T0 O1 I0\nw T0 P1 #0 O0\nr T0 O1 I0\n",
     "A=new#1 A[0]=A null=A[0]#1 A[0]=null null=A[0]#0 drop(A)"},
    /* Scalars stay inside the object, which gets no word for them if its size has none. */
    {"a T0 O1 S37 N1\ns T0 P1 F0\ns T0 P1 F32\ns T0 P1 F40\na T0 O2 S8 N3\ns T0 P2 F16\ns T0 C1 F16\n",
     "A=new#1 write(A.0) write(A.2) write(A.0) drop(A) A=new#2 write(A.header) drop(A) write(statics.0)"},
    /* A load of an object that the trace is done with does not give the one that has its handle now. */
    {"a T0 O1 S16 N1\na T0 O2 S16 N0\nw T0 P1 #0 O2\na T0 O3 S16 N0\nr T0 O1 I0\nr T0 O3 F0\n",
     "A=new#1 B=new#2 A[0]=B drop(B) B=new#3 null=A[0]#2 drop(A) read(B.0) drop(B)"},
};

START_TEST(objects_are_held_for_as_long_as_they_are_needed)
{
    make_plan(one_thread[_i].trace);
    ck_assert_str_eq(listing(0), one_thread[_i].listing);
    ck_assert_uint_eq(plan.summary.table_objects, 0);
    ck_assert_uint_eq(plan.summary.waits, 0);
    ck_assert_str_eq(messages, "");
}
END_TEST

START_TEST(the_table_keeps_an_object_until_its_last_unshown_use)
{
    make_plan("a T0 O1 S16 N0\nr T1 O1 F0\n+ T1 O1\nr T1 O1 F0\n");
    ck_assert_str_eq(listing(0), "A=new#1 table[0]=A drop(A)");
    ck_assert_str_eq(listing(1), "idle(0:2) A=table[0]#1 read(A.0) drop(A) A=table[0]#1 table[0]=null read(A.0)");
    ck_assert_uint_eq(plan.summary.table_objects, 1);
    ck_assert_uint_eq(plan.summary.table_accesses, 4);
}
END_TEST

START_TEST(removing_another_threads_root_is_a_warning_that_the_plan_keeps)
{
    make_plan("a T0 O1 S16 N0\n+ T0 O1\n- T1 O1\n- T2 O1\n");
    ck_assert_str_eq(listing(0), "A=new#1");
    assert_contains(messages, ":3: warning: the thread removes a root that it does not have");
    assert_contains(messages, "(2 in the trace)");
    char *once = format("%s", messages);
    trace_plan_repeat_warnings(&plan);
    fflush(plan_log.messages);
    ck_assert_str_eq(messages, format("%s%s", once, once));
}
END_TEST

START_TEST(reads_wait_for_a_write_and_a_write_for_reads)
{
    make_plan("s T0 C1 F0\nr T1 C1 F0\nr T2 C1 F0\nr T1 C1 F0\ns T0 C1 F0\n");
    ck_assert_str_eq(listing(0), "write(statics.0) wait(1:2) wait(2:1) write(statics.0)");
    ck_assert_str_eq(listing(1), "idle(0:1) read(statics.0) read(statics.0)");
    ck_assert_str_eq(listing(2), "idle(0:1) read(statics.0)");
    ck_assert_uint_eq(plan.summary.waits, 4);
}
END_TEST

START_TEST(a_shown_hand_over_needs_no_table)
{
    make_plan("a T5 O1 S24 N1\nc T5 C1 F0 O1\nr T9 C1 F0\nw T9 P1 #0 O1\nr T5 O1 I0\n");
    ck_assert_uint_eq(plan.summary.threads, 2);
    ck_assert_str_eq(listing(0), "A=new#1 statics[0]=A wait(1:2) null=A[0]#1 drop(A)");
    ck_assert_str_eq(listing(1), "idle(0:2) A=statics[0]#1 A[0]=A drop(A)");
}
END_TEST

START_TEST(threads_that_share_nothing_or_only_read_never_wait)
{
    make_plan("a T0 O1 S24 N1\na T1 O2 S24 N1\nw T0 P1 #0 O1\nw T1 P2 #0 O2\nc T0 C1 F0 O1\nc T1 C1 F8 O2\n"
              "s T0 C2 F0\ns T1 C2 F8\nr T0 C3 F0\nr T1 C3 F0\n");
    ck_assert_uint_eq(plan.summary.events, 10);
    ck_assert_uint_eq(plan.summary.waits, 0);
}
END_TEST

#define BYTES(kind, t, offset, bytes, how)                                                  \
    {                                                                                       \
        (kind), (how), .thread = (t), .object = 1, .index = (offset), .size_bytes = (bytes) \
    }
#define NAMING(kind, t, other, count)                                 \
    {                                                                 \
        (kind), .bytecodes = (count), .thread = (t), .index = (other) \
    }

/* Each follows a start at which both threads have object 1, of 4 slots and 3 scalar words, as their root A. */
static const struct {
    struct trace_event events[5];
    const char *first, *second;
} two_threads[] = {
    {{STORE(1, 1, 0, 0), STORE(2, 1, 1, 0), STORE(1, 1, 2, 0), STORE(2, 1, 3, 0), STORE(2, 1, 2, 0)},
     "A[0]=null A[2]=null",
     "idle(0:2) A[1]=null A[3]=null wait(0:3) A[2]=null"},
    {{BYTES(EVENT_WRITE_BYTES, 1, 4, 4, ORDER_PLAIN), BYTES(EVENT_READ_BYTES, 2, 7, 10, ORDER_PLAIN),
      BYTES(EVENT_WRITE_BYTES, 1, 16, 8, ORDER_ATOMIC), BYTES(EVENT_READ_BYTES, 2, 16, 8, ORDER_VOLATILE),
      BYTES(EVENT_READ_BYTES, 2, 8, 48, ORDER_PLAIN)},
     "write(A.0) swap(A.2)",
     "read(A.0+3) wait(0:3) read(A.2) read(A.0+3)"},
    {{ON(EVENT_LOCK, 1, 1), ON(EVENT_UNLOCK, 1, 1), NAMING(EVENT_STACK, 2, 1, 0), ON(EVENT_LOCK, 2, 1),
      ON(EVENT_UNLOCK, 2, 1)},
     "swap(A.0) swap(A.0)",
     "wait(0:3) swap(A.0) swap(A.0)"},
    {{NAMING(EVENT_UNPARK, 1, 2, 5), NAMING(EVENT_COMPUTE, 1, 0, 6), NAMING(EVENT_PARK, 2, 0, 0),
      NAMING(EVENT_COMPUTE, 2, 0, 7), NAMING(EVENT_JOIN, 1, 2, 8)},
     "+5 +6 +8 idle(1:3)",
     "idle(0:2) +7"},
    {{STORE(1, 1, 0, 1),
      ON(EVENT_LOAD, 2, 1),
      {EVENT_COPY, .thread = 2, .object = 1, .index = 1, .value = 1, .count = 3},
      {EVENT_LOAD, .thread = 1, .object = 1, .index = 1},
      {EVENT_LOAD, .thread = 1, .object = 1, .index = 2}},
     "A[0]=A wait(1:3) null=A[1]#1 null=A[2]#0",
     "idle(0:2) null=A[0]#1 A[1+3]=A[0]"},
};

START_TEST(threads_wait_only_for_the_same_slot_or_for_synchronisation)
{
    struct trace_event events[9] = {ALLOCATE(1, 1, 64, 4), ON(EVENT_ADD_ROOT, 1, 1), ON(EVENT_ADD_ROOT, 2, 1), START};
    memcpy(events + 4, two_threads[_i].events, sizeof two_threads[_i].events);
    ck_assert_msg(try_plan(write_trace(events, COUNT_OF(events))), "%s", messages);
    ck_assert_str_eq(listing(0), format("A=starting[0]#1 %s", two_threads[_i].first));
    ck_assert_str_eq(listing(1), format("A=starting[0]#1 %s", two_threads[_i].second));
}
END_TEST

static const struct {
    struct trace_event event;
    const char *message;
} senseless_events[] = {
    {BYTES(EVENT_READ_BYTES, 1, 60, 8, ORDER_PLAIN),
     "object 1 has 64 bytes, so there can be no access to 8 at offset 60"},
    {BYTES(EVENT_WRITE_BYTES, 1, 8, UINT64_MAX, ORDER_PLAIN), "object 1 has 64 bytes"},
    {BYTES(EVENT_WRITE_BYTES, 1, 8, 0, ORDER_PLAIN), "no access to 0 at offset 8"},
    {{EVENT_COPY, .object = 1, .index = 2, .value = 1, .count = 3}, "object 1 has no slot 4"},
    {{EVENT_COPY, .object = 1, .value = 1, .source_index = UINT64_MAX, .count = 2}, "object 1 has no slot 18446"},
    {{EVENT_COPY, .object = 1, .count = 1}, "object 0 is null"},
    {ON(EVENT_LOCK, 1, 9), "unknown object 9"},
};

START_TEST(an_access_beyond_its_object_is_refused)
{
    ck_assert(!try_plan(write_trace((struct trace_event[]){ALLOCATE(1, 1, 64, 4), senseless_events[_i].event}, 2)));
    assert_contains(messages, ": event 2: ");
    assert_contains(messages, senseless_events[_i].message);
}
END_TEST

START_TEST(any_damage_to_a_plan_is_noticed)
{
    make_plan("a T0 O1 S16 N0\n+ T0 O1\n- T1 O1\n");
    int file = plan.descriptor;
    off_t size = lseek(file, 0, SEEK_END);
    for (off_t offset = 0; offset < size; offset++) {
        char byte;
        ck_assert(pread(file, &byte, 1, offset) == 1 && pwrite(file, &(char){(char)(byte ^ 4)}, 1, offset) == 1);
        ck_assert_msg(!trace_plan_open(&plan, &plan_log, file), "byte %ld", offset);
        ck_assert(pwrite(file, &byte, 1, offset) == 1);
    }
    ck_assert(trace_plan_open(&plan, &plan_log, file));
    ck_assert(ftruncate(file, size + 1) == 0 && !trace_plan_open(&plan, &plan_log, file));
    while (size--)
        ck_assert(ftruncate(file, size) == 0 && !trace_plan_open(&plan, &plan_log, file));
}
END_TEST

/* The path of a trace with `body` for each i from 1 to `count`, and then the lines in `last`. */
static char *repeated(int count, const char *body, const char *last)
{
    char *path = scratch_path("long.trace");
    const char *script = "awk 'BEGIN { for (i = 1; i <= %d; i++) { %s }; printf \"%s\" }' >%s";
    ck_assert_int_eq(run(script, count, body, last, path).status, 0);
    return path;
}

START_TEST(table_slots_are_used_again)
{
    ck_assert(try_plan(repeated(5000, "print \"a T0 S16 N0 O\" i; print \"r T1 F0 O\" i", "")));
    ck_assert_uint_eq(plan.summary.table_objects, 5000);
    ck_assert_uint_lt(plan.summary.table_slots, 100);
}
END_TEST

static const struct {
    const char *line, *message;
} senseless[] = {
    {"+ T0 O7", "unknown object 7; an earlier line must allocate it"},
    {"- T0 O7", "unknown object 7"},
    {"r T0 O7 F16", "unknown object 7"},
    {"s T0 P7 F16", "unknown object 7"},
    {"w T0 P7 #0 O1", "unknown object 7"},
    {"w T0 P1 #0 O7", "unknown object 7"},
    {"c T0 C1 F0 O7", "unknown object 7"},
    {"+ T0 O2", "unknown object 2"},
    {"+ T0 O0", "object 0 is null"},
    {"a T0 O0 S16 N0", "object 0 is null"},
    {"w T0 P1 #2 O1", "object 1 has no slot 2: it was allocated with 2"},
    {"r T0 O1 I2", "object 1 has no slot 2"},
    {"a T1 O1 S16 N0", "object 1 was already allocated on line 1"},
    {"a T0 O3 S2147483648 N0", "object 3 is too large"},
    {"a T0 O3 S16 N268435456", "object 3 is too large"},
};

START_TEST(an_event_that_makes_no_sense_is_refused_by_line)
{
    char *path = scratch_file("t.trace", format("a T0 O1 S32 N2\n%s\na T0 O2 S16 N0\n", senseless[_i].line));
    ck_assert(!try_plan(path));
    assert_contains(messages, format("mxsim: %s:2: %s", path, senseless[_i].message));
    ck_assert_str_eq(strchr(messages, '\n'), "\n");
}
END_TEST

START_TEST(a_trace_without_events_is_refused)
{
    ck_assert(!try_plan(scratch_file("t.trace", "% nothing\n\n")));
    assert_contains(messages, "the trace holds no events");
}
END_TEST

START_TEST(the_first_repeated_id_is_found_among_many)
{
    const char *descending = "print \"a T0 S16 N0 O\" (50001 - i)";
    ck_assert(try_plan(repeated(50000, descending, "")));
    ck_assert(!try_plan(repeated(50000, descending, "a T0 S16 N0 O49990\\na T0 S16 N0 O3\\na T0 S16 N0 O49990\\n")));
    assert_contains(messages, ":50001: object 49990 was already allocated on line 11;");
    ck_assert(!try_plan(repeated(20000, "print \"a T0 S16 N0 O4\"", "")));
    assert_contains(messages, ":2: object 4 was already allocated on line 1;");
}
END_TEST

START_TEST(temporary_files_have_no_names_and_their_trouble_is_an_error)
{
    char *path = repeated(20000, "print \"a T0 S16 N0 O\" i", "");
    char *folder = scratch_path("temporary");
    setenv("TMPDIR", folder, 1);
    ck_assert(!try_plan(path));
    assert_contains(messages, format("cannot create a temporary file in %s: No such file", folder));

    ck_assert_int_eq(run("mkdir %s", folder).status, 0);
    ck_assert(try_plan(path));
    ck_assert_str_eq(run("ls -A %s", folder).out, "");

    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){100000, usual.rlim_max});
    bool is_made = try_plan(path);
    setrlimit(RLIMIT_FSIZE, &usual);
    ck_assert(!is_made);
    assert_contains(messages, "cannot write a temporary file");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, objects_are_held_for_as_long_as_they_are_needed, 0, COUNT_OF(one_thread));
    tcase_add_test(tests, the_table_keeps_an_object_until_its_last_unshown_use);
    tcase_add_test(tests, removing_another_threads_root_is_a_warning_that_the_plan_keeps);
    tcase_add_loop_test(tests, threads_wait_only_for_the_same_slot_or_for_synchronisation, 0, COUNT_OF(two_threads));
    tcase_add_loop_test(tests, an_access_beyond_its_object_is_refused, 0, COUNT_OF(senseless_events));
    tcase_add_test(tests, any_damage_to_a_plan_is_noticed);
    tcase_add_test(tests, reads_wait_for_a_write_and_a_write_for_reads);
    tcase_add_test(tests, a_shown_hand_over_needs_no_table);
    tcase_add_test(tests, threads_that_share_nothing_or_only_read_never_wait);
    tcase_add_test(tests, table_slots_are_used_again);
    tcase_add_loop_test(tests, an_event_that_makes_no_sense_is_refused_by_line, 0,
                        sizeof senseless / sizeof *senseless);
    tcase_add_test(tests, a_trace_without_events_is_refused);
    tcase_add_test(tests, the_first_repeated_id_is_found_among_many);
    tcase_add_test(tests, temporary_files_have_no_names_and_their_trouble_is_an_error);
}
