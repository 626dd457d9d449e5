#include "sim/debug/code/disassemble.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "models/core/float.h"
#include "models/core/format.h"
#include "models/isa/probe.h"
#include "sim/debug/code/forms.h"

static const char *const integer_conditions[] = {"n", "e",  "le", "l",  "leu", "cs", "neg", "vs",
                                                 "a", "ne", "g",  "ge", "gu",  "cc", "pos", "vc"};
static const char *const float_conditions[] = {"n", "ne", "lg", "ul", "l",   "ug", "g",   "u",
                                               "a", "e",  "ue", "ge", "uge", "le", "ule", "o"};
static const char *const register_conditions[] = {"?", "z", "lez", "lz", "?", "nz", "gz", "gez"};
static const char *const state_registers[32] = {"%y", NULL, "%ccr", "%asi", "%tick", "%pc", "%fprs"};
static const char *const probe_names[32] = {
    [PROBE_ENTER] = "enter",
    [PROBE_LEAVE] = "leave",
    [PROBE_MUTATOR] = "mutator",
    [PROBE_REGION_BEGIN] = "region_begin",
    [PROBE_REGION_END] = "region_end",
    [PROBE_COUNT] = "count",
    [PROBE_REPORT] = "report",
    [PROBE_FAIL] = "fail",
    [PROBE_COLLECTION_BEGIN] = "collection_begin",
    [PROBE_COLLECTION_END] = "collection_end",
    [PROBE_ROOTS] = "roots",
    [PROBE_ALLOCATE] = "allocate",
    [PROBE_EVACUATE] = "evacuate",
    [PROBE_FREE] = "free",
    [PROBE_VIOLATION] = "violation",
    [PROBE_LATENCY] = "latency",
    [PROBE_TICK] = "tick",
    [PROBE_PHASE] = "phase",
    [PROBE_WORLD] = "world",
    [PROBE_METADATA] = "metadata",
    [PROBE_KEEP_WORDS] = "keep_words",
    [PROBE_SLIDE_BEGIN] = "slide_begin",
    [PROBE_SLIDE_END] = "slide_end",
    [PROBE_INDIRECTION] = "indirection",
    [PROBE_RELOCATED] = "relocated",
    [PROBE_RELEASE] = "release",
    [PROBE_FLIP] = "flip",
    [PROBE_COPIED] = "copied",
};

__attribute__((format(printf, 2, 3))) static void add(struct disassembly *out, const char *pattern, ...)
{
    size_t length = strlen(out->text);
    va_list arguments;
    va_start(arguments, pattern);
    vsnprintf(out->text + length, sizeof out->text - length, pattern, arguments);
    va_end(arguments);
}

static void add_register(struct disassembly *out, unsigned number)
{
    if (number == 14 || number == 30)
        add(out, number == 14 ? "%%sp" : "%%fp");
    else
        add(out, "%%%c%u", "goli"[number / 8], number % 8);
}

static void add_operand(struct disassembly *out, uint32_t word, int32_t immediate)
{
    if (field_i(word))
        add(out, "%" PRId32, immediate);
    else
        add_register(out, field_rs2(word));
}

static void add_address(struct disassembly *out, uint32_t word)
{
    bool is_trap = field_op(word) == OP_ARITHMETIC && field_op3(word) == OP3_TCC;
    int32_t offset = is_trap ? (int32_t)bits_of(word, 0, 8) : sign_extend(word, 13);
    add_register(out, field_rs1(word));
    if (field_i(word) || field_rs2(word)) {
        add(out, field_i(word) && offset < 0 ? " - " : " + ");
        add_operand(out, word, abs(offset));
    }
}

static void add_name(struct disassembly *out, const char *const *names, const char *prefix, unsigned number)
{
    if (names[number])
        add(out, "%s", names[number]);
    else
        add(out, "%s%u", prefix, number);
}

static void add_target(struct disassembly *out, uint64_t address, int64_t instructions)
{
    add(out, "0x%" PRIx64, address + (uint64_t)instructions * INSTRUCTION_BYTES);
}

