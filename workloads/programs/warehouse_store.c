#include "workloads/programs/warehouse_store.h"

/* Each table is in the static slot of its number. */
enum table {
    ITEMS,
    CUSTOMERS,
    DISTRICTS,
    TABLES,
};

enum {
    DISTRICT_ORDERS = 32, /* a ring, in the district's slots */
    MIN_LINES = 5,
    MAX_LINES = 15,
    MAX_AMOUNT = 100,

    ORDER_WORDS = 4,
    LINE_RECORD_WORDS = 3,
    RECEIPT_WORDS = 12,
    FIELD_WORDS = 6,
    REQUEST_FIELDS = 6,

    NEW_ORDER_PERCENT = 45,
    PAYMENT_PERCENT = 40,
};

/* The scalars of every row of a table. The total is of units sold, money paid or orders taken. */
enum {
    ROW_LOCK,
    ROW_TOTAL,
    ROW_NUMBER,
    ROW_WORDS,
};

static const struct {
    uint64_t rows, slots;
} shapes[TABLES] = {
    [ITEMS] = {8000, 0},
    [CUSTOMERS] = {6000, 1}, /* the last receipt */
    [DISTRICTS] = {160, DISTRICT_ORDERS},
};

static ref table_of(enum table table)
{
    ref rows = load_ref(statics(), table);
    insist(rows != NULL, "the warehouse has lost a table");
    return rows;
}

static ref row_of(enum table table, uint64_t number)
{
    ref row = load_ref(table_of(table), number);
    insist(row != NULL && load_word(row, ROW_NUMBER) == number, "the warehouse has lost a row");
    return row;
}

static uint64_t draw_row(enum table table, uint64_t *random)
{
    return draw_skewed(random, reference_count(table_of(table)));
}

/* Pushes a root. */
static ref *lock_row(enum table table, uint64_t number)
{
    ref *row = root_push(row_of(table, number));
    object_lock(row, ROW_LOCK);
    return row;
}

/* Pops that root. */
static void unlock_row(const ref *row)
{
    object_unlock(*row, ROW_LOCK);
    root_pop(1);
}

static void add_to_total(ref row, uint64_t amount, struct books *books)
{
    store_word(row, ROW_TOTAL, load_word(row, ROW_TOTAL) + amount);
    books->put_in += amount;
}

/* An order has a slot for each line. A line points to its item, whose number is the low half of its seed. */
static ref new_order(uint64_t *random, struct books *books)
{
    uint64_t lines = MIN_LINES + draw(random, MAX_LINES - MIN_LINES + 1);
    ref *order = root_push(record_new(lines, ORDER_WORDS, *random));
    books->put_in += *random;
    for (uint64_t i = 0; i < lines; i++) {
        uint64_t item_number = draw_row(ITEMS, random);
        uint64_t seed = *random << 32 | item_number;
        ref *item = lock_row(ITEMS, item_number);
        add_to_total(*item, 1 + draw(random, MAX_AMOUNT), books);
        unlock_row(item);

        ref line = record_new(1, LINE_RECORD_WORDS, seed);
        books->put_in += seed;
        store_ref(line, 0, row_of(ITEMS, item_number));
        store_ref(*order, i, line);
    }
    ref finished = *order;
    root_pop(1);
    return finished;
}

static uint64_t order_sum(ref order)
{
    uint64_t sum = record_seed(order);
    for (size_t i = 0; i < reference_count(order); i++) {
        ref line = load_ref(order, i);
        uint64_t seed = record_seed(line);
        insist(same_object(load_ref(line, 0), row_of(ITEMS, (uint32_t)seed)), "an order's line has the wrong item");
        sum += seed;
    }
    return sum;
}

/* The district's oldest order is delivered to make room. */
static void place_order(uint64_t district_number, uint64_t *random, struct books *books)
{
    ref *order = root_push(new_order(random, books));
    ref *district = lock_row(DISTRICTS, district_number);
    size_t slot = load_word(*district, ROW_TOTAL) % DISTRICT_ORDERS;
    ref delivered = load_ref(*district, slot);
    store_ref(*district, slot, *order);
    add_to_total(*district, 1, books);
    unlock_row(district);
    root_pop(1);
    if (delivered != NULL)
        books->taken_out += order_sum(delivered);
}

