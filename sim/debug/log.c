#include "sim/debug/log.h"

#include <inttypes.h>

#include "sim/debug/code/disassemble.h"

static const char *const cause_names[] = {
    [TRAP_OFFSET_RANGE] = "OFFSET_RANGE",
    [TRAP_CLEAN_MEETS_FORWARDED] = "CLEAN_MEETS_FORWARDED",
    [TRAP_FORWARDED] = "FORWARDED",
    [TRAP_NEW_SPACE_LOAD] = "NEW_SPACE_LOAD",
    [TRAP_OLD_SPACE_LOAD] = "OLD_SPACE_LOAD",
    [TRAP_REMEMBERED_LOG_FULL] = "REMEMBERED_LOG_FULL",
    [TRAP_MARKING_LOG_FULL] = "MARKING_LOG_FULL",
    [TRAP_PROTECTED_REFERENCE] = "PROTECTED_REFERENCE",
    [TRAP_NMT] = "NMT",
    [TRAP_PROTECTED_ACCESS] = "PROTECTED_ACCESS",
};

void log_begin(const struct log *log)
{
    static const char heading[] = "# mxsim log, version 1\n#    cycle strand address function word instruction\n";
    if (log->instructions)
        fputs(heading, log->instructions);
    if (log->traps)
        fputs(heading, log->traps);
}

static void write_line(const struct log *log, FILE *out, const struct strand *strand,
                       const struct instruction *instruction, uint64_t cycle, const char *text)
{
    if (out)
        fprintf(out, "%10" PRIu64 " %3u %8" PRIx64 " %-32s %s\n", cycle, strand->number,
                code_address(&log->symbols->program->code, instruction), symbols_place(log->symbols, instruction).text,
                text);
}

void log_instruction(const struct log *log, const struct strand *strand, const struct instruction *instruction,
                     uint64_t cycle, bool was_in_trap)
{
    if (cycle < log->range.first || cycle >= log->range.end)
        return;
    const struct code *code = &log->symbols->program->code;
    char text[128];
    if (log->instructions && instruction->handler != DO_OUTSIDE) {
        uint32_t word = code_word(code, instruction);
        snprintf(text, sizeof text, "%08" PRIx32 " %s", word, disassemble(word, code_address(code, instruction)).text);
        write_line(log, log->instructions, strand, instruction, cycle, text);
    }
    if (strand->in_trap == was_in_trap)
        return;
    const uint64_t *asr = strand->asr;
    if (strand->in_trap)
        snprintf(text, sizeof text, "trap %s base=0x%" PRIx64 " offset=%" PRId64, cause_names[asr[ASR_TRAP_CAUSE]],
                 asr[ASR_TRAP_BASE], (int64_t)asr[ASR_TRAP_OFFSET]);
    else
        snprintf(text, sizeof text, "resume pc=0x%" PRIx64 " base=0x%" PRIx64, asr[ASR_TRAP_PC], asr[ASR_TRAP_BASE]);
    write_line(log, log->instructions, strand, instruction, cycle, text);
    write_line(log, log->traps, strand, instruction, cycle, text);
}
