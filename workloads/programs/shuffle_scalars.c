/*
 * A counter only grows, until a thread seals it. Any thread that finds it sealed offers a successor with the same
 * count, and one offer wins. Neither a count nor a slot ever returns to an earlier value, so a thread can tell whether
 * a CAS was right to fail.
 */
#include "workloads/programs/shuffle_scalars.h"

enum {
    SEALED = 1,
    COUNT_SHIFT = 1,
    MAX_INCREMENT = 1 << 16,
    MAX_COUNTER_WORDS = 20,

    /* A board has a row of lanes for each width. Each is given as an index in units of that width. */
    WORD_ROW = 0,
    U32_ROW = 2 * (WORD_ROW + BOARD_LANES),
    U16_ROW = 2 * (U32_ROW + BOARD_LANES),
    U8_ROW = 2 * (U16_ROW + BOARD_LANES),
    BOARD_BYTES = U8_ROW + BOARD_LANES,
    WRITES_PER_BOARD = 32,
};

/* The count is the last word, so that it is often in another line than the header. */
static size_t count_word(ref counter)
{
    return scalar_word_count(counter) - 1;
}

static void offer_successor(const ref *table, size_t index, ref sealed, uint64_t *random)
{
    uint64_t state = sealed != NULL ? load_word(sealed, count_word(sealed)) : SEALED;
    insist(state & SEALED, "a counter has lost its seal");
    ref *predecessor = root_push(sealed);
    ref successor = allocate(0, (1 + draw(random, MAX_COUNTER_WORDS)) * sizeof(uint64_t));
    store_word(successor, count_word(successor), state - SEALED);
    bool won = cas_ref(*table, index, *predecessor, successor);
    ref current = load_ref(*table, index);
    insist(!same_object(current, *predecessor), "a sealed counter is still in place after cas_ref");
    insist(won || !same_object(current, successor), "cas_ref stored a counter but reported failure");
    root_pop(1);
}

/* Adds to the state of a counter that is not sealed, and returns that counter. */
static ref advance(const ref *table, size_t index, uint64_t step, uint64_t *random)
{
    for (;; safepoint_poll()) {
        ref counter = load_ref(*table, index);
        uint64_t state = counter != NULL ? load_word(counter, count_word(counter)) : SEALED;
        if (state & SEALED) {
            offer_successor(table, index, counter, random);
            continue;
        }
        bool won = cas_word(counter, count_word(counter), state, state + step);
        insist(load_word(counter, count_word(counter)) > state, "a counter has not grown after cas_word");
        if (won)
            return counter;
    }
}

static uint64_t weight(size_t index)
{
    return scramble(index) | 1;
}

uint64_t counter_add(const ref *table, uint64_t *random)
{
    size_t index = draw(random, COUNTERS);
    uint64_t increment = 1 + draw(random, MAX_INCREMENT);
    advance(table, index, increment << COUNT_SHIFT, random);
    return increment * weight(index);
}

void counter_renew(const ref *table, uint64_t *random)
{
    size_t index = draw(random, COUNTERS);
    offer_successor(table, index, advance(table, index, SEALED, random), random);
}

uint64_t counters_audit(const ref *table)
{
    uint64_t sum = 0;
    for (size_t index = 0; index < COUNTERS; index++) {
        ref counter = load_ref(*table, index);
        if (counter != NULL)
            sum += (load_word(counter, count_word(counter)) >> COUNT_SHIFT) * weight(index);
    }
    return sum;
}

static bool lane_holds(ref board, size_t lane, uint64_t value)
{
    return load_word(board, WORD_ROW + lane) == value && load_u32(board, U32_ROW + lane) == (uint32_t)value &&
           load_u16(board, U16_ROW + lane) == (uint16_t)value && load_u8(board, U8_ROW + lane) == (uint8_t)value;
}

void board_write(struct board_writer *writer, uint64_t *random)
{
    size_t index = writer->thread / BOARD_LANES;
    size_t lane = writer->thread % BOARD_LANES;
    insist(*writer->board == NULL || lane_holds(*writer->board, lane, writer->value), "a scalar store was lost");

    ref board = load_ref(*writer->table, index);
    if (board == NULL || draw(random, WRITES_PER_BOARD) == 0) {
        board = allocate(0, BOARD_BYTES);
        store_ref(*writer->table, index, board);
    }
    /* Boards never come back, so this thread has written on no other that it can find here. */
    insist(lane_holds(board, lane, same_object(board, *writer->board) ? writer->value : 0),
           "a board holds what its thread did not write there");

    uint64_t value = scramble(*random);
    store_word(board, WORD_ROW + lane, value);
    store_u32(board, U32_ROW + lane, (uint32_t)value);
    store_u16(board, U16_ROW + lane, (uint16_t)value);
    store_u8(board, U8_ROW + lane, (uint8_t)value);
    *writer->board = board;
    writer->value = value;
}
