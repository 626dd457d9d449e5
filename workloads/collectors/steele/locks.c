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

void semaphore_p(struct mutex *semaphore)
{
    activity_enter(ACTIVITY_LOCK);
    host_tick(GUEST_COUNTER_SEMAPHORE_OPERATIONS);
    if (unlikely(word_cas(&semaphore->word, MUTEX_FREE, MUTEX_HELD) != MUTEX_FREE)) {
        activity_enter(ACTIVITY_LOCK_WAIT);
        while (!mutex_contend(&semaphore->word))
            word_wait(&semaphore->word, MUTEX_WANTED, 0);
        activity_leave();
    }
    activity_leave();
}

void semaphore_v(struct mutex *semaphore)
{
    activity_enter(ACTIVITY_LOCK);
    mutex_unlock(semaphore);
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
        for (struct thread *other = thread_table; other < thread_table + thread_limit; other++)
            await_unmunch(other, object);
    }
    current_thread->gc.munch = object;
    semaphore_v(&munch_semaphore);
    activity_leave();
}

void unmunch(void)
{
    compiler_barrier();
    current_thread->gc.munch = 0;
}

void gcpush(uint64_t object)
{
    semaphore_p(&gcstack.semaphore);
    if (!gcstack.top || gcstack.top->count == CHUNK_ITEMS) {
        struct chunk *chunk = chunk_new();
        chunk->next = gcstack.top;
        gcstack.top = chunk;
    }
    gcstack.top->items[gcstack.top->count++] = object;
    semaphore_v(&gcstack.semaphore);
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
