/* The slow ends of the barriers' logs. */
#include "workloads/spaces/software/software.h"

SETTING(card_buffer_entries, "collector.dirty_card_buffer");
SETTING(refinement_buffers, "collector.refinement_buffers");

struct chunk_list snapshot_chunks, card_chunks;
volatile uint64_t card_buffers OWN_LINE;

static void close_chunk(struct log *log)
{
    if (!log->next)
        return;
    log->chunks->count = (uint64_t)(log->next - log->chunks->items);
    log->entries += log->chunks->count;
    log->next = log->limit = NULL;
}

static void hand_in(struct log *log, struct chunk_list *list)
{
    close_chunk(log);
    for (struct chunk *chunk; (chunk = log->chunks);) {
        log->chunks = chunk->next;
        chunk_list_push(list, chunk);
    }
    log->entries = 0;
}

/* Makes room in a log whose buffers have this many entries. Returns whether that completed one. */
static bool extend(struct log *log, struct chunk_list *list, uint64_t buffer_entries)
{
    close_chunk(log);
    bool is_complete = log->entries == buffer_entries;
    if (is_complete)
        hand_in(log, list);
    struct chunk *chunk = chunk_new();
    chunk->next = log->chunks;
    log->chunks = chunk;
    log->next = chunk->items;
    log->limit = chunk->items + least(CHUNK_ITEMS, buffer_entries - log->entries);
    return is_complete;
}

void snapshot_log_is_full(void)
{
    activity_enter(ACTIVITY_BARRIER);
    extend(&current_thread->gc.snapshot_log, &snapshot_chunks, CHUNK_ITEMS);
    activity_leave();
}

void card_log_is_full(void)
{
    activity_enter(ACTIVITY_BARRIER);
    if (extend(&current_thread->gc.card_log, &card_chunks, card_buffer_entries.value) &&
        word_add(&card_buffers, 1) + 1 >= refinement_buffers.value)
        word_signal(&cycles.requests);
    activity_leave();
}

bool refinement_is_due(void)
{
    return card_buffers >= refinement_buffers.value;
}

void hand_in_logs(struct thread *thread)
{
    hand_in(&thread->gc.snapshot_log, &snapshot_chunks);
    hand_in(&thread->gc.card_log, &card_chunks);
}

void drop_chunks(struct chunk_list *list)
{
    for (struct chunk *chunk; (chunk = chunk_list_pop(list));)
        chunk_free(chunk);
}
