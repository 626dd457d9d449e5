/*
 * A torture test for the windows in which a concurrent collector can lose an object. Threads trade tokens between
 * their roots and a small board, so that each has one reference and that one is often in the wrong place. Moves come
 * in bursts without a safepoint, so some threads answer a handshake long after others. Some lines are only stored to,
 * some are only read, and some lie untouched for a whole collection.
 *
 * A token's value is its balance, which is in every one of its words, plus the word in its seal. Only deposits change
 * the sum of all values, and a move's deposits follow from its number, so that sum is the checksum.
 */
#include "workloads/programs/support.h"

enum {
    FULL_MOVES = 200000,
    MAX_BURST = 32,
    HAND_TOKENS = 16,
    MAX_TOKEN_WORDS = 60,

    /* A cell is a small object, with a token and a scratch slot in one line. The rack is a large object of tokens. */
    CELL_BITS = 7,
    CELLS = 1 << CELL_BITS,
    TOKEN_SLOT = 0,
    SCRATCH_SLOT = 1,
    RACK_TOKENS = 96,
    /* More stores than a write barrier's log is likely to hold. */
    DRUM_STORES = 100,
    PUBLIC_STEP_BITS = 7,

    CELLS_STATIC = 0,
    RACK_STATIC = 1,
    SHOWN_STATIC = 2,
};

struct player {
    ref *hand;
    uint64_t random;
    uint64_t minted, deposited;
};

static ref *any_in_hand(struct player *player)
{
    return &player->hand[draw(&player->random, HAND_TOKENS)];
}

static ref cell(uint64_t index)
{
    return load_ref(load_ref(statics(), CELLS_STATIC), index % CELLS);
}

/* Each power of two is as likely as the next, so some cell is used at about the rate of collections, whatever that is.
 */
static uint64_t skewed_index(struct player *player)
{
    return draw(&player->random, UINT64_C(2) << draw(&player->random, CELL_BITS));
}

static uint64_t balance_of(ref token)
{
    uint64_t balance = load_word(token, 0);
    for (size_t i = scalar_word_count(token); i-- > 1;)
        insist(load_word(token, i) == balance, "races: a store to a token was lost");
    return balance;
}

/* The size is given, since reading it would put a load barrier in front of the stores. */
static void set_balance(ref token, size_t words, uint64_t balance)
{
    while (words-- > 0)
        store_word(token, words, balance);
}

static uint64_t value_of(ref token)
{
    return balance_of(token) + load_word(load_ref(token, 0), 0);
}

/* Safepoint. Sizes vary, so that the dead leave holes that are worth compacting. */
static ref blank_token(struct player *player)
{
    uint64_t words = draw(&player->random, 4) ? 1 + draw(&player->random, 8) : MAX_TOKEN_WORDS;
    return allocate(1, words * sizeof(uint64_t));
}

/* Safepoint. */
static void set_seal(const ref *token, uint64_t word)
{
    ref seal = allocate(0, sizeof word);
    store_word(seal, 0, word);
    store_ref(*token, 0, seal);
}

/* Safepoint. */
static void mint(struct player *player, ref *root)
{
    *root = blank_token(player);
    uint64_t value = scramble(player->random);
    set_seal(root, value);
    player->minted += value;
}

static void trade(struct player *player, ref holder, size_t slot)
{
    ref *root = any_in_hand(player);
    ref taken = load_ref(holder, slot);
    if (cas_ref(holder, slot, taken, *root))
        *root = taken;
}

static void trade_with_cell(struct player *player)
{
    trade(player, cell(skewed_index(player)), TOKEN_SLOT);
}

static void trade_with_rack(struct player *player)
{
    trade(player, load_ref(statics(), RACK_STATIC), draw(&player->random, RACK_TOKENS));
}

/* Brings a line into the cache, unmodified. */
static void peek(struct player *player)
{
    insist(load_ref(cell(skewed_index(player)), TOKEN_SLOT) != NULL, "races: a cell has lost its token");
}

/* Pulls a line from cache to cache with no load to clean it, most often that of a cell which is seldom traded with. */
static void scribble(struct player *player)
{
    store_ref(cell(CELLS - 1 - skewed_index(player) / 4), SCRATCH_SLOT, NULL);
}

/* A trade that is followed by so many stores that no log still has it. */
static void drum(struct player *player)
{
    ref chosen = cell(draw(&player->random, CELLS));
    trade(player, chosen, TOKEN_SLOT);
    for (unsigned i = 0; i < DRUM_STORES; i++)
        store_ref(chosen, SCRATCH_SLOT, NULL);
}

static void deposit(struct player *player)
{
    ref token = *any_in_hand(player);
    uint64_t amount = scramble(player->random);
    set_balance(token, scalar_word_count(token), balance_of(token) + amount);
    player->deposited += amount;
}

/* Safepoint. */
static void replace_by_copy(struct player *player, ref *root)
{
    ref token = blank_token(player);
    set_balance(token, scalar_word_count(token), balance_of(*root));
    store_ref(token, 0, load_ref(*root, 0));
    *root = token;
}

