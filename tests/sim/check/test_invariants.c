/* Each invariant of the hardware and of regions, on a sound structure and then on one with that fault alone. */
#include "models/cache/l2.h"
#include "models/cache/protection.h"
#include "models/cache/walk.h"
#include "models/translator/table.h"
#include "sim/check/invariants.h"
#include "tests/models/operations.h"

#define SHARED_LINE RIG_PLAIN
#define OWNED_LINE (RIG_PLAIN + LINE_BYTES)
#define MODIFIED_LINE (RIG_PLAIN + 2 * LINE_BYTES)
#define EXCLUSIVE_LINE (RIG_PLAIN + 3 * LINE_BYTES)
#define OBJECT_LINE line_of(encode_address(ENCODING_XOR, CACHED_OID, 0))

enum {
    CACHED_OID = 1,
    FREE_OID,
    UNCACHED_OID,

    /* Regions in use, free and relocated, of many more that have never been used. */
    USED = 0,
    FREE,
    RELOCATED,
    EVER_USED,
    REGIONS = 128,
    REGION_BYTES = 8192,
    COST_BYTES = 9000,
};

/* A guest's regions, in words from RIG_LARGE_SPACE. */
enum region_word {
    AT_BASE,
    AT_SPAN_BYTES,
    AT_REGION_BYTES,
    AT_COST_BYTES,
    AT_TABLE,
    AT_EVER_USED,
    AT_CHOSEN,
    AT_COLLECTION_SET,
    AT_CHOSEN_COUNT,
    AT_TOP_LEVEL,
    AT_FREE_MUTEX,
    AT_MUTATORS_MUTEX,
    AT_USED_BYTES,
    AT_LEVELS,
    FREE_BITS = AT_LEVELS + 2,
    SUMMARY = FREE_BITS + 2,
    FLAGS,
    LIST,
    ROWS = LIST + 2,
};

enum row_word {
    BOTTOM,
    TOP,
    TAMS,
    LAST_TAMS,
    LAST_MARKED_BYTES,
    KIND,
    ROW_WORDS
};

#define AT(word) (RIG_LARGE_SPACE + (uint64_t)(word)*WORD_BYTES)
#define ROW(number, word) (ROWS + (number)*ROW_WORDS + (word))
#define BOTTOM_OF(number) (RIG_NEW_SPACE + (uint64_t)(number)*REGION_BYTES)
#define FLAG_OF(number) (UINT64_C(1) << (WORD_BYTES - 1 - (number)) * 8)

static struct caches *const caches = &rig.hardware.caches;
static struct translators *const translators = &rig.hardware.gc_units.translators;
static struct invariants invariants;

static void put(unsigned word, uint64_t value)
{
    set_dram_word(AT(word), value);
}

