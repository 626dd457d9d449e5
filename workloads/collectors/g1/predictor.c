/*
 * The pause model of the G1 paper:
 *
 *   fixed + per dirty card * dirty cards + the sum over regions of (per remembered card * cards + per byte * live
 * bytes)
 *
 * Each cost is learnt as a decaying mean. So is how far pauses come out from the model, and they are planned for the
 * goal less a margin by that error: a margin on each factor would compound, and leave much of the goal unused.
 */
#include "g1.h"

SETTING(goal_cycles, "collector.pause_goal");
SETTING(first_eden_percent, "collector.initial_eden");

enum {
    /* Rates are in these parts of a unit. */
    ONE = 1024,
    /* A sample weighs one part in this many. */
    DECAY = 4,
    /* Below these, a sample is mostly the cost of starting the workers. */
    LEAST_CARDS = 32,
    LEAST_BYTES = 8192,
    MAX_EDEN_PERCENT = 60,
    MARGIN_DEVIATIONS = 2,
    /* The least margin, for when recent pauses happen to have been just as predicted. */
    LEAST_MARGIN = ONE / 8,
};

struct estimate {
    int64_t mean, deviation;
    bool has_sample;
};

static struct {
    struct estimate fixed_cycles, dirty_cards;
    struct estimate per_dirty_card, per_remembered_card, per_copied_byte;
    struct estimate survival, cards_per_young_byte;
    struct estimate actual_over_predicted;
    uint64_t eden_regions;
} model;

static void learn(struct estimate *estimate, uint64_t sample)
{
    int64_t error = (int64_t)sample - estimate->mean;
    if (estimate->has_sample) {
        estimate->mean += error / DECAY;
        estimate->deviation += ((error < 0 ? -error : error) - estimate->deviation) / DECAY;
    } else {
        *estimate = (struct estimate){(int64_t)sample, (int64_t)sample / 8, true};
    }
}

static uint64_t mean(const struct estimate *estimate)
{
    return (uint64_t)estimate->mean;
}

/* Until there is a sample, these guesses stand: a few misses for a card, and one for each small object. */
void predictor_init(void)
{
    model.per_dirty_card.mean = model.per_remembered_card.mean = (int64_t)(800 * ONE / heap.workers);
    model.per_copied_byte.mean = (int64_t)(12 * ONE / heap.workers);
    model.survival.mean = ONE;
    learn(&model.actual_over_predicted, ONE);
    model.eden_regions = most(1, heap_budget.limit_bytes * first_eden_percent.value / 100 / regions.cost_bytes);
}

uint64_t pause_goal_cycles(void)
{
    return goal_cycles.value;
}

static uint64_t predict(uint64_t cards, uint64_t live)
{
    return (cards * mean(&model.per_remembered_card) + live * mean(&model.per_copied_byte)) / ONE;
}

uint64_t predict_old_region(const struct region *region)
{
    return predict(remembered_set_of(region)->card_count, live_bytes(region));
}

/* This decides room, where too little is much worse than too much. */
uint64_t predict_young_survivors(uint64_t young_bytes)
{
    return young_bytes * least(ONE, mean(&model.survival) + (uint64_t)model.survival.deviation) / ONE;
}

static uint64_t predict_young(uint64_t young_bytes)
{
    return predict(young_bytes * mean(&model.cards_per_young_byte) / ONE / ONE,
                   young_bytes * mean(&model.survival) / ONE);
}

static uint64_t predict_always(void)
{
    return mean(&model.fixed_cycles) + mean(&model.dirty_cards) * mean(&model.per_dirty_card) / ONE;
}

uint64_t cycles_left_for_old(uint64_t young_bytes)
{
    const struct estimate *error = &model.actual_over_predicted;
    uint64_t margin = most(LEAST_MARGIN, MARGIN_DEVIATIONS * (uint64_t)error->deviation);
    return excess(goal_cycles.value * ONE / (most(ONE, mean(error)) + margin),
                  predict_always() + predict_young(young_bytes));
}

/* Returns the cycles that it could not put down to the rate. */
static uint64_t learn_rate(struct estimate *estimate, uint64_t spent_cycles, uint64_t amount, uint64_t least_amount)
{
    if (amount < least_amount)
        return spent_cycles;
    learn(estimate, spent_cycles * ONE / amount);
    return 0;
}

void predictor_learn(const struct pause_record *record)
{
    uint64_t young_bytes = record->eden_bytes + record->survivor_bytes;
    uint64_t predicted_cycles = predict_always() + predict_young(young_bytes) + record->predicted_old_cycles;
    /* A pause that came early, for another reason, says little about eden or about the model's error. */
    bool is_typical = !heap.has_young_cycles || 2 * record->eden_bytes > regions.region_bytes * model.eden_regions;
    if (is_typical && model.fixed_cycles.has_sample)
        learn(&model.actual_over_predicted, least(2 * ONE, record->total_cycles * ONE / most(1, predicted_cycles)));

    uint64_t fixed_cycles = record->total_cycles - record->refine_cycles - record->scan_cycles - record->copy_cycles;
    fixed_cycles += learn_rate(&model.per_dirty_card, record->refine_cycles, record->dirty_cards, LEAST_CARDS);
    fixed_cycles += learn_rate(&model.per_remembered_card, record->scan_cycles, record->remembered_cards, LEAST_CARDS);
    fixed_cycles += learn_rate(&model.per_copied_byte, record->copy_cycles, record->copied_bytes, LEAST_BYTES);
    learn(&model.fixed_cycles, fixed_cycles);
    learn(&model.dirty_cards, record->dirty_cards);
    if (!is_typical || !young_bytes)
        return;
    learn(&model.survival, least(ONE, excess(record->copied_bytes, record->old_live_bytes) * ONE / young_bytes));
    learn(&model.cards_per_young_byte, record->young_cards * ONE * ONE / young_bytes);
}

uint64_t initial_eden_regions(void)
{
    return model.eden_regions;
}

uint64_t choose_eden_regions(uint64_t survivor_bytes, bool leaves_time_for_old)
{
    uint64_t time_cycles =
        excess(cycles_left_for_old(0) / (leaves_time_for_old ? 2 : 1), predict_young(survivor_bytes));
    uint64_t by_goal = time_cycles / most(1, predict_young(regions.region_bytes));

    /* Each eden region needs room for itself, and for its survivors beyond what the reserve is there for. */
    uint64_t room_bytes =
        excess(budget_free_bytes(&heap_budget), region_spare_bytes() + predict_young_survivors(survivor_bytes));
    uint64_t by_room = room_bytes / (regions.cost_bytes + predict_young_survivors(regions.cost_bytes));
    uint64_t by_share = heap_budget.limit_bytes * MAX_EDEN_PERCENT / 100 / regions.cost_bytes;
    /* Survival can change at any time, so eden grows by steps. */
    model.eden_regions = most(1, least(least(by_goal, by_room), least(by_share, 2 * model.eden_regions)));
    return model.eden_regions;
}
