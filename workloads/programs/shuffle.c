/*
 * A torture test for concurrent collectors. Threads race to pass chains of tokens between their hands (roots), parcels
 * (new objects), shelves (small and large objects, under CAS), belts (arrays, under locks) and the statics. Each chain
 * is in exactly one place, so every move is of the only reference that keeps it alive.
 *
 * Where a token ends up depends on the schedule. What the tokens and counters are worth in all does not, since a move's
 * kind and amounts follow from its number. That total, read from the heap, is the checksum.
 */
#include "workloads/programs/shuffle_scalars.h"
#include "workloads/programs/shuffle_tokens.h"

enum {
    FULL_MOVES = 600000,
    FULL_SHELVES = 200,
    HOT_SHELVES = 3, /* these and the statics get a share of all visits, so that threads collide */
    HOT_ODDS = 4,
    HANDS = 4,
    LAST_HAND_ODDS = 512, /* the last hand is seldom used, so that what it holds outlasts collections */
    MAX_SHELF_SLOTS = 256,
    SNAPSHOT_SLOTS = 8,
    BELTS = 4,
    BELT_RENEWAL_ODDS = 128,
};

/* The static slots. Those below STATIC_CHAINS hold chains. */
enum {
    STATIC_CHAINS = 16,
    FIRST_BELT = STATIC_CHAINS,
    SHELF_TABLE = FIRST_BELT + BELTS,
    COUNTER_TABLE,
    BOARD_TABLE,
};

static const uint16_t shelf_slots[] = {2, 64, 65, 1, 7, 8, 9, 17, 30, 63, 5, 140};
static const uint16_t belt_slots[BELTS] = {5, 20, 64, 65};
static struct lock belt_locks[BELTS];

struct player {
    ref *hands; /* HANDS roots */
    ref *parcel;
    ref *watched; /* a token that this thread does not own */
    ref *counters;
    struct board_writer writer;
    bool alone;
    uint64_t shelves;
    uint64_t move, random;
    uint64_t undeposited;
    uint64_t worth; /* of all that this thread has put in */
};

static ref shelf_table(void)
{
    return load_ref(statics(), SHELF_TABLE);
}

static ref *pick_hand(struct player *player)
{
    uint64_t number = draw(&player->random, LAST_HAND_ODDS);
    return &player->hands[number == 0 ? HANDS - 1 : number * (HANDS - 1) / LAST_HAND_ODDS];
}

struct place {
    ref holder;
    size_t slot;
};

static struct place pick_place(struct player *player)
{
    bool hot = draw(&player->random, HOT_ODDS) == 0;
    uint64_t index = draw(&player->random, hot ? HOT_SHELVES + 1 : player->shelves);
    if (hot && index == HOT_SHELVES)
        return (struct place){statics(), draw(&player->random, STATIC_CHAINS)};
    ref shelf = load_ref(shelf_table(), index);
    return (struct place){shelf, draw(&player->random, reference_count(shelf))};
}

/* A slot that refers to its own shelf is closed: the shelf is being replaced. */
static bool is_closed(ref holder, ref content)
{
    return same_object(content, holder);
}

/* Returns the chain that the caller now owns, which is its own if it lost a race. */
static ref trade(struct player *player, ref chain)
{
    struct place place = pick_place(player);
    ref found = load_ref(place.holder, place.slot);
    if (!is_closed(place.holder, found) && cas_ref(place.holder, place.slot, found, chain))
        return found;
    insist(!player->alone, "the only thread has lost a race");
    return chain;
}

static void swap_with_hand(struct player *player)
{
    ref *hand = pick_hand(player);
    *hand = trade(player, *hand);
}

/* The chain from the first place reaches the second without being in any root. */
static void move_between_places(struct player *player)
{
    ref *hand = pick_hand(player);
    *hand = trade(player, trade(player, *hand));
}

static void swap_with_parcel(struct player *player)
{
    ref parcel = allocate(1, 0);
    store_ref(parcel, 0, trade(player, load_ref(*player->parcel, 0)));
    *player->parcel = parcel;
}

static void relink(struct player *player)
{
    ref *hand = pick_hand(player);
    ref other = *pick_hand(player);
    if (*hand == NULL || other == NULL)
        return;
    chain_swap_tails(*hand, other);
    *hand = chain_rotate(*hand);
}

static void deposit(struct player *player)
{
    uint64_t amount = scramble(player->random);
    player->worth += amount;
    player->undeposited += amount;
    ref chain = *pick_hand(player);
    if (chain != NULL) {
        chain_deposit(chain, player->undeposited);
        player->undeposited = 0;
    }
}

