/*
 * Tells ET2's `U holder field value` from ET3's `U holder value field`. Each store in which just one of the two columns
 * can be an object votes for that column. Only recent allocations are remembered, so memory is bounded.
 */
#ifndef TRACES_FORMATS_ELEPHANT_COLUMNS_H
#define TRACES_FORMATS_ELEPHANT_COLUMNS_H

#include "models/support/map.h"
#include "traces/formats/elephant/record.h"

struct column_poll {
    struct map recent, older;
    uint64_t et2_votes, et3_votes;
    uint64_t first_telling_line; /* of a store that the two orders read differently; 0 if none */
};

struct column_poll column_poll_create(void);
void column_poll_release(struct column_poll *poll);
/* Takes each record, as read in ET3's order. */
void column_poll_add(struct column_poll *poll, const struct elephant_record *record);

/* A flawed store can vote wrongly, so a side wins with over nine votes in ten. */
static inline bool column_poll_is_won(uint64_t votes, uint64_t votes_against)
{
    return votes > 9 * votes_against;
}

#endif