static void pay(uint64_t customer_number, uint64_t *random, struct books *books)
{
    uint64_t amount = 1 + draw(random, MAX_AMOUNT);
    ref *receipt = root_push(record_new(0, RECEIPT_WORDS, *random));
    books->put_in += *random;
    ref *customer = lock_row(CUSTOMERS, customer_number);
    ref previous = load_ref(*customer, 0);
    store_ref(*customer, 0, *receipt);
    add_to_total(*customer, amount, books);
    unlock_row(customer);
    root_pop(1);
    if (previous != NULL)
        books->taken_out += record_seed(previous);
}

/* What it finds depends on the schedule, so it only checks. */
static void look_up_order(uint64_t district_number, uint64_t *random)
{
    ref *district = lock_row(DISTRICTS, district_number);
    ref order = load_ref(*district, draw(random, DISTRICT_ORDERS));
    unlock_row(district);
    order_sum(order);
}

/* A request or a reply: a list of fields, made in a root. */
static void write_message(ref *message, uint64_t seed)
{
    for (uint64_t i = 0; i < REQUEST_FIELDS; i++) {
        ref field = record_new(1, FIELD_WORDS, seed + i);
        store_ref(field, 0, *message);
        *message = field;
    }
}

static void read_message(ref *message, uint64_t seed)
{
    for (uint64_t i = REQUEST_FIELDS; i-- > 0; *message = load_ref(*message, 0))
        insist(record_seed(*message) == seed + i, "a message has the wrong field");
}

void store_transact(uint64_t number, struct books *books)
{
    uint64_t seed = scramble(number);
    uint64_t random = seed;
    ref *message = root_push(NULL);
    write_message(message, seed);
    uint64_t kind = draw(&random, 100);
    if (kind < NEW_ORDER_PERCENT)
        place_order(draw_row(DISTRICTS, &random), &random, books);
    else if (kind < NEW_ORDER_PERCENT + PAYMENT_PERCENT)
        pay(draw_row(CUSTOMERS, &random), &random, books);
    else
        look_up_order(draw_row(DISTRICTS, &random), &random);
    read_message(message, seed);
    write_message(message, random);
    read_message(message, random);
    root_pop(1);
}

static struct range my_rows(const struct crew *everyone, enum table table)
{
    return crew_share(everyone, reference_count(table_of(table)));
}

static void make_table(const struct crew *everyone, enum table table, uint64_t row_count)
{
    if (everyone->rank == 0) {
        ref rows = allocate_long_lived(row_count, 0);
        store_ref(statics(), table, rows);
    }
    crew_meet(everyone);
    struct range mine = my_rows(everyone, table);
    for (uint64_t number = mine.begin; number < mine.end; number++) {
        ref row = allocate_long_lived(shapes[table].slots, ROW_WORDS * sizeof(uint64_t));
        store_word(row, ROW_NUMBER, number);
        store_ref(table_of(table), number, row);
    }
}

void store_open(const struct workload *workload, const struct crew *everyone, struct books *books)
{
    for (enum table table = 0; table < TABLES; table++)
        make_table(everyone, table, scaled_size(workload, shapes[table].rows));
    crew_meet(everyone);

    for (enum table table = CUSTOMERS; table <= DISTRICTS; table++) {
        struct range mine = my_rows(everyone, table);
        for (uint64_t number = mine.begin; number < mine.end; number++) {
            uint64_t random = scramble(scramble(table) + number);
            for (uint64_t slot = 0; slot < shapes[table].slots; slot++)
                (table == CUSTOMERS ? pay : place_order)(number, &random, books);
        }
    }
    crew_meet(everyone);
}

void store_audit(const struct crew *everyone, struct books *books)
{
    for (enum table table = 0; table < TABLES; table++) {
        struct range mine = my_rows(everyone, table);
        for (uint64_t number = mine.begin; number < mine.end; number++) {
            safepoint_poll();
            ref row = row_of(table, number);
            insist(load_word(row, ROW_LOCK) == 0, "a row is still locked");
            books->taken_out += load_word(row, ROW_TOTAL);
            for (size_t slot = 0; slot < shapes[table].slots; slot++)
                books->taken_out += (table == CUSTOMERS ? record_seed : order_sum)(load_ref(row, slot));
        }
    }
}
