#include "traces/formats/elephant/unnamed_slots.h"

#define NO_SLOT UINT64_MAX

struct slot {
    uint64_t value, next;
};

static const struct repair missing_old_value = {"a store overwrites a reference that its holder does not have",
                                                "it takes an empty slot"};

struct unnamed_slots unnamed_slots_create(struct trace_log *log)
{
    return (struct unnamed_slots){log, map_create(sizeof(uint64_t)), map_create(sizeof(struct slot)),
                                  map_create(sizeof(uint64_t))};
}

void unnamed_slots_release(struct unnamed_slots *slots)
{
    map_release(&slots->counts, NULL);
    map_release(&slots->slots, NULL);
    map_release(&slots->firsts, NULL);
}

static uint64_t take_slot(struct unnamed_slots *slots, uint64_t holder, uint64_t value)
{
    uint64_t *first = map_find(&slots->firsts, holder, value);
    if (!first)
        return NO_SLOT;
    uint64_t index = *first;
    *first = ((struct slot *)map_find(&slots->slots, holder, index))->next;
    if (*first == NO_SLOT)
        map_remove(&slots->firsts, holder, value);
    return index;
}

uint64_t unnamed_slots_store(struct unnamed_slots *slots, const struct elephant_record *store)
{
    uint64_t holder = store->object;
    uint64_t index = take_slot(slots, holder, store->old_value);
    if (index == NO_SLOT && store->old_value) {
        trace_repair(slots->log, store->line, &missing_old_value);
        index = take_slot(slots, holder, 0);
    }
    if (index == NO_SLOT)
        index = (*(uint64_t *)map_insert(&slots->counts, holder, 0, NULL))++;

    bool is_new;
    uint64_t *first = map_insert(&slots->firsts, holder, store->value, &is_new);
    *(struct slot *)map_insert(&slots->slots, holder, index, NULL) =
        (struct slot){store->value, is_new ? NO_SLOT : *first};
    *first = index;
    return index;
}

void unnamed_slots_forget(struct unnamed_slots *slots, uint64_t holder)
{
    const uint64_t *count = map_find(&slots->counts, holder, 0);
    for (uint64_t index = 0; count && index < *count; index++) {
        map_remove(&slots->firsts, holder, ((struct slot *)map_find(&slots->slots, holder, index))->value);
        map_remove(&slots->slots, holder, index);
    }
    map_remove(&slots->counts, holder, 0);
}
