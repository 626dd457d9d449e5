#include "sim/debug/code/forms.h"

#include "models/core/format.h"
#include "models/isa/relocation.h"

#define BIT(n) (1U << (n))
#define OP (3U << 30)
#define RD (31U << 25)
#define RS1 (31U << 14)
#define IMMEDIATE BIT(13)

// clang-format off
#define BRANCH(op2, zeroes, text) {OP | 7U << 22 | (zeroes), (op2) << 22, text}
#define FORMAT_3(op, op3, mask, match, text) {OP | 63U << 19 | (mask), (uint32_t)(op) << 30 | (op3) << 19 | (match), text}
// clang-format on
#define ARITHMETIC_IF(op3, mask, match, text) FORMAT_3(OP_ARITHMETIC, op3, mask, match, text)
#define ARITHMETIC(op3, text) ARITHMETIC_IF(op3, 0, 0, text)
#define WITH_AND_WITHOUT_CODES(op3, name) \
    ARITHMETIC(op3, name " $1, $o, $d"), ARITHMETIC((op3) | OP3_SETS_CODES, name "cc $1, $o, $d")
#define FLOAT(opf, text) ARITHMETIC_IF(OP3_FPOP1, 0x1ffU << 5, (opf) << 5, text)
#define MEMORY_IF(op3, mask, match, text) FORMAT_3(OP_MEMORY, op3, mask, match, text)
#define MEMORY(op3, text) MEMORY_IF(op3, 0, 0, text)
#define LOAD(op3, name, to) MEMORY(op3, name " [$a], " to), MEMORY((op3) | OP3_ALTERNATE, name "a [$a] $A, " to)
#define STORE(op3, name, from) \
    MEMORY(op3, name " " from ", [$a]"), MEMORY((op3) | OP3_ALTERNATE, name "a " from ", [$a] $A")
#define FUNCTION(op3, function, text) \
    MEMORY_IF(op3, IMMEDIATE | 0xffU << FUNCTION_SHIFT, (function) << FUNCTION_SHIFT, text)

