#include "traces/formats/elephant/record.h"

#include <string.h>

enum {
    NUMBERS = sizeof(struct elephant_record) / sizeof(uint64_t)
};

/* Most numbers are 0, so only the others are pushed, and then a mask of them. */
void record_push(struct spool *spool, unsigned stack, const struct elephant_record *record)
{
    uint64_t numbers[NUMBERS];
    memcpy(numbers, record, sizeof numbers);
    uint64_t mask = 0;
    for (unsigned i = 0; i < NUMBERS; i++)
        if (numbers[i]) {
            spool_push(spool, stack, numbers[i]);
            mask |= 1U << i;
        }
    spool_push(spool, stack, mask);
}

bool record_pop(struct spool *spool, unsigned stack, struct elephant_record *record)
{
    uint64_t numbers[NUMBERS];
    uint64_t mask = spool_pop(spool, stack);
    for (unsigned i = NUMBERS; i--;)
        numbers[i] = mask >> i & 1 ? spool_pop(spool, stack) : 0;
    memcpy(record, numbers, sizeof numbers);
    return record->kind != RECORD_NONE; /* popped last, so it is 0 also if the spool failed on the way */
}
