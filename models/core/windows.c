#include "models/core/windows.h"

#include <string.h>

#include "models/core/access.h"
#include "models/memory/bytes.h"

static uint64_t *middle_of_file(struct strand *strand)
{
    return strand->file + (size_t)(MAX_REGISTER_WINDOWS + 2) * WINDOW_REGISTERS;
}

void windows_reset(struct strand *strand)
{
    strand->r = middle_of_file(strand);
    strand->resident_callers = 0;
    memset(strand->r, 0, sizeof *strand->r * 2 * WINDOW_REGISTERS);
}

static void recentre(struct strand *strand)
{
    size_t bytes = (strand->resident_callers + 2) * WINDOW_REGISTERS * sizeof *strand->r;
    strand->r = memmove(middle_of_file(strand), strand->r, bytes);
}

static bool fill_word(struct strand *strand, uint64_t address, struct l1_line **line, uint64_t *value)
{
    if (*line && address % LINE_BYTES)
        l1_touch(strand->core->l1d, *line);
    else if (!(*line = strand_reach(strand, address, TO_READ)))
        return false;
    *value = strand_read(strand, *line, address, WORD_BYTES);
    return true;
}

/* `*line` is the last word's, if it can be used again with no more ado. */
static bool spill_word(struct strand *strand, uint64_t address, struct l1_line **line, uint64_t value)
{
    if (*line && address % LINE_BYTES) {
        l1_touch(strand->core->l1d, *line);
        write_bytes((*line)->data + address % LINE_BYTES, WORD_BYTES, value);
        return true;
    }
    if (!strand_store_word(strand, address, value))
        return false;
    bool is_settled = !strand->stores.defers && strand->stores.empty_cycle <= strand->cycle;
    *line = is_settled ? l1_find(strand->core->l1d, line_of(address)) : NULL;
    return true;
}

/* Moves a window's locals and ins to or from the save area at its %sp. */
static bool transfer(struct strand *strand, uint64_t *window, enum intent intent)
{
    strand->cycle += strand->context->parameters.core.window_trap_latency_cycles;
    uint64_t address = window[REGISTER_SP] + STACK_BIAS;
    if (!strand_check_address(strand, address, WORD_BYTES))
        return false;
    struct l1_line *line = NULL;
    for (unsigned i = REGISTER_L0; i < REGISTER_L0 + WINDOW_REGISTERS; i++, address += WORD_BYTES) {
        strand->cycle++;
        if (intent == TO_READ ? !fill_word(strand, address, &line, &window[i])
                              : !spill_word(strand, address, &line, window[i]))
            return false;
    }
    return true;
}

static bool spill_oldest(struct strand *strand)
{
    strand->context->counters.window_spills++;
    return transfer(strand, strand->r + WINDOW_REGISTERS * strand->resident_callers--, TO_WRITE);
}

bool windows_prepare_save(struct strand *strand)
{
    if (strand->r <= strand->file + WINDOW_REGISTERS)
        recentre(strand);
    return windows_can_save(strand, strand->r) || spill_oldest(strand);
}

bool windows_prepare_restore(struct strand *strand)
{
    if (strand->resident_callers)
        return true;
    if (strand->r - strand->file > (ptrdiff_t)(REGISTER_FILE_WINDOWS - 3) * WINDOW_REGISTERS)
        recentre(strand);
    strand->context->counters.window_fills++;
    if (!transfer(strand, strand->r + WINDOW_REGISTERS, TO_READ))
        return false;
    strand->resident_callers = 1;
    return true;
}

bool windows_flush(struct strand *strand)
{
    while (strand->resident_callers)
        if (!spill_oldest(strand))
            return false;
    return true;
}
