#include "traces/recorder/tags.h"

#include <sys/mman.h>

#include "models/support/allocation.h"

_Atomic uint64_t tags_epoch;

struct tags tags_create(jvmtiEnv *environment, unsigned cache_bits)
{
    size_t lines = (size_t)1 << cache_bits;
    size_t size_bytes = lines * sizeof(struct cached_tag);
    struct cached_tag *cache = mmap(NULL, size_bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (cache == MAP_FAILED)
        host_out_of_memory();
    madvise(cache, size_bytes, MADV_HUGEPAGE); /* only a hint: lines are used at random */
    return (struct tags){environment, lines - 1, cache};
}

/* If a collection starts after the epoch is read, the line is out of date from the first. */
static void remember(struct tags *tags, jobject object, void *tag)
{
    uint64_t epoch = tags_epoch;
    uintptr_t address = address_of(object);
    if (epoch % 2 == 0)
        *tags_line(tags, address) = (struct cached_tag){address, epoch, tag};
}

void *tags_get_uncached(struct tags *tags, jobject object)
{
    jlong tag;
    JVMTI_IN(tags->environment, GetTag, object, &tag);
    if (tag)
        remember(tags, object, (void *)tag);
    return (void *)tag;
}

void tags_set(struct tags *tags, jobject object, void *tag)
{
    JVMTI_IN(tags->environment, SetTag, object, (jlong)tag);
    remember(tags, object, tag);
}