/* Safepoint. A new token gets the only reference to a seal of any age, and the old one dies pointing at it. */
static void renew_token(struct player *player)
{
    replace_by_copy(player, any_in_hand(player));
}

/* Safepoint. Works on a new token while it is on show, so that a barrier in another thread may move it meanwhile. */
static void work_in_public(struct player *player)
{
    ref *root = any_in_hand(player);
    replace_by_copy(player, root);
    uint64_t balance = balance_of(*root);
    size_t words = scalar_word_count(*root);
    for (uint64_t left = UINT64_C(1) << draw(&player->random, PUBLIC_STEP_BITS); left; left--) {
        store_ref(statics(), SHOWN_STATIC, *root);
        if (draw(&player->random, 2)) {
            set_balance(*root, words, ++balance);
            player->deposited++;
        } else {
            insist(balance_of(*root) == balance, "races: a token on show has an old balance");
        }
    }
}

static void glance_at_shown(void)
{
    ref shown = load_ref(statics(), SHOWN_STATIC);
    insist(shown == NULL || load_ref(shown, 0) != NULL, "races: the token on show has no seal");
}

/* Safepoint. A token of any age gets the only reference to a new seal. */
static void renew_seal(struct player *player)
{
    const ref *root = any_in_hand(player);
    set_seal(root, load_word(load_ref(*root, 0), 0));
}

/* Safepoint. */
static void make_garbage(struct player *player)
{
    set_seal(root_push(blank_token(player)), 0);
    root_pop(1);
}

static const struct {
    void (*step)(struct player *);
    uint64_t longest_burst;
} moves[] = {
    {trade_with_cell, MAX_BURST},
    {trade_with_rack, MAX_BURST / 4},
    {peek, MAX_BURST / 4},
    {scribble, MAX_BURST},
    {drum, 1},
    {deposit, MAX_BURST / 2},
    {renew_token, MAX_BURST / 8},
    {work_in_public, 1},
    {renew_seal, MAX_BURST / 8},
    {make_garbage, MAX_BURST / 2},
};

/* Safepoint. */
static void lay_out_board(struct player *player)
{
    ref *token = root_push(allocate_long_lived(CELLS, 0));
    store_ref(statics(), CELLS_STATIC, *token);
    for (uint64_t i = 0; i < CELLS; i++) {
        mint(player, token);
        ref holder = allocate_long_lived(SCRATCH_SLOT + 1, 0);
        store_ref(holder, TOKEN_SLOT, *token);
        store_ref(load_ref(statics(), CELLS_STATIC), i, holder);
    }
    *token = allocate_long_lived(RACK_TOKENS, 0);
    store_ref(statics(), RACK_STATIC, *token);
    for (uint64_t i = 0; i < RACK_TOKENS; i++) {
        mint(player, token);
        store_ref(load_ref(statics(), RACK_STATIC), i, *token);
    }
    root_pop(1);
}

static uint64_t value_of_board(void)
{
    uint64_t sum = 0;
    for (uint64_t i = 0; i < CELLS; i++)
        sum += value_of(load_ref(cell(i), TOKEN_SLOT));
    for (uint64_t i = 0; i < RACK_TOKENS; i++)
        sum += value_of(load_ref(load_ref(statics(), RACK_STATIC), i));
    return sum;
}

static uint64_t play(const struct workload *workload, const struct crew *everyone)
{
    struct player player = {.hand = root_push(NULL), .random = scramble(~everyone->rank)};
    for (unsigned i = 1; i < HAND_TOKENS; i++)
        root_push(NULL);
    for (unsigned i = 0; i < HAND_TOKENS; i++)
        mint(&player, &player.hand[i]);
    if (everyone->rank == 0)
        lay_out_board(&player);
    crew_meet(everyone);

    struct range share = crew_share(everyone, scaled_work(workload, FULL_MOVES));
    for (uint64_t number = share.begin; number < share.end; number++) {
        player.random = scramble(number);
        uint64_t move = draw(&player.random, sizeof moves / sizeof *moves);
        for (uint64_t steps = 1 + draw(&player.random, moves[move].longest_burst); steps; steps--)
            moves[move].step(&player);
        safepoint_poll();
        glance_at_shown();
    }
    /* So that even a short run is counted after a sweep. */
    if (everyone->rank == 0)
        collect_garbage();
    crew_meet(everyone);

    uint64_t gained = (everyone->rank == 0 ? value_of_board() : 0) - player.minted;
    for (unsigned i = 0; i < HAND_TOKENS; i++)
        gained += value_of(player.hand[i]);
    root_pop(HAND_TOKENS);
    insist(crew_total(everyone, gained - player.deposited) == 0, "races: the tokens are not worth what was put in");
    return gained;
}

uint64_t run_races(const struct workload *workload)
{
    return crew_run(workload, play);
}
