#include "sim/debug/delay_line.h"

#include <stdlib.h>
#include <string.h>

#include "models/support/allocation.h"

static void make_room(struct delay_line *line)
{
    size_t count = line->end - line->first;
    if (count)
        memmove(line->changes, line->changes + line->first, count * sizeof *line->changes);
    line->first = 0;
    line->end = count;
    line->capacity = later(line->capacity, 2 * count + 16);
    line->changes = required(reallocarray(line->changes, line->capacity, sizeof *line->changes));
}

void delay_line_put(struct delay_line *line, uint64_t cycle, uint64_t value)
{
    if (value == line->latest.value)
        return;
    if (line->end == line->capacity)
        make_room(line);
    line->latest = (struct change){later(cycle, line->latest.cycle), value};
    line->changes[line->end++] = line->latest;
}
