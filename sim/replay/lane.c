/*
 * Takes a lane from one operation to the next: it bills the program's computation, polls for safepoints, waits for
 * other threads, and changes between the threads that share the lane.
 *
 * Where it cannot go on at once, the strand is left at the guest's REPLAY instruction, and so comes back on its next
 * turn. Where those turns end changes no cycle.
 */
#include "sim/replay/lane.h"

enum {
    /* Compiled code polls in loops and at returns, which a trace does not show. */
    POLL_INTERVAL_CYCLES = 256,
    /*
     * Most waits only stand for the order of two accesses, and the program paid nothing for them. So a thread that
     * waits goes on polling. It blocks, which takes the collector's code, only when that is nothing beside the wait.
     */
    POLLS_BEFORE_BLOCKING = 32,
};

static void tell_host(const struct lane *lane, enum probe probe, uint64_t operand)
{
    struct observer *observer = lane->strand->context->observer;
    observer->probe(observer, lane->strand, probe, 0, operand);
}

/* The strand runs nothing meanwhile, so it fetches nothing. */
static void come_back_later(const struct lane *lane)
{
    lane->strand->pc = lane->call;
    lane->strand->npc = lane->call + 1;
    lane->strand->fetched_line = (uintptr_t)lane->call / DECODED_LINE_BYTES;
}

/*
 * The host writes roots and orders lanes behind the guest's back, where no fence of the guest's could help. So it makes
 * a strand's buffered stores take effect, which costs no time, as the order of a trace costs none under `sc`.
 */
static void commit_stores(struct strand *strand)
{
    if (strand && strand->stores.pending)
        store_buffer_commit_until(strand, NEVER);
}

/* Waiting. A lane's strand sleeps on the address of its holds. */

static __attribute__((noinline)) void wake_waiters(struct progress_count *progress, struct strand *waker)
{
    uint64_t cycle = progress->cycles[progress->count % REMEMBERED_STEPS];
    commit_stores(waker);
    progress->first_awaited = NEVER;
    for (struct lane **link = &progress->waiters; *link;) {
        struct lane *waiter = *link;
        if (waiter->awaited_count > progress->count) {
            progress->first_awaited = earlier(progress->first_awaited, waiter->awaited_count);
            link = &waiter->next_waiter;
        } else {
            *link = waiter->next_waiter;
            waiter->awaited_cycle = cycle;
            waker->ends_turn |= processors_wake(waker->processors, waiter->holds.address, 1, cycle);
        }
    }
}

static void advance(struct progress_count *progress, struct strand *strand, uint64_t cycle)
{
    progress->cycles[++progress->count % REMEMBERED_STEPS] = cycle;
    if (progress->count >= progress->first_awaited)
        wake_waiters(progress, strand);
}

static void sleep_for(struct lane *lane, uint64_t timeout_cycles)
{
    lane->state = LANE_WAITING;
    processors_wait(lane->strand, lane->holds.address, timeout_cycles);
    come_back_later(lane);
}

static void poll_or_block(struct lane *lane)
{
    lane->is_blocked = lane->polls_left-- == 0;
    lane_enter(lane, lane->is_blocked ? ROUTINE_BLOCK : ROUTINE_POLL, ARGUMENTS(0));
}

/* Takes a wait one step further: after a sleep, or after a routine that was part of it. Says whether it is over. */
static bool go_on_waiting(struct lane *lane)
{
    bool has_slept = lane->state == LANE_WAITING;
    if (lane->awaited_cycle == NEVER) {
        if (!has_slept)
            sleep_for(lane, lane->is_blocked ? 0 : POLL_INTERVAL_CYCLES);
        else
            poll_or_block(lane);
        return false;
    }
    lane->strand->cycle = later(lane->strand->cycle, lane->awaited_cycle);
    if (lane->is_blocked) {
        lane->is_blocked = false;
        lane_enter(lane, ROUTINE_UNBLOCK, ARGUMENTS(0));
        return false;
    }
    tell_host(lane, PROBE_LEAVE, 0);
    lane->awaited = NULL;
    lane->state = LANE_NEXT;
    return true;
}

