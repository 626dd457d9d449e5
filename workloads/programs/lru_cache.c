/*
 * A cache in shards, each a hash table with a list in order of use. The tables are large arrays that live to the end,
 * and every miss stores a new entry into one. Requests come in sessions, most of which get a thread of their own.
 *
 * The schedule decides what hits. But a value follows from its key, so the sum of the values served does not change.
 */
#include "workloads/programs/records.h"

enum {
    SHARDS = 8, /* in the first static slots */
    SHARD_ENTRIES = 2048,
    SPARE_BUCKETS = 64, /* so that a table is a large object at any scale */
    KEYS_PER_ENTRY = 4,
    MIN_VALUE_WORDS = 4,
    VALUE_SIZES = 32,

    SESSIONS = 2000,
    SESSION_REQUESTS = 100,
    REQUESTS_PER_UPDATE = 8,
    THINKING_CYCLES = 5000,
};

/* A shard is in the ring of its entries, between the newest and the oldest. */
enum {
    OLDER,
    NEWER,
    SHARD_TABLE,
    SHARD_SLOTS,
    ENTRY_NEXT = SHARD_TABLE, /* in its bucket */
    ENTRY_VALUE,
    ENTRY_SLOTS,
};

enum {
    SHARD_LOCK,
    SHARD_COUNT,
    SHARD_WORDS,
};

static uint64_t shard_capacity;
static uint64_t served_sum;

static inline uint64_t key_of(ref entry)
{
    return load_word(entry, 0);
}

static inline ref follow(ref object, size_t slot)
{
    ref target = load_ref(object, slot);
    insist(target != NULL, "the cache has lost a link");
    return target;
}

static inline size_t bucket_of(ref table, uint64_t key)
{
    return (scramble(key) >> 32) * reference_count(table) >> 32;
}

static ref find(ref shard, uint64_t key)
{
    ref table = follow(shard, SHARD_TABLE);
    ref entry = load_ref(table, bucket_of(table, key));
    while (entry != NULL && key_of(entry) != key)
        entry = load_ref(entry, ENTRY_NEXT);
    return entry;
}

static void leave_ring(ref entry)
{
    ref older = follow(entry, OLDER);
    ref newer = follow(entry, NEWER);
    insist(same_object(load_ref(older, NEWER), entry) && same_object(load_ref(newer, OLDER), entry),
           "a cache entry's neighbours do not point back to it");
    store_ref(older, NEWER, newer);
    store_ref(newer, OLDER, older);
}

static void become_newest(ref shard, ref entry)
{
    ref older = follow(shard, OLDER);
    store_ref(entry, OLDER, older);
    store_ref(entry, NEWER, shard);
    store_ref(older, NEWER, entry);
    store_ref(shard, OLDER, entry);
}

static uint64_t checked_value(ref value, uint64_t key)
{
    uint64_t seed = record_seed(value);
    insist(seed == scramble(key), "a cache entry has another's value");
    return seed;
}

/* A dead entry keeps no links: through them, one in old space would keep a chain of younger ones alive. */
static void evict_oldest(ref shard)
{
    ref entry = follow(shard, NEWER);
    insist(!same_object(entry, shard), "the cache has lost entries");
    checked_value(load_ref(entry, ENTRY_VALUE), key_of(entry));
    leave_ring(entry);

    ref holder = follow(shard, SHARD_TABLE);
    size_t slot = bucket_of(holder, key_of(entry));
    for (ref next; !same_object(next = follow(holder, slot), entry); slot = ENTRY_NEXT)
        holder = next;
    store_ref(holder, slot, load_ref(entry, ENTRY_NEXT));
    for (slot = 0; slot < ENTRY_SLOTS; slot++)
        store_ref(entry, slot, NULL);
    store_word(shard, SHARD_COUNT, load_word(shard, SHARD_COUNT) - 1);
}

static ref add_entry(const ref *shard, uint64_t key)
{
    if (load_word(*shard, SHARD_COUNT) == shard_capacity)
        evict_oldest(*shard);
    ref entry = allocate(ENTRY_SLOTS, sizeof key);
    store_word(entry, 0, key);
    ref table = follow(*shard, SHARD_TABLE);
    size_t bucket = bucket_of(table, key);
    store_ref(entry, ENTRY_NEXT, load_ref(table, bucket));
    store_ref(table, bucket, entry);
    store_word(*shard, SHARD_COUNT, load_word(*shard, SHARD_COUNT) + 1);
    return entry;
}

