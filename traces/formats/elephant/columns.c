#include "traces/formats/elephant/columns.h"

enum {
    MAX_RECENT = 1 << 14,
    /* Fields are numbered from 1 and never get this far. Nearly every identity hash code does. */
    FIRST_HASH_CODE = 1 << 24,
};

struct allocation {
    bool is_array;
    uint64_t length;
};

struct column_poll column_poll_create(void)
{
    return (struct column_poll){.recent = map_create(sizeof(struct allocation)),
                                .older = map_create(sizeof(struct allocation))};
}

void column_poll_release(struct column_poll *poll)
{
    map_release(&poll->recent, NULL);
    map_release(&poll->older, NULL);
}

static const struct allocation *find(const struct column_poll *poll, uint64_t id)
{
    const struct allocation *allocation = map_find(&poll->recent, id, 0);
    return allocation ? allocation : map_find(&poll->older, id, 0);
}

static bool looks_like_value(const struct column_poll *poll, const struct allocation *holder, uint64_t number)
{
    if (holder && holder->is_array)
        return number >= holder->length;
    return !number || number >= FIRST_HASH_CODE || find(poll, number);
}

static void remember(struct column_poll *poll, const struct elephant_record *record)
{
    if (poll->recent.count == MAX_RECENT) {
        map_release(&poll->older, NULL);
        poll->older = poll->recent;
        poll->recent = map_create(sizeof(struct allocation));
    }
    *(struct allocation *)map_insert(&poll->recent, record->object, 0, NULL) =
        (struct allocation){record->flags & IS_ARRAY, record->index};
}

void column_poll_add(struct column_poll *poll, const struct elephant_record *record)
{
    if (record->kind == RECORD_ALLOCATION)
        remember(poll, record);
    if (record->kind != RECORD_STORE || record->value == record->index)
        return;
    if (!poll->first_telling_line)
        poll->first_telling_line = record->line;
    const struct allocation *holder = find(poll, record->object);
    bool suits_et3 = looks_like_value(poll, holder, record->value);
    bool suits_et2 = looks_like_value(poll, holder, record->index);
    poll->et3_votes += suits_et3 && !suits_et2;
    poll->et2_votes += suits_et2 && !suits_et3;
}
