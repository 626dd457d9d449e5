/* The relocation unit, and the faults on the pages that it protects. */
#include "models/cache/protection.h"
#include "tests/models/accelerator/device.h"
#include "tests/models/rig.h"

/* What each page is. The last of the sparse ones is moved last. */
enum {
    SPARSE,
    DENSE,
    DEAD,
    NOT_OFFERED,
    SPARSE_TOO,
    SPARSE_LAST,
    FIRST_DESTINATION,
    MAX_LIVE = FIRST_DESTINATION * PAGE_BYTES / (2 * WORD_BYTES),
};

static const unsigned live_percent[FIRST_DESTINATION] = {40, 95, 0, 20, 40, 50};

static struct live {
    uint64_t object, page, references, scalar_words;
} lives[MAX_LIVE];
static uint64_t live_count;

/* Each is odd, and has the mark, so a scan that took a scalar for a header would go wrong. */
static uint64_t scalar_of(uint64_t object, uint64_t index)
{
    return (object + index) << HEADER_REFERENCES_SHIFT | MARK << HEADER_MARK_SHIFT | HEADER_PRESENT;
}

/* Every slot names its own object. A few objects are longer than a span. */
static void fill_page(uint64_t page)
{
    uint64_t top = page_at(page);
    while (top + 1024 <= page_at(page + 1)) {
        struct live live = {0, page, random_below(4), random_below(40) ? 1 + random_below(6) : 70};
        live.object = place(&top, live.references, live.scalar_words);
        for (uint64_t i = 0; i < live.references; i++)
            set_dram_word(slot_of(live.object, i), live.object);
        for (uint64_t i = 1; i <= live.scalar_words; i++)
            set_dram_word(live.object + i * WORD_BYTES, scalar_of(live.object, i));
        if (random_below(100) < live_percent[page]) {
            set_dram_word(ROOTS + live_count * WORD_BYTES, live.object);
            lives[live_count++] = live;
        }
    }
    set_dram_word(RECORD_FIELD(page, top), page == NOT_OFFERED ? 0 : top);
}

static void prepare(const char *settings, uint64_t destination_count)
{
    device_init(settings);
    rig_seed(2);
    live_count = 0;
    for (uint64_t page = 0; page < FIRST_DESTINATION; page++)
        fill_page(page);
    for (uint64_t i = 0; i < destination_count; i++)
        set_dram_word(DESTINATIONS + i * WORD_BYTES, page_at(FIRST_DESTINATION + i));
    mark_from_roots(live_count);
    unit_write(ACCELERATOR_TABLES, TABLES);
    unit_write(ACCELERATOR_DESTINATIONS, DESTINATIONS);
    unit_write(ACCELERATOR_DESTINATION_COUNT, destination_count);
    unit_write(ACCELERATOR_LIVE_LIMIT, PAGE_BYTES * 6 / 10);
}

static void relocate(void)
{
    unit_write(ACCELERATOR_RELOCATION, RELOCATION_PLANNING);
    rig_settle();
}

static void start_moving(void)
{
    unit_write(ACCELERATOR_RELOCATION, RELOCATION_PLANNING);
    while (unit_read(ACCELERATOR_RELOCATION) == RELOCATION_PLANNING)
        continue;
}

static bool is_chosen(uint64_t page)
{
    bool has_table = word_at(RECORD_FIELD(page, forwarding));
    assert_equal(is_protected(&rig.hardware.caches, page_at(page)), has_table);
    return has_table;
}

static uint64_t span_field(const struct live *live, size_t offset)
{
    uint64_t span = live->object % PAGE_BYTES / FORWARDING_SPAN_BYTES;
    return word_at(word_at(RECORD_FIELD(live->page, forwarding)) + span * sizeof(struct forwarding_span) + offset);
}

/* Reads the table as software does. */
static uint64_t entry_for(const struct live *live)
{
    uint64_t headers = span_field(live, offsetof(struct forwarding_span, headers));
    assert_equal(headers >> live->object / WORD_BYTES % 64 & 1, 1);
    return word_at(span_field(live, offsetof(struct forwarding_span, first_entry)) +
                   (uint64_t)__builtin_popcountll(headers_before(headers, live->object)) * WORD_BYTES);
}

