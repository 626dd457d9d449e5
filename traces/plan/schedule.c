#include "traces/plan/schedule.h"

#include "models/support/allocation.h"

enum {
    LOCATIONS_BESIDE_SLOTS = 2
};

struct stream {
    uint64_t operations;
    uint64_t weight;      /* of bytecodes, which goes with its next operation */
    struct array awaited; /* by stream, the latest operation that this one has waited for */
    moment unpark;        /* that it has not answered */
    bool has_begun;
};

static moment moment_of(unsigned stream, uint64_t operation)
{
    return operation * MAX_STREAMS + stream;
}

static unsigned stream_of(moment when)
{
    return when % MAX_STREAMS;
}

static moment next_moment(const struct schedule *schedule)
{
    return moment_of(schedule->current, schedule->streams[schedule->current].operations + 1);
}

struct schedule schedule_create(struct plan_writer *writer, unsigned stream_count)
{
    return (struct schedule){
        .writer = writer,
        .streams = must_allocate(stream_count, sizeof(struct stream)),
        .stream_count = stream_count,
        .current = stream_count,
    };
}

void schedule_release(struct schedule *schedule)
{
    for (unsigned stream = 0; stream < schedule->stream_count; stream++)
        array_release(&schedule->streams[stream].awaited);
    free(schedule->streams);
}

static void write_operation(struct schedule *schedule, struct operation *operation)
{
    struct stream *stream = &schedule->streams[schedule->current];
    operation->weight = stream->weight;
    stream->weight = 0;
    plan_writer_add(schedule->writer, schedule->current, operation);
}

void schedule_add(struct schedule *schedule, struct operation *operation)
{
    write_operation(schedule, operation);
    schedule->latest = next_moment(schedule);
    schedule->streams[schedule->current].operations++;
    schedule->streams[schedule->current].has_begun = true;
}

static void add_computation(struct schedule *schedule)
{
    schedule_add(schedule, &(struct operation){.kind = OPERATION_COMPUTE});
}

/* A thread's bytecodes stay within its turn, so that whoever waits for all that it has done waits for them too. */
static void end_turn(struct schedule *schedule)
{
    if (schedule->current < schedule->stream_count && schedule->streams[schedule->current].weight)
        add_computation(schedule);
}

void schedule_end_part(struct schedule *schedule)
{
    end_turn(schedule);
    for (unsigned stream = 0; stream < schedule->stream_count; stream++) {
        plan_writer_add(schedule->writer, stream, &(struct operation){.kind = OPERATION_END});
        schedule->streams[stream].has_begun = false;
    }
    schedule->current = schedule->stream_count;
    schedule->latest = 0;
}

void schedule_begin_event(struct schedule *schedule, unsigned stream, uint64_t weight)
{
    if (stream != schedule->current) {
        end_turn(schedule);
        schedule->current = stream;
        write_operation(schedule, &(struct operation){.kind = OPERATION_TURN, .index = ++schedule->turns});
    }
    if (schedule->streams[stream].weight + weight > UINT32_MAX)
        add_computation(schedule);
    schedule->streams[stream].weight += weight;
}

static void wait_for_other(struct schedule *schedule, moment earlier, bool is_asleep)
{
    struct stream *stream = &schedule->streams[schedule->current];
    moment *awaited = ARRAY_ITEM(moment, &stream->awaited, stream_of(earlier));
    if (*awaited >= earlier)
        return;
    *awaited = earlier;
    write_operation(schedule, &(struct operation){.kind = OPERATION_WAIT,
                                                  .flags = is_asleep || !stream->has_begun ? IS_IDLE : 0,
                                                  .hold = stream_of(earlier),
                                                  .index = earlier / MAX_STREAMS});
    schedule->waits++;
}

static inline void wait_for(struct schedule *schedule, moment earlier, bool is_asleep)
{
    if (earlier >= MAX_STREAMS && stream_of(earlier) != schedule->current)
        wait_for_other(schedule, earlier, is_asleep);
}

static void record_read(struct history *history, moment read)
{
    moment displaced = history->read;
    history->read = read;
    if (!displaced || stream_of(displaced) == stream_of(read))
        return;
    size_t i = 0;
    while (history->more_reads && history->more_reads[i] && stream_of(history->more_reads[i]) != stream_of(read))
        i++;
    if (!history->more_reads || !history->more_reads[i]) {
        history->more_reads = required(reallocarray(history->more_reads, i + 2, sizeof read));
        history->more_reads[i + 1] = 0;
    }
    history->more_reads[i] = displaced;
}

void schedule_access(struct schedule *schedule, struct history *history, bool is_write)
{
    /* A write that follows reads needs no wait for the write before: the readers have waited for that. */
    if (!is_write || !history->read)
        wait_for(schedule, history->write, false);
    if (!is_write) {
        record_read(history, next_moment(schedule));
        return;
    }
    wait_for(schedule, history->read, false);
    for (const moment *read = history->more_reads; read && *read; read++)
        wait_for(schedule, *read, false);
    history_release(history);
    history->write = next_moment(schedule);
}

static size_t location_count(const struct object_history *object)
{
    return object->slot_count + (size_t)LOCATIONS_BESIDE_SLOTS;
}

void schedule_access_object(struct schedule *schedule, struct object_history *object, uint64_t first_location,
                            uint64_t count, bool is_write)
{
    if (!object->locations && (!object->access || stream_of(object->access) == schedule->current)) {
        object->access = next_moment(schedule);
        object->write = is_write ? object->access : object->write;
        return;
    }
    if (!object->locations)
        object->locations = must_allocate(location_count(object), sizeof *object->locations);
    /* Each is filled in when it is first needed, so that the host's pages for a large array mostly stay untouched. */
    struct history *first = object->locations + first_location;
    for (struct history *history = first; history < first + count; history++) {
        if (!history->write && !history->read)
            *history = (struct history){.write = object->write, .read = object->access};
        schedule_access(schedule, history, is_write);
    }
}

void schedule_unpark(struct schedule *schedule, unsigned other)
{
    add_computation(schedule);
    schedule->streams[other].unpark = schedule->latest;
}

/* A wait is no operation, so one follows it, for those that wait for this thread in turn. */
static void sleep_until(struct schedule *schedule, moment earlier)
{
    wait_for(schedule, earlier, true);
    add_computation(schedule);
}

void schedule_park(struct schedule *schedule)
{
    struct stream *stream = &schedule->streams[schedule->current];
    sleep_until(schedule, stream->unpark ? stream->unpark : schedule->latest);
    stream->unpark = 0;
}

void schedule_join(struct schedule *schedule, unsigned other)
{
    sleep_until(schedule, moment_of(other, schedule->streams[other].operations));
}

void history_release(struct history *history)
{
    if (history->more_reads)
        free(history->more_reads);
    *history = (struct history){0};
}

void object_history_release(struct object_history *object)
{
    for (size_t i = 0; object->locations && i < location_count(object); i++)
        if (object->locations[i].more_reads)
            history_release(&object->locations[i]);
    free(object->locations);
    *object = (struct object_history){0};
}
