/* Semaphores, munch registers and the collector's stack. */
#include "workloads/collectors/steele/steele.h"

enum {
    MUNCH_POLL_CYCLES = 20
};

struct gcstate gcstate OWN_LINE;
struct thread *collector_processor;

static struct mutex munch_semaphore OWN_LINE;

static struct {
    struct mutex semaphore;
    struct chunk *top;
} gcstack OWN_LINE;

void semaphore_await(struct mutex *semaphore)
{
    activity_enter(ACTIVITY_LOCK_WAIT);
    while (!mutex_contend(&semaphore->word))
        word_wait(&semaphore->word, MUTEX_WANTED, 0);
    activity_leave();
}

static void await_unmunch(struct thread *other, uint64_t object)
{
    if (likely(other->gc.munch != object))
        return;
    activity_enter(ACTIVITY_LOCK_WAIT);
    host_tick(GUEST_COUNTER_MUNCH_CONFLICTS);
    while (other->gc.munch == object)
        word_wait(&other->gc.munch, object, MUNCH_POLL_CYCLES);
    activity_leave();
}

/* The old claim goes first: the semaphore's holder may be waiting for it. */
void munch(uint64_t object)
{
    activity_enter(ACTIVITY_LOCK);
    current_thread->gc.munch = 0;
    semaphore_p(&munch_semaphore);
    if (current_thread->is_mutator) {
        await_unmunch(collector_processor, object);
    } else {
        for (struct thread *other = thread_table, *end = other + thread_limit; other < end; other++)
            await_unmunch(other, object);
    }
    current_thread->gc.munch = object;
    semaphore_v(&munch_semaphore);
    activity_leave();
}

ALWAYS_INLINE void push_with_semaphore(uint64_t object)
{
    if (!gcstack.top || gcstack.top->count == CHUNK_ITEMS) {
        struct chunk *chunk = chunk_new();
        chunk->next = gcstack.top;
        gcstack.top = chunk;
    }
    gcstack.top->items[gcstack.top->count++] = object;
}

void gcpush(uint64_t object)
{
    semaphore_p(&gcstack.semaphore);
    push_with_semaphore(object);
    semaphore_v(&gcstack.semaphore);
}

/* The semaphore's time is left to the handshake: `lock` is no pause, and would cut this one into short pieces. */
void gcpush_roots(const struct thread *subject)
{
    host_tick(GUEST_COUNTER_SEMAPHORE_OPERATIONS);
    mutex_lock(&gcstack.semaphore);
    for (const ref *root = subject->roots; root < subject->roots_top; root++)
        if (*root && !is_marked_cell((uint64_t)*root))
            push_with_semaphore((uint64_t)*root);
    mutex_unlock(&gcstack.semaphore);
}

uint64_t gcpop(void)
{
    semaphore_p(&gcstack.semaphore);
    struct chunk *top = gcstack.top;
    if (top && !top->count && top->next) {
        gcstack.top = top->next;
        chunk_free(top);
        top = gcstack.top;
    }
    uint64_t object = top && top->count ? top->items[--top->count] : 0;
    semaphore_v(&gcstack.semaphore);
    return object;
}
