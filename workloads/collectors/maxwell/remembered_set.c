/*
 * The remembered set: the OID objects that pointed into new space when a cycle last looked, and the logs of those
 * stored to since. An entry outlives its cycle, because the cleaner's raw CAS to a survivor logs nothing. The hardware
 * logs every such store, so duplicates are dropped here, with a bit for each OID that is a member.
 */
#include "maxwell.h"

static struct chunk_list members, logs;
/* What the present pass has yet to do. */
static struct chunk_list old_members, old_logs;
static volatile uint64_t *member_bits;
static uint64_t log_chunks_for_a_cycle;

void remembered_set_init(uint64_t oid_capacity)
{
    member_bits = reserve_metadata(bitmap_bytes(oid_capacity));
    log_chunks_for_a_cycle = 1 + least(layout.semi_bytes / 4, old_budget.limit_bytes / 128) / sizeof(struct chunk);
}

void hand_in_remembered_log(struct thread *thread)
{
    struct collector_thread *gc = &thread->gc;
    if (!gc->remembered_log)
        return;
    gc->remembered_log->count = (gc->remembered_pointer - (uint64_t)gc->remembered_log->items) / WORD_BYTES;
    chunk_close(&gc->remembered_log, &logs);
}

bool remembered_logs_are_excessive(void)
{
    return logs.length > 2 * log_chunks_for_a_cycle + thread_limit;
}

void replace_full_remembered_log(void)
{
    collector_thread_save();
    bool was_full = current_thread->gc.remembered_log != NULL;
    hand_in_remembered_log(current_thread);
    current_thread->gc.remembered_log = chunk_new();
    current_thread->gc.remembered_pointer = (uint64_t)current_thread->gc.remembered_log->items;
    collector_thread_restore();
    if (was_full && logs.length >= log_chunks_for_a_cycle)
        request_cycle(COLLECTION_YOUNG);
    if (remembered_logs_are_excessive())
        word_or(&current_thread->requests, REQUEST_COLLECTOR);
}

static volatile uint64_t *member_word(uint64_t object)
{
    return &member_bits[reference_oid(object) / BITMAP_WORD_BITS];
}

static bool is_member(uint64_t object)
{
    return *member_word(object) & bit_in_word(reference_oid(object));
}

/* Returns false if it was a member already. */
static bool enrol(uint64_t object)
{
    uint64_t bit = bit_in_word(reference_oid(object));
    if (word_or(member_word(object), bit) & bit)
        return false;
    chunk_append(&current_thread->gc.remembered, &members, object);
    return true;
}

static void keep_or_drop(uint64_t member, bool keeps)
{
    if (keeps)
        chunk_append(&current_thread->gc.remembered, &members, member);
    else
        word_clear(member_word(member), bit_in_word(reference_oid(member)));
}

/* Returns whether it points into new space. The fields decide, even in Clean lines; a later store is logged afresh. */
static bool clean_object(uint64_t object)
{
    uint64_t references = header_references(raw_load(object, 0));
    for (int64_t offset = first_line_offset(references); offset < 0; offset += LINE_BYTES)
        clean_line(object, offset);
    for (uint64_t slot = 0; slot < references; slot++)
        if (in_new_space(raw_load(object, slot_offset(slot))))
            return true;
    return false;
}

/* A member is cleaned by whoever has its entry, or has just been by whoever made it one. */
void clean_and_remember(uint64_t object)
{
    if (!is_member(object) && clean_object(object))
        enrol(object);
}

void remembered_set_begin_pass(enum remembered_part part)
{
    if (part & REMEMBERED_MEMBERS)
        chunk_list_move(&old_members, &members);
    if (part & REMEMBERED_LOGS)
        chunk_list_move(&old_logs, &logs);
}

bool remembered_set_clean_chunk(void)
{
    struct chunk *chunk = chunk_list_pop(&old_members);
    bool are_members = chunk != NULL;
    if (!chunk && !(chunk = chunk_list_pop(&old_logs)))
        return false;
    for (uint64_t i = 0; i < chunk->count; i++) {
        if (are_members)
            keep_or_drop(chunk->items[i], clean_object(chunk->items[i]));
        else
            clean_and_remember(chunk->items[i]);
    }
    chunk_free(chunk);
    return true;
}

void remembered_set_end_job(void)
{
    chunk_close(&current_thread->gc.remembered, &members);
}

/* Members need nothing: this cycle left their lines Clean, which the flip has turned into Dirty. */
void remembered_set_dirty_logged(uint64_t member)
{
    (void)member;
    for (struct chunk *chunk; (chunk = chunk_list_pop(&old_logs)); chunk_free(chunk)) {
        for (uint64_t i = 0; i < chunk->count; i++) {
            uint64_t object = chunk->items[i];
            if (is_member(object) || !enrol(object))
                continue;
            uint64_t references = header_references(raw_load(object, 0));
            for (int64_t offset = first_line_offset(references); offset < 0; offset += LINE_BYTES)
                set_ngc_state(object, offset, LINE_DIRTY);
        }
    }
    remembered_set_end_job();
}

/* Logs need no such pass: a new-space cycle has emptied them since every thread became Clean. */
void remembered_set_drop_unmarked(uint64_t member)
{
    (void)member;
    for (struct chunk *chunk; (chunk = chunk_list_pop(&old_members)); chunk_free(chunk))
        for (uint64_t i = 0; i < chunk->count; i++)
            keep_or_drop(chunk->items[i], gcu_read_entry(chunk->items[i]) & ENTRY_MARKED);
    remembered_set_end_job();
}
