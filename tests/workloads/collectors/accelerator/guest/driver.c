/* Scenarios about the software that drives the accelerator. */
#include "tests/workloads/spaces/software/guest/software.h"
#include "workloads/spaces/coloured/coloured.h"

enum {
    COUNT = 256,
    SCALAR_WORDS = 14,
};

static uint64_t unit_read(enum accelerator_register name)
{
    return extended_read(OP3_ACCELERATOR, ACCELERATOR_READ, name, 0);
}

/* Without the barrier. */
static uint64_t address_in(ref object, size_t slot)
{
    return without_colour(field_load(WORD_BYTES, (uint64_t)object, slot_offset(slot)));
}

SCENARIO(frees_memory_before_remapping)
{
    ref *array = push_sparse_array(COUNT, SCALAR_WORDS);
    uint64_t old_address = address_in(*array, COUNT / 2);
    uint64_t used_bytes = heap_budget.used_bytes;
    run_cycle(COLLECTION_OLD);
    EXPECT(heap_budget.used_bytes < used_bytes / 2);
    EXPECT(address_in(*array, COUNT / 2) == old_address && region_of(old_address)->kind == REGION_RELOCATED);

    run_cycle(COLLECTION_OLD);
    EXPECT(address_in(*array, COUNT / 2) != old_address && region_of(old_address)->kind != REGION_RELOCATED);
    for (uint64_t i = 0; i < COUNT; i++)
        EXPECT(tag_of(load_ref(*array, i)) == i);
    return 0;
}

/* The argument is how many times each slot is loaded. */
SCENARIO(loads_stale_references)
{
    ref *array = push_sparse_array(COUNT, SCALAR_WORDS);
    run_cycle(COLLECTION_OLD);
    measured_region_begin();
    for (uint64_t i = 0; i < COUNT * scenario_argument(workload); i++)
        EXPECT(tag_of(load_ref(*array, i % COUNT)) == i % COUNT);
    measured_region_end();
    return 0;
}

static void await_checkpoint(void)
{
    while (!current_thread->requests)
        compiler_barrier();
}

/*
 * The unit finishes with a late report before the checkpoint ends. A thread that had answered already could have taken
 * a reference out of that object meanwhile, so marking must go on to another checkpoint.
 */
SCENARIO(reports_during_the_last_checkpoint)
{
    uint64_t held = (uint64_t)tagged(1, 1, 7);
    uint64_t ticket = request_cycle(COLLECTION_OLD);
    for (await_checkpoint(); unit_read(ACCELERATOR_MARKING) != MARKING_ON; await_checkpoint())
        safepoint_poll();
    ref *object = root_push((ref)read_barrier(held, 0, 0));
    while (unit_read(ACCELERATOR_BUSY))
        continue;
    safepoint_poll();
    await_checkpoint();
    EXPECT(unit_read(ACCELERATOR_MARKING) == MARKING_ON);
    await_cycle(COLLECTION_OLD, ticket);
    EXPECT(tag_of(*object) == 7);
    return 0;
}
