/*
 * Any way, with equal chances. The whole cache draws from one sequence, which machine.l2.random_seed alone decides, so
 * a run repeats exactly and sim.seed still varies nothing but jitter.
 */
#include "models/cache/replacement/policy.h"
#include "models/support/map.h"

enum {
    DRAWS
};

static void ignore(struct replacement *replacement, uint64_t *set, uint64_t way)
{
    (void)replacement;
    (void)set;
    (void)way;
}

static uint64_t choose_victim(struct replacement *replacement, uint64_t *set)
{
    (void)set;
    uint64_t start = hash_number(replacement->context->parameters.l2.random_seed);
    return hash_number(start + ++replacement->registers[DRAWS] * HASH_MULTIPLIER) % replacement->ways;
}

const struct replacement_policy random_policy = {.inserted = ignore, .hit = ignore, .choose_victim = choose_victim};
