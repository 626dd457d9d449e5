/** Counts keys in chained hash tables that double as they fill. */
final class Hashing extends Twin {
    private static final int KEYS = 5000;
    private static final int ROUNDS_A_TABLE = 100;
    private static final int STEPS = 100;

    private static final class Entry {
        int count;
        long key;
        Entry next;
    }

    private static int bucket(long key, int buckets) {
        long hash = key * 0x9e3779b97f4a7c15L;
        return (int) (hash >>> 32 ^ hash >>> 48) & buckets - 1;
    }

    private static Entry[] doubled(Entry[] table, int buckets) {
        Entry[] larger = new Entry[2 * buckets];
        for (int i = 0; i < buckets; i++) {
            for (Entry entry = table[i]; entry != null; ) {
                Entry rest = entry.next;
                int index = bucket(entry.key, 2 * buckets);
                entry.next = larger[index];
                larger[index] = entry;
                entry = rest;
            }
        }
        return larger;
    }

    private static long count(long seed, int steps) {
        int buckets = 16;
        int size = 0;
        Entry[] table = new Entry[buckets];
        long random = seed;
        long sum = 0;
        for (int step = 0; step < steps; step++) {
            random = next(random);
            long key = below(random, KEYS);
            int index = bucket(key, buckets);
            Entry entry = table[index];
            while (entry != null && entry.key != key) {
                entry = entry.next;
            }
            if (entry != null) {
                sum += ++entry.count;
                continue;
            }
            entry = new Entry();
            entry.key = key;
            entry.next = table[index];
            table[index] = entry;
            if (++size > buckets) {
                table = doubled(table, buckets);
                buckets *= 2;
            }
        }
        return sum;
    }

    @Override
    long run(int rounds) {
        long sum = 0;
        for (int round = 0; round < rounds; round += ROUNDS_A_TABLE) {
            sum = sum * 31 + count(round, ROUNDS_A_TABLE * STEPS);
        }
        return sum;
    }
}
