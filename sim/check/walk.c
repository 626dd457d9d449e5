#include "sim/check/walk.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "models/translator/table.h"

enum {
    MAX_ROOT_STACK_BYTES = 1 << 30,
    /* A walk's time goes in the host's cache misses, so this many objects wait for their loads at once. */
    OBJECTS_IN_FLIGHT = 16,
};

struct walk {
    struct checker *checker;
    uint64_t first_doomed, doomed_places;
};

struct object_name name_of(uint64_t reference)
{
    struct object_name name;
    if (is_well_formed_oid(reference))
        snprintf(name.text, sizeof name.text, "OID %" PRIu64, reference_oid(reference));
    else
        snprintf(name.text, sizeof name.text, "0x%" PRIx64, reference);
    return name;
}

static __attribute__((cold)) void complain(const struct walk *walk, uint64_t reference, const char *rule,
                                           uint64_t holder, int64_t offset)
{
    char from[96];
    if (holder < HEAP_BASE)
        snprintf(from, sizeof from, "root %" PRId64 " of the stack at 0x%" PRIx64, offset / WORD_BYTES, holder);
    else if (offset == 0)
        snprintf(from, sizeof from, "the forwarding pointer of object %s", name_of(holder).text);
    else
        snprintf(from, sizeof from, "slot %" PRId64 " of object %s", -offset / WORD_BYTES - 1, name_of(holder).text);
    context_fail(walk->checker->context, FAILURE_VIOLATION, "object %s: %s, through %s" UNROOTED_ADVICE,
                 name_of(reference).text, rule, from);
}

static void grow_pending(struct checker *checker)
{
    checker->pending_capacity = later(1024, 2 * checker->pending_capacity);
    checker->pending = required(reallocarray(checker->pending, checker->pending_capacity, sizeof *checker->pending));
}

static void reach(const struct walk *walk, uint64_t reference, uint64_t holder, int64_t offset)
{
    if (!reference)
        return;
    struct checker *checker = walk->checker;
    uint64_t place = place_of(reference);
    struct shadow_group *group = shadow_find(&checker->shadow, place);
    if (!group || !(group->header & place_bit(place))) {
        complain(walk, reference, "not allocated, but reachable", holder, offset);
    } else if (place - walk->first_doomed < walk->doomed_places) {
        complain(walk, reference, "freed while reachable", holder, offset);
    } else if (!(group->reached & place_bit(place))) {
        shadow_set_reached(&checker->shadow, group, place);
        if (checker->pending_count == checker->pending_capacity)
            grow_pending(checker);
        checker->pending[checker->pending_count++] = without_colour(reference);
    }
}

static uint64_t address_in(const struct walk *walk, uint64_t object, int64_t offset)
{
    uint64_t encoding = walk->checker->context->parameters.address_encoding;
    return is_oid(object) ? encode_address(encoding, reference_oid(object), offset) : object + (uint64_t)offset;
}

/* Reads one object's words, a line at a time. */
struct reader {
    const struct caches *caches;
    uint64_t line;
    const uint8_t *data;
    uint8_t spare[LINE_BYTES];
};

static bool read_word(struct reader *reader, uint64_t address, uint64_t *value)
{
    if (line_of(address) != reader->line) {
        reader->line = line_of(address);
        reader->data = caches_peek(reader->caches, reader->line, reader->spare);
    }
    if (reader->data)
        *value = read_bytes(reader->data + address % LINE_BYTES, WORD_BYTES);
    return reader->data != NULL;
}

