#include "sim/results/measures/mmu.h"

#include <stdlib.h>
#include <string.h>

#include "models/support/allocation.h"

const uint32_t mmu_window_cycles[MMU_WINDOW_SIZES] = {
    1000, 3000, 10000, 30000, 100000, 300000, 1000000, 3000000, 10000000, 30000000, 100000000, 300000000, 1000000000,
};

static struct open_window *window_at(const struct window_queue *queue, uint32_t index)
{
    return &queue->ring[(queue->first + index) & (queue->capacity - 1)];
}

static void grow(struct window_queue *queue)
{
    uint32_t capacity = queue->capacity ? 2 * queue->capacity : 4;
    struct open_window *ring = required(calloc(capacity, sizeof *ring));
    for (uint32_t i = 0; i < queue->count; i++)
        ring[i] = *window_at(queue, i);
    free(queue->ring);
    queue->ring = ring;
    queue->capacity = capacity;
    queue->first = 0;
}

static void note_window(struct window_queue *queue, uint64_t paused_cycles)
{
    if (paused_cycles > queue->most_paused_cycles)
        queue->most_paused_cycles = (uint32_t)paused_cycles;
}

/* Measures the windows that end by the end of a pause which `mmu` does not count yet. */
static void close_windows(struct mmu *mmu, unsigned size, uint64_t pause_start, uint64_t pause_end)
{
    struct window_queue *queue = &mmu->queues[size];
    for (; queue->count; queue->first++, queue->count--) {
        const struct open_window *window = window_at(queue, 0);
        uint32_t age = (uint32_t)mmu->last_pause_end - window->start;
        uint64_t end = mmu->last_pause_end - age + mmu_window_cycles[size];
        if (end > pause_end)
            break;
        uint32_t earlier_pauses = (uint32_t)mmu->paused_cycles - window->paused_before;
        note_window(queue, earlier_pauses + (end > pause_start ? end - pause_start : 0));
    }
}

static void open_window(struct mmu *mmu, unsigned size, uint64_t start)
{
    struct window_queue *queue = &mmu->queues[size];
    if (queue->count == queue->capacity)
        grow(queue);
    *window_at(queue, queue->count++) = (struct open_window){(uint32_t)start, (uint32_t)mmu->paused_cycles};
    queue->next_start = start + mmu_window_cycles[size] / MMU_RESOLUTION;
}

void mmu_add_pause(struct mmu *mmu, uint64_t start, uint64_t end)
{
    uint64_t length = end - start;
    for (unsigned size = 0; size < MMU_WINDOW_SIZES; size++) {
        struct window_queue *queue = &mmu->queues[size];
        uint64_t window_cycles = mmu_window_cycles[size];
        close_windows(mmu, size, start, end);
        /* Even if its window is skipped, a pause that fills one must give a utilisation of exactly 0. */
        note_window(queue, length < window_cycles ? length : window_cycles);
        if (length < window_cycles && start >= queue->next_start)
            open_window(mmu, size, start);
    }
    mmu->paused_cycles += length;
    mmu->last_pause_end = end;
}

/* A window that is still open may reach past the thread's end, but slid back to fit it holds the same pauses. */
uint64_t mmu_most_paused_cycles(const struct mmu *mmu, unsigned size)
{
    const struct window_queue *queue = &mmu->queues[size];
    uint32_t in_oldest = queue->count ? (uint32_t)mmu->paused_cycles - window_at(queue, 0)->paused_before : 0;
    return in_oldest > queue->most_paused_cycles ? in_oldest : queue->most_paused_cycles;
}

void mmu_clear(struct mmu *mmu)
{
    for (unsigned size = 0; size < MMU_WINDOW_SIZES; size++)
        free(mmu->queues[size].ring);
    memset(mmu, 0, sizeof *mmu);
}
