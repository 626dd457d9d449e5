/* SPARC V9's unprivileged instructions in the GNU assembler's syntax, and the new ones by their names in the manual. */
#ifndef SIM_DEBUG_CODE_DISASSEMBLE_H
#define SIM_DEBUG_CODE_DISASSEMBLE_H

#include <stdint.h>

struct disassembly {
    char text[80];
};

/* A word that is no instruction of this machine gives ".word 0x...". */
struct disassembly disassemble(uint32_t word, uint64_t address);

#endif
