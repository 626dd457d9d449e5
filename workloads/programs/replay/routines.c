#include "workloads/programs/replay/routines.h"

#include "workloads/spaces/one_cycle.h"

/* Control does not come back, but the compiler is not told: it would take the routine for cold code. */
ALWAYS_INLINE void finish(uint64_t result, ref object)
{
    __asm__ volatile("mx_emit %2, %%g0, %r0, %r1, %3"
                     :
                     : "rJ"(result), "rJ"(object), "i"(OP3_STRAND), "i"(STRAND_REPLAY)
                     : "memory");
}

/*
 * Compiled code has a field's offset as a constant. These undo the API's arithmetic in a form that the compiler cancels
 * against it, which leaves no instruction for it here either.
 */
ALWAYS_INLINE size_t words_in(const uint64_t *offset)
{
    // NOLINTNEXTLINE(clang-diagnostic-null-pointer-subtraction): GCC makes it an exact division, which it can cancel
    return (size_t)(offset - (const uint64_t *)0);
}

ALWAYS_INLINE size_t slot_at(const uint64_t *offset)
{
    return ~words_in(offset);
}

static void replayed_load(ref object, const uint64_t *offset)
{
    finish((uint64_t)load_ref(object, slot_at(offset)), object);
}

static void replayed_store(ref object, const uint64_t *offset, ref value)
{
    store_ref(object, slot_at(offset), value);
    finish(0, object);
}

/* No other thread stores to the slot meanwhile, so the swap succeeds. */
static void replayed_swap(ref object, const uint64_t *offset, ref value)
{
    if (unlikely(!cas_ref(object, slot_at(offset), load_ref(object, slot_at(offset)), value)))
        report_corruption("a compare-and-swap did not find the reference that had just been loaded");
    finish(0, object);
}

static void replayed_copy(ref object, size_t slot, ref source, size_t source_slot, size_t count)
{
    copy_refs(object, slot, source, source_slot, count);
    finish(0, object);
}

static void replayed_read(ref object, int64_t offset)
{
    finish(scalar_load(WORD_BYTES, object, offset), object);
}

static void replayed_write(ref object, int64_t offset)
{
    scalar_store(WORD_BYTES, object, offset, 0);
    finish(0, object);
}

static void replayed_update(ref object, int64_t offset)
{
    finish(scalar_cas(object, offset, 0, 0), object);
}

/* A bulk copy passes a barrier once, and not for each word. */
static void replayed_range_read(ref object, int64_t offset, int64_t end)
{
    uint64_t base = (uint64_t)readable(object);
#pragma GCC unroll 4
    for (; offset != end; offset += WORD_BYTES)
        field_load(WORD_BYTES, base, offset);
    access_ends();
    finish(0, object);
}

static void replayed_range_write(ref object, int64_t offset, int64_t end)
{
    uint64_t base = (uint64_t)writable(object);
#pragma GCC unroll 4
    for (; offset != end; offset += WORD_BYTES)
        field_store(WORD_BYTES, base, offset, 0);
    access_ends();
    finish(0, object);
}

static void replayed_poll(void)
{
    finish(current_thread->requests, NULL);
}

static void replayed_safepoint(void)
{
    safepoint_poll();
    finish(0, NULL);
}

static void replayed_block(void)
{
    thread_block();
    finish(0, NULL);
}

static void replayed_unblock(void)
{
    thread_unblock();
    finish(0, NULL);
}

static void replayed_collection(void)
{
    collect_once();
    finish(0, NULL);
}

static void replayed_allocation(size_t references, size_t scalar_bytes)
{
    finish((uint64_t)allocate(references, scalar_bytes), NULL);
}

static void replayed_long_lived_allocation(size_t references, size_t scalar_bytes)
{
    finish((uint64_t)allocate_long_lived(references, scalar_bytes), NULL);
}

/* clang-format off */
#define SHAPES_WITH(X, slots) \
    X(slots, 0) X(slots, 1) X(slots, 2) X(slots, 3) X(slots, 4) X(slots, 5) X(slots, 6) X(slots, 7)
#define SHAPES(X)                                                           \
    SHAPES_WITH(X, 0) SHAPES_WITH(X, 1) SHAPES_WITH(X, 2) SHAPES_WITH(X, 3) \
    SHAPES_WITH(X, 4) SHAPES_WITH(X, 5) SHAPES_WITH(X, 6) SHAPES_WITH(X, 7)
/* clang-format on */
_Static_assert(SHAPE_LIMIT == 8, "SHAPES lists them all");

#define X(slots, words)                                                      \
    static void replayed_allocation_##slots##_##words(void)                  \
    {                                                                        \
        finish((uint64_t)allocate(slots, (size_t)(words)*WORD_BYTES), NULL); \
    }
SHAPES(X)
#undef X

static const void *const routines[ROUTINES] = {[ROUTINE_LOAD] = replayed_load,
                                               [ROUTINE_STORE] = replayed_store,
                                               [ROUTINE_SWAP] = replayed_swap,
                                               [ROUTINE_COPY] = replayed_copy,
                                               [ROUTINE_READ] = replayed_read,
                                               [ROUTINE_WRITE] = replayed_write,
                                               [ROUTINE_UPDATE] = replayed_update,
                                               [ROUTINE_READ_RANGE] = replayed_range_read,
                                               [ROUTINE_WRITE_RANGE] = replayed_range_write,
                                               [ROUTINE_POLL] = replayed_poll,
                                               [ROUTINE_SAFEPOINT] = replayed_safepoint,
                                               [ROUTINE_BLOCK] = replayed_block,
                                               [ROUTINE_UNBLOCK] = replayed_unblock,
                                               [ROUTINE_COLLECT] = replayed_collection,
                                               [ROUTINE_ALLOCATE] = replayed_allocation,
                                               [ROUTINE_ALLOCATE_LONG_LIVED] = replayed_long_lived_allocation,
#define X(slots, words) replayed_allocation_##slots##_##words,
                                               SHAPES(X)
#undef X
};

/* Routines may change any register of the new window. The strand is here while it is billed for computation. */
__attribute__((noinline)) static void replayed_computation(const struct replay_call *call)
{
    register const struct replay_call *argument __asm__("g1") = call;
    __asm__ volatile("save %%sp, %1, %%sp\n"
                     "mx_emit %2, %%g0, %0, %%g0, %3\n"
                     "restore"
                     : "+r"(argument)
                     : "i"(-REPLAY_FRAME_BYTES), "i"(OP3_STRAND), "i"(STRAND_REPLAY)
                     : "g2", "g3", "g4", "g5", "o0", "o1", "o2", "o3", "o4", "o5", "cc", "memory");
}

void replay_part(enum replay_part part, uint64_t lane, ref *holds)
{
    activity_enter(part == PART_EVENTS ? ACTIVITY_MUTATOR : ACTIVITY_REPLAY);
    replayed_computation(&(struct replay_call){
        .part = part,
        .lane = lane,
        .routines = (uint64_t)routines,
        .scalar_offset = (uint64_t)scalar_offset(WORD_BYTES, 0),
        .holds = (uint64_t)holds,
        .roots_top = (uint64_t)&current_thread->roots_top,
    });
    activity_leave();
}
