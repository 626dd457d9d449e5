#include "workloads/runtime/trap.h"

#include "workloads/runtime/instructions.h"

/* A new window keeps the interrupted code's registers. What C code may change beyond it is saved in the locals. */
__attribute__((used, noinline)) static void define_trap_entry(void)
{
    __asm__(".pushsection .text.trap_entry, \"ax\"\n"
            ".align 64\n"
            ".global trap_entry\n"
            ".type trap_entry, #function\n"
            ".register %%g2, #scratch\n"
            ".register %%g3, #scratch\n"
            "trap_entry:\n"
            "  save %%sp, -176, %%sp\n"
            "  mov %%g1, %%l1\n"
            "  mov %%g2, %%l2\n"
            "  mov %%g3, %%l3\n"
            "  mov %%g4, %%l4\n"
            "  mov %%g5, %%l5\n"
            "  call handle_trap\n"
            "   rd %%ccr, %%l0\n"
            "  wr %%l0, 0, %%ccr\n"
            "  mov %%l1, %%g1\n"
            "  mov %%l2, %%g2\n"
            "  mov %%l3, %%g3\n"
            "  mov %%l4, %%g4\n"
            "  mov %%l5, %%g5\n"
            "  restore\n"
            "  mx_emit %0, %%g0, %%g0, %%g0, %1\n"
            ".size trap_entry, . - trap_entry\n"
            ".popsection\n"
            :
            : "i"(OP3_STRAND), "i"(STRAND_RETRY));
}
