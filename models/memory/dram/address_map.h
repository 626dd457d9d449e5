/* Where a line lies in its channel. Lines are numbered within the channel. */
#ifndef MODELS_MEMORY_DRAM_ADDRESS_MAP_H
#define MODELS_MEMORY_DRAM_ADDRESS_MAP_H

#include "models/context.h"
#include "models/isa/object.h"

struct address_map {
    unsigned column_bits, bank_bits;
    uint64_t bank_mask;
    uint64_t low_group_mask; /* the bits below the column, which choose the group */
    bool is_hashed;
};

struct dram_place {
    uint64_t row;
    uint64_t bank; /* in the channel; from bit 0 up, the group, the bank in the group, and the rank */
};

static inline struct address_map address_map_make(enum dram_mapping mapping, uint64_t row_bytes, uint64_t banks,
                                                  uint64_t groups)
{
    bool has_groups_low = mapping == DRAM_GROUPS_LOW || mapping == DRAM_HASHED_GROUPS_LOW;
    return (struct address_map){
        .column_bits = (unsigned)__builtin_ctzll(row_bytes / LINE_BYTES),
        .bank_bits = (unsigned)__builtin_ctzll(banks),
        .bank_mask = banks - 1,
        .low_group_mask = has_groups_low ? groups - 1 : 0,
        .is_hashed = mapping == DRAM_HASHED || mapping == DRAM_HASHED_GROUPS_LOW,
    };
}

/*
 * The row permutes the banks, or streams a power of two apart would always meet in one. One multiplication is not
 * enough: it is linear, so at some distances streams would still meet nearly always, and at others never.
 */
static inline uint64_t bank_permutation(uint64_t row)
{
    uint64_t mixed = row * HASH_MULTIPLIER;
    return (mixed ^ mixed >> 32) * HASH_MULTIPLIER >> 56;
}

static inline struct dram_place place_of_line(const struct address_map *map, uint64_t line)
{
    uint64_t stripe = line >> map->column_bits;
    uint64_t row = stripe >> map->bank_bits;
    uint64_t bank = (stripe & ~map->low_group_mask) | (line & map->low_group_mask);
    return (struct dram_place){row, (map->is_hashed ? bank ^ bank_permutation(row) : bank) & map->bank_mask};
}

#endif
