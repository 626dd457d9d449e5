/*
 * Static re-reference interval prediction with hit priority (SRRIP-HP), after Jaleel, Theobald, Steely and Emer, ISCA
 * 2010. A line's word predicts how far off its next use is, from 0 for at once to 2^bits - 1 for distant. A new line
 * starts one short of distant, so lines that a scan uses once leave before those that have had a hit.
 */
#include "models/cache/replacement/policy.h"

static uint64_t distant(const struct replacement *replacement)
{
    return (UINT64_C(1) << replacement->context->parameters.l2.srrip_bits) - 1;
}

static void inserted(struct replacement *replacement, uint64_t *set, uint64_t way)
{
    set[way] = distant(replacement) - 1;
}

static void hit(struct replacement *replacement, uint64_t *set, uint64_t way)
{
    (void)replacement;
    set[way] = 0;
}

/* The first distant line. If there is none, the whole set ages until there is. */
static uint64_t choose_victim(struct replacement *replacement, uint64_t *set)
{
    uint64_t victim = 0;
    for (uint64_t way = 1; way < replacement->ways; way++)
        if (set[way] > set[victim])
            victim = way;
    uint64_t ageing = distant(replacement) - set[victim];
    for (uint64_t way = 0; way < replacement->ways; way++)
        set[way] += ageing;
    return victim;
}

const struct replacement_policy srrip_policy = {.inserted = inserted, .hit = hit, .choose_victim = choose_victim};
