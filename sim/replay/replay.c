#include "models/core/windows.h"
#include "sim/config/keys/table.h"
#include "sim/replay/lane.h"

enum {
    PERCENT = 100,
    MINOR_THREAD_DIVISOR = 10,
};

static uint64_t work_of(const struct stream_summary *stream)
{
    return stream->events + stream->bytecodes;
}

static int by_most_work(const void *a, const void *b)
{
    const struct stream_summary *first = *(const struct stream_summary *const *)a;
    const struct stream_summary *second = *(const struct stream_summary *const *)b;
    if (work_of(first) != work_of(second))
        return work_of(first) > work_of(second) ? -1 : 1;
    return first < second ? -1 : 1;
}

/*
 * The busiest threads come first, each to the lane with the least work so far. The first lanes have cores to
 * themselves, so threads that do next to nothing do not make busy ones share.
 */
static void deal_threads(struct replay *replay)
{
    const struct trace_plan *plan = replay->plan;
    const struct stream_summary **order = must_allocate(plan->summary.streams, sizeof(struct stream_summary *));
    for (uint64_t stream = 0; stream < plan->summary.streams; stream++)
        order[stream] = &plan->streams[stream];
    qsort((void *)order, plan->summary.streams, sizeof(struct stream_summary *), by_most_work);
    uint64_t *loads = must_allocate(replay->lane_count, sizeof *loads);
    for (uint64_t i = 0; i < plan->summary.streams; i++) {
        uint64_t *load = earliest_of(loads, replay->lane_count);
        *load += work_of(order[i]) + 1;
        replay->threads[order[i] - plan->streams].lane = (unsigned)(load - loads);
    }
    free(loads);
    free((void *)order);
}

/* Only a recording says when a thread sleeps. In other traces, one that does little must have slept for most of the
 * time. */
static void find_sleepers(struct replay *replay)
{
    const struct trace_plan *plan = replay->plan;
    uint64_t most_events = 0;
    for (uint64_t stream = 0; stream < plan->summary.streams; stream++)
        most_events = later(most_events, plan->streams[stream].events);
    for (uint64_t stream = 0; stream < plan->summary.streams && !plan->summary.bytecodes; stream++)
        replay->threads[stream].is_taken_for_asleep = plan->streams[stream].events < most_events / MINOR_THREAD_DIVISOR;
}

struct replay *replay_create(const struct trace_plan *plan, unsigned lanes, const struct config *config,
                             struct processors *processors, struct outcome *outcome)
{
    struct replay *replay = must_allocate(1, sizeof *replay);
    uint64_t cycles_per_bytecode = (config->replay.bytecode_thousandths << FRACTION_BITS) / DECIMAL_ONE;
    *replay = (struct replay){
        .plan = plan,
        .processors = processors,
        .outcome = outcome,
        .cycles_per_bytecode = cycles_per_bytecode,
        .slots_per_bytecode = cycles_per_bytecode * config->replay.issue_percent / PERCENT,
        .cycles_per_access = config->replay.compute_cycles << FRACTION_BITS,
        .lane_count = lanes,
        .lanes = must_allocate(lanes, sizeof(struct lane)),
        .lanes_by_strand = must_allocate(processors->strand_count, sizeof(struct lane *)),
        .threads = must_allocate(plan->summary.streams + 1, sizeof(struct replay_thread)),
        .arrivals.first_awaited = NEVER,
    };
    tags_init(&replay->tags);
    for (unsigned stream = 0; stream <= plan->summary.streams; stream++) {
        replay->threads[stream].cursor = plan_cursor_create(plan, stream);
        replay->threads[stream].done.first_awaited = NEVER;
    }
    deal_threads(replay);
    find_sleepers(replay);
    return replay;
}

static struct thread_figures figures_of(const struct replay_thread *thread, const struct stream_summary *stream)
{
    struct thread_figures figures = {
        .thread = stream->thread, .lane = thread->lane, .events = stream->events, .bytecodes = stream->bytecodes};
    for (enum activity activity = 0; activity < ACTIVITY_COUNT; activity++) {
        if (activity_is_pause(activity))
            figures.paused_cycles += thread->activity_cycles[activity];
        else if (activity == ACTIVITY_BLOCKED)
            figures.blocked_cycles += thread->activity_cycles[activity];
        else if (activity != ACTIVITY_IDLE)
            figures.busy_cycles += thread->activity_cycles[activity];
    }
    return figures;
}

static void add_to_outcome(const struct replay *replay)
{
    const struct trace_plan *plan = replay->plan;
    struct outcome *outcome = replay->outcome;
    for (const struct lane *lane = replay->lanes; lane < replay->lanes + replay->lane_count; lane++)
        if (lane->has_started)
            ledger_take_strand_cycles(outcome->ledger, lane->strand->number, 0, lane->thread->activity_cycles);
    outcome->trace = replay->census.figures;
    outcome->reports[REPORT_CHECKSUM] = replay->census.checksum;
    outcome->trace.objects_allocated = plan->summary.objects_allocated;
    outcome->trace.bytes_allocated = plan->summary.bytes_allocated;
    outcome->trace.threads = must_allocate(plan->summary.streams, sizeof *outcome->trace.threads);
    for (uint64_t stream = 0; stream < plan->summary.streams; stream++)
        if (plan->streams[stream].events)
            outcome->trace.threads[outcome->trace.thread_count++] =
                figures_of(&replay->threads[stream], &plan->streams[stream]);
}

