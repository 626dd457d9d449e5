#include "workloads/runtime/addresses.h"

#include "workloads/runtime/host.h"

enum {
    ALIGNMENT_BYTES = 512
};

static uint64_t next_metadata = WORD_MAP_BASE + WORD_MAP_BYTES;
static uint64_t next_heap = HEAP_BASE;

static uint64_t reserve(uint64_t *next, uint64_t limit, uint64_t bytes)
{
    uint64_t start = *next;
    if (bytes > limit - start)
        host_fail(FAILURE_OUT_OF_MEMORY, "the machine has too few addresses for this heap; lower heap.size");
    *next += round_up(bytes, ALIGNMENT_BYTES);
    return start;
}

void *reserve_metadata(uint64_t bytes)
{
    /* The odd gap keeps tables whose sizes are powers of two from starting in the same cache sets. */
    return (void *)reserve(&next_metadata, HEAP_BASE, bytes + 5 * ALIGNMENT_BYTES);
}

uint64_t reserve_heap(uint64_t bytes)
{
    return reserve(&next_heap, ADDRESS_LIMIT, bytes);
}
