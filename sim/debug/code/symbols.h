/* The function that each instruction of a program belongs to, looked up once and then remembered. */
#ifndef SIM_DEBUG_CODE_SYMBOLS_H
#define SIM_DEBUG_CODE_SYMBOLS_H

#include "sim/machine/program.h"

struct symbols {
    const struct program *program;
    struct function *functions; /* in the order in which they were first asked for */
    size_t count;
    uint32_t *numbers; /* by instruction: its function's index plus 1, or 0 if not yet known */
};

void symbols_init(struct symbols *symbols, const struct program *program);
void symbols_release(struct symbols *symbols);

/* An index into `functions`, which may move. */
size_t symbols_find(struct symbols *symbols, const struct instruction *instruction);

/* As in main+0x1c. */
struct place {
    char text[160];
};

struct place symbols_place(struct symbols *symbols, const struct instruction *instruction);

#endif
