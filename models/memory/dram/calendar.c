#include "models/memory/dram/calendar.h"

#include <stdlib.h>
#include <string.h>

#include "models/support/allocation.h"

enum {
    SPARE_BOOKINGS = 16
};

void calendar_release(struct calendar *calendar)
{
    free(calendar->storage);
}

struct booking *calendar_make_room(struct calendar *calendar, const struct booking *place)
{
    size_t count = (size_t)(calendar->end - calendar->first);
    size_t index = (size_t)(place - calendar->first);
    size_t capacity = (size_t)(calendar->storage_end - calendar->storage);
    struct booking *storage = calendar->storage;
    if (2 * count >= capacity) {
        capacity = 2 * capacity + SPARE_BOOKINGS;
        storage = must_allocate(capacity, sizeof *storage);
    }
    if (count)
        memmove(storage, calendar->first, count * sizeof *storage);
    if (storage != calendar->storage)
        free(calendar->storage);
    *calendar = (struct calendar){storage, storage + count, storage, storage + capacity};
    return storage + index;
}
