#include "models/core/store_effect.h"

#include "models/core/access.h"

/* In the same step as the store, so never through the buffer. */
static void log_for_marking(struct strand *strand, uint64_t datum, uint64_t *cycle)
{
    uint64_t address = strand->asr[ASR_MARKING_POINTER];
    strand->asr[ASR_MARKING_POINTER] += WORD_BYTES;
    strand->context->counters.marking_log_entries++;
    uint64_t start = ++*cycle;
    struct l1_line *line =
        strand_check_address(strand, address, WORD_BYTES)
            ? caches_access(strand->processors->caches, strand->core->number, address, TO_WRITE, cycle)
            : NULL;
    if (cycle == &strand->cycle)
        strand_note_stall(strand, start);
    if (line)
        write_bytes(line->data + address % LINE_BYTES, WORD_BYTES, datum);
}

void store_apply_barriers(struct strand *strand, struct l1_line *line, const struct store *store, uint64_t *cycle)
{
    struct counters *counters = &strand->context->counters;
    unsigned actions = strand->barriers->actions[REFERENCE_STORE][line->status];
    uint64_t bits = strand->asr[ASR_STRAND_BITS];
    bool phase = bits & STRAND_NGC_PHASE;
    if (actions & SET_DIRTY) {
        l1_set_gc_bits(line, gc_with_field(line->status, NGC_SHIFT, phase, LINE_DIRTY));
        counters->lines_dirtied++;
    } else if (bits & STRAND_NONE_STATE && store_is_old_to_new(strand, store) &&
               gc_field(line->status, NGC_SHIFT, phase) == LINE_NONE) {
        enum line_state own = bits & STRAND_NGC_CLEAN ? LINE_CLEAN : LINE_DIRTY;
        l1_set_gc_bits(line, gc_with_field(line->status, NGC_SHIFT, phase, own));
        counters->none_lines_ended++;
    }
    if (actions & LOG_DATUM)
        log_for_marking(strand, store->datum, cycle);
}
