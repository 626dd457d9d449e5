/* For the part `coloured`: one NMT bit for a colour, and relocated regions that the TLBs protect. */
#include "workloads/spaces/coloured/coloured.h"

uint64_t next_marking_colour(void)
{
    return regions.colour ^ NMT_BIT;
}

void unprotect_region(const struct region *region)
{
    unprotect_pages(region->bottom, regions.region_bytes);
}

void unprotecting_ends(void)
{
    shoot_down();
}
