#include "traces/formats/hprof/cursor.h"

#include <inttypes.h>

static bool record_has(struct cursor *cursor, uint64_t bytes)
{
    struct trace_log *log = cursor->input->log;
    if (bytes > cursor->record_end - cursor->offset)
        trace_fail(log, cursor->offset,
                   "the contents of the record at byte %" PRIu64 " run past its end at byte %" PRIu64
                   "; the file is damaged, so copy it or dump the heap again",
                   cursor->record_start, cursor->record_end);
    return !log->has_failed;
}

static bool window_has_more(struct cursor *cursor)
{
    struct input *input = cursor->input;
    return input->next < input->end || input_refill(input) ||
           trace_fail(input->log, cursor->offset, "the file is cut short; copy it or dump the heap again");
}

uint64_t cursor_number(struct cursor *cursor, unsigned bytes)
{
    if (!record_has(cursor, bytes))
        return 0;
    uint64_t number = 0;
    for (unsigned i = 0; i < bytes; i++, cursor->offset++) {
        if (!window_has_more(cursor))
            return 0;
        number = number << 8 | *cursor->input->next++;
    }
    return number;
}

uint64_t cursor_id(struct cursor *cursor)
{
    return cursor_number(cursor, cursor->id_bytes);
}

void cursor_skip(struct cursor *cursor, uint64_t bytes)
{
    if (!record_has(cursor, bytes))
        return;
    while (bytes && window_has_more(cursor)) {
        uint64_t available = (uint64_t)(cursor->input->end - cursor->input->next);
        uint64_t step = bytes < available ? bytes : available;
        cursor->input->next += step;
        cursor->offset += step;
        bytes -= step;
    }
}