/* Says whether the lane goes on at once. */
static bool await(struct lane *lane, struct progress_count *progress, uint64_t count, enum activity activity)
{
    if (progress->count >= count) {
        lane->awaited_cycle =
            progress->count - count < REMEMBERED_STEPS ? progress->cycles[count % REMEMBERED_STEPS] : 0;
        if (lane->awaited_cycle <= lane->strand->cycle)
            return true;
    } else {
        lane->awaited_cycle = NEVER;
        lane->next_waiter = progress->waiters;
        progress->waiters = lane;
        progress->first_awaited = earlier(progress->first_awaited, count);
    }
    lane->awaited = progress;
    lane->awaited_count = count;
    lane->polls_left = POLLS_BEFORE_BLOCKING;
    tell_host(lane, PROBE_ENTER, activity);
    return go_on_waiting(lane);
}

/* All lanes meet at the two ends of the measured region, and the last to come opens or closes it. As await. */
static bool meet(struct lane *lane, enum probe edge)
{
    struct replay *replay = lane->replay;
    uint64_t everyone = (edge == PROBE_REGION_BEGIN ? 1 : 2) * (uint64_t)replay->lane_count;
    if (replay->arrivals.count + 1 == everyone)
        tell_host(lane, edge, 0);
    commit_stores(lane->strand); /* every lane waits for every other */
    uint64_t latest_cycle = replay->arrivals.cycles[replay->arrivals.count % REMEMBERED_STEPS];
    advance(&replay->arrivals, lane->strand, later(latest_cycle, lane->strand->cycle));
    return await(lane, &replay->arrivals, everyone, ACTIVITY_IDLE);
}

/* Threads' turns. */

static void change_thread(struct lane *lane, struct replay_thread *next)
{
    if (next == lane->thread)
        return;
    if (lane->has_started && lane->thread)
        ledger_take_strand_cycles(lane->replay->outcome->ledger, lane->strand->number, lane->strand->cycle,
                                  lane->thread->activity_cycles);
    lane->thread = next;
}

static void take_next_turn(struct lane *lane)
{
    change_thread(lane, &lane->replay->threads[pool_take(&lane->turns)]);
}

void lane_begin_part(struct lane *lane)
{
    struct replay *replay = lane->replay;
    uint64_t streams = replay->plan->summary.streams;
    commit_stores(lane->strand);
    holds_forget(&lane->holds);
    lane->state = LANE_NEXT;
    if (lane->part == PART_CENSUS) {
        census_begin(lane);
    } else if (lane->part == PART_BUILD) {
        lane->thread = &replay->threads[streams];
    } else {
        for (uint64_t stream = 0; stream < streams; stream++)
            if (replay->threads[stream].lane == lane->number)
                pool_give(&lane->turns, stream, 0);
        take_next_turn(lane);
    }
    if (lane->part == PART_EVENTS) {
        lane->has_started = true;
        meet(lane, PROBE_REGION_BEGIN);
    }
}

void lane_end_part(struct lane *lane)
{
    holds_publish(&lane->holds);
    holds_forget(&lane->holds);
    lane->state = LANE_IN_GUEST;
    lane->strand->pc = lane->call + 1;
    lane->strand->npc = lane->call + 2;
    lane->strand->fetched_line = 0;
}

/* Says whether the lane goes on. A stream gives its end again after the lanes have met. */
static bool end_stream(struct lane *lane)
{
    if (lane->turns.count) {
        take_next_turn(lane);
        return true;
    }
    if (lane->part == PART_EVENTS && !lane->has_finished) {
        lane->has_finished = true;
        return meet(lane, PROBE_REGION_END);
    }
    lane_end_part(lane);
    return false;
}

/* Computation. */

static void read_operation(struct lane *lane)
{
    const struct replay *replay = lane->replay;
    plan_cursor_next(&lane->thread->cursor, &lane->operation);
    uint64_t access_cycles = lane->operation.flags & IS_ACCESS ? replay->cycles_per_access : 0;
    lane->owed_cycles += lane->operation.weight * replay->cycles_per_bytecode + access_cycles;
    lane->owed_slots += lane->operation.weight * replay->slots_per_bytecode + access_cycles;
    lane->state = LANE_COMPUTING;
}

/* Takes whole cycles from what is owed, up to the next poll, with their share of the issue slots. */
static void begin_stretch(struct lane *lane)
{
    uint64_t cycles = lane->owed_cycles >> FRACTION_BITS;
    uint64_t slots = lane->owed_slots >> FRACTION_BITS;
    uint64_t room_cycles = lane->poll_cycle - lane->strand->cycle;
    if (cycles > room_cycles) {
        slots = (uint64_t)((unsigned __int128)slots * room_cycles / cycles);
        cycles = room_cycles;
    }
    slots = earlier(slots, cycles);
    lane->owed_cycles -= cycles << FRACTION_BITS;
    lane->owed_slots -= slots << FRACTION_BITS;
    lane->slots_left = slots;
    lane->stall_cycles = cycles - slots;
}