const struct form instruction_forms[] = {
    /* Synthetic instructions. */
    {UINT32_MAX, 0x01000000, "nop"},
    {UINT32_MAX, 0x81c7e008, "ret"},
    {UINT32_MAX, 0x81c3e008, "retl"},
    {UINT32_MAX, 0x81e80000, "restore"},
    ARITHMETIC_IF(OP3_OR, RS1, 0, "mov $o, $d"),
    ARITHMETIC_IF(OP3_SUB | OP3_SETS_CODES, RD, 0, "cmp $1, $o"),

    /* Branches. */
    {OP, (uint32_t)OP_CALL << 30, "call $l"},
    BRANCH(OP2_SETHI, 0, "sethi %hi($h), $d"),
    BRANCH(OP2_BICC, 0, "b$c$, $t"),
    BRANCH(OP2_BPCC, BIT(20), "b$c$,$p $x, $T"),
    BRANCH(OP2_BPR, BIT(28), "br$r$,$p $1, $b"),
    BRANCH(OP2_FBFCC, 0, "fb$C$, $t"),
    BRANCH(OP2_FBPFCC, 0, "fb$C$,$p $X, $T"),

    /* Integers and state. */
    WITH_AND_WITHOUT_CODES(OP3_ADD, "add"),
    WITH_AND_WITHOUT_CODES(OP3_AND, "and"),
    WITH_AND_WITHOUT_CODES(OP3_OR, "or"),
    WITH_AND_WITHOUT_CODES(OP3_XOR, "xor"),
    WITH_AND_WITHOUT_CODES(OP3_SUB, "sub"),
    WITH_AND_WITHOUT_CODES(OP3_ANDN, "andn"),
    WITH_AND_WITHOUT_CODES(OP3_ORN, "orn"),
    WITH_AND_WITHOUT_CODES(OP3_XNOR, "xnor"),
    WITH_AND_WITHOUT_CODES(OP3_ADDC, "addc"),
    WITH_AND_WITHOUT_CODES(OP3_UMUL, "umul"),
    WITH_AND_WITHOUT_CODES(OP3_SMUL, "smul"),
    WITH_AND_WITHOUT_CODES(OP3_SUBC, "subc"),
    WITH_AND_WITHOUT_CODES(OP3_UDIV, "udiv"),
    WITH_AND_WITHOUT_CODES(OP3_SDIV, "sdiv"),
    ARITHMETIC(OP3_MULX, "mulx $1, $o, $d"),
    ARITHMETIC(OP3_UDIVX, "udivx $1, $o, $d"),
    ARITHMETIC(OP3_SDIVX, "sdivx $1, $o, $d"),
    ARITHMETIC(OP3_TADDCC, "taddcc $1, $o, $d"),
    ARITHMETIC(OP3_TSUBCC, "tsubcc $1, $o, $d"),
    ARITHMETIC(OP3_TADDCCTV, "taddcctv $1, $o, $d"),
    ARITHMETIC(OP3_TSUBCCTV, "tsubcctv $1, $o, $d"),
    ARITHMETIC(OP3_MULSCC, "mulscc $1, $o, $d"),
    ARITHMETIC(OP3_SAVE, "save $1, $o, $d"),
    ARITHMETIC(OP3_RESTORE, "restore $1, $o, $d"),
    ARITHMETIC_IF(OP3_SLL, BIT(12), BIT(12), "sllx $1, $s, $d"),
    ARITHMETIC(OP3_SLL, "sll $1, $s, $d"),
    ARITHMETIC_IF(OP3_SRL, BIT(12), BIT(12), "srlx $1, $s, $d"),
    ARITHMETIC(OP3_SRL, "srl $1, $s, $d"),
    ARITHMETIC_IF(OP3_SRA, BIT(12), BIT(12), "srax $1, $s, $d"),
    ARITHMETIC(OP3_SRA, "sra $1, $s, $d"),
    ARITHMETIC_IF(OP3_RD, RD | RS1 | IMMEDIATE, 15 << 14 | IMMEDIATE, "membar $k"),
    ARITHMETIC_IF(OP3_RD, RD | RS1, 15 << 14, "stbar"),
    ARITHMETIC_IF(OP3_MOVCC, BIT(18) | BIT(11), BIT(18), "mov$v $y, $m, $d"),
    ARITHMETIC_IF(OP3_MOVCC, BIT(18), 0, "mov$V $Y, $m, $d"),
    ARITHMETIC_IF(OP3_TCC, BIT(11), 0, "t$c $y, $a"),
    ARITHMETIC(OP3_RD, "rd $R, $d"),
    ARITHMETIC(OP3_WR, "wr $1, $o, $D"),
    ARITHMETIC(OP3_FLUSHW, "flushw"),
    ARITHMETIC(OP3_POPC, "popc $o, $d"),
    ARITHMETIC(OP3_MOVR, "movr$w $1, $M, $d"),
    ARITHMETIC(OP3_JMPL, "jmpl $a, $d"),
    ARITHMETIC(OP3_RETURN, "return $a"),
    ARITHMETIC(OP3_FLUSH, "flush $a"),

    /* Floating point. */
    FLOAT(0x01, "fmovs $j, $f"),
    FLOAT(0x02, "fmovd $J, $F"),
    FLOAT(0x05, "fnegs $j, $f"),
    FLOAT(0x06, "fnegd $J, $F"),
    FLOAT(0x09, "fabss $j, $f"),
    FLOAT(0x0a, "fabsd $J, $F"),
    FLOAT(0x29, "fsqrts $j, $f"),
    FLOAT(0x2a, "fsqrtd $J, $F"),
    FLOAT(0x41, "fadds $g, $j, $f"),
    FLOAT(0x42, "faddd $G, $J, $F"),
    FLOAT(0x45, "fsubs $g, $j, $f"),
    FLOAT(0x46, "fsubd $G, $J, $F"),
    FLOAT(0x49, "fmuls $g, $j, $f"),
    FLOAT(0x4a, "fmuld $G, $J, $F"),
    FLOAT(0x4d, "fdivs $g, $j, $f"),
    FLOAT(0x4e, "fdivd $G, $J, $F"),
    FLOAT(0x69, "fsmuld $g, $j, $F"),
    FLOAT(0x81, "fstox $j, $F"),
    FLOAT(0x82, "fdtox $J, $F"),
    FLOAT(0x84, "fxtos $J, $f"),
    FLOAT(0x88, "fxtod $J, $F"),
    FLOAT(0xc4, "fitos $j, $f"),
    FLOAT(0xc6, "fdtos $J, $f"),
    FLOAT(0xc8, "fitod $j, $F"),
    FLOAT(0xc9, "fstod $j, $F"),
    FLOAT(0xd1, "fstoi $j, $f"),
    FLOAT(0xd2, "fdtoi $J, $f"),
    ARITHMETIC_IF(OP3_FPOP2, 0x1ff << 5, 0x051 << 5, "fcmps $z, $g, $j"),
    ARITHMETIC_IF(OP3_FPOP2, 0x1ff << 5, 0x052 << 5, "fcmpd $z, $G, $J"),
    ARITHMETIC_IF(OP3_FPOP2, 0x1ff << 5, 0x055 << 5, "fcmpes $z, $g, $j"),
    ARITHMETIC_IF(OP3_FPOP2, 0x1ff << 5, 0x056 << 5, "fcmped $z, $G, $J"),
    ARITHMETIC_IF(OP3_FPOP2, 0x17f << 5, 0x101 << 5, "fmovs$v $y, $j, $f"),
    ARITHMETIC_IF(OP3_FPOP2, 0x17f << 5, 0x102 << 5, "fmovd$v $y, $J, $F"),
    ARITHMETIC_IF(OP3_FPOP2, 0x13f << 5, 0x001 << 5, "fmovs$V $Y, $j, $f"),
    ARITHMETIC_IF(OP3_FPOP2, 0x13f << 5, 0x002 << 5, "fmovd$V $Y, $J, $F"),
    ARITHMETIC_IF(OP3_FPOP2, 0x11f << 5, 0x005 << 5, "fmovrs$w $1, $j, $f"),
    ARITHMETIC_IF(OP3_FPOP2, 0x11f << 5, 0x006 << 5, "fmovrd$w $1, $J, $F"),

    /* Memory. */
    LOAD(OP3_LDUW, "lduw", "$d"),
    LOAD(OP3_LDUB, "ldub", "$d"),
    LOAD(OP3_LDUH, "lduh", "$d"),
    LOAD(OP3_LDD, "ldd", "$d"),
    LOAD(OP3_LDSW, "ldsw", "$d"),
    LOAD(OP3_LDSB, "ldsb", "$d"),
    LOAD(OP3_LDSH, "ldsh", "$d"),
    LOAD(OP3_LDX, "ldx", "$d"),
    LOAD(OP3_LDSTUB, "ldstub", "$d"),
    LOAD(OP3_SWAP, "swap", "$d"),
    STORE(OP3_STW, "stw", "$d"),
    STORE(OP3_STB, "stb", "$d"),
    STORE(OP3_STH, "sth", "$d"),
    STORE(OP3_STD, "std", "$d"),
    STORE(OP3_STX, "stx", "$d"),
    LOAD(OP3_LDF, "ld", "$f"),
    LOAD(OP3_LDDF, "ldd", "$F"),
    LOAD(OP3_PREFETCH, "prefetch", "$n"),
    STORE(OP3_STF, "st", "$f"),
    STORE(OP3_STDF, "std", "$F"),
    MEMORY_IF(OP3_LDFSR, RD, 0, "ld [$a], %fsr"),
    MEMORY_IF(OP3_LDFSR, RD, BIT(25), "ldx [$a], %fsr"),
    MEMORY_IF(OP3_STFSR, RD, 0, "st %fsr, [$a]"),
    MEMORY_IF(OP3_STFSR, RD, BIT(25), "stx %fsr, [$a]"),
    MEMORY(OP3_CASA, "casa [$1] $A, $2, $d"),
    MEMORY(OP3_CASXA, "casxa [$1] $A, $2, $d"),

    /* The new instructions. */
    MEMORY(OP3_LDR, "ldr [$a], $d"),
    MEMORY(OP3_STR, "str $d, [$a]"),
    MEMORY(OP3_RAW_LOAD, "raw_load [$a], $d"),
    MEMORY(OP3_RAW_STORE, "raw_store $d, [$a]"),
    MEMORY(OP3_READ_BARRIER, "read_barrier $1, [$d + $o]"),
    MEMORY(OP3_PROBE, "probe.$P $1, $o"),
    MEMORY_IF(OP3_CASR, IMMEDIATE, 0, "casr [$a], $e, $d"),
    MEMORY_IF(OP3_CAS_FIELD, IMMEDIATE, 0, "cas_field [$a], $e, $d"),
    MEMORY_IF(OP3_RAW_CAS, IMMEDIATE, 0, "raw_cas [$a], $e, $d"),
    FUNCTION(OP3_LINE, LINE_READ_NGC, "line.read_ngc [$a], $d"),
    FUNCTION(OP3_LINE, LINE_SET_NGC, "line.set_ngc $d, [$a]"),
    FUNCTION(OP3_LINE, LINE_CAS_NGC, "line.cas_ngc [$a], $d"),
    FUNCTION(OP3_LINE, LINE_READ_OGC, "line.read_ogc [$a], $d"),
    FUNCTION(OP3_LINE, LINE_SET_OGC, "line.set_ogc $d, [$a]"),
    FUNCTION(OP3_LINE, LINE_CAS_OGC, "line.cas_ogc [$a], $d"),
    FUNCTION(OP3_LINE, LINE_BLOCK_INIT, "line.block_init [$a]"),
    FUNCTION(OP3_LINE, LINE_COPY_BACK, "line.copy_back [$a]"),
    FUNCTION(OP3_LINE, LINE_DISCARD, "line.discard [$a]"),
    FUNCTION(OP3_GCU, GCU_READ, "gcu.read $1, $d"),
    FUNCTION(OP3_GCU, GCU_WRITE, "gcu.write $1, $2"),
    FUNCTION(OP3_GCU, GCU_SHADE, "gcu.shade $1"),
    FUNCTION(OP3_GCU, GCU_ALLOCATE, "gcu.allocate $1, $2"),
    FUNCTION(OP3_GCU, GCU_READ_ENTRY, "gcu.read_entry $1, $d"),
    FUNCTION(OP3_GCU, GCU_CAS_ENTRY, "gcu.cas_entry $1, $2, $d"),
    FUNCTION(OP3_GCU, GCU_UNCACHED_LOAD, "gcu.uncached_load $1, $d"),
    FUNCTION(OP3_GCU, GCU_UNCACHED_STORE, "gcu.uncached_store $1, $2"),
    FUNCTION(OP3_GCU, GCU_FLUSH, "gcu.flush $1, $d"),
    FUNCTION(OP3_GCU, GCU_MARK, "gcu.mark $1"),
    FUNCTION(OP3_GCU, GCU_RELOCATE, "gcu.relocate $1, $2, $d"),
    FUNCTION(OP3_STRAND, STRAND_START, "strand.start $1, $2, $d"),
    FUNCTION(OP3_STRAND, STRAND_HALT, "strand.halt"),
    FUNCTION(OP3_STRAND, STRAND_WAIT, "strand.wait $1, $2, $d"),
    FUNCTION(OP3_STRAND, STRAND_WAKE, "strand.wake $1, $2"),
    FUNCTION(OP3_STRAND, STRAND_RETRY, "strand.retry"),
    FUNCTION(OP3_STRAND, STRAND_EVENT_WORD, "strand.event_word $1, $d"),
    FUNCTION(OP3_STRAND, STRAND_REPLAY, "strand.replay $1, $2"),
    FUNCTION(OP3_PAGE, PAGE_PROTECT, "page.protect $1, $2"),
    FUNCTION(OP3_PAGE, PAGE_UNPROTECT, "page.unprotect $1, $2"),
    FUNCTION(OP3_PAGE, PAGE_SHOOT_DOWN, "page.shoot_down"),
    FUNCTION(OP3_ACCELERATOR, ACCELERATOR_READ, "accelerator.read $1, $d"),
    FUNCTION(OP3_ACCELERATOR, ACCELERATOR_WRITE, "accelerator.write $1, $2"),

    {0, 0, "$?"},
};
