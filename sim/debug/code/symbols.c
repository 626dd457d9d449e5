#include "sim/debug/code/symbols.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "models/support/allocation.h"

void symbols_init(struct symbols *symbols, const struct program *program)
{
    *symbols = (struct symbols){program, .numbers = must_allocate(program->code.count + 1, sizeof *symbols->numbers)};
}

void symbols_release(struct symbols *symbols)
{
    free(symbols->functions);
    free(symbols->numbers);
}

static size_t index_of(struct symbols *symbols, struct function function)
{
    for (size_t i = 0; i < symbols->count; i++)
        if (symbols->functions[i].start == function.start)
            return i;
    symbols->functions = required(reallocarray(symbols->functions, symbols->count + 1, sizeof function));
    symbols->functions[symbols->count] = function;
    return symbols->count++;
}

size_t symbols_find(struct symbols *symbols, const struct instruction *instruction)
{
    const struct code *code = &symbols->program->code;
    uint32_t *number = &symbols->numbers[earlier((uint64_t)(instruction - code->instructions), code->count)];
    if (!*number)
        *number = 1 + (uint32_t)index_of(symbols, program_function(symbols->program, code_address(code, instruction)));
    return *number - 1;
}

struct place symbols_place(struct symbols *symbols, const struct instruction *instruction)
{
    size_t index = symbols_find(symbols, instruction);
    struct function function = symbols->functions[index];
    struct place place;
    snprintf(place.text, sizeof place.text, "%.128s+0x%" PRIx64, function.name,
             code_address(&symbols->program->code, instruction) - function.start);
    return place;
}