static void renew_token(struct player *player)
{
    ref *hand = pick_hand(player);
    *hand = trade(player, *hand);
    if (*hand == NULL)
        return;
    *hand = chain_rotate(*hand);
    chain_renew(hand, player->move + 1);
}

static void watch(struct player *player)
{
    ref hand = *pick_hand(player);
    struct place place = pick_place(player);
    ref token = load_ref(place.holder, place.slot);
    if (token == NULL || is_closed(place.holder, token))
        token = hand;
    if (token == NULL)
        return;
    token_inspect(token, &player->random);
    if (*player->watched != NULL) {
        token_compare(*player->watched, token);
        if (hand != NULL)
            token_compare(*player->watched, hand);
    }
    *player->watched = token;
}

/* Copies slots that other threads are changing. */
static void take_snapshot(struct player *player)
{
    ref snapshot = allocate(SNAPSHOT_SLOTS, 0);
    struct place place = pick_place(player);
    size_t count = place.slot < SNAPSHOT_SLOTS ? place.slot + 1 : SNAPSHOT_SLOTS;
    copy_refs(snapshot, 0, place.holder, place.slot + 1 - count, count);
    for (size_t slot = 0; slot < count; slot++) {
        ref token = load_ref(snapshot, slot);
        if (token != NULL && !is_closed(place.holder, token))
            token_inspect(token, &player->random);
    }
}

/* Pushes a chain on at one end of a belt, and takes the one that falls off the other. */
static void turn_belt(struct player *player)
{
    size_t index = draw(&player->random, BELTS);
    size_t last = belt_slots[index] - 1U;
    lock_acquire(&belt_locks[index]);
    if (draw(&player->random, BELT_RENEWAL_ODDS) == 0) {
        ref copy = allocate(last + 1, 0);
        copy_refs(copy, 0, load_ref(statics(), FIRST_BELT + index), 0, last + 1);
        store_ref(statics(), FIRST_BELT + index, copy);
    }
    ref belt = load_ref(statics(), FIRST_BELT + index);
    ref *hand = pick_hand(player);
    bool upward = draw(&player->random, 2);
    ref fallen = load_ref(belt, upward ? last : 0);
    copy_refs(belt, upward, belt, !upward, last);
    store_ref(belt, upward ? 0 : last, *hand);
    *hand = fallen;
    lock_release(&belt_locks[index]);
}

/* Closes a shelf slot by slot, while others still trade with it, and puts a new one with its chains in its place. */
static void renew_shelf(struct player *player)
{
    size_t index = draw(&player->random, draw(&player->random, HOT_ODDS) == 0 ? HOT_SHELVES : player->shelves);
    ref shelf = load_ref(shelf_table(), index);
    if (!cas_word(shelf, 0, false, true))
        return;
    size_t slots = reference_count(shelf);
    ref *old = root_push(shelf);
    ref *fresh = root_push(allocate(slots, sizeof(uint64_t)));
    for (size_t slot = 0; slot < slots; safepoint_poll()) {
        ref chain = load_ref(*old, slot);
        insist(!is_closed(*old, chain), "two threads have claimed one shelf");
        if (cas_ref(*old, slot, chain, *old))
            store_ref(*fresh, slot++, chain);
    }
    insist(cas_ref(shelf_table(), index, *old, *fresh), "cas_ref failed on a shelf that no other thread may replace");
    root_pop(2);
}

static void add_to_counter(struct player *player)
{
    player->worth += counter_add(player->counters, &player->random);
}

static void renew_counter(struct player *player)
{
    counter_renew(player->counters, &player->random);
}

static void write_on_board(struct player *player)
{
    board_write(&player->writer, &player->random);
}

enum {
    ALL_SHARES = 256
};

/* The shares add up to ALL_SHARES. */
static const struct move {
    void (*make)(struct player *player);
    uint64_t share;
} moves[] = {
    {renew_token, 96}, {swap_with_hand, 24}, {move_between_places, 24},
    {watch, 20},       {add_to_counter, 20}, {deposit, 18},
    {relink, 16},      {write_on_board, 16}, {swap_with_parcel, 12},
    {turn_belt, 4},    {renew_counter, 3},   {take_snapshot, 2},
    {renew_shelf, 1},
};

static void make_move(struct player *player, uint64_t number)
{
    player->move = number;
    player->random = scramble(number);
    const struct move *move = moves;
    for (uint64_t share = draw(&player->random, ALL_SHARES); share >= move->share; move++)
        share -= move->share;
    move->make(player);
}

