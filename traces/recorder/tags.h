/*
 * JVMTI's tags, with a cache in front, since GetTag costs more than all else in a hook. The cache is keyed by the
 * object's address, which HotSpot keeps in the word that a JNI handle points to, and lasts until the next collection.
 * Only the thread that has the turn may use it.
 */
#ifndef TRACES_RECORDER_TAGS_H
#define TRACES_RECORDER_TAGS_H

#include <stdatomic.h>

#include "traces/recorder/agent.h"

struct cached_tag {
    uintptr_t address;
    uint64_t epoch;
    void *tag;
};

struct tags {
    jvmtiEnv *environment;
    size_t mask;
    struct cached_tag *cache;
};

/* Goes up when a collection starts and when it finishes, so it is odd while objects may move. */
extern _Atomic uint64_t tags_epoch;

struct tags tags_create(jvmtiEnv *environment, unsigned cache_bits);

/* Newer JVMs keep the kind of a handle in its low bits. */
static inline uintptr_t address_of(jobject object)
{
    return *(volatile uintptr_t *)((uintptr_t)object & ~(uintptr_t)3);
}

static inline struct cached_tag *tags_line(const struct tags *tags, uintptr_t address)
{
    return &tags->cache[address >> 4 & tags->mask];
}

void *tags_get_uncached(struct tags *tags, jobject object);

/* Null if it has none. The object must not be null. */
static inline void *tags_get(struct tags *tags, jobject object)
{
    uintptr_t address = address_of(object);
    const struct cached_tag *line = tags_line(tags, address);
    /* The epoch is read last: if it is still the line's, no collection had begun when the address was read. */
    atomic_thread_fence(memory_order_acquire);
    bool is_hit = line->address == address && line->epoch == atomic_load_explicit(&tags_epoch, memory_order_relaxed);
    return is_hit ? line->tag : tags_get_uncached(tags, object);
}

void tags_set(struct tags *tags, jobject object, void *tag);

#endif
