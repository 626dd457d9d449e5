#include "sim/check/checker.h"

#include <inttypes.h>
#include <stdlib.h>

#include "models/core/strand.h"
#include "sim/check/walk.h"

static __attribute__((cold)) void violation(struct checker *checker, uint64_t reference, const char *rule)
{
    context_fail(checker->context, FAILURE_VIOLATION, "object %s: %s", name_of(reference).text, rule);
}

struct checker *checker_create(struct context *context, const struct caches *caches)
{
    struct checker *checker = must_allocate(1, sizeof *checker);
    checker->context = context;
    checker->caches = caches;
    shadow_init(&checker->shadow);
    return checker;
}

void checker_destroy(struct checker *checker)
{
    if (!checker)
        return;
    shadow_release(&checker->shadow);
    free(checker->pending);
    free(checker);
}

void checker_before_walks(struct checker *checker, void (*publish_roots)(void *context), void *context)
{
    checker->publish_roots = publish_roots;
    checker->roots_context = context;
}

void checker_add_roots(struct checker *checker, uint64_t first_slot, uint64_t top_address)
{
    if (checker->root_stack_count == sizeof checker->root_stacks / sizeof *checker->root_stacks ||
        (first_slot | top_address) % WORD_BYTES || later(first_slot, top_address) >= HEAP_BASE)
        context_fail(checker->context, FAILURE_FAULT, "too many root stacks, or one that is misaligned or in the heap");
    else
        checker->root_stacks[checker->root_stack_count++] = (struct root_stack){first_slot, top_address};
}

void checker_allocate(struct checker *checker, uint64_t reference, uint64_t header)
{
    uint64_t place = place_of(reference);
    uint64_t first = is_oid(reference) ? place : place - header_references(header);
    uint64_t end = place + 1 + (is_oid(reference) ? 0 : header_scalar_words(header));
    if (place == NO_PLACE || first < HEAP_BASE / WORD_BYTES || (!is_oid(reference) && end > FIRST_OID_PLACE)) {
        violation(checker, reference, "allocated outside the heap");
        return;
    }
    while (first < end) {
        struct shadow_group *group = shadow_create(&checker->shadow, first);
        uint64_t places = take_places(&first, end);
        if (group->allocated & places)
            violation(checker, reference, "allocated over an object that has not been freed");
        group->allocated |= places;
    }
    struct shadow_group *group = shadow_create(&checker->shadow, place);
    group->header |= place_bit(place);
    shadow_set_reached(&checker->shadow, group, place);
}

void checker_evacuate(struct checker *checker, uint64_t reference)
{
    uint64_t place = place_of(reference);
    struct shadow_group *group = shadow_find(&checker->shadow, place);
    if (group && group->header & place_bit(place))
        group->evacuated |= place_bit(place);
    else
        violation(checker, reference, "evacuated, but not allocated");
}

void checker_relocate(struct checker *checker, uint64_t reference, uint64_t copy)
{
    uint64_t place = place_of(reference);
    uint64_t known = shadow_find(&checker->shadow, place) ? shadow_copy(&checker->shadow, place) : 0;
    if (known && known != copy)
        violation(checker, reference, "relocated to two places");
    checker_evacuate(checker, reference);
    if (!checker->context->scheduler->stopped)
        shadow_set_copy(&checker->shadow, place, copy);
}

/* The next group in a range that has any shadow, with the range's bits in it. Null at the end. */
static struct shadow_group *next_group(const struct shadow *shadow, uint64_t *place, uint64_t end, uint64_t *places)
{
    for (; *place < end; *place += SHADOW_CHUNK_PLACES - *place % SHADOW_CHUNK_PLACES) {
        struct shadow_group *group = shadow_find(shadow, *place);
        if (group) {
            *places = take_places(place, end);
            return group;
        }
    }
    return NULL;
}

static void forget(struct shadow_group *group, uint64_t places)
{
    group->allocated &= ~places;
    group->header &= ~places;
    group->evacuated &= ~places;
    group->reached &= ~places;
}

static void forget_range(struct checker *checker, uint64_t first, uint64_t end)
{
    uint64_t places;
    for (struct shadow_group *group; (group = next_group(&checker->shadow, &first, end, &places));)
        forget(group, places);
}

static bool is_in_heap(struct checker *checker, uint64_t start, uint64_t bytes)
{
    if (place_of(start) + bytes / WORD_BYTES <= (is_oid(start) ? NO_PLACE : FIRST_OID_PLACE))
        return true;
    violation(checker, start, "freed, but outside the heap");
    return false;
}