static void make_regions(void)
{
    invariants.has_regions = true;
    invariants.regions = (struct region_map){
        .base = AT(AT_BASE),
        .span_bytes = AT(AT_SPAN_BYTES),
        .region_bytes = AT(AT_REGION_BYTES),
        .cost_bytes = AT(AT_COST_BYTES),
        .table = AT(AT_TABLE),
        .ever_used = AT(AT_EVER_USED),
        .chosen = AT(AT_CHOSEN),
        .collection_set = AT(AT_COLLECTION_SET),
        .chosen_count = AT(AT_CHOSEN_COUNT),
        .free_top_level = AT(AT_TOP_LEVEL),
        .free_levels = AT(AT_LEVELS),
        .free_mutex = AT(AT_FREE_MUTEX),
        .mutators_mutex = AT(AT_MUTATORS_MUTEX),
        .budget_used_bytes = AT(AT_USED_BYTES),
        .row_bytes = AT(ROW_WORDS) - AT(0),
        .bottom = AT(BOTTOM) - AT(0),
        .top = AT(TOP) - AT(0),
        .tams = AT(TAMS) - AT(0),
        .last_tams = AT(LAST_TAMS) - AT(0),
        .last_marked_bytes = AT(LAST_MARKED_BYTES) - AT(0),
        .kind = AT(KIND) - AT(0),
    };
    const uint64_t words[ROWS] = {
        [AT_BASE] = BOTTOM_OF(0),
        [AT_SPAN_BYTES] = BOTTOM_OF(REGIONS) - BOTTOM_OF(0),
        [AT_REGION_BYTES] = REGION_BYTES,
        [AT_COST_BYTES] = COST_BYTES,
        [AT_TABLE] = AT(ROWS),
        [AT_EVER_USED] = EVER_USED,
        [AT_CHOSEN] = AT(FLAGS) - BOTTOM_OF(0) / REGION_BYTES,
        [AT_COLLECTION_SET] = AT(LIST),
        [AT_CHOSEN_COUNT] = 1,
        [AT_TOP_LEVEL] = 1,
        [AT_USED_BYTES] = COST_BYTES,
        [AT_LEVELS] = AT(FREE_BITS),
        [AT_LEVELS + 1] = AT(SUMMARY),
        [FREE_BITS] = 1 << FREE,
        [SUMMARY] = 1,
        [FLAGS] = FLAG_OF(RELOCATED),
        [LIST] = AT(ROW(RELOCATED, 0)),
        [LIST + 1] = AT(ROW(RELOCATED, 0)),
    };
    for (unsigned word = 0; word < ROWS; word++)
        put(word, words[word]);
    for (unsigned number = 0; number < EVER_USED; number++)
        for (unsigned word = BOTTOM; word <= LAST_TAMS; word++)
            put(ROW(number, word), BOTTOM_OF(number) + (number == USED && word != BOTTOM ? LINE_BYTES : 0));
    put(ROW(USED, LAST_MARKED_BYTES), LINE_BYTES);
    put(ROW(USED, KIND), REGION_OLD);
    put(ROW(RELOCATED, KIND), REGION_RELOCATED);
}

/* Core 0 has a line in each state, core 1 shares two of them, and core 2 has none. */
static void start(void)
{
    rig_init("machine.cores=3 machine.gcu.table_cache_lines=2");
    allocate(UNCACHED_OID, 1, 1);
    load(0, OP3_LDX, allocate(CACHED_OID, 0, 1), 0);
    store(0, OP3_STX, OWNED_LINE, 0, 1);
    store(0, OP3_STX, MODIFIED_LINE, 0, 2);
    load(0, OP3_LDX, EXCLUSIVE_LINE, 0);
    load(0, OP3_LDX, SHARED_LINE, 0);
    load(1, OP3_LDX, SHARED_LINE, 0);
    load(1, OP3_LDX, OWNED_LINE, 0);
    ck_assert(invariants_init(&invariants, caches, NULL, 0));
    make_regions();
    ck_assert(invariants_check(&invariants));
}

static struct l1_line *in_l1(unsigned core, uint64_t line)
{
    return l1_find(&caches->l1d[core], line);
}

static struct l2_line *in_l2(uint64_t line)
{
    return &caches->l2_lines[l2_find(caches, line)];
}

static void flip_entry(uint64_t oid, unsigned word, uint64_t bits)
{
    uint64_t address = entry_address(translators, oid) + (uint64_t)word * WORD_BYTES;
    set_dram_word(address, dram_word(address) ^ bits);
}

static void protect_behind_a_hint(void)
{
    protection_set(caches, RIG_PLAIN, 1 << PROTECTION_SHIFT, true);
    *l1_hint(&caches->l1d[0], SHARED_LINE) = in_l1(0, SHARED_LINE);
}

static void make_page_table_writable(void)
{
    enum l2_outcome outcome;
    l2_obtain(caches, PAGE_TABLE_BASE + 8 * LINE_BYTES, FOR_WALK, &outcome, &rig.cycle);
    in_l2(PAGE_TABLE_BASE + 8 * LINE_BYTES)->read_only = false;
}

