#include "models/support/map.h"

#include <string.h>

#include "models/support/allocation.h"

/* The words of an entry. */
enum {
    IS_USED,
    KEY_A,
    KEY_B,
    VALUE,
};

enum {
    FIRST_CAPACITY = 64
};

uint64_t hash_number(uint64_t number)
{
    const uint64_t odd = UINT64_C(0x9e3779b97f4a7c15);
    number = (number ^ number >> 32) * odd;
    number = (number ^ number >> 29) * odd;
    return number ^ number >> 32;
}

static uint64_t *entry_at(const struct map *map, size_t index)
{
    return map->words + index * map->entry_words;
}

static size_t home_of(const struct map *map, uint64_t a, uint64_t b)
{
    return hash_number(a + hash_number(b)) & (map->capacity - 1);
}

/* The key's entry, or the free one where it belongs. */
static size_t probe(const struct map *map, uint64_t a, uint64_t b)
{
    for (size_t index = home_of(map, a, b);; index = (index + 1) & (map->capacity - 1)) {
        const uint64_t *entry = entry_at(map, index);
        if (!entry[IS_USED] || (entry[KEY_A] == a && entry[KEY_B] == b))
            return index;
    }
}

static void resize(struct map *map, size_t capacity)
{
    struct map old = *map;
    map->capacity = capacity;
    map->words = required(calloc(capacity, map->entry_words * sizeof(uint64_t)));
    for (size_t i = 0; i < old.capacity; i++) {
        const uint64_t *entry = entry_at(&old, i);
        if (entry[IS_USED])
            memcpy(entry_at(map, probe(map, entry[KEY_A], entry[KEY_B])), entry, map->entry_words * sizeof(uint64_t));
    }
    free(old.words);
}

struct map map_create(size_t value_bytes)
{
    struct map map = {.entry_words = VALUE + (value_bytes + sizeof(uint64_t) - 1) / sizeof(uint64_t)};
    resize(&map, FIRST_CAPACITY);
    return map;
}

void map_release(struct map *map, void (*release_value)(void *value))
{
    for (size_t i = 0; release_value && i < map->capacity; i++)
        if (entry_at(map, i)[IS_USED])
            release_value(entry_at(map, i) + VALUE);
    free(map->words);
    *map = (struct map){0};
}

void *map_find(const struct map *map, uint64_t a, uint64_t b)
{
    uint64_t *entry = entry_at(map, probe(map, a, b));
    return entry[IS_USED] ? entry + VALUE : NULL;
}

void *map_insert(struct map *map, uint64_t a, uint64_t b, bool *is_new)
{
    if (map->count >= map->capacity / 4 * 3)
        resize(map, map->capacity * 2);
    uint64_t *entry = entry_at(map, probe(map, a, b));
    if (is_new)
        *is_new = !entry[IS_USED];
    map->count += !entry[IS_USED];
    entry[IS_USED] = true;
    entry[KEY_A] = a;
    entry[KEY_B] = b;
    return entry + VALUE;
}

bool map_add(struct map *map, uint64_t a, uint64_t b)
{
    bool is_new;
    map_insert(map, a, b, &is_new);
    return is_new;
}

bool map_remove(struct map *map, uint64_t a, uint64_t b)
{
    size_t mask = map->capacity - 1;
    size_t hole = probe(map, a, b);
    if (!entry_at(map, hole)[IS_USED])
        return false;
    /* A probe stops at a free entry, so each later entry whose probe passes the hole must move into it. */
    for (size_t index = (hole + 1) & mask; entry_at(map, index)[IS_USED]; index = (index + 1) & mask) {
        const uint64_t *entry = entry_at(map, index);
        if (((index - home_of(map, entry[KEY_A], entry[KEY_B])) & mask) >= ((index - hole) & mask)) {
            memcpy(entry_at(map, hole), entry, map->entry_words * sizeof(uint64_t));
            hole = index;
        }
    }
    memset(entry_at(map, hole), 0, map->entry_words * sizeof(uint64_t));
    map->count--;
    return true;
}

uint64_t map_number(struct map *map, uint64_t a, uint64_t b)
{
    bool is_new;
    uint64_t *number = map_insert(map, a, b, &is_new);
    if (is_new)
        *number = map->count - 1;
    return *number;
}
