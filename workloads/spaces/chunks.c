#include "workloads/spaces/chunks.h"

#include <stddef.h>

#include "workloads/runtime/host.h"

static struct chunk_list free_chunks;
static struct budget *payer;
static volatile uint64_t top;
static uint64_t limit;

void chunks_init(struct budget *budget)
{
    /* Enough for a word for every word of the budget, and for a few partly filled chunks in each of the most threads.
     */
    uint64_t bytes = budget->limit_bytes + (UINT64_C(1) << 30);
    payer = budget;
    top = (uint64_t)reserve_metadata(bytes);
    limit = top + bytes;
}

struct chunk *chunk_new(void)
{
    struct chunk *chunk = chunk_list_pop(&free_chunks);
    if (!chunk)
        chunk = (struct chunk *)bump_shared(&top, limit, sizeof *chunk);
    if (!chunk)
        host_fail(FAILURE_OUT_OF_MEMORY,
                  "the collector's logs have outgrown the heap; call safepoint_poll in long loops");
    budget_force(payer, sizeof *chunk);
    host_metadata(METADATA_OTHER, sizeof *chunk);
    chunk->count = 0;
    return chunk;
}

void chunk_free(struct chunk *chunk)
{
    budget_refund(payer, sizeof *chunk);
    host_metadata(METADATA_OTHER, -sizeof *chunk);
    chunk_list_push(&free_chunks, chunk);
}

void chunk_list_push(struct chunk_list *list, struct chunk *chunk)
{
    mutex_lock(&list->mutex);
    chunk->next = list->first;
    list->first = chunk;
    list->length++;
    mutex_unlock(&list->mutex);
}

struct chunk *chunk_list_pop(struct chunk_list *list)
{
    if (!list->first)
        return NULL;
    mutex_lock(&list->mutex);
    struct chunk *chunk = list->first;
    if (chunk) {
        list->first = chunk->next;
        list->length--;
    }
    mutex_unlock(&list->mutex);
    return chunk;
}

void chunk_list_move(struct chunk_list *to, struct chunk_list *from)
{
    mutex_lock(&from->mutex);
    to->first = from->first;
    to->length = from->length;
    from->first = NULL;
    from->length = 0;
    mutex_unlock(&from->mutex);
}

void chunk_append(struct chunk **own, struct chunk_list *list, uint64_t item)
{
    if (!*own)
        *own = chunk_new();
    (*own)->items[(*own)->count++] = item;
    if ((*own)->count == CHUNK_ITEMS)
        chunk_close(own, list);
}

void chunk_close(struct chunk **own, struct chunk_list *list)
{
    if (*own)
        chunk_list_push(list, *own);
    *own = NULL;
}
