/** The edit distances between rows of symbols, by dynamic programming. */
final class Distances extends Twin {
    private static final int LENGTH = 16;

    private static int[] symbols(long seed) {
        int[] symbols = new int[LENGTH];
        long random = seed;
        for (int i = 0; i < LENGTH; i++) {
            random = next(random);
            symbols[i] = below(random, 4);
        }
        return symbols;
    }

    private static int distance(int[] a, int[] b) {
        int[] costs = new int[LENGTH + 1];
        for (int j = 0; j <= LENGTH; j++) {
            costs[j] = j;
        }
        for (int i = 1; i <= LENGTH; i++) {
            int diagonal = costs[0];
            costs[0] = i;
            for (int j = 1; j <= LENGTH; j++) {
                int above = costs[j];
                int replaced = a[i - 1] == b[j - 1] ? diagonal : diagonal + 1;
                costs[j] = Math.min(replaced, Math.min(above, costs[j - 1]) + 1);
                diagonal = above;
            }
        }
        return costs[LENGTH];
    }

    @Override
    long run(int rounds) {
        long sum = 0;
        for (long round = 0; round < rounds; round++) {
            sum = sum * 31 + distance(symbols(2 * round), symbols(2 * round + 1));
        }
        return sum;
    }
}
