/*
 * `pauseless` with ZGC's load barrier. Software cannot see that a page is protected, so relocation has a colour of its
 * own; and nothing stops a thread from using a reference that it holds, so relocation always begins with a pause.
 */
#include "workloads/spaces/healing/healing.h"

#define MARKED_0 (UINT64_C(1) << COLOUR_SHIFT)
#define MARKED_1 (MARKED_0 << 1)
#define REMAPPED (MARKED_0 << 2)

static uint64_t marking_colour = MARKED_1;

uint64_t next_marking_colour(void)
{
    return marking_colour ^= MARKED_0 | MARKED_1;
}

void load_colour(void)
{
    card_register = COLOUR_MASK & ~current_thread->gc.colour;
}

uint64_t heal_slowly(uint64_t reference, uint64_t slot)
{
    activity_enter(ACTIVITY_BARRIER);
    host_tick(GUEST_COUNTER_LOAD_SLOW);
    reference = heal(reference, slot);
    activity_leave();
    return opaque(reference);
}

void begin_relocation(void)
{
    pause_begin();
    host_phase(GUEST_COUNTER_PHASE_EVACUATE);
    flip_colour(FLIP_RELOCATION, REMAPPED);
    handshake(heal_roots);
}

/* No page is ever protected. */

void enter_gc_mode(void)
{
}

void unprotect_region(const struct region *region)
{
    (void)region;
}

void unprotecting_ends(void)
{
}

static void init(void)
{
    coloured_init();
    current_thread->gc.colour = regions.colour = REMAPPED;
}

SOFTWARE_COLLECTOR(.init = init, COLOURED_HOOKS);
