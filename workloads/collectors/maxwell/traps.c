/* The user-level trap handler. It has no safepoint, and touches the heap only with raw accesses. */
#include "maxwell.h"

SETTING(waits, "collector.trapped_mutator=wait");

/* Most such traps are for an object that another thread has copied, which needs no write to its line. */
static uint64_t find_or_make_copy(uint64_t object)
{
    uint64_t header = raw_load(object, 0);
    if (header_is_forwarding(header))
        return header;
    uint64_t copy = forward(object);
    hand_on_copies();
    return copy;
}

/* One try at cleaning is enough: if the line is still not Clean, the retried load traps again. */
static void clean_for_load(uint64_t cause, uint64_t base, uint64_t offset)
{
    int64_t line_offset = is_oid(base) ? (int64_t)round_down(offset, LINE_BYTES) : 0;
    if (!is_oid(base))
        base = round_down(base + offset, LINE_BYTES);
    if (cause == TRAP_OLD_SPACE_LOAD) {
        shade_line(base, line_offset);
        return;
    }
    if (waits.value)
        await_cleaning(base, line_offset);
    try_clean_line(base, line_offset);
    hand_on_copies();
}

static void empty_marking_log(void)
{
    collector_thread_save();
    shade_marking_log(current_thread);
    collector_thread_restore();
}

void handle_trap(void)
{
    uint64_t base = asr_read(ASR_TRAP_BASE);
    uint64_t cause = asr_read(ASR_TRAP_CAUSE);
    if (cause == TRAP_NEW_SPACE_LOAD || cause == TRAP_OLD_SPACE_LOAD)
        clean_for_load(cause, base, asr_read(ASR_TRAP_OFFSET));
    else if (cause == TRAP_FORWARDED && in_from_space(base))
        asr_write(ASR_TRAP_BASE, find_or_make_copy(base));
    else if (cause == TRAP_REMEMBERED_LOG_FULL)
        replace_full_remembered_log();
    else if (cause == TRAP_MARKING_LOG_FULL)
        empty_marking_log();
    else if (cause == TRAP_OFFSET_RANGE)
        host_fail(FAILURE_FAULT, "an access far outside an old object; an index is out of range");
    else
        host_fail_at(base, "a Clean thread met a Forwarded line, so held a stale reference");
}
