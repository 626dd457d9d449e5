#include "models/memory/dram/channel.h"

#include <stdlib.h>

enum {
    WINDOW_ACTIVATIONS = 4
};

/* One access, while its time is sought. */
struct access {
    uint64_t row, group;
    bool is_write;
    uint64_t arrival_tick;
    struct dram_rank *rank;
    uint64_t column_tick;
};

/* The time between two refreshes of a rank, in which its rows may be open. */
struct span {
    uint64_t start_tick, end_tick;
};

static void set_burst_gaps(struct dram_timing *t, enum nearness nearness, uint64_t alike, uint64_t read_to_write,
                           uint64_t write_to_read)
{
    t->burst_gap[nearness][false][false] = t->burst_gap[nearness][true][true] = alike;
    t->burst_gap[nearness][false][true] = read_to_write;
    t->burst_gap[nearness][true][false] = write_to_read;
    t->longest_burst_gap = later(later(t->longest_burst_gap, alike), later(read_to_write, write_to_read));
}

static struct dram_timing timing_of(const struct dram_parameters *p, uint64_t hz)
{
    struct dram_timing t = {
        .precharge = duration_whole_ticks(p->precharge, hz),
        .activate = duration_whole_ticks(p->activate, hz),
        .row_active = duration_ticks(p->row_active, hz),
        .burst = duration_ticks(p->burst, hz),
        .to_data = {duration_whole_ticks(p->column, hz), duration_ticks(p->write_column, hz)},
        .four_activate_window = duration_ticks(p->four_activate_window, hz),
        .refresh_interval = duration_ticks(p->refresh_interval, hz),
    };
    t.to_precharge[false] = duration_ticks(p->read_to_precharge, hz);
    t.to_precharge[true] = t.to_data[true] + t.burst + duration_ticks(p->write_recovery, hz);
    if (t.refresh_interval)
        t.refresh_free = t.refresh_interval - t.precharge - duration_ticks(p->refresh, hz);

    uint64_t turned = t.burst + duration_ticks(p->turnaround, hz);
    uint64_t column_gap = later(t.burst, duration_ticks(p->column_gap, hz));
    uint64_t write_to_read = duration_ticks(p->write_to_read, hz);
    t.activate_gap[SAME_GROUP] = t.activate_gap[SAME_RANK] = duration_ticks(p->activate_gap, hz);
    set_burst_gaps(&t, OTHER_RANK, turned, turned, turned);
    set_burst_gaps(&t, SAME_RANK, column_gap, turned, t.burst + write_to_read + t.to_data[false]);
    if (p->bank_groups > 1) {
        column_gap = later(column_gap, duration_ticks(p->column_gap_in_group, hz));
        write_to_read = later(write_to_read, duration_ticks(p->write_to_read_in_group, hz));
        t.activate_gap[SAME_GROUP] = later(t.activate_gap[SAME_RANK], duration_ticks(p->activate_gap_in_group, hz));
    }
    set_burst_gaps(&t, SAME_GROUP, column_gap, turned, t.burst + write_to_read + t.to_data[false]);
    t.reach = later(t.longest_burst_gap, later(t.activate_gap[SAME_GROUP], t.four_activate_window));
    return t;
}

void channel_init(struct dram_channel *channel, struct context *context)
{
    const struct dram_parameters *p = &context->parameters.dram;
    *channel = (struct dram_channel){
        .counters = &context->counters,
        .timing = timing_of(p, context->parameters.clock_hz),
        .bank_count = p->ranks * p->banks,
        .rank_count = p->ranks,
        .group_mask = ~(p->banks - 1) | (p->bank_groups - 1),
        .rank_shift = (unsigned)__builtin_ctzll(p->banks),
        .ranks = must_allocate(p->ranks, sizeof *channel->ranks),
        .banks = must_allocate(p->ranks * p->banks, sizeof *channel->banks),
    };
    for (uint64_t i = 0; i < p->ranks; i++)
        channel->ranks[i].refresh_offset = channel->timing.refresh_interval * i / p->ranks;
}

void channel_release(struct dram_channel *channel)
{
    calendar_release(&channel->bursts);
    for (uint64_t i = 0; i < channel->rank_count; i++)
        calendar_release(&channel->ranks[i].activations);
    for (uint64_t i = 0; i < channel->bank_count; i++)
        calendar_release(&channel->banks[i]);
    free(channel->ranks);
    free(channel->banks);
}

static uint64_t minus(uint64_t tick, uint64_t ticks)
{
    return tick > ticks ? tick - ticks : 0;
}