/* X(name, the fault, part of the message) */
#define FAULTS(X)                                                                                                  \
    X(l1_empty_way, caches->l1d[2].lines[0].coherence = SHARED, "an empty way has a state")                        \
    X(l1_set, in_l1(1, SHARED_LINE)->tag += 2 * LINE_BYTES,                                                        \
      "L1D of core 1, line 0x40000000080: it is in the wrong set")                                                 \
    X(l1_twice, in_l1(1, SHARED_LINE)[1] = *in_l1(1, SHARED_LINE), "in its set twice")                             \
    X(l1i_age, caches->l1i[0].accesses = 0, "L1I of core 0")                                                       \
    X(l1_state, l1_set_coherence(in_l1(1, SHARED_LINE), INVALID), "no MOESI state")                                \
    X(l1_may_write, in_l1(1, SHARED_LINE)->status &= ~LINE_NOT_MODIFIED, "its status does not match")              \
    X(l1_is_object, in_l1(0, OBJECT_LINE)->status &= ~LINE_IS_OBJECT, "its status does not match")                 \
    X(l1_ogc, in_l1(0, MODIFIED_LINE)->status |= LINE_FORWARDED << OGC_SHIFT, "its OGC bits are no state")         \
    X(l1_hinted, protect_behind_a_hint(), "a hint bypasses its protection")                                        \
    X(inclusion, caches->l2_tags[l2_find(caches, SHARED_LINE)] = NO_LINE, "the L2 does not include it")            \
    X(l2_place, in_l1(0, MODIFIED_LINE)->l2_index++, "the L2 does not include it")                                 \
    X(l2_set, caches->l2_tags[caches->l2_ways - 1] = OWNED_LINE, "L2, line 0x40000000040: it is in the wrong set") \
    X(l2_ogc, in_l2(MODIFIED_LINE)->gc_bits |= LINE_FORWARDED << OGC_SHIFT, "its GC bits are no state")            \
    X(l2_read_only, in_l2(SHARED_LINE)->read_only = in_l2(SHARED_LINE)->modified = true, "read-only but modified") \
    X(l2_dead_object, table_put(translators, CACHED_OID, (struct table_entry){0}), "it is in no valid object")     \
    X(l2_flight, in_l2(SHARED_LINE)->flight.ready_cycle = 1, "fetching and arriving are out of order")             \
    X(l2_prefetch, in_l2(SHARED_LINE)->prefetched_by = BY_HARDWARE, "an unused prefetch, but has been used")       \
    X(page_table, make_page_table_writable(), "more than a walker")                                                \
    X(tlb_flight, caches->l1d[0].tlb.flights[0].ready_cycle = NEVER, "walking and arriving are out of order")      \
    X(l2_count, caches->l2_sets[1].empty_ways++, "set 1: its empty ways are miscounted")                           \
    X(false_sharer, in_l2(SHARED_LINE)->sharers |= 4, "lists a sharer that has no copy")                           \
    X(false_owner, in_l2(SHARED_LINE)->owner = 2, "names an owner that has no copy")                               \
    X(lost_sharer, in_l2(SHARED_LINE)->sharers = 1, "does not list this copy")                                     \
    X(lost_owner, in_l2(MODIFIED_LINE)->owner = NO_OWNER, "disagree on its owner")                                 \
    X(two_owners, l1_set_coherence(in_l1(1, OWNED_LINE), OWNED), "disagree on its owner")                          \
    X(shared_writer, l1_set_coherence(in_l1(0, OWNED_LINE), MODIFIED), "another L1 has it Exclusive or Modified")  \
    X(stale_sharer, in_l1(1, OWNED_LINE)->data[9]++, "its data is not the newest")                                 \
    X(silent_write, in_l1(0, EXCLUSIVE_LINE)->data[9]++, "its data is not the newest")                             \
    X(stale_ngc, in_l1(0, OBJECT_LINE)->status ^= 1 << NGC_SHIFT, "its GC bits are not the newest")                \
    X(stale_ogc, in_l1(1, OWNED_LINE)->status ^= 1 << OGC_SHIFT, "its GC bits are not the newest")                 \
    X(free_entry, flip_entry(FREE_OID, 0, ENTRY_MARKED), "OID 2: it is free but not zero")                         \
    X(entry_size, flip_entry(UNCACHED_OID, 0, entry_make(0, 126, 0)), "its size or its storage is impossible")     \
    X(entry_address, flip_entry(UNCACHED_OID, 0, entry_make(HEAP_BASE, 0, 0)),                                     \
      "its size or its storage is impossible")                                                                     \
    X(entry_colour, flip_entry(UNCACHED_OID, 0, ENTRY_DONE), "Done but not Marked")                                \
    X(entry_ogc, flip_entry(UNCACHED_OID, 1, LINE_FORWARDED << (OGC_SHIFT + GC_BITS)),                             \
      "a line's OGC bits are no state")                                                                            \
    X(overlap, allocate_at(FREE_OID, storage_of(UNCACHED_OID) - SMALL_OBJECT_MAX_BYTES / 2, 64, 0),                \
      "storage overlaps")                                                                                          \
    X(table_cache, translators->units[1].table_cache[0] = 1, "in another unit's table cache")                      \
    X(region_size, put(AT_REGION_BYTES, 0), "their sizes are impossible")                                          \
    X(region_list, put(AT_COLLECTION_SET, 1), "at a bad address")                                                  \
    X(region_count, put(AT_EVER_USED, REGIONS + 1), "more have been used than there are")                          \
    X(region_kind, put(ROW(USED, KIND), REGION_KINDS), "region 0: it is of no kind")                               \
    X(region_bottom, put(ROW(FREE, BOTTOM), BOTTOM_OF(USED)), "region 1: its bottom is not its address")           \
    X(region_top, put(ROW(USED, TOP), BOTTOM_OF(USED + 1) + WORD_BYTES), "its top is outside it")                  \
    X(region_used_and_free, put(FREE_BITS, 1 << FREE | 1 << USED), "in use and in the free set")                   \
    X(region_not_empty, put(ROW(FREE, TOP), BOTTOM_OF(FREE) + WORD_BYTES), "objects but no memory")                \
    X(region_tams, put(ROW(USED, TAMS), BOTTOM_OF(USED + 1)), "is above its top")                                  \
    X(region_last_tams, put(ROW(USED, LAST_TAMS), BOTTOM_OF(USED + 1)), "is above its top")                        \
    X(region_marks, put(ROW(USED, LAST_MARKED_BYTES), LINE_BYTES + WORD_BYTES), "more of it is marked")            \
    X(region_never_used, put(FREE_BITS + 1, 1), "one that was never used")                                         \
    X(region_summary, put(SUMMARY, 0), "a summary of the free set is wrong")                                       \
    X(region_unpaid, put(AT_USED_BYTES, COST_BYTES - 1), "more are in use than have been paid for")                \
    X(region_leaked, (put(FREE_BITS, 0), put(SUMMARY, 0)), "a free one is missing")                                \
    X(region_unknown, put(LIST, AT(ROW(EVER_USED, 0))), "something that is no region")                             \
    X(region_chosen_twice, put(AT_CHOSEN_COUNT, 2), "in the collection set twice")                                 \
    X(region_flag, put(FLAGS, FLAG_OF(RELOCATED) | FLAG_OF(USED)), "its flag and the collection set disagree")     \
    X(region_forgotten, (put(FLAGS, 0), put(AT_CHOSEN_COUNT, 0)), "its kind and the collection set disagree")

