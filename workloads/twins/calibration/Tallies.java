/** Counts random numbers in bins that each have a monitor, which no other thread wants. */
final class Tallies extends Twin {
    private static final int BINS = 64;
    private static final int STEPS = 200;

    private static final class Bin {
        long count;
    }

    @Override
    long run(int rounds) {
        Bin[] bins = new Bin[BINS];
        for (int i = 0; i < BINS; i++) {
            bins[i] = new Bin();
        }
        long random = 1;
        long sum = 0;
        for (int step = 0; step < rounds * STEPS; step++) {
            random = next(random);
            Bin bin = bins[below(random, BINS)];
            synchronized (bin) {
                sum += ++bin.count;
            }
        }
        return sum;
    }
}