/* What is left of the span that `tick` is in, or else the next span. Refreshes are never put off, so need no state. */
static struct span span_from(const struct dram_timing *t, const struct dram_rank *rank, uint64_t tick)
{
    if (!t->refresh_interval)
        return (struct span){tick, NEVER};
    uint64_t phase = (tick + rank->refresh_offset) % t->refresh_interval;
    if (phase <= t->refresh_free)
        return (struct span){tick, tick + t->refresh_free - phase};
    tick += t->refresh_interval - phase;
    return (struct span){tick, tick + t->refresh_free};
}

/*
 * Two bursts of one group may leave a gap that no other fits in. A scheduler with other groups' requests in its queue
 * would put one of those between them, and lose nothing. Bookings cannot move, so a burst that queues behind one of its
 * own group, on a bus that is busy with several, leaves room for whole bursts. Later requests fill it.
 */
static uint64_t leaving_room(const struct dram_channel *channel, const struct access *access, uint64_t ready_tick,
                             uint64_t start_tick)
{
    uint64_t own_gap = channel->timing.burst_gap[SAME_GROUP][false][false];
    uint64_t gap = channel->timing.burst_gap[SAME_RANK][false][false];
    if (own_gap == gap || channel->bursts.end - channel->bursts.first < 2)
        return start_tick;
    const struct booking *last = channel->bursts.end - 1;
    bool queues_behind_own =
        last->group == access->group && ready_tick <= last->tick && start_tick == last->tick + own_gap;
    bool is_bus_shared = last[-1].group != access->group && last[-1].tick + own_gap > last->tick;
    return queues_behind_own && is_bus_shared ? last->tick + later(own_gap, 2 * gap) : start_tick;
}

/* The first time from `tick` on for a column command whose burst keeps its distance from all others. */
static uint64_t find_column(const struct dram_channel *channel, const struct access *access, uint64_t tick)
{
    const struct dram_timing *t = &channel->timing;
    uint64_t ready = tick + t->to_data[access->is_write];
    uint64_t start = ready;
    uint64_t after_all = start;
    const struct booking *other = calendar_after(&channel->bursts, minus(start, t->longest_burst_gap));
    for (; other != channel->bursts.end && other->tick < start + t->longest_burst_gap; other++) {
        uint64_t difference = other->group ^ access->group;
        enum nearness nearness = (difference != 0) + (difference >> channel->rank_shift != 0);
        after_all = later(after_all, other->tick + t->burst_gap[nearness][other->is_write][access->is_write]);
        if (start + t->burst_gap[nearness][access->is_write][other->is_write] > other->tick)
            start = after_all;
    }
    return leaving_room(channel, access, ready, start) - t->to_data[access->is_write];
}

/* Whether an activation at `tick`, just before `next`, would put five in a window that ends with a later one. */
static bool crowds_later_ones(const struct calendar *activations, const struct booking *next, uint64_t tick,
                              uint64_t window)
{
    for (ptrdiff_t after = 1; after <= WINDOW_ACTIVATIONS && after <= activations->end - next; after++) {
        ptrdiff_t before = WINDOW_ACTIVATIONS - after;
        if (before <= next - activations->first && next[after - 1].tick - (before ? next[-before].tick : tick) < window)
            return true;
    }
    return false;
}

/* The first time from `tick` on for an activation. Tries each gap between the rank's others. */
static uint64_t find_activation(const struct dram_timing *t, const struct access *access, uint64_t tick)
{
    const struct calendar *activations = &access->rank->activations;
    const uint64_t *gaps = t->activate_gap;
    for (const struct booking *next = calendar_after(activations, tick);; next++) {
        if (next - activations->first >= WINDOW_ACTIVATIONS)
            tick = later(tick, next[-WINDOW_ACTIVATIONS].tick + t->four_activate_window);
        for (const struct booking *other = next; other != activations->first;) {
            if ((--other)->tick + gaps[SAME_GROUP] <= tick)
                break;
            tick = later(tick, other->tick + gaps[other->group != access->group]);
        }
        if (next == activations->end)
            return tick;
        bool is_clear = tick <= next->tick;
        for (const struct booking *other = next;
             is_clear && other != activations->end && other->tick < tick + gaps[SAME_GROUP]; other++)
            is_clear = tick + gaps[other->group != access->group] <= other->tick;
        if (is_clear && !crowds_later_ones(activations, next, tick, t->four_activate_window))
            return tick;
    }
}

static void book_command(const struct dram_channel *channel, struct calendar *calendar, const struct access *access,
                         uint64_t tick)
{
    calendar_forget(calendar, minus(channel->now_tick, channel->timing.reach));
    calendar_insert(calendar, calendar_after(calendar, tick),
                    (struct booking){.tick = tick, .group = access->group, .is_write = access->is_write});
}

