#include "workloads/spaces/software/copying.h"

static void zero_words(uint64_t start, uint64_t end)
{
    for (volatile uint64_t *word = word_at(start); word < word_at(end); word++)
        *word = 0;
}

/* Block-init has zeroed a buffer already, to spare fetching it. Plain stores zero only what is left over. */
static void close_buffer(struct buffer *buffer)
{
    if (zeroing_is_by_stores())
        zero_words(buffer->top, buffer->limit);
    *buffer = (struct buffer){0};
}

/* Of the old PLAB and the new, the thread keeps the one with more room. */
uint64_t take_beyond_plab(enum destination destination, uint64_t bytes, plab_source *source)
{
    struct buffer *plab = &current_thread->gc.plabs[destination];
    uint64_t least_bytes = round_up(bytes, BUFFER_UNIT_BYTES);
    /* Room for several of this size, or a run of them would leave half of each small PLAB unused. */
    uint64_t roomy_bytes = most(least_bytes, least(round_up(4 * bytes, BUFFER_UNIT_BYTES), MAX_PLAB_BYTES));
    struct buffer fresh = source(destination, least_bytes, most(heap.plab_bytes, roomy_bytes));
    if (!fresh.top)
        return 0;
    if (!zeroing_is_by_stores())
        zero_lines(fresh.top, fresh.limit);
    uint64_t start = buffer_take(&fresh, bytes);
    if (fresh.limit - fresh.top < plab->limit - plab->top) {
        close_buffer(&fresh);
    } else {
        close_buffer(plab);
        *plab = fresh;
    }
    return start;
}

void return_to_plab(enum destination destination, uint64_t start, uint64_t bytes)
{
    struct buffer *plab = &current_thread->gc.plabs[destination];
    if (plab->top == start + bytes)
        plab->top = start;
    else
        close_buffer(&(struct buffer){start, start + bytes});
}

void retire_plabs(struct thread *thread)
{
    struct collector_thread *gc = &thread->gc;
    host_count(GUEST_COUNTER_COPIED_BYTES, gc->copied_bytes[TO_YOUNG]);
    host_count(heap.has_young_cycles ? GUEST_COUNTER_TENURED_BYTES : GUEST_COUNTER_COPIED_BYTES,
               gc->copied_bytes[TO_OLD]);
    for (unsigned i = 0; i < DESTINATIONS; i++) {
        close_buffer(&gc->plabs[i]);
        gc->copied_bytes[i] = 0;
    }
}
