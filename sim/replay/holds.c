#include "sim/replay/holds.h"

#include "models/memory/bytes.h"

enum {
    WORD_BITS = 64
};

static uint32_t first_free_root(const struct holds *holds)
{
    return holds->first_root + HOLD_FIRST_FREE;
}

void holds_init(struct holds *holds, struct caches *caches, const struct replay_call *call)
{
    *holds = (struct holds){
        .caches = caches,
        .address = line_of(call->holds),
        .top_address = call->roots_top,
        .first_root = call->holds % LINE_BYTES / WORD_BYTES,
        .epoch = 1,
    };
    ARRAY_ITEM(struct hold_line, &holds->lines, first_free_root(holds) / LINE_WORDS);
}

void holds_release(struct holds *holds)
{
    array_release(&holds->lines);
    array_release(&holds->changed);
    array_release(&holds->taken);
}

uint32_t holds_take(struct holds *holds)
{
    uint64_t *word;
    while (*(word = ARRAY_ITEM(uint64_t, &holds->taken, holds->first_free_word)) == UINT64_MAX)
        holds->first_free_word++;
    uint32_t number = holds->first_free_word * WORD_BITS + (uint32_t)__builtin_ctzll(~*word);
    if (number >= REPLAY_MAX_HOLDS - HOLD_FIRST_FREE)
        return 0;
    *word |= *word + 1;
    holds->words_in_use = (uint32_t)later(holds->words_in_use, holds->first_free_word + 1);
    uint32_t root = first_free_root(holds) + number;
    ARRAY_ITEM(struct hold_line, &holds->lines, root / LINE_WORDS);
    return root;
}

void holds_give_back(struct holds *holds, uint32_t root)
{
    uint32_t number = root - first_free_root(holds);
    holds_set(holds, root, 0);
    ((uint64_t *)holds->taken.items)[number / WORD_BITS] &= ~(UINT64_C(1) << number % WORD_BITS);
    holds->first_free_word = (uint32_t)earlier(holds->first_free_word, number / WORD_BITS);
}

uint32_t holds_end(struct holds *holds)
{
    const uint64_t *taken = holds->taken.items;
    while (holds->words_in_use && !taken[holds->words_in_use - 1])
        holds->words_in_use--;
    uint32_t words = holds->words_in_use;
    return first_free_root(holds) + (words ? words * WORD_BITS - (uint32_t)__builtin_clzll(taken[words - 1]) : 0);
}

void holds_fetch(struct holds *holds, uint32_t line)
{
    struct hold_line *copy = (struct hold_line *)holds->lines.items + line;
    uint8_t spare[LINE_BYTES];
    const uint8_t *data = caches_peek(holds->caches, holds->address + (uint64_t)line * LINE_BYTES, spare);
    for (size_t word = 0; word < LINE_WORDS; word++)
        copy->references[word] = read_bytes(data + word * WORD_BYTES, WORD_BYTES);
    copy->epoch = holds->epoch;
}

void holds_note_change(struct holds *holds, uint32_t line)
{
    ((struct hold_line *)holds->lines.items)[line].is_changed = true;
    *ARRAY_ITEM(uint32_t, &holds->changed, holds->changed_count++) = line;
}

void holds_publish(struct holds *holds)
{
    uint8_t data[LINE_BYTES];
    while (holds->changed_count) {
        uint32_t line = ((uint32_t *)holds->changed.items)[--holds->changed_count];
        struct hold_line *copy = (struct hold_line *)holds->lines.items + line;
        for (size_t word = 0; word < LINE_WORDS; word++)
            write_bytes(data + word * WORD_BYTES, WORD_BYTES, copy->references[word]);
        caches_poke(holds->caches, holds->address + (uint64_t)line * LINE_BYTES, data, LINE_BYTES);
        copy->is_changed = false;
    }
    uint64_t frames_end = first_free_root(holds) + earlier(holds->frame_slots, REPLAY_MAX_HOLDS - HOLD_FIRST_FREE);
    uint64_t top = holds->address + later(holds_end(holds), frames_end) * WORD_BYTES;
    if (top == holds->published_top)
        return;
    write_bytes(data, WORD_BYTES, top);
    caches_poke(holds->caches, holds->top_address, data, WORD_BYTES);
    holds->published_top = top;
}
