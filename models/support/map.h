/*
 * A hash table from a pair of numbers to a value of fixed size, held inline because there is one for each live object.
 * A pointer to a value lasts until the next map_insert or map_remove.
 */
#ifndef MODELS_SUPPORT_MAP_H
#define MODELS_SUPPORT_MAP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct map {
    uint64_t *words;
    size_t entry_words, capacity, count;
};

/* With value_bytes 0 it is a set. */
struct map map_create(size_t value_bytes);
/* `release_value` may be null. */
void map_release(struct map *map, void (*release_value)(void *value));

/* Null if absent. */
void *map_find(const struct map *map, uint64_t a, uint64_t b);
/* Finds the value, or adds a zeroed one. `is_new` may be null. */
void *map_insert(struct map *map, uint64_t a, uint64_t b, bool *is_new);
/* Says whether the key was absent, and so was added. */
bool map_add(struct map *map, uint64_t a, uint64_t b);
/* Says whether the key was there. */
bool map_remove(struct map *map, uint64_t a, uint64_t b);

/* Numbers keys from 0 in the order in which they first appear, in a map of uint64_t that nothing is removed from. */
uint64_t map_number(struct map *map, uint64_t a, uint64_t b);

/* Spreads the bits of a number. No two numbers give the same result. */
uint64_t hash_number(uint64_t number);

#endif