/* Returns null on a miss. */
static ref get(const ref *shard, uint64_t key)
{
    object_lock(shard, SHARD_LOCK);
    ref entry = find(*shard, key);
    ref value = NULL;
    if (entry != NULL) {
        leave_ring(entry);
        become_newest(*shard, entry);
        value = follow(entry, ENTRY_VALUE);
    }
    object_unlock(*shard, SHARD_LOCK);
    return value;
}

/* Returns the new value. */
static ref put(const ref *shard, uint64_t key)
{
    ref *value = root_push(record_new(0, MIN_VALUE_WORDS + key / SHARDS % VALUE_SIZES, scramble(key)));
    object_lock(shard, SHARD_LOCK);
    ref entry = find(*shard, key);
    if (entry != NULL)
        leave_ring(entry);
    else
        entry = add_entry(shard, key);
    become_newest(*shard, entry);
    ref stored = *value;
    store_ref(entry, ENTRY_VALUE, stored);
    object_unlock(*shard, SHARD_LOCK);
    root_pop(1);
    return stored;
}

static void run_session(ref *shard, uint64_t session)
{
    uint64_t random = scramble(session);
    uint64_t sum = 0;
    for (uint64_t request = 0; request < SESSION_REQUESTS; request++) {
        if (request == SESSION_REQUESTS / 2)
            sleep_until(clock_cycles() + THINKING_CYCLES);
        uint64_t key = draw_skewed(&random, SHARDS * shard_capacity * KEYS_PER_ENTRY);
        *shard = load_ref(statics(), key % SHARDS);
        ref value = request % REQUESTS_PER_UPDATE == 0 ? NULL : get(shard, key);
        sum += checked_value(value != NULL ? value : put(shard, key), key);
    }
    __atomic_fetch_add(&served_sum, sum, __ATOMIC_SEQ_CST);
}

/* Sessions go to the seats in turn. The last seat is this thread's own. */
static void run_sessions(uint64_t seats, uint64_t sessions, ref *root)
{
    static struct thread *threads[CREW_MAX_SIZE];
    for (uint64_t session = 0; session < sessions + seats; session++) {
        uint64_t seat = session % seats;
        if (threads[seat] != NULL)
            thread_join(threads[seat]);
        threads[seat] = NULL;
        if (session < sessions && seat == seats - 1)
            run_session(root, session);
        else if (session < sessions)
            threads[seat] = thread_start(run_session, NULL, session);
    }
}

static void make_shard(ref *shard)
{
    *shard = allocate_long_lived(SHARD_SLOTS, SHARD_WORDS * sizeof(uint64_t));
    ref table = allocate_long_lived(shard_capacity + SPARE_BUCKETS, 0);
    store_ref(*shard, SHARD_TABLE, table);
    store_ref(*shard, OLDER, *shard);
    store_ref(*shard, NEWER, *shard);
}

static void empty_shard(const ref *shard)
{
    while (load_word(*shard, SHARD_COUNT) > 0) {
        safepoint_poll();
        evict_oldest(*shard);
    }
    insist(same_object(load_ref(*shard, NEWER), *shard), "the cache has more entries than it counted");
    for (size_t bucket = 0; bucket < shard_capacity + SPARE_BUCKETS; bucket++) {
        safepoint_poll();
        insist(load_ref(follow(*shard, SHARD_TABLE), bucket) == NULL, "an evicted entry is still in its bucket");
    }
}

uint64_t run_lru_cache(const struct workload *workload)
{
    shard_capacity = scaled_size(workload, SHARD_ENTRIES);
    ref *shard = root_push(NULL);
    for (size_t i = 0; i < SHARDS; i++) {
        make_shard(shard);
        store_ref(statics(), i, *shard);
    }
    run_sessions(workload->threads, scaled_work(workload, SESSIONS), shard);
    for (size_t i = 0; i < SHARDS; i++) {
        *shard = follow(statics(), i);
        empty_shard(shard);
    }
    root_pop(1);
    return served_sum;
}
