/* Semaphores, munch registers and the collector's stack. */
#include "steele.h"

enum {
    POLL_CYCLES = 20,
    /* Without a limit, a thread in a tight loop would always have the semaphore again before a sleeper woke. */
    MAX_LOSSES = 4,
    SEMAPHORE_BEQUEATHED = MUTEX_WANTED + 1,
};

struct gcstate gcstate OWN_LINE;
struct thread *collector_processor;

static struct semaphore munch_semaphore OWN_LINE;

static struct {
    struct semaphore semaphore;
    struct chunk *top;
} gcstack OWN_LINE;

/* The heir polls, since a wake would go to the longest sleeper. */
void semaphore_await(struct semaphore *semaphore)
{
    activity_enter(ACTIVITY_LOCK_WAIT);
    bool is_heir = false;
    for (unsigned losses = 0;;) {
        uint64_t seen = semaphore->word;
        if (seen == MUTEX_FREE || (seen == SEMAPHORE_BEQUEATHED && is_heir)) {
            if (word_cas(&semaphore->word, seen, MUTEX_WANTED) == seen)
                break;
        } else if (seen != MUTEX_HELD || word_cas(&semaphore->word, seen, MUTEX_WANTED) == seen) {
            word_wait(&semaphore->word, seen == MUTEX_HELD ? MUTEX_WANTED : seen, is_heir ? POLL_CYCLES : 0);
        }
        if (!is_heir && ++losses >= MAX_LOSSES)
            is_heir = !word_cas(&semaphore->has_heir, false, true);
    }
    if (is_heir)
        semaphore->has_heir = false;
    activity_leave();
}

/* The heir takes it as wanted, so the sleepers' wake is only put off. */
void semaphore_pass_on(struct semaphore *semaphore)
{
    if (semaphore->has_heir) {
        semaphore->word = SEMAPHORE_BEQUEATHED;
    } else {
        semaphore->word = MUTEX_FREE;
        word_wake_one(&semaphore->word);
    }
}

static void await_unmunch(struct thread *other, uint64_t object)
{
    if (likely(other->gc.MUNCH_REGISTER != object))
        return;
    activity_enter(ACTIVITY_LOCK_WAIT);
    host_tick(GUEST_COUNTER_MUNCH_CONFLICTS);
    while (other->gc.MUNCH_REGISTER == object)
        word_wait(&other->gc.MUNCH_REGISTER, object, POLL_CYCLES);
    activity_leave();
}

/*
 * The old claim goes first: the semaphore's holder may be waiting for it. Registers are compared and claimed under the
 * semaphore, whose atomic drains the store buffer, so this needs no fence.
 */
void munch(uint64_t object)
{
    activity_enter(ACTIVITY_LOCK);
    current_thread->gc.MUNCH_REGISTER = 0;
    semaphore_p(&munch_semaphore);
    if (current_thread->is_mutator) {
        await_unmunch(collector_processor, object);
    } else {
        for (struct thread *other = thread_table, *end = other + thread_limit; other < end; other++)
            await_unmunch(other, object);
    }
    current_thread->gc.MUNCH_REGISTER = object;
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
    semaphore_take(&gcstack.semaphore);
    for (const ref *root = subject->roots; root < subject->roots_top; root++)
        if (*root && !is_marked_cell((uint64_t)*root))
            push_with_semaphore((uint64_t)*root);
    semaphore_give(&gcstack.semaphore);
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