START_TEST(only_sparse_pages_that_are_offered_are_chosen)
{
    prepare("", 4);
    relocate();
    for (uint64_t page = 0; page < PAGES; page++)
        assert_equal(is_chosen(page), page == SPARSE || page == SPARSE_TOO || page == SPARSE_LAST);
    assert_equal(COUNTED(shootdowns), 1);
}
END_TEST

START_TEST(no_page_is_chosen_without_a_destination_in_hand)
{
    prepare("", 1);
    relocate();
    for (uint64_t page = 0; page < PAGES; page++)
        assert_equal(is_chosen(page), page == SPARSE);
}
END_TEST

START_TEST(the_table_names_a_whole_copy_of_each_live_object_and_they_are_packed)
{
    prepare("", 4);
    relocate();
    uint64_t page = FIRST_DESTINATION;
    uint64_t top = page_at(page);
    uint64_t moved = 0;
    for (const struct live *live = lives; live < lives + live_count; live++) {
        if (!is_chosen(live->page))
            continue;
        uint64_t bytes = (live->references + 1 + live->scalar_words) * WORD_BYTES;
        if (top + bytes > page_at(page + 1)) {
            assert_equal(word_at(RECORD_FIELD(page, top)), top);
            top = page_at(++page);
        }
        uint64_t copy = top + live->references * WORD_BYTES;
        assert_equal(entry_for(live), copy);
        assert_equal(word_at(copy), header_make(live->references, live->scalar_words) | MARK << HEADER_MARK_SHIFT);
        for (uint64_t i = 0; i < live->references; i++)
            assert_equal(word_at(slot_of(copy, i)), live->object | NMT_BIT);
        for (uint64_t i = 1; i <= live->scalar_words; i++)
            assert_equal(word_at(copy + i * WORD_BYTES), scalar_of(live->object, i));
        top += bytes;
        moved++;
    }
    assert_equal(page, FIRST_DESTINATION + 1);
    assert_equal(word_at(RECORD_FIELD(page, top)), top);
    assert_equal(rig.objects_moved, moved);
    assert_equal(COUNTED(accelerator_objects_moved), moved);
    assert_equal(unit_read(ACCELERATOR_DESTINATION_COUNT), 2);
    uint64_t spans_bytes = PAGE_BYTES / FORWARDING_SPAN_BYTES * sizeof(struct forwarding_span);
    assert_equal(unit_read(ACCELERATOR_TABLES) - TABLES, 3 * spans_bytes + moved * WORD_BYTES);
}
END_TEST

START_TEST(a_relocation_fault_moves_the_object_once_and_heals_the_slot)
{
    prepare("", 4);
    start_moving();
    const struct live *live = &lives[live_count - 1];
    uint64_t slot = ROOTS + (live_count - 1) * WORD_BYTES;
    assert_equal(entry_for(live) & FORWARDING_NOT_MOVED, FORWARDING_NOT_MOVED);
    uint64_t healed = barrier(word_at(slot), slot, NMT_BIT);
    assert_equal(healed, entry_for(live) | NMT_BIT);
    assert_equal(barrier(word_at(slot), slot, NMT_BIT), healed);
    assert_equal(COUNTED(relocation_faults), 1);
    assert_equal(COUNTED(stale_faults) + COUNTED(nmt_faults), 0);

    /* A second move would undo this. */
    store(0, OP3_STX, healed, WORD_BYTES, 42);
    ck_assert_uint_le(unit_read(ACCELERATOR_NEXT_PAGE), SPARSE_LAST);
    rig_settle();
    assert_equal(word_at(entry_for(live) + WORD_BYTES), 42);
}
END_TEST

START_TEST(a_stale_reference_fault_heals_the_slot_and_moves_nothing)
{
    prepare("", 4);
    relocate();
    uint64_t moved = rig.objects_moved;
    for (unsigned i = 0; i < 2; i++)
        assert_equal(barrier(word_at(ROOTS), ROOTS, NMT_BIT), entry_for(lives) | NMT_BIT);
    assert_equal(COUNTED(stale_faults), 1);
    assert_equal(COUNTED(relocation_faults) + COUNTED(nmt_faults), 0);
    assert_equal(rig.objects_moved, moved);
}
END_TEST

