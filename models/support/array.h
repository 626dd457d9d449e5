/* Items of one size, by number. The array grows to hold any number that is asked for, and new items are zero. */
#ifndef MODELS_SUPPORT_ARRAY_H
#define MODELS_SUPPORT_ARRAY_H

#include <stddef.h>
#include <stdint.h>

/* All zero is empty. Every call on one array gives the same size of item. */
struct array {
    void *items;
    size_t count;
};

void array_grow(struct array *array, size_t index, size_t item_bytes);
void array_release(struct array *array);

/* The pointer lasts until a higher number is asked for. */
static inline void *array_item(struct array *array, size_t index, size_t item_bytes)
{
    if (index >= array->count)
        array_grow(array, index, item_bytes);
    return (char *)array->items + index * item_bytes;
}

#define ARRAY_ITEM(type, array, index) ((type *)array_item(array, index, sizeof(type)))

/* Hands out numbers from 1 up. One that is given back is the next to go out, so they stay small. All zero is new. */
struct numbers {
    uint32_t highest, free_count;
    struct array free;
};

uint32_t numbers_take(struct numbers *numbers);
void numbers_give(struct numbers *numbers, uint32_t number);
void numbers_release(struct numbers *numbers);

#endif