/* forms.h lists the letters. */
static void add_field(struct disassembly *out, char letter, uint32_t word, uint64_t address)
{
    // clang-format off
    switch (letter) {
    case 'd': add_register(out, field_rd(word)); break;
    case '1': add_register(out, field_rs1(word)); break;
    case '2': add_register(out, field_rs2(word)); break;
    case 'e': add_register(out, bits_of(word, FUNCTION_SHIFT, 5)); break;
    case 'o': add_operand(out, word, sign_extend(word, 13)); break;
    case 's': add_operand(out, word, (int32_t)bits_of(word, 0, 5 + bits_of(word, 12, 1))); break;
    case 'm': add_operand(out, word, sign_extend(word, 11)); break;
    case 'M': add_operand(out, word, sign_extend(word, 10)); break;
    case 'a': add_address(out, word); break;
    case 'h': add(out, "0x%" PRIx32, word << 10); break;
    case 'n': add(out, "%u", field_rd(word)); break;
    case 'k': add(out, "0x%x", bits_of(word, 0, 7)); break;
    case 'A': field_i(word) ? add(out, "%%asi") : add(out, "0x%x", field_asi(word)); break;
    case 'D': add_name(out, state_registers, "%asr", field_rd(word)); break;
    case 'R': add_name(out, state_registers, "%asr", field_rs1(word)); break;
    case 'P': add_name(out, probe_names, "", field_rd(word)); break;
    case 'f': add(out, "%%f%u", field_rd(word)); break;
    case 'g': add(out, "%%f%u", field_rs1(word)); break;
    case 'j': add(out, "%%f%u", field_rs2(word)); break;
    case 'F': add(out, "%%f%u", float_double_index(field_rd(word))); break;
    case 'G': add(out, "%%f%u", float_double_index(field_rs1(word))); break;
    case 'J': add(out, "%%f%u", float_double_index(field_rs2(word))); break;
    case 'c': add(out, "%s", integer_conditions[bits_of(word, 25, 4)]); break;
    case 'C': add(out, "%s", float_conditions[bits_of(word, 25, 4)]); break;
    case 'v': add(out, "%s", integer_conditions[bits_of(word, 14, 4)]); break;
    case 'V': add(out, "%s", float_conditions[bits_of(word, 14, 4)]); break;
    case 'r': add(out, "%s", register_conditions[bits_of(word, 25, 3)]); break;
    case 'w': add(out, "%s", register_conditions[bits_of(word, 10, 3)]); break;
    case ',': add(out, "%s", bits_of(word, 29, 1) ? ",a" : ""); break;
    case 'p': add(out, "%s", bits_of(word, 19, 1) ? ",pt" : ",pn"); break;
    case 'x': add(out, "%s", bits_of(word, 21, 1) ? "%xcc" : "%icc"); break;
    case 'y': add(out, "%s", bits_of(word, 12, 1) ? "%xcc" : "%icc"); break;
    case 'X': add(out, "%%fcc%u", bits_of(word, 20, 2)); break;
    case 'Y': add(out, "%%fcc%u", bits_of(word, 11, 2)); break;
    case 'z': add(out, "%%fcc%u", bits_of(word, 25, 2)); break;
    case 't': add_target(out, address, sign_extend(word, 22)); break;
    case 'T': add_target(out, address, sign_extend(word, 19)); break;
    case 'b': add_target(out, address, sign_extend(bits_of(word, 20, 2) << 14 | bits_of(word, 0, 14), 16)); break;
    case 'l': add_target(out, address, sign_extend(word, 30)); break;
    default: add(out, "?"); break;
    }
    // clang-format on
}

struct disassembly disassemble(uint32_t word, uint64_t address)
{
    const struct form *form = instruction_forms;
    while ((word & form->mask) != form->match)
        form++;
    struct disassembly out = {""};
    for (const char *next = form->text; *next;) {
        size_t plain = strcspn(next, "$");
        if (plain)
            add(&out, "%.*s", (int)plain, next);
        else
            add_field(&out, next[1], word, address);
        next += plain ? plain : 2;
    }
    if (strchr(out.text, '?'))
        snprintf(out.text, sizeof out.text, ".word 0x%08" PRIx32, word);
    return out;
}
