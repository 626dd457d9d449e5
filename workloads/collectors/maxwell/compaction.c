/*
 * Compaction of old space, after a sweep. An OID does not change when its storage does, so mutators run on and no
 * reference is touched. The sparser pages are chosen, as many as the holes in the rest could take; the GC units list
 * the table; and the workers move each listed object that lies in a chosen page.
 */
#include "maxwell.h"

SETTING(is_off, "collector.compaction=none");
SETTING(copies_in_software, "collector.compaction=software");
SETTING(trigger_percent, "collector.compaction_trigger");

enum {
    STEP_PAGES = 64,
    /* An object that is written back this often during its copy is left where it is. */
    SOFTWARE_TRIES = 3,
};

static volatile uint64_t is_requested;

static struct {
    uint64_t next_page; /* counts down, since allocation fills the lowest holes first */
    uint64_t pages_to_choose;
    uint64_t least_free_bytes;
} choice;

void request_compaction(void)
{
    is_requested = true;
}

/* Or a worker would move objects into the holes that it owns in a chosen page. */
static void give_back_holes(uint64_t member)
{
    (void)member;
    hole_allocator_retire(&old_storage, &current_thread->gc.storage);
}

bool compaction_begin(void)
{
    uint64_t hole_bytes = old_storage.hole_bytes;
    uint64_t page_bytes = old_storage.page_bytes;
    bool is_due = word_clear(&is_requested, true) || hole_bytes * 100 >= page_bytes * trigger_percent.value;
    if (is_off.value || !is_due || (int64_t)hole_bytes < 2 * PAGE_BYTES || !page_bytes)
        return false;
    host_count(GUEST_COUNTER_COMPACTIONS, 1);
    /* Emptying a page uses up a page of holes: its own, and those that its objects fill. Not all can be filled. */
    choice.pages_to_choose = hole_bytes / 16 * 15 / PAGE_BYTES;
    choice.least_free_bytes = most(WORD_BYTES, hole_bytes / (page_bytes / PAGE_BYTES) * 7 / 8);
    choice.next_page = old_storage.pages_ever_used;
    return true;
}

bool choose_some_pages(void)
{
    for (uint64_t i = 0; i < STEP_PAGES && choice.next_page; i++) {
        uint64_t least_free_bytes = choice.pages_to_choose ? choice.least_free_bytes : UINT64_MAX;
        choice.pages_to_choose -= hole_choose_page(&old_storage, --choice.next_page, least_free_bytes);
    }
    if (!choice.next_page)
        gang_run(give_back_holes, ACTIVITY_OLD_COLLECTION);
    return choice.next_page != 0;
}

/* DRAM is copied, never the caches: a newer line there is written later, to wherever the entry then says. */
static bool copy_in_software(uint64_t object, uint64_t entry, uint64_t storage)
{
    /* Between a sweep and the next clearing, only Modified can have changed since the entry was listed. */
    uint64_t unmodified = entry & ~(uint64_t)ENTRY_MODIFIED;
    for (unsigned tries = 0; tries < SOFTWARE_TRIES; tries++) {
        gcu_cas_entry(object, unmodified | ENTRY_MODIFIED, unmodified);
        for (uint64_t offset = 0; offset < entry_object_bytes(entry); offset += WORD_BYTES)
            uncached_store(storage + offset, uncached_load(entry_storage(entry) + offset));
        if (gcu_cas_entry(object, unmodified, entry_with_storage(unmodified, storage)) == unmodified)
            return true;
        host_count(GUEST_COUNTER_RELOCATION_RETRIES, 1);
    }
    return false;
}

/* Returns the bytes that it freed. */
static uint64_t relocate(uint64_t object, uint64_t entry)
{
    uint64_t bytes = entry_object_bytes(entry);
    uint64_t storage = hole_allocate(&old_storage, &current_thread->gc.storage, bytes);
    bool is_moved = storage && (!copies_in_software.value || copy_in_software(object, entry, storage));
    if (is_moved && !copies_in_software.value)
        gcu_relocate(object, storage);
    if (is_moved) {
        host_count(GUEST_COUNTER_RELOCATED_OBJECTS, 1);
        host_count(GUEST_COUNTER_RELOCATED_BYTES, bytes);
    } else {
        host_count(GUEST_COUNTER_RELOCATIONS_SKIPPED, 1);
    }
    if (storage)
        hole_free(&old_storage, is_moved ? entry_storage(entry) : storage, bytes);
    return storage ? bytes : 0;
}

/* Each object is listed once, so it has one relocator, and no sweep runs that could free it. */
void relocate_listed(const uint64_t *records, uint64_t count)
{
    uint64_t freed_bytes = 0;
    for (const uint64_t *record = records; record < records + 2 * count; record += 2)
        if (hole_is_evacuating(&old_storage, entry_storage(record[1])))
            freed_bytes += relocate(record[0], record[1]);
    hole_count_freed(&old_storage, freed_bytes);
}

void compaction_end(void)
{
    hole_end_evacuation(&old_storage);
}