START_TEST(a_fault_waits_for_a_move_that_is_under_way)
{
    prepare("", 4);
    start_moving();
    uint64_t first_cycle = rig.cycle;
    uint64_t second_cycle = rig.cycle + 1;
    uint64_t object = lives[live_count - 1].object | NMT_BIT;
    accelerator_heal(&rig.hardware.accelerator, object, 0, NMT_BIT, &first_cycle);
    accelerator_heal(&rig.hardware.accelerator, object, 0, NMT_BIT, &second_cycle);
    ck_assert_uint_ge(second_cycle, first_cycle);
}
END_TEST

START_TEST(a_store_through_a_reference_that_was_held_goes_to_the_copy)
{
    prepare("", 4);
    relocate();
    run_accelerated(with_immediate(OP_MEMORY, OP3_STX, DATUM, BASE, WORD_BYTES), NMT_BIT, lives->object | NMT_BIT, 42);
    assert_equal(rig.threads[0].r[BASE], entry_for(lives) | NMT_BIT);
    assert_equal(word_at(entry_for(lives) + WORD_BYTES), 42);
    assert_equal(word_at(lives->object + WORD_BYTES), scalar_of(lives->object, 1));
}
END_TEST

START_TEST(the_next_marking_remaps_every_slot)
{
    prepare("", 4);
    relocate();
    unit_write(ACCELERATOR_MARK, MARK + 1);
    unit_write(ACCELERATOR_COLOUR, 0);
    mark_from_roots(live_count);
    for (uint64_t i = 0; i < live_count; i++) {
        uint64_t object = is_chosen(lives[i].page) ? entry_for(&lives[i]) : lives[i].object;
        assert_equal(word_at(ROOTS + i * WORD_BYTES), object);
        assert_equal(header_mark(word_at(object)), MARK + 1);
        for (uint64_t slot = 0; slot < lives[i].references; slot++)
            assert_equal(word_at(slot_of(object, slot)), object);
    }
}
END_TEST

START_TEST(fewer_requests_make_relocation_slower)
{
    uint64_t cycles[2];
    for (unsigned i = 0; i < 2; i++) {
        prepare(i ? "machine.accelerator.relocation_requests=1" : "", 4);
        uint64_t marking_cycles = COUNTED(accelerator_busy_cycles);
        relocate();
        cycles[i] = COUNTED(accelerator_busy_cycles) - marking_cycles;
    }
    ck_assert_uint_lt(cycles[0], cycles[1] * 3 / 4);
}
END_TEST

START_TEST(a_reference_to_what_was_dead_stops_the_machine)
{
    prepare("", 4);
    relocate();
    assert_stops(barrier(page_at(SPARSE + 1) - WORD_BYTES, 0, 0), "not in its page's forwarding table");
}
END_TEST

START_TEST(a_destination_that_is_no_page_is_a_fault)
{
    prepare("", 4);
    set_dram_word(DESTINATIONS, page_at(PAGES));
    assert_stops(relocate(), "is not a page");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, only_sparse_pages_that_are_offered_are_chosen);
    tcase_add_test(tests, no_page_is_chosen_without_a_destination_in_hand);
    tcase_add_test(tests, the_table_names_a_whole_copy_of_each_live_object_and_they_are_packed);
    tcase_add_test(tests, a_relocation_fault_moves_the_object_once_and_heals_the_slot);
    tcase_add_test(tests, a_stale_reference_fault_heals_the_slot_and_moves_nothing);
    tcase_add_test(tests, a_fault_waits_for_a_move_that_is_under_way);
    tcase_add_test(tests, a_store_through_a_reference_that_was_held_goes_to_the_copy);
    tcase_add_test(tests, the_next_marking_remaps_every_slot);
    tcase_add_test(tests, fewer_requests_make_relocation_slower);
    tcase_add_test(tests, a_reference_to_what_was_dead_stops_the_machine);
    tcase_add_test(tests, a_destination_that_is_no_page_is_a_fault);
}
