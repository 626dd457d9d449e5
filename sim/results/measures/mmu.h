/*
 * Minimum mutator utilisation of one thread: the most paused cycles in any window of each size, found as the pauses
 * stream past.
 *
 * Some worst window starts where a pause starts, so only those windows are measured. To bound the memory, a window is
 * skipped if one was opened less than a thousandth of its size before; the two differ by less than that many cycles.
 * So at most a thousand windows of each size are open. A zeroed struct is a thread that has not paused.
 */
#ifndef SIM_RESULTS_MEASURES_MMU_H
#define SIM_RESULTS_MEASURES_MMU_H

#include <stdint.h>

enum {
    MMU_WINDOW_SIZES = 13,
    MMU_RESOLUTION = 1000,
};

/* Ascending; multiples of MMU_RESOLUTION. */
extern const uint32_t mmu_window_cycles[MMU_WINDOW_SIZES];

/* The low 32 bits are enough, since only differences within one window are taken. */
struct open_window {
    uint32_t start, paused_before;
};

struct window_queue {
    struct open_window *ring;
    uint32_t capacity, first, count;
    uint32_t most_paused_cycles; /* in any window that has closed */
    uint64_t next_start;         /* no window is opened before this */
};

struct mmu {
    uint64_t paused_cycles, last_pause_end;
    struct window_queue queues[MMU_WINDOW_SIZES];
};

/* Pauses come in time order and do not overlap. */
void mmu_add_pause(struct mmu *mmu, uint64_t start, uint64_t end);

/* `size` indexes mmu_window_cycles. The answer holds if the thread lived at least that long. */
uint64_t mmu_most_paused_cycles(const struct mmu *mmu, unsigned size);

/* Frees its memory and forgets all pauses. */
void mmu_clear(struct mmu *mmu);

#endif