#define X(name, fault, message)    \
    static void break_##name(void) \
    {                              \
        fault;                     \
    }
FAULTS(X)
#undef X

static const struct {
    void (*make)(void);
    const char *message;
} faults[] = {
#define X(name, fault, message) {break_##name, message},
    FAULTS(X)
#undef X
};

START_TEST(each_fault_is_caught)
{
    start();
    faults[_i].make();
    assert_stops(ck_assert(!invariants_check(&invariants)), faults[_i].message);
}

START_TEST(a_mutator_may_be_opening_a_region)
{
    start();
    break_region_leaked();
    put(AT_MUTATORS_MUTEX, 1);
    ck_assert(invariants_check(&invariants));
}

START_TEST(what_a_collection_changes_is_checked_when_the_last_one_ends)
{
    start();
    invariants_collection(&invariants, COLLECTION_OLD, false);
    invariants_collection(&invariants, COLLECTION_YOUNG, false);
    break_region_flag();
    invariants_collection(&invariants, COLLECTION_YOUNG, true);
    assert_stops(invariants_collection(&invariants, COLLECTION_OLD, true), "its flag and the collection set");
}

START_TEST(a_region_map_of_another_size_is_refused)
{
    const uint8_t map[WORD_BYTES] = {0};
    ck_assert(!invariants_init(&invariants, caches, map, sizeof map));
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_fault_is_caught, 0, COUNT_OF(faults));
    tcase_add_test(tests, a_mutator_may_be_opening_a_region);
    tcase_add_test(tests, what_a_collection_changes_is_checked_when_the_last_one_ends);
    tcase_add_test(tests, a_region_map_of_another_size_is_refused);
}