/* Each holder has a number of its own, so that each chain has. */
static ref stock(struct player *player, ref object, size_t slots, uint64_t holder_number)
{
    ref *holder = root_push(object);
    for (size_t slot = 0; slot < slots; slot++) {
        ref chain = chain_create(holder_number * MAX_SHELF_SLOTS + slot, &player->worth);
        store_ref(*holder, slot, chain);
    }
    object = *holder;
    root_pop(1);
    return object;
}

static void create_table(size_t static_slot, size_t slots)
{
    ref table = allocate_long_lived(slots, 0);
    store_ref(statics(), static_slot, table);
}

static void set_up(struct player *player, const struct crew *everyone)
{
    if (everyone->rank == 0) {
        create_table(SHELF_TABLE, player->shelves);
        create_table(COUNTER_TABLE, COUNTERS);
        create_table(BOARD_TABLE, (everyone->size + BOARD_LANES - 1) / BOARD_LANES);
        stock(player, statics(), STATIC_CHAINS, 0);
        /* Belts start empty, to keep the smallest scales small. */
        for (size_t index = 0; index < BELTS; index++)
            create_table(FIRST_BELT + index, belt_slots[index]);
    }
    crew_meet(everyone);
    struct range mine = crew_share(everyone, player->shelves);
    for (uint64_t index = mine.begin; index < mine.end; index++) {
        size_t slots = shelf_slots[index % (sizeof shelf_slots / sizeof *shelf_slots)];
        ref shelf = stock(player, allocate(slots, sizeof(uint64_t)), slots, 1 + index);
        store_ref(shelf_table(), index, shelf);
    }
    *player->parcel = allocate(1, 0);
    *player->counters = load_ref(statics(), COUNTER_TABLE);
    *player->writer.table = load_ref(statics(), BOARD_TABLE);
    crew_meet(everyone);
}

static uint64_t audit_slots(ref object, size_t slots)
{
    ref *holder = root_push(object);
    uint64_t sum = 0;
    for (size_t slot = 0; slot < slots; slot++) {
        ref chain = load_ref(*holder, slot);
        insist(!is_closed(*holder, chain), "a closed shelf is still in use");
        sum += chain_audit(chain);
    }
    root_pop(1);
    return sum;
}

static uint64_t audit(const struct player *player, const struct crew *everyone)
{
    uint64_t sum = player->undeposited + audit_slots(*player->parcel, 1);
    for (size_t hand = 0; hand < HANDS; hand++)
        sum += chain_audit(player->hands[hand]);
    struct range mine = crew_share(everyone, player->shelves);
    for (uint64_t index = mine.begin; index < mine.end; index++) {
        ref shelf = load_ref(shelf_table(), index);
        sum += audit_slots(shelf, reference_count(shelf));
    }
    if (everyone->rank == 0) {
        sum += counters_audit(player->counters);
        sum += audit_slots(statics(), STATIC_CHAINS);
        for (size_t index = 0; index < BELTS; index++)
            sum += audit_slots(load_ref(statics(), FIRST_BELT + index), belt_slots[index]);
    }
    return sum;
}

static uint64_t play(const struct workload *workload, const struct crew *everyone)
{
    enum {
        ROOTS = HANDS + 5
    };
    ref *roots = root_push(NULL);
    for (size_t i = 1; i < ROOTS; i++)
        root_push(NULL);
    struct player player = {
        .hands = roots,
        .parcel = &roots[HANDS],
        .watched = &roots[HANDS + 1],
        .counters = &roots[HANDS + 2],
        .writer = {.table = &roots[HANDS + 3], .board = &roots[HANDS + 4], .thread = everyone->rank},
        .alone = everyone->size == 1,
        .shelves = HOT_SHELVES + scaled_size(workload, FULL_SHELVES),
    };
    set_up(&player, everyone);

    struct range mine = crew_share(everyone, scaled_work(workload, FULL_MOVES));
    for (uint64_t number = mine.begin; number < mine.end; number++) {
        safepoint_poll();
        make_move(&player, number);
    }
    crew_meet(everyone);

    uint64_t found = audit(&player, everyone);
    insist(crew_total(everyone, found - player.worth) == 0, "a token, a deposit or a count was lost or duplicated");
    root_pop(ROOTS);
    return found;
}

uint64_t run_shuffle(const struct workload *workload)
{
    return crew_run(workload, play);
}