/* What the last walk did not reach is dead for good, so only a range with something that it did needs another. */
void checker_free(struct checker *checker, uint64_t start, uint64_t bytes)
{
    if (!is_in_heap(checker, start, bytes))
        return;
    uint64_t first = place_of(start);
    uint64_t end = first + bytes / WORD_BYTES;
    struct shadow_group *group;
    uint64_t places;
    for (uint64_t place = first; (group = next_group(&checker->shadow, &place, end, &places));) {
        if (group->reached & places) {
            walk_heap(checker, first, end);
            break;
        }
    }
    forget_range(checker, first, end);
}

void checker_release(struct checker *checker, uint64_t start, uint64_t bytes)
{
    if (!is_in_heap(checker, start, bytes))
        return;
    uint64_t end = place_of(start) + bytes / WORD_BYTES;
    struct shadow_group *group;
    uint64_t places;
    for (uint64_t place = place_of(start); (group = next_group(&checker->shadow, &place, end, &places));)
        checker_keep_words(checker, (place - 1) / GROUP_PLACES * GROUP_PLACES * WORD_BYTES, ~places | group->evacuated);
}

void checker_keep_words(struct checker *checker, uint64_t start, uint64_t kept)
{
    struct shadow_group *group = shadow_find(&checker->shadow, place_of(start));
    if (!group)
        return;
    if (group->reached & ~kept)
        walk_heap(checker, 0, 0);
    if (group->reached & ~kept)
        violation(checker, start + (uint64_t)__builtin_ctzll(group->reached & ~kept) * WORD_BYTES,
                  "freed while reachable");
    forget(group, ~kept);
}

void checker_slide_begin(struct checker *checker, uint64_t start, uint64_t bytes)
{
    walk_heap(checker, 0, 0);
    checker->objects_before_slide = checker->reached_objects;
    checker->bytes_before_slide = checker->reached_bytes;
    if (is_in_heap(checker, start, bytes))
        forget_range(checker, place_of(start), place_of(start) + bytes / WORD_BYTES);
}

void checker_slide_end(struct checker *checker)
{
    walk_heap(checker, 0, 0);
    if (checker->reached_objects != checker->objects_before_slide ||
        checker->reached_bytes != checker->bytes_before_slide)
        context_fail(checker->context, FAILURE_VIOLATION,
                     "compaction changed what is reachable from %" PRIu64 " objects of %" PRIu64 " bytes to %" PRIu64
                     " of %" PRIu64,
                     checker->objects_before_slide, checker->bytes_before_slide, checker->reached_objects,
                     checker->reached_bytes);
}

void checker_expect_indirection(struct checker *checker)
{
    checker->has_indirection = true;
}

/* Unlike a walk, this sees the word as the strand does: the forwarding may still be in the copier's store buffer. */
static void note_indirection(struct checker *checker, const struct strand *strand, uint64_t object, bool is_evacuated)
{
    uint64_t newest = is_evacuated ? store_buffer_peek_word(strand, object + INDIRECTION_OFFSET) : object;
    checker->resolved[strand->number] = newest == object ? object : 0;
}

void checker_access(struct checker *checker, const struct strand *strand, uint64_t base, uint64_t offset, bool writes)
{
    uint64_t place = place_of(base);
    const struct shadow_group *group = shadow_find(&checker->shadow, place);
    if (!group || !(group->header & place_bit(place))) {
        violation(checker, base, "a mutator accessed freed memory" UNROOTED_ADVICE);
    } else if (checker->has_indirection && offset == INDIRECTION_OFFSET && !writes) {
        note_indirection(checker, strand, base, group->evacuated & place_bit(place));
    } else if (group->evacuated & place_bit(place)) {
        if (writes || checker->resolved[strand->number] != base)
            violation(checker, base, "a mutator accessed an evacuated copy" UNROOTED_ADVICE);
    } else if (!is_oid(base)) {
        uint64_t word = place_of((base + offset) & ~(uint64_t)(WORD_BYTES - 1));
        group = shadow_find(&checker->shadow, word);
        if (!group || !(group->allocated & place_bit(word)))
            violation(checker, base, "a mutator accessed unallocated memory beyond its end" UNROOTED_ADVICE);
    }
}

void checker_collection(struct checker *checker, bool ends)
{
    if (ends && !checker->has_walked)
        walk_heap(checker, 0, 0);
    checker->has_walked = false;
}
