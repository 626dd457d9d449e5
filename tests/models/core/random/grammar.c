#include "tests/models/core/random/grammar.h"

#include <stddef.h>
#include <string.h>

/* clang-format off */
static const struct {
    const char *name, *choices;
} rules[] = {
    {"block", "<step>;<step>;<step>;<step>;<step>;<step>;<snapshot>"},
    {"snapshot", "set <line>, %g6;stx %g6, [%g7 + SOURCE_LINE];rd %pc, %g6;ba,a snapshot"},
    {"step", "<constant>|<simple>|<simple>|<arithmetic>|<arithmetic>|<arithmetic>|<division>|<state>|<memory>|<memory>|"
             "<branching>|<branching>|<jumping>|<float>|<float>|<float>"},

    /* Operands. */
    {"register", "%{g<1..4>|o<0..5>|o7|l<0..7>|l<0..7>|i<0..5>|i7|o<0..2>}"},
    {"rd", "{<register>|<register>|<register>|<register>|<register>|<register>|<register>|%g0}"},
    {"rs", "{<rd>|<rd>|<rd>|<rd>|<rd>|<rd>|%g<5..7>|%{s|f}p}"},
    {"operand", "<rs>|<rs>|<rs>|<-4096..4095>|{0|1|-1|4095|-4096}"},
    {"half", "00000000|00000000|ffffffff|ffffffff|7fffffff|80000000|00000001|fffffffe|80000001|0000ffff|40000000"},
    {"value", "<bits>|<bits>|0x<half><half>|0x<half><half>|0x<half><half>|<-70..70>|<-2147483648..4294967295>"},
    {"constant", "setx <value>, %g6, <register>"},

    /* Integer operations. A simple one is a single instruction that cannot trap, so it fits in a delay slot. */
    {"alu", "{add|sub|addc|subc}{|cc|cc}|{add|sub|addc|subc}cc|{and|andn|or|orn|xor|xnor}{|cc}|{umul|smul}{|cc}|"
            "{mulx|taddcc|tsubcc}|{sll|srl|sra}{|x}"},
    {"alu_immediate", "{add|sub|addc|subc|and|andn|or|orn|xor|xnor|umul|smul}{|cc}|{addcc|subcc|mulx|taddcc|tsubcc}"},
    {"condition", "a|n|ne|e|g|le|ge|l|gu|leu|cc|cs|pos|neg|vc|vs"},
    {"float_condition", "a|n|u|g|ug|l|ul|lg|ne|e|ue|ge|uge|le|ule|o"},
    {"register_condition", "z|lez|lz|nz|gz|gez"},
    {"codes", "%icc|%xcc"},
    {"fcc", "%fcc<0..3>"},
    {"simple", "<alu> <rs>, <rs>, <rd>|<alu_immediate> <rs>, <operand>, <rd>|<alu_immediate> <rs>, <operand>, <rd>|"
               "{{sll|srl|sra} <rs>, <0..31>|{sllx|srlx|srax} <rs>, <0..63>}, <rd>|"
               "{sethi <0..4194303>|popc <operand>|mov <operand>|rd %{y|ccr|asi|pc}}, <rd>|<move>|<move>|"
               "<plain_access>"},
    {"move", "mov{<condition> <codes>|<condition> <codes>|<float_condition> <fcc>}, {<rs>|<-1024..1023>}, <rd>|"
             "movr<register_condition> <rs>, {<rs>|<-512..511>}, <rd>"},
    {"arithmetic", "setx <value>, %g6, <a=register>;setx <value>, %g6, <b=register>;<alu> <a>, <b>, <rd>;"
                   "{<move>|<flags>}|"
                   "setx <value>, %g6, <a=register>;<alu_immediate> <a>, <operand>, <rd>;{<move>|<flags>}|"
                   "{<multiply_step>|<tagged>}"},
    {"flags", "rd %ccr, %g6;<record>"},
    /* The high half of the result, and %xcc, are undefined. */
    {"multiply_step", "mulscc <rs>, <operand>, <d=register>;srl <d>, 0, <d>;rd %ccr, %g6;and %g6, 15, %g6;"
                      "wr %g6, 0, %ccr"},
    /* These operands have no tags and cannot overflow. */
    {"tagged", "sra <rs>, 4, <a=register>;andn <a>, 3, <a>;{taddcctv|tsubcctv} <a>, <-1024..1023*4>, <rd>"},
    {"divide32", "{udiv|sdiv}{|cc}"},
    {"division", "setx <value>, %g6, <a=register>;setx <value>, %g6, <b=register>;movrz <b>, -1, <b>;"
                 "{udivx|sdivx} <a>, <b>, <rd>|"
                 "setx <value>, %g6, <a=register>;setx <value>, %g6, <b=register>;srl <b>, 0, %g6;movrz %g6, -1, <b>;"
                 "{set 0x<half>, %g6|sra <a>, 31, %g6|mov <operand>, %g6};wr %g6, 0, %y;<divide32> <a>, <b>, <rd>;"
                 "<flags>|"
                 "{udivx|sdivx|<divide32>} <rs>, {-1|1|<1..4095>|<-4096..-1>}, <rd>"},
    {"state", "wr <rs>, <operand>, %{y|ccr|ccr|asi}|wr %g0, <4..7>, %fprs;rd %fprs, %g6;and %g6, 4, <rd>|"
              "{membar <0..127>|stbar|flush %g7 + <0..15*8>|prefetch [<rs> + <operand>], <0..4>|tn <codes>, 5}|"
              "cmp %g7, %g0;t{e|le|l|leu|cs|neg|vs} <codes>, 5"},

    /* Loads and stores. The ASIs are primary (0x80), little-endian (0x88), and each with no faults (0x82, 0x8a). */
    {"at1", "<0..127>"},
    {"at2", "<0..63*2>"},
    {"at4", "<0..31*4>"},
    {"at8", "<0..15*8>"},
    {"pair", "%{g2|o0|o2|o4|l0|l2|l4|l6|i0|i2|i4}"},
    {"store_asi", "0x80|0x88"},
    {"load_asi", "0x80|0x88|0x82|0x8a"},
    {"plain_access", "{ld{ub|sb|stub} [%g7 + <at1>]|ld{uh|sh} [%g7 + <at2>]|{lduw|ldsw|swap} [%g7 + <at4>]|"
                     "ldx [%g7 + <at8>]}, <rd>|"
                     "{stb <rs>, [%g7 + <at1>]|sth <rs>, [%g7 + <at2>]|stw <rs>, [%g7 + <at4>]|"
                     "stx <rs>, [%g7 + <at8>]}|"
                     "{ldd [%g7 + <at8>], <pair>|std <pair>, [%g7 + <at8>]|ld [%g7 + <at4>], <single>|"
                     "st <single>, [%g7 + <at4>]|ldd [%g7 + <at8>], <double>|std <double>, [%g7 + <at8>]}"},
    /* Each of these leaves an offset in %g6 and begins an instruction that uses it. */
    {"load", "mov <at1>, %g6;ld{ub|sb}|mov <at2>, %g6;ld{uh|sh}|mov <at4>, %g6;ld{uw|sw}|mov <at8>, %g6;ldx"},
    {"store", "mov <at1>, %g6;stb|mov <at2>, %g6;sth|mov <at4>, %g6;stw|mov <at8>, %g6;stx"},
    {"exchange", "mov <at1>, %g6;ldstub|mov <at4>, %g6;swap"},
    {"memory", "<plain_access>|{<load>|<exchange>} [%g7 + %g6], <rd>|<store> <rs>, [%g6 + %g7]|<alternate>|<alternate>|"
               "<compare_and_swap>"},
    {"alternate", "<load>a [%g7 + %g6] <load_asi>, <rd>|<store>a <rs>, [%g7 + %g6] <store_asi>|"
                  "<exchange>a [%g7 + %g6] <store_asi>, <rd>|"
                  "wr %g0, <load_asi>, %asi;ld{ub|sb|uh|sh|uw|sw|x}a [%g7 + <at8>] %asi, <rd>|"
                  "wr %g0, <store_asi>, %asi;"
                  "{st{b|h|w|x}a <rs>, [%g7 + <at8>] %asi|{swap|ldstub}a [%g7 + <at8>] %asi, <rd>}|"
                  "mov <at8>, %g6;{ldda [%g7 + %g6] <load_asi>, <pair>|stda <pair>, [%g7 + %g6] <store_asi>}|"
                  "mov <at8>, %g6;{lda [%g7 + %g6] <load_asi>, <single>|sta <single>, [%g7 + %g6] <store_asi>|"
                  "ldda [%g7 + %g6] <load_asi>, <double>|stda <double>, [%g7 + %g6] <store_asi>}"},
    {"compare_and_swap", "add %g7, <at4>, %g6;ldswa [%g6] <s=store_asi>, <a=register>;"
                         "{casa [%g6] <s>|wr %g0, <s>, %asi;casa [%g6] %asi}, {<a>|<rs>}, <rd>|"
                         "add %g7, <at8>, %g6;ldxa [%g6] <s=store_asi>, <a=register>;"
                         "{casxa [%g6] <s>|wr %g0, <s>, %asi;casxa [%g6] %asi}, {<a>|<rs>}, <rd>"},

    /* Control transfers. */
    {"mark", "add %g5, <1..4095>, %g5"},
    {"record", "mulx %g5, 33, %g5;add %g5, %g6, %g5"},
    {"slot", "<mark>|<mark>|<simple>"},
    {"branch", "b<condition>{|,a} |b<condition>{|,a}{,pt|,pn} <codes>, |b<condition>{|,a}{,pt|,pn} <codes>, |"
               "br<register_condition>{|,a}{,pt|,pn} <rs>, |fb<float_condition>{|,a} |"
               "fb<float_condition>{|,a}{,pt|,pn} <fcc>, "},
    {"branching", "{<arithmetic>|cmp <rs>, <operand>|<simple>};<branch><x=label>;<slot>;<mark>;<x>:|"
                  "cmp <rs>, <operand>;<branch><x=label>;<slot>;<mark>;<x>:|"
                  /* Into the middle of a comparison and its branch, and into a delay slot. */
                  "<branch><x=label>;<slot>;cmp <rs>, <operand>;<x>:;<branch><y=label>;<slot>;<mark>;<y>:|"
                  "<branch><x=label>;<slot>;<branch><y=label>;<x>:;<slot>;<mark>;<y>:|"
                  /* A transfer in a delay slot. */
                  "<branch><x=label>;{<branch>|<branch>|call }<y=label>;<mark>;<mark>;<x>:;<mark>;<mark>;<y>:;<mark>;"
                  "<mark>|"
                  "mov <1..5>, %g6;<x=label>:;<simple>;<simple>;"
                  "{sub %g6, 1, %g6;brnz{|,a} %g6, |subcc %g6, 1, %g6;b{g|ne|gu}{|,a} {|<codes>, }}<x>;<slot>"},
    {"jumping", "call <x=label>;<slot>;<mark>;<x>:|"
                "set <x=label> + <n=-100..100>, %g6;jmpl %g6 + -(<n>), <rd>;<slot>;<mark>;<x>:|"
                "set <x=label>, %g6;jmpl %g0 + %g6, <rd>;<branch><y=label>;<mark>;<x>:;<mark>;<mark>;<y>:;<mark>;"
                "<mark>"},

    /* Windows. The locals and outs of a new one are undefined, and so is the stack until the windows are flushed. */
    {"enter", "{save %sp, -<11..30*16>, %sp|mov -192, %g6;save %sp, %g6, %sp};fill_window <1..4000>"},
    {"leave", "restore|restore <rs>, <operand>, <rd>|"
              "set <x=label>, <a=register>;return <a>;<slot>;<mark>;<x>:|"
              "set <x=label> - 8, %i7;{return %i7 + 8;<slot>|ret;restore <rs>, <operand>, <rd>};<mark>;<x>:"},
    {"inspect_caller", "flushw;ldx [%fp + 2047 + <0..15*8>], %g6;<record>"},
    {"change_caller", "flushw;stx <rs>, [%fp + 2047 + <0..13*8>]"},

    /* Floating point. */
    {"single", "%f<0..31>"},
    {"double", "%f<0..31*2>"},
    {"single_bits", "<0..4294967295>|<0..1*2147483648> + <single_magnitude>|<0..1*2147483648> + <single_magnitude>"},
    {"single_magnitude", "0|{0x7f800000|0x7fc00000|0x7f800001|<2139095040..2147483647>}|"
                         "<single_exponent> * 0x800000 + {0|1|0x7fffff|0x400000|<0..8388607>|<0..8388607>}|"
                         "<single_exponent> * 0x800000 + <0..8388607>"},
    {"single_exponent", "0|{1|2|253|254}|{157|158|159|189|190|191}|<100..155>|<125..129>"},
    {"double_bits", "<bits>|<0..1> * 0x8000000000000000 + <double_magnitude>|"
                    "<0..1> * 0x8000000000000000 + <double_magnitude>"},
    {"double_magnitude", "0|0x7ff0000000000000 + {0|0|1|0x8000000000000|<fraction>}|"
                         "<double_exponent> * 0x10000000000000 + {0|1|0xfffffffffffff|<0..16777215*268435456>}|"
                         "<double_exponent> * 0x10000000000000 + <fraction>"},
    {"double_exponent", "0|{1|2|2045|2046}|{1053|1054|1055|1085|1086|1087}|{<870..898>|1150|1151}|<968..1078>|"
                        "<1021..1025>"},
    {"fraction", "<0..4503599627370495>"},
    /* Each of these begins an instruction that loads a register. */
    {"new_single", "set <single_bits>, %g6;stw %g6, [%g7 + SPARE];ld [%g7 + SPARE],"},
    {"new_double", "setx <double_bits>, %g4, %g6;stx %g6, [%g7 + SPARE];ldd [%g7 + SPARE],"},
    {"float", "<float_pair>;<fsr>|<float_pair>;<fsr>|<float_pair>;<fsr>|<float_one>;<fsr>|<float_one>;<fsr>|"
              "<float_to_integer>;<fsr>|<float_compare>;<fsr>|<float_move>;{|<fsr>}|"
              "setx <bits> & 0x3fc0000fff, %g4, %g6;stx %g6, [%g7 + SPARE];"
              "{ldx [%g7 + SPARE]|ld [%g7 + SPARE + 4]}, %fsr"},
    /*
     * Of two NaNs QEMU 7.2 keeps the one with the larger fraction, where V9 goes by position, so at most one operand is
     * a NaN here. It also converts a negative NaN to the largest integer, where V9 gives the smallest. test_float.c
     * holds the model to V9 in both cases.
     */
    {"float_pair", "<new_single> <a=single>;<new_single> <b=single>;fcmps <c=fcc>, <a>, <a>;fbo <c>, <x=label>;"
                   "fcmps <c>, <b>, <b>;fbu,a <c>, <y=label>;nop;<x>:;"
                   "{f{add|sub|mul|div}s <a>, <b>, <single>|f{add|sub|mul|div}s <a>, <b>, <a>|"
                   "fsmuld <a>, <b>, <double>};<y>:|"
                   "<new_double> <a=double>;<new_double> <b=double>;fcmpd <c=fcc>, <a>, <a>;fbo <c>, <x=label>;"
                   "fcmpd <c>, <b>, <b>;fbu,a <c>, <y=label>;nop;<x>:;f{add|sub|mul|div}d <a>, <b>, {<double>|<b>};"
                   "<y>:"},
    {"float_to_integer", "<new_single> <a=single>;fcmps <c=fcc>, <a>, <a>;fbu,a <c>, .+8;fabss <a>, <a>;"
                         "{fstoi <a>, <single>|fstox <a>, <double>}|"
                         "<new_double> <a=double>;fcmpd <c=fcc>, <a>, <a>;fbu,a <c>, .+8;fabsd <a>, <a>;"
                         "{fdtoi <a>, <single>|fdtox <a>, <double>}"},
    {"float_one", "<new_single> <a=single>;{f{sqrt|sqrt|neg|abs|mov}s <a>, <single>|fitos <a>, <single>|"
                  "fitod <a>, <double>}|"
                  /* QEMU 7.2 does not report a signalling NaN here as invalid, and V9 does: it is made quiet. */
                  "<new_single> <a=single>;fcmps <c=fcc>, <a>, <a>;fbu,a <c>, .+8;fadds <a>, <a>, <a>;"
                  "fstod <a>, <double>|"
                  "<new_double> <a=double>;{f{sqrt|sqrt|neg|abs|mov}d <a>, <double>|fdtos <a>, <single>}|"
                  "setx <value>, %g4, %g6;stx %g6, [%g7 + SPARE];ldd [%g7 + SPARE], <a=double>;"
                  "{fxtos <a>, <single>|fxtod <a>, <double>}"},
    {"float_compare", "<new_single> <a=single>;<new_single> <b=single>;fcmp{|e}s <fcc>, <a>, {<b>|<single>}|"
                      "<new_double> <a=double>;<new_double> <b=double>;fcmp{|e}d <fcc>, <a>, {<b>|<double>}"},
    {"move_when", "<condition> <codes>|<float_condition> <fcc>"},
    {"float_move", "fmovs<move_when>, <single>, <single>|fmovd<move_when>, <double>, <double>|"
                   "fmovrs<register_condition> <rs>, <single>, <single>|"
                   "fmovrd<register_condition> <rs>, <double>, <double>"},
    {"fsr", "{stx %fsr, [%g7 + SPARE];ldx|st %fsr, [%g7 + SPARE];lduw} [%g7 + SPARE], %g6;"
            "andn %g6, UNDERFLOW, %g6;<record>"},
};
/* clang-format on */

const char *grammar_rule(const char *name)
{
    for (size_t i = 0; i < sizeof rules / sizeof *rules; i++)
        if (strcmp(rules[i].name, name) == 0)
            return rules[i].choices;
    return NULL;
}
