/* Short pieces of Java give exactly the events that their bytecode and the JVM's layout call for. */
#include <inttypes.h>
#include <string.h>

#include "tests/traces/recorder/recording.h"

enum {
    MARK_BYTES = 77760 + 16, /* see java/Events.java */
    MAX_EVENTS = 4096,
};

/* What all threads did between the two marks. */
struct piece {
    unsigned marks;
    uint64_t thread;            /* that allocated the marks */
    uint64_t bytecodes, weight; /* of that thread */
    size_t count;
    struct trace_event events[MAX_EVENTS];
};

static void collect(void *context, const struct trace_event *event)
{
    struct piece *piece = context;
    if (event->kind == EVENT_START)
        *piece = (struct piece){0}; /* the starting heap may have a mark of the first run */
    if (piece->marks == 1 && event->thread == piece->thread) {
        piece->bytecodes += event->bytecodes;
        piece->weight += event_weight(event);
    }
    if (event->kind == EVENT_ALLOCATE && event->size_bytes == MARK_BYTES) {
        piece->marks++;
        piece->thread = event->thread;
    } else if (piece->marks == 1 && piece->count < MAX_EVENTS) {
        piece->events[piece->count++] = *event;
    }
}

static const struct piece *record_piece(const char *arguments)
{
    static struct piece piece;
    struct recording recording =
        record(format("--from Events.begin " JAVA " -XX:-UseCompressedOops Events %s", arguments));
    assert_exact(&recording);
    read_recording(collect, &piece);
    ck_assert_uint_eq(piece.marks, 2);
    ck_assert_uint_lt(piece.count, MAX_EVENTS);
    return &piece;
}

static const char *describe(const struct trace_event *event)
{
    static const char *const names[EVENT_KINDS] = {
        [EVENT_LOAD] = "load",
        [EVENT_STORE] = "store",
        [EVENT_READ_BYTES] = "read",
        [EVENT_WRITE_BYTES] = "write",
        [EVENT_READ_STATIC] = "read static",
        [EVENT_WRITE_STATIC] = "write static",
        [EVENT_STORE_STATIC] = "store static",
        [EVENT_LOCK] = "lock",
        [EVENT_UNLOCK] = "unlock",
        [EVENT_PARK] = "park",
    };
    const char *order = event->order == ORDER_VOLATILE ? " volatile" : event->order == ORDER_ATOMIC ? " atomic" : "";
    switch (event->kind) {
    case EVENT_ALLOCATE:
        return format("new %" PRIu64, event->size_bytes);
    case EVENT_COPY:
        return format("copy %" PRIu64 " from %" PRIu64 " to %" PRIu64, event->count, event->source_index, event->index);
    case EVENT_LOAD:
    case EVENT_STORE:
        return format("%s %" PRIu64 "%s", names[event->kind], event->index, order);
    case EVENT_READ_BYTES:
    case EVENT_WRITE_BYTES:
        return format("%s %" PRIu64 "+%" PRIu64 "%s", names[event->kind], event->index, event->size_bytes, order);
    default:
        return format("%s%s", names[event->kind] ? names[event->kind] : "other", order);
    }
}

#define KIND(name) (1U << EVENT_##name)
#define HEAP_KINDS (KIND(ALLOCATE) | KIND(LOAD) | KIND(STORE) | KIND(READ_BYTES) | KIND(WRITE_BYTES) | KIND(COPY))

static const struct {
    const char *name;
    unsigned kinds;
    const char *events;
} pieces[] = {
    /* After the header of 12 bytes come `number`, `wide`, `reference` and `flag`. */
    {"fields", HEAP_KINDS | KIND(READ_STATIC) | KIND(WRITE_STATIC) | KIND(STORE_STATIC),
     "new 40, write 4+4, read 16+2 volatile, write 8+8, store 0, read static, write static, load 0, store static "
     "volatile, "},
    {"arrays", HEAP_KINDS,
     "new 96, read 4+4, write 32+8, read 24+32, write 48+32, new 64, copy 3 from 1 to 2, new 64, copy 6 from 0 to 0, "
     "new 96, read 8+80, write 8+80, "},
    {"atomics", HEAP_KINDS, "new 16, read 4+4 volatile, write 4+4 atomic, read 4+4 volatile, "},
    {"monitors", KIND(LOCK) | KIND(UNLOCK) | KIND(PARK) | KIND(WRITE_STATIC),
     "lock, write static, unlock, lock, unlock, write static, lock, unlock, park, lock, unlock, write static, "},
};

START_TEST(a_piece_of_code_gives_its_events)
{
    const struct piece *piece = record_piece(pieces[_i].name);
    const char *text = "";
    for (const struct trace_event *event = piece->events; event < piece->events + piece->count; event++)
        if (event->thread == piece->thread && pieces[_i].kinds & 1U << event->kind)
            text = format("%s%s, ", text, describe(event));
    ck_assert_str_eq(text, pieces[_i].events);
}

START_TEST(bytecodes_are_counted_exactly)
{
    const uint64_t rounds = 1000000;
    const struct piece *piece = record_piece("loop 0");
    uint64_t bytecodes = piece->bytecodes + 10 * rounds;
    uint64_t weight = piece->weight + 6 * rounds; /* a branch, a conversion and two additions */
    piece = record_piece("loop 1000000");
    ck_assert_uint_eq(piece->bytecodes, bytecodes);
    ck_assert_uint_eq(piece->weight, weight);
}

static struct trace_event deepest_stack(const struct piece *piece)
{
    struct trace_event deepest = {0};
    for (size_t i = 0; i < piece->count; i++)
        if (piece->events[i].kind == EVENT_STACK && piece->events[i].count > deepest.count)
            deepest = piece->events[i];
    return deepest;
}

START_TEST(a_stack_has_its_frames_and_their_locals)
{
    struct trace_event shallow = deepest_stack(record_piece("stack 0"));
    struct trace_event deep = deepest_stack(record_piece("stack 500"));
    ck_assert_uint_eq(shallow.count, 6); /* main, runMarked, the lambda's two, descend and loop */
    ck_assert_uint_eq(deep.count, shallow.count + 500);
    ck_assert_uint_eq(deep.index, shallow.index + 500 * 4);
}

static const struct trace_event *find_last(const struct piece *piece, enum trace_event_kind kind, uint64_t thread)
{
    const struct trace_event *event = piece->events + piece->count;
    while (event-- > piece->events)
        if (event->kind == kind && event->thread == thread)
            return event;
    ck_abort_msg("thread %" PRIu64 " has no event of kind %d", thread, kind);
    return NULL;
}

START_TEST(a_thread_runs_between_its_start_and_its_join)
{
    const struct piece *piece = record_piece("threads");
    const struct trace_event *start = find_last(piece, EVENT_UNPARK, piece->thread);
    const struct trace_event *join = find_last(piece, EVENT_JOIN, piece->thread);
    ck_assert_uint_eq(join->index, start->index);
    const struct trace_event *first = piece->events;
    while (first < join && first->thread != start->index)
        first++;
    ck_assert_int_eq(first->kind, EVENT_PARK);
    ck_assert(start < first && find_last(piece, EVENT_REMOVE_ROOT, start->index) < join);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_piece_of_code_gives_its_events, 0, COUNT_OF(pieces));
    tcase_add_test(tests, bytecodes_are_counted_exactly);
    tcase_add_test(tests, a_stack_has_its_frames_and_their_locals);
    tcase_add_test(tests, a_thread_runs_between_its_start_and_its_join);
}