/* Returns false if the header cannot be the object's. */
static bool scan(const struct walk *walk, struct reader *reader, uint64_t object)
{
    uint64_t copy = shadow_copy(&walk->checker->shadow, place_of(object));
    if (copy) {
        reach(walk, copy, object, 0);
        return true;
    }
    uint64_t header;
    if (!read_word(reader, address_in(walk, object, 0), &header))
        return false;
    if (header_is_forwarding(header)) {
        uint64_t place = place_of(object);
        uint64_t reference = header;
        reach(walk, reference, object, 0);
        return reference && shadow_find(&walk->checker->shadow, place)->evacuated & place_bit(place);
    }
    uint64_t newest = object;
    if (walk->checker->has_indirection && !read_word(reader, address_in(walk, object, INDIRECTION_OFFSET), &newest))
        return false;
    if (newest != object) {
        reach(walk, newest, object, 0);
        return newest != 0;
    }
    walk->checker->reached_objects++;
    walk->checker->reached_bytes += header_object_bytes(header);
    if (is_oid(object) && header_references(header) > SMALL_OBJECT_MAX_REFERENCES)
        return false;
    for (uint64_t slot = 0; slot < header_references(header) && !walk->checker->context->scheduler->stopped; slot++) {
        uint64_t value;
        if (!read_word(reader, address_in(walk, object, slot_offset(slot)), &value))
            return false;
        reach(walk, value, object, slot_offset(slot));
    }
    return true;
}

static bool reach_roots(const struct walk *walk, struct reader *reader, struct root_stack stack)
{
    uint64_t top;
    if (!read_word(reader, stack.top_address, &top) || top - stack.first_slot > MAX_ROOT_STACK_BYTES)
        return false;
    for (uint64_t slot = stack.first_slot, value; slot < top; slot += WORD_BYTES) {
        if (!read_word(reader, slot, &value))
            return false;
        reach(walk, value, stack.first_slot, (int64_t)(slot - stack.first_slot));
    }
    return true;
}

/* Starts to load what says where an object is stored, or else the object. */
static void expect_first(const struct caches *caches, uint64_t object)
{
    if (is_oid(object))
        table_expect(caches->translators, reference_oid(object));
    else
        memory_expect(caches->memory, object);
}

static void expect_storage(const struct caches *caches, uint64_t object)
{
    if (!is_oid(object))
        return;
    uint64_t entry = table_get(caches->translators, reference_oid(object)).word;
    memory_expect(caches->memory, entry_storage(entry));
    memory_expect(caches->memory, entry_storage(entry) + entry_references(entry) * WORD_BYTES);
}

static void scan_pending(const struct walk *walk, struct reader *reader)
{
    struct checker *checker = walk->checker;
    uint64_t in_flight[OBJECTS_IN_FLIGHT];
    for (uint64_t scanned = 0, located = 0, taken = 0; !checker->context->scheduler->stopped;) {
        for (; checker->pending_count && taken - scanned < OBJECTS_IN_FLIGHT; taken++) {
            in_flight[taken % OBJECTS_IN_FLIGHT] = checker->pending[--checker->pending_count];
            expect_first(checker->caches, in_flight[taken % OBJECTS_IN_FLIGHT]);
        }
        if (scanned == taken)
            return;
        for (; located < earlier(taken, scanned + OBJECTS_IN_FLIGHT / 2); located++)
            expect_storage(checker->caches, in_flight[located % OBJECTS_IN_FLIGHT]);
        uint64_t object = in_flight[scanned++ % OBJECTS_IN_FLIGHT];
        if (!scan(walk, reader, object))
            context_fail(checker->context, FAILURE_VIOLATION, "object %s: reachable, but its header is damaged",
                         name_of(object).text);
    }
}

void walk_heap(struct checker *checker, uint64_t first_doomed, uint64_t end_doomed)
{
    struct context *context = checker->context;
    struct walk walk = {checker, first_doomed, end_doomed - first_doomed};
    struct reader reader = {.caches = checker->caches, .line = NO_LINE};
    if (checker->publish_roots)
        checker->publish_roots(checker->roots_context);
    checker->has_walked = true;
    checker->reached_objects = checker->reached_bytes = 0;
    shadow_clear_reached(&checker->shadow);
    for (unsigned i = 0; i < checker->root_stack_count; i++)
        if (!reach_roots(&walk, &reader, checker->root_stacks[i]))
            context_fail(context, FAILURE_VIOLATION, "the root stack at 0x%" PRIx64 " is damaged, or popped too often",
                         checker->root_stacks[i].first_slot);
    scan_pending(&walk, &reader);
}