/*
 * Bills what is owed: issue slots, which the core's other strands then cannot have, and stalls, which delay only this
 * one. Says whether all is paid. If not, the lane has gone to a poll or come to the end of its turn.
 */
static bool compute(struct lane *lane, uint64_t limit_cycle, uint64_t *issued)
{
    struct strand *strand = lane->strand;
    for (;;) {
        if (lane->slots_left || lane->stall_cycles) {
            uint64_t slots = limit_cycle > strand->cycle ? earlier(lane->slots_left, limit_cycle - strand->cycle) : 0;
            bool is_cut_short = slots < lane->slots_left || strand->cycle >= limit_cycle;
            *issued += slots;
            strand->cycle += slots;
            lane->slots_left -= slots;
            if (is_cut_short) {
                come_back_later(lane);
                return false;
            }
            strand->cycle += lane->stall_cycles;
            lane->stall_cycles = 0;
        }
        if (strand->cycle >= lane->poll_cycle) {
            lane_enter(lane, ROUTINE_POLL, ARGUMENTS(0));
            return false;
        }
        if (!(lane->owed_cycles >> FRACTION_BITS))
            return true;
        begin_stretch(lane);
    }
}

/* Operations. */

static void end_operation(struct lane *lane, uint64_t result, uint64_t object)
{
    operation_end(lane, result, object);
    advance(&lane->thread->done, lane->strand, lane->strand->cycle);
    lane->state = LANE_NEXT;
}

/* Says whether the lane goes on at once. */
static bool begin_operation(struct lane *lane)
{
    const struct operation *operation = &lane->operation;
    struct replay_thread *threads = lane->replay->threads;
    lane->state = LANE_NEXT;
    switch (operation->kind) {
    case OPERATION_END:
        return end_stream(lane);
    case OPERATION_TURN:
        pool_give(&lane->turns, (uint64_t)(lane->thread - threads), operation->index);
        take_next_turn(lane);
        return true;
    case OPERATION_WAIT:
        commit_stores(lane->replay->lanes[threads[operation->hold].lane].strand);
        return await(lane, &threads[operation->hold].done, operation->index,
                     operation->flags & IS_IDLE || lane->thread->is_taken_for_asleep ? ACTIVITY_IDLE
                                                                                     : ACTIVITY_BLOCKED);
    default:
        if (operation_begin(lane))
            return false;
        end_operation(lane, 0, 0);
        return true;
    }
}

/* Says whether the lane goes on at once. */
static bool resume(struct lane *lane, uint64_t result, uint64_t object)
{
    /* A buffered store to the root stack or its top would land on what the host writes there later. */
    if (lane->state == LANE_IN_ROUTINE && lane->routine >= ROUTINE_SAFEPOINT)
        commit_stores(lane->strand);
    bool has_polled =
        lane->state == LANE_IN_ROUTINE && (lane->routine == ROUTINE_POLL || lane->routine == ROUTINE_SAFEPOINT);
    if (has_polled) {
        lane->poll_cycle = lane->strand->cycle + POLL_INTERVAL_CYCLES;
        lane->state = LANE_COMPUTING;
    }
    if (has_polled && result) {
        lane_enter(lane, ROUTINE_SAFEPOINT, ARGUMENTS(0));
        return false;
    }
    if (lane->awaited)
        return go_on_waiting(lane);
    if (lane->state == LANE_IN_ROUTINE)
        end_operation(lane, result, object);
    return true;
}

uint64_t lane_continue(struct lane *lane, uint64_t result, uint64_t object, uint64_t limit_cycle)
{
    const struct strand *strand = lane->strand;
    uint64_t issued = 0;
    for (bool goes_on = resume(lane, result, object); goes_on; goes_on = begin_operation(lane)) {
        if (strand->ends_turn || strand->context->scheduler->stopped) {
            come_back_later(lane);
            break;
        }
        if (lane->state == LANE_NEXT)
            read_operation(lane);
        if (!compute(lane, limit_cycle, &issued))
            break;
    }
    return issued;
}
