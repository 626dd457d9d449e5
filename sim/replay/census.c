/*
 * The last walk of the heap, which counts what is live and sums a checksum of each object's id and size, each slot's
 * target, the roots and the statics. The guest makes each load, so barriers deal with whatever a collector has left.
 * No collection is running and the walk passes no safepoint, so nothing moves, and the host can keep the references.
 */
#include <inttypes.h>

#include "sim/replay/lane.h"
#include "workloads/programs/random.h"

enum {
    STATICS_SEED = 1,
    ROOTS_SEED = 2,
};

/* `source` stands for the place that refers to the object. */
static void follow(struct lane *lane, uint64_t source, uint64_t object)
{
    struct census *census = &lane->replay->census;
    if (!object)
        return;
    uint64_t *tag = tag_of(&lane->replay->tags, object);
    if (!*tag)
        context_fail(lane->strand->context, FAILURE_VIOLATION,
                     "0x%" PRIx64 " is reachable at the end, but is no object of the trace", object);
    census->checksum += scramble(scramble(source) + (*tag & ~TAG_VISITED));
    if (*tag & TAG_VISITED)
        return;
    *tag |= TAG_VISITED;
    census->figures.live_objects++;
    census->figures.live_bytes += tag_size_bytes(*tag);
    *ARRAY_ITEM(uint64_t, &census->waiting, census->waiting_count++) = object;
}

static void read_header(struct lane *lane, uint64_t object, uint64_t seed)
{
    struct census *census = &lane->replay->census;
    census->object = object;
    census->first_source = scramble(seed);
    lane_enter(lane, ROUTINE_READ, ARGUMENTS(object, 0));
}

void census_begin(struct lane *lane)
{
    struct replay *replay = lane->replay;
    for (struct lane *other = replay->lanes; other < replay->lanes + replay->lane_count; other++) {
        struct holds *holds = &other->holds;
        for (uint32_t root = holds->first_root + HOLD_FIRST_FREE, end = holds_end(holds); root < end; root++)
            follow(lane, ROOTS_SEED, holds_get(holds, root));
    }
    read_header(lane, holds_get(&lane->holds, lane->holds.first_root + HOLD_STATICS), STATICS_SEED);
}

void census_continue(struct lane *lane, uint64_t result)
{
    struct census *census = &lane->replay->census;
    if (lane->routine == ROUTINE_READ) {
        census->slots = header_references(result);
        census->slot = 0;
    } else {
        follow(lane, census->first_source + census->slot++, result);
    }
    if (census->slot < census->slots) {
        lane_enter(lane, ROUTINE_LOAD, ARGUMENTS(census->object, (uint64_t)slot_offset(census->slot)));
    } else if (census->waiting_count) {
        uint64_t object = *ARRAY_ITEM(uint64_t, &census->waiting, --census->waiting_count);
        read_header(lane, object, *tag_of(&lane->replay->tags, object));
    } else {
        lane_end_part(lane);
    }
}
