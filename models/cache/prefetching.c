#include "models/cache/prefetching.h"

#include <stdlib.h>

#include "models/cache/l2.h"
#include "models/cache/prefetchers/list.h"
#include "models/cache/walk.h"
#include "models/translator/translator.h"

#define X(identifier, name) extern const struct prefetcher identifier##_prefetcher;
PREFETCHERS(X)
#undef X

#define X(identifier, name) [PREFETCHER_##identifier] = &identifier##_prefetcher,
static const struct prefetcher *const prefetchers[] = {PREFETCHERS(X)};
#undef X

enum {
    NO_INDEX = -1
};

void prefetching_init(struct caches *caches)
{
    const struct machine_parameters *p = &caches->context->parameters;
    caches->prefetcher = prefetchers[p->l2.prefetcher];
    caches->prefetcher_states = must_allocate(p->cores, sizeof *caches->prefetcher_states);
    for (uint64_t core = 0; caches->prefetcher && core < p->cores; core++)
        caches->prefetcher_states[core] = caches->prefetcher->create(caches->context);
}

void prefetching_release(struct caches *caches)
{
    for (uint64_t core = 0; core < caches->context->parameters.cores; core++)
        free(caches->prefetcher_states[core]);
    free((void *)caches->prefetcher_states);
}

/* With a miss buffer in hand. The line at `kept_index` is in use, and must not be the victim. */
static bool fetch(struct caches *caches, uint64_t line, enum prefetch_source source, int64_t kept_index,
                  uint64_t *cycle)
{
    if (is_object_address(line) && !translator_admits_prefetch(caches->translators, line, cycle))
        return false;
    uint64_t index = l2_choose_place(caches, line);
    uint64_t start = *cycle;
    if ((int64_t)index == kept_index || !l2_fill(caches, index, line, true, cycle))
        return false;
    struct l2_line *filled = &caches->l2_lines[index];
    filled->flight = flight_of(start, start, *cycle);
    filled->prefetched_by = (uint8_t)source;
    filled->prefetch_epoch = caches->prefetch_epoch;
    return true;
}

/* The line is mapped, or an object's. Returns whether it was fetched. */
__attribute__((flatten)) static bool try_prefetch(struct caches *caches, uint64_t line, enum prefetch_source source,
                                                  int64_t kept_index, uint64_t cycle)
{
    l2_visit(caches, line, &cycle);
    if (l2_find(caches, line) >= 0)
        return false;
    uint64_t start = cycle;
    struct server *buffer = caches->miss_buffers.count ? servers_find(&caches->miss_buffers, &start) : NULL;
    if (start > cycle)
        return false;
    bool is_fetched = fetch(caches, line, source, kept_index, &cycle);
    if (buffer)
        server_hold(buffer, start, cycle);
    return is_fetched;
}

/* The orders in which a prefetcher is shown lines. */
enum axis {
    ALONG_PAGE,
    ALONG_OBJECT,
    ACROSS_OBJECTS,
};

/* Rows of different axes, objects or offsets are far enough apart that no run of lines leads from one to another. */
static int64_t position_of(const struct caches *caches, uint64_t line, enum axis axis)
{
    enum {
        AXIS_SHIFT = 58,
        OBJECT_SHIFT = 16,
        OFFSET_SHIFT = 48
    };
    if (axis == ALONG_PAGE)
        return (int64_t)(line / LINE_BYTES);
    struct object_address place = decode_address(caches->context->parameters.address_encoding, line);
    uint64_t number = (uint64_t)(place.offset - OID_OFFSET_MIN) / LINE_BYTES;
    uint64_t position = axis == ALONG_OBJECT ? place.oid << OBJECT_SHIFT | number : number << OFFSET_SHIFT | place.oid;
    return (int64_t)((uint64_t)axis << AXIS_SHIFT | position);
}

/* NO_LINE if there is none. The L2 sees physical addresses, so it cannot know which page comes next. */
static uint64_t neighbour_of(struct caches *caches, uint64_t line, enum axis axis, int64_t distance)
{
    const struct machine_parameters *p = &caches->context->parameters;
    if (axis == ALONG_PAGE) {
        uint64_t neighbour = line + (uint64_t)distance * LINE_BYTES;
        return (neighbour ^ line) < p->tlb.page_bytes && memory_chunk(caches->memory, neighbour) ? neighbour : NO_LINE;
    }
    struct object_address place = decode_address(p->address_encoding, line);
    if (axis == ALONG_OBJECT)
        place.offset += distance * LINE_BYTES;
    else
        place.oid += (uint64_t)distance;
    bool is_encodable = place.oid <= OID_MASK && offset_is_encodable(place.offset);
    return is_encodable ? encode_address(p->address_encoding, place.oid, place.offset) : NO_LINE;
}

static void follow(struct caches *caches, unsigned core, uint64_t index, enum axis axis, bool missed, uint64_t cycle)
{
    struct counters *counters = &caches->context->counters;
    uint64_t line = caches->l2_tags[index];
    int64_t guesses[MAX_PREFETCH_DEGREE];
    unsigned count =
        caches->prefetcher->observe(caches->prefetcher_states[core], position_of(caches, line, axis), missed, guesses);
    counters->hardware_prefetch_requests += count;
    for (unsigned i = 0; i < count; i++) {
        uint64_t guess = neighbour_of(caches, line, axis, guesses[i]);
        if (guess != NO_LINE && try_prefetch(caches, guess, BY_HARDWARE, (int64_t)index, cycle))
            counters->hardware_prefetches++;
    }
}

void prefetch_after_request(struct caches *caches, unsigned core, uint64_t index, bool missed, uint64_t cycle)
{
    if (is_object_address(caches->l2_tags[index])) {
        follow(caches, core, index, ALONG_OBJECT, missed, cycle);
        follow(caches, core, index, ACROSS_OBJECTS, missed, cycle);
    } else {
        follow(caches, core, index, ALONG_PAGE, missed, cycle);
    }
}

static bool has_free_walker(struct caches *caches, unsigned core, uint64_t cycle)
{
    uint64_t free_cycle = cycle;
    if (caches->walkers[core].count)
        servers_find(&caches->walkers[core], &free_cycle);
    return free_cycle == cycle;
}

static bool try_translate(struct caches *caches, unsigned core, uint64_t address, bool is_strong, uint64_t *cycle)
{
    struct tlb *tlb = &caches->l1d[core].tlb;
    if (!memory_chunk(caches->memory, address))
        return false;
    bool misses = !tlb_holds(tlb, address);
    if (misses && !(is_strong && has_free_walker(caches, core, *cycle)))
        return false;
    uint64_t asked = *cycle;
    caches_translate(caches, core, address, cycle);
    /* Even a miss of fixed latency must be waited for by the load that follows, or the prefetch would make it free. */
    if (misses)
        tlb_expect(tlb, address, flight_of(asked, asked, *cycle));
    return true;
}

void prefetch_for_software(struct caches *caches, unsigned core, uint64_t address, bool is_strong, uint64_t cycle)
{
    if (!is_object_address(address) && !try_translate(caches, core, address, is_strong, &cycle))
        return;
    if (!l1_find(&caches->l1d[core], line_of(address)) &&
        try_prefetch(caches, line_of(address), BY_SOFTWARE, NO_INDEX, cycle))
        caches->context->counters.software_prefetches++;
}
