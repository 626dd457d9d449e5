/*
 * Azul's Pauseless collector. Protection makes every use of a stale reference trap, even one that a thread already
 * holds, so relocation begins without stopping anybody.
 */
#include "workloads/runtime/trap.h"
#include "workloads/spaces/healing/healing.h"

void load_colour(void)
{
    asr_write(ASR_TRAP_VECTOR, (uint64_t)trap_entry);
    asr_write(ASR_READ_BARRIER, current_thread->gc.colour | (current_thread->is_mutator ? 0 : READ_BARRIER_GC_MODE));
}

void enter_gc_mode(void)
{
    asr_write(ASR_READ_BARRIER, current_thread->gc.colour | READ_BARRIER_GC_MODE);
}

/* A slot's own page may have been protected since the load, and its memory may be gone by now. */
static uint64_t slot_to_heal(void)
{
    uint64_t cause = asr_read(ASR_TRAP_CAUSE);
    uint64_t slot = asr_read(ASR_TRAP_OFFSET);
    if (cause == TRAP_NMT)
        return slot;
    return cause == TRAP_PROTECTED_ACCESS || (in_regions(slot) && is_chosen(slot)) ? 0 : slot;
}

void handle_trap(void)
{
    asr_write(ASR_TRAP_BASE, heal(asr_read(ASR_TRAP_BASE), slot_to_heal()));
}

void begin_relocation(void)
{
    if (uses_pauses()) {
        pause_begin();
        host_phase(GUEST_COUNTER_PHASE_EVACUATE);
    }
    threads_may_hold_stale_references = true;
    flip_colour(FLIP_RELOCATION, regions.colour);
    for (uint64_t i = 0; i < regions.chosen_count; i++)
        protect_pages(regions.collection_set[i]->bottom, regions.region_bytes);
    shoot_down();
    handshake(heal_roots);
    threads_may_hold_stale_references = false;
}

SOFTWARE_COLLECTOR(.init = coloured_init, COLOURED_HOOKS);