void replay_destroy(struct replay *replay)
{
    add_to_outcome(replay);
    for (unsigned i = 0; i < replay->lane_count; i++) {
        holds_release(&replay->lanes[i].holds);
        pool_release(&replay->lanes[i].turns);
    }
    for (unsigned stream = 0; stream <= replay->plan->summary.streams; stream++) {
        plan_cursor_release(&replay->threads[stream].cursor);
        array_release(&replay->threads[stream].roots);
    }
    array_release(&replay->census.waiting);
    tags_release(&replay->tags);
    free(replay->threads);
    free((void *)replay->lanes_by_strand);
    free(replay->lanes);
    free(replay);
}

static bool read_words(const struct replay *replay, uint64_t address, uint64_t *words, size_t count)
{
    for (size_t i = 0; i < count; i++, address += WORD_BYTES)
        if (address >= HEAP_BASE || !caches_peek_word(replay->processors->caches, address, &words[i]))
            return false;
    return true;
}

static bool find_routines(struct replay *replay, const struct replay_call *call)
{
    uint64_t addresses[ROUTINES];
    if (!read_words(replay, call->routines, addresses, ROUTINES))
        return false;
    for (unsigned routine = 0; routine < ROUTINES; routine++) {
        const struct instruction *first = code_at(replay->processors->code, addresses[routine]);
        if (!first)
            return false;
        bool shares_frame = first->handler == DO_SAVE && !first->rs2 && -first->immediate <= REPLAY_FRAME_BYTES;
        replay->routines[routine] =
            shares_frame ? (struct routine_entry){first + 1, REGISTER_I0} : (struct routine_entry){first, REGISTER_O0};
    }
    replay->scalar_offset = call->scalar_offset;
    return true;
}

/* Null if the guest's call makes no sense. */
static struct lane *accept_call(struct replay *replay, struct strand *strand, const struct instruction *instruction)
{
    union {
        struct replay_call call;
        uint64_t words[sizeof(struct replay_call) / WORD_BYTES];
    } given;
    if (!read_words(replay, strand->r[instruction->rs1], given.words, sizeof given / WORD_BYTES) ||
        given.call.lane >= replay->lane_count || given.call.part > PART_CENSUS ||
        (!replay->scalar_offset && !find_routines(replay, &given.call)))
        return NULL;
    struct lane *lane = &replay->lanes[given.call.lane];
    if (!lane->strand) {
        *lane = (struct lane){.replay = replay, .strand = strand, .number = (unsigned)given.call.lane};
        holds_init(&lane->holds, replay->processors->caches, &given.call);
        replay->lanes_by_strand[strand->number] = lane;
    }
    lane->part = (enum replay_part)given.call.part;
    lane->call = instruction;
    lane->stack_pointer = strand->r[REGISTER_SP];
    return lane;
}

static __attribute__((noinline)) void begin_part(struct replay *replay, struct strand *strand,
                                                 const struct instruction *instruction)
{
    struct lane *lane = accept_call(replay, strand, instruction);
    if (!lane) {
        context_fail(strand->context, FAILURE_FAULT, "the replayer's call makes no sense");
        return;
    }
    lane_begin_part(lane);
    if (lane->state == LANE_NEXT)
        lane_continue(lane, 0, 0, strand->cycle);
}

/* For a routine that has made a frame other than by its first instruction. */
static __attribute__((noinline)) void leave_frame(const struct lane *lane)
{
    struct strand *strand = lane->strand;
    if (strand->r[REGISTER_FP] == lane->stack_pointer && windows_prepare_restore(strand))
        windows_restore(strand, strand->r);
    strand->r[REGISTER_SP] = lane->stack_pointer;
}

uint64_t replay_continue(struct replay *replay, struct strand *strand, const struct instruction *instruction,
                         uint64_t limit_cycle)
{
    struct lane *lane = replay->lanes_by_strand[strand->number];
    uint64_t result = strand->r[instruction->rs1];
    uint64_t object = strand->r[instruction->rs2];
    if (!lane || lane->state == LANE_IN_GUEST) {
        begin_part(replay, strand, instruction);
        return 0;
    }
    if (strand->r[REGISTER_SP] != lane->stack_pointer)
        leave_frame(lane);
    if (lane->part != PART_CENSUS) /* A debugger is to see computation apart from the routine before it. */
        return lane_continue(lane, result, object,
                             strand->is_stepping && instruction != lane->call ? strand->cycle : limit_cycle);
    census_continue(lane, result);
    return 0;
}

uint64_t replay_fact(const struct replay *replay, uint64_t fact)
{
    const struct plan_summary *summary = &replay->plan->summary;
    const uint64_t facts[FACT_COUNT] = {
        [FACT_STATIC_SLOTS] = summary->static_slots,         [FACT_STATIC_WORDS] = summary->static_words,
        [FACT_TABLE_SLOTS] = summary->table_slots,           [FACT_HAS_START] = summary->has_start,
        [FACT_STARTING_OBJECTS] = summary->starting_objects,
    };
    return fact < FACT_COUNT ? facts[fact] : 0;
}

void replay_note_allocation(struct replay *replay, const struct strand *strand, uint64_t object)
{
    struct lane *lane = replay->lanes_by_strand[strand->number];
    if (lane && lane->state == LANE_IN_ROUTINE && lane->routine >= ROUTINE_ALLOCATE)
        operation_allocated(lane, object);
}

void replay_publish_roots(struct replay *replay)
{
    for (struct lane *lane = replay->lanes; lane < replay->lanes + replay->lane_count; lane++)
        if (lane->state != LANE_IN_GUEST)
            holds_publish(&lane->holds);
}

struct tags *replay_tags(struct replay *replay)
{
    return &replay->tags;
}
