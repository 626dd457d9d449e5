#include "workloads/spaces/number_set.h"

void number_set_init(struct number_set *set, uint64_t capacity)
{
    for (set->top = 0;; set->top++, capacity = capacity / BITMAP_WORD_BITS + 1) {
        set->levels[set->top] = reserve_metadata(bitmap_bytes(capacity));
        if (capacity <= BITMAP_WORD_BITS)
            return;
    }
}

/* Whoever gives a word its first bit sees to the level above. */
static void set_bits(struct number_set *set, uint64_t level, uint64_t word, uint64_t bits)
{
    for (; !word_or(&set->levels[level][word], bits) && level < set->top; level++, word /= BITMAP_WORD_BITS)
        bits = bit_in_word(word);
}

/* An adder may fill the word just before its summary bit is cleared, so the word is read again afterwards. */
static void forget_if_empty(struct number_set *set, uint64_t level, uint64_t word)
{
    for (; level < set->top && !set->levels[level][word]; level++, word /= BITMAP_WORD_BITS) {
        word_clear(&set->levels[level + 1][word / BITMAP_WORD_BITS], bit_in_word(word));
        if (set->levels[level][word])
            set_bits(set, level + 1, word / BITMAP_WORD_BITS, bit_in_word(word));
    }
}

void number_set_add_word(struct number_set *set, uint64_t first, uint64_t bits)
{
    if (bits)
        set_bits(set, 0, first / BITMAP_WORD_BITS, bits);
}

uint64_t number_set_remove_word(struct number_set *set, uint64_t first, uint64_t bits)
{
    uint64_t word = first / BITMAP_WORD_BITS;
    uint64_t members = word_clear(&set->levels[0][word], bits) & bits;
    if (members)
        forget_if_empty(set, 0, word);
    return members;
}

uint64_t number_set_lowest(struct number_set *set)
{
    for (uint64_t level = set->top, word = 0;;) {
        uint64_t bits = set->levels[level][word];
        if (bits) {
            word = word * BITMAP_WORD_BITS + lowest_bit(bits);
            if (level-- == 0)
                return word;
        } else if (level == set->top) {
            return NO_NUMBER;
        } else {
            /* The word was emptied before its adder had set the summary bit. */
            forget_if_empty(set, level, word);
            level = set->top;
            word = 0;
        }
    }
}
