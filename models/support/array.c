#include "models/support/array.h"

#include <string.h>

#include "models/support/allocation.h"

void array_grow(struct array *array, size_t index, size_t item_bytes)
{
    size_t count = index + index / 4 + 8;
    array->items = required(reallocarray(array->items, count, item_bytes));
    memset((char *)array->items + array->count * item_bytes, 0, (count - array->count) * item_bytes);
    array->count = count;
}

void array_release(struct array *array)
{
    free(array->items);
    *array = (struct array){0};
}

uint32_t numbers_take(struct numbers *numbers)
{
    if (numbers->free_count)
        return *ARRAY_ITEM(uint32_t, &numbers->free, --numbers->free_count);
    if (numbers->highest == UINT32_MAX)
        host_out_of_memory();
    return ++numbers->highest;
}

void numbers_give(struct numbers *numbers, uint32_t number)
{
    *ARRAY_ITEM(uint32_t, &numbers->free, numbers->free_count++) = number;
}

void numbers_release(struct numbers *numbers)
{
    array_release(&numbers->free);
}
