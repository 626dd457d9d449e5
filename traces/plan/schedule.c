#include "traces/plan/schedule.h"

#include "models/isa/replay.h"
#include "models/required.h"

/* Operations are numbered from 1 across all lanes. */
struct access {
    unsigned lane;
    uint64_t operation;
};

struct history {
    struct access write;  /* operation 0 if there was none */
    struct access *reads; /* since then; the latest of each lane */
    size_t read_count;
};

struct schedule schedule_create(struct trace_log *log)
{
    return (struct schedule){
        .log = log,
        .operations = spool_create(1, log),
        .histories = map_create(sizeof(struct history)),
        .awaited = map_create(sizeof(uint64_t)),
    };
}

void schedule_add(struct schedule *schedule, unsigned lane, uint64_t word, uint64_t second_word)
{
    if (replay_has_second_word(replay_word_operation(word)))
        spool_push(schedule->operations, 0, second_word);
    spool_push(schedule->operations, 0, word);
    spool_push(schedule->operations, 0, lane);
    schedule->operation_count++;
}

static void wait_for(struct schedule *schedule, unsigned lane, struct access earlier)
{
    if (!earlier.operation || earlier.lane == lane)
        return;
    uint64_t *awaited = map_insert(&schedule->awaited, lane, earlier.lane, NULL);
    if (*awaited >= earlier.operation)
        return;
    *awaited = earlier.operation;
    schedule_add(schedule, lane, replay_word(REPLAY_WAIT, earlier.lane, earlier.operation), 0);
    schedule->wait_count++;
}

static void record_read(struct history *history, struct access read)
{
    size_t i = 0;
    while (i < history->read_count && history->reads[i].lane != read.lane)
        i++;
    if (i == history->read_count)
        history->reads = required(reallocarray(history->reads, ++history->read_count, sizeof read));
    history->reads[i] = read;
}

void schedule_access(struct schedule *schedule, unsigned lane, struct location location, bool is_write)
{
    struct history *history = map_insert(&schedule->histories, location.number, location.kind, NULL);
    /* A write that follows reads needs no wait for the write before: the readers have waited for that. */
    if (!is_write || !history->read_count)
        wait_for(schedule, lane, history->write);
    while (is_write && history->read_count)
        wait_for(schedule, lane, history->reads[--history->read_count]);

    struct access access = {lane, schedule->operation_count + 1};
    if (is_write)
        history->write = access;
    else
        record_read(history, access);
}

static void release_history(void *history)
{
    free(((struct history *)history)->reads);
}

void schedule_forget(struct schedule *schedule, struct location location)
{
    struct history *history = map_find(&schedule->histories, location.number, location.kind);
    if (history) {
        release_history(history);
        map_remove(&schedule->histories, location.number, location.kind);
    }
}

/* Runs backwards, so it meets each wait before the operation that must signal. */
struct spool *schedule_finish(struct schedule *schedule, unsigned lanes)
{
    map_release(&schedule->histories, release_history);
    map_release(&schedule->awaited, NULL);

    struct spool *words = spool_create(lanes, schedule->log);
    struct map to_signal = map_create(0);
    for (uint64_t number = schedule->operation_count; !spool_is_empty(schedule->operations, 0); number--) {
        unsigned lane = (unsigned)spool_pop(schedule->operations, 0);
        uint64_t word = spool_pop(schedule->operations, 0);
        if (map_remove(&to_signal, number, 0))
            spool_push(words, lane, replay_word(REPLAY_SIGNAL, 0, number));
        if (replay_word_operation(word) == REPLAY_WAIT)
            map_add(&to_signal, replay_word_operand(word), 0);
        if (replay_has_second_word(replay_word_operation(word)))
            spool_push(words, lane, spool_pop(schedule->operations, 0));
        spool_push(words, lane, word);
    }
    map_release(&to_signal, NULL);
    spool_destroy(schedule->operations);
    schedule->operations = NULL;
    return words;
}
