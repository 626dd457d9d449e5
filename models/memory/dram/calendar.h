/* What has been booked on one bus, rank, bank or queue, in order of time. A booking may go before others, but never
 * moves. */
#ifndef MODELS_MEMORY_DRAM_CALENDAR_H
#define MODELS_MEMORY_DRAM_CALENDAR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct booking {
    uint64_t tick;
    union {
        /* A burst or an activation. */
        struct {
            uint64_t group; /* the number of its bank, less the bits that choose a bank within the group */
            bool is_write;
        };
        /* A write's hold on its entry in the queue, which ends at `tick`. */
        uint64_t since_tick;
        /* A visit to a row. */
        struct {
            uint64_t closable_tick; /* the earliest precharge */
            uint64_t row : 63;
            uint64_t found_open : 1; /* it has no activation of its own, and `tick` is when one would be needed */
        };
    };
};

/* All zeroes is an empty one. */
struct calendar {
    struct booking *first, *end;
    struct booking *storage, *storage_end;
};

void calendar_release(struct calendar *calendar);

/* Makes room for one more at the end. Returns where `place` has moved to. */
struct booking *calendar_make_room(struct calendar *calendar, const struct booking *place);

/* The first booking that is later than `tick`, or the end. Most searches finish near the end. */
static inline struct booking *calendar_after(const struct calendar *calendar, uint64_t tick)
{
    struct booking *booking = calendar->end;
    while (booking != calendar->first && booking[-1].tick > tick)
        booking--;
    return booking;
}

/* Puts a booking before `place`. Pointers into the calendar are no longer good. */
static inline void calendar_insert(struct calendar *calendar, struct booking *place, struct booking booking)
{
    if (calendar->end == calendar->storage_end)
        place = calendar_make_room(calendar, place);
    for (struct booking *moved = calendar->end++; moved != place; moved--)
        *moved = moved[-1];
    *place = booking;
}

/* Drops the bookings that are no later than `tick`, but for the last of them. */
static inline void calendar_forget(struct calendar *calendar, uint64_t tick)
{
    while (calendar->end - calendar->first > 1 && calendar->first[1].tick <= tick)
        calendar->first++;
}

#endif
