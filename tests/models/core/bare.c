#include "tests/models/core/bare.h"

#include "tests/support/test.h"

char *bare_program(const char *body)
{
    static int programs;
    char *source = scratch_file(format("program%d.s", ++programs),
                                format(".macro function name; .global \\name; .type \\name, #function; \\name:; .endm\n"
                                       ".data; .balign 64; data: .skip 64; .text\n"
                                       "function _start; set data, %%g1; call subject; nop; .size _start, . - _start\n"
                                       "function subject\n%s\nclr %%o0; %s .size subject, . - subject\n",
                                       body, EXIT));
    struct command build = run("sparc64-linux-gnu-as -Av9a %s -o %s.o", source, source);
    if (build.status == 0)
        build = run("sparc64-linux-gnu-ld %s.o -o %s.elf", source, source);
    ck_assert_msg(build.status == 0, "cannot build %s\n%.1000s", body, build.err);
    return format("%s.elf", source);
}