static void book_activation(struct dram_channel *channel, const struct access *access, uint64_t tick)
{
    channel->counters->dram_activates++;
    book_command(channel, &access->rank->activations, access, tick);
}

/* Whether a visit leaves the bank's next one, which may be null, as it was booked. */
static bool fits_before(const struct dram_timing *t, const struct access *access, uint64_t tick, uint64_t closable_tick,
                        const struct booking *next)
{
    if (next && next->row == access->row)
        return tick < next->tick && closable_tick <= next->closable_tick;
    return !next || closable_tick + t->precharge <= next->tick;
}

/* Tries the access as a row hit on `last`. */
static bool join_visit(struct dram_channel *channel, struct calendar *bank, struct access *access, struct booking *last,
                       uint64_t refresh_tick)
{
    const struct dram_timing *t = &channel->timing;
    access->column_tick = find_column(channel, access, later(access->arrival_tick, last->tick + t->activate));
    uint64_t tick = access->column_tick - t->activate;
    uint64_t closable_tick = later(last->closable_tick, access->column_tick + t->to_precharge[access->is_write]);
    if (closable_tick > refresh_tick ||
        !fits_before(t, access, tick, closable_tick, last + 1 == bank->end ? NULL : last + 1))
        return false;
    channel->counters->dram_row_hits++;
    /* A pause is kept as a gap between two visits, so that a core which is behind can still use the bank in it. */
    if (tick > last->closable_tick)
        calendar_insert(
            bank, last + 1,
            (struct booking){.tick = tick, .closable_tick = closable_tick, .row = access->row, .found_open = true});
    else
        last->closable_tick = closable_tick;
    return true;
}

/* Tries the access as a visit of its own just before `place`, in a bank that is precharged by `tick`. */
static bool open_visit(struct dram_channel *channel, struct calendar *bank, struct access *access,
                       struct booking *place, uint64_t tick)
{
    const struct dram_timing *t = &channel->timing;
    struct booking *next = place == bank->end ? NULL : place;
    uint64_t closable_tick = 0;
    for (;;) {
        struct span span = span_from(t, access->rank, tick);
        if (!fits_before(t, access, span.start_tick, span.start_tick + t->row_active, next))
            return false;
        tick = find_activation(t, access, span.start_tick);
        access->column_tick = find_column(channel, access, tick + t->activate);
        closable_tick = later(tick + t->row_active, access->column_tick + t->to_precharge[access->is_write]);
        if (closable_tick <= span.end_tick)
            break;
        tick = span.end_tick + 1;
    }
    if (!fits_before(t, access, tick, closable_tick, next))
        return false;
    book_activation(channel, access, tick);
    /* The next visit has been answered as a row hit. It keeps its time, and its rank pays for opening the row again. */
    if (next && next->found_open && next->row != access->row) {
        next->found_open = false;
        book_activation(channel, access, find_activation(t, access, next->tick));
    }
    calendar_insert(bank, place, (struct booking){.tick = tick, .closable_tick = closable_tick, .row = access->row});
    return true;
}

/* Tries the access between `place` and the visit before it. At the bank's end it always succeeds. */
static bool try_visit(struct dram_channel *channel, struct calendar *bank, struct access *access, struct booking *place)
{
    uint64_t precharged_tick = access->arrival_tick;
    if (place != bank->first) {
        struct booking *last = place - 1;
        uint64_t refresh_tick = span_from(&channel->timing, access->rank, last->tick).end_tick;
        if (access->arrival_tick <= refresh_tick) {
            if (last->row == access->row && join_visit(channel, bank, access, last, refresh_tick))
                return true;
            precharged_tick = later(access->arrival_tick, last->closable_tick) + channel->timing.precharge;
        }
    }
    return open_visit(channel, bank, access, place, precharged_tick);
}

uint64_t channel_book(struct dram_channel *channel, struct dram_place place, bool is_write, uint64_t tick)
{
    struct access access = {
        .row = place.row,
        .group = place.bank & channel->group_mask,
        .is_write = is_write,
        .arrival_tick = tick,
        .rank = &channel->ranks[place.bank >> channel->rank_shift],
    };
    struct calendar *bank = &channel->banks[place.bank];
    calendar_forget(bank, channel->now_tick);
    for (struct booking *next = calendar_after(bank, tick); !try_visit(channel, bank, &access, next);)
        next++;
    book_command(channel, &channel->bursts, &access, access.column_tick + channel->timing.to_data[is_write]);
    channel->last_command_tick = later(channel->last_command_tick, access.column_tick);
    return access.column_tick;
}
