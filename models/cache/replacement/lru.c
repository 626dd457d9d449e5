/* Least recently used. A line's word has the time of its last use above its way, so the least word names the victim. */
#include "models/cache/replacement/policy.h"

enum {
    CLOCK
};

static void stamp(struct replacement *replacement, uint64_t *set, uint64_t way)
{
    set[way] = (replacement->registers[CLOCK] += MAX_WAYS) + way;
}

static uint64_t choose_victim(struct replacement *replacement, uint64_t *set)
{
    uint64_t oldest = set[0];
    uint64_t second = UINT64_MAX;
    for (uint64_t way = 1; way < replacement->ways; way++) {
        second = earlier(second, later(oldest, set[way]));
        oldest = earlier(oldest, set[way]);
    }
    replacement->likely_next_way = replacement->ways > 1 ? second % MAX_WAYS : 0;
    return oldest % MAX_WAYS;
}

const struct replacement_policy lru_policy = {.inserted = stamp, .hit = stamp, .choose_victim = choose_victim};
