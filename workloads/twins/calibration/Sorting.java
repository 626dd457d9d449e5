/** Quicksort of arrays of ints. */
final class Sorting extends Twin {
    private static final int LENGTH = 2000;
    private static final int ROUNDS_AN_ARRAY = 50;

    private static void sort(int[] values, int low, int high) {
        while (low < high) {
            int pivot = values[(low + high) >>> 1];
            int i = low;
            int j = high;
            while (i <= j) {
                while (values[i] < pivot) {
                    i++;
                }
                while (values[j] > pivot) {
                    j--;
                }
                if (i <= j) {
                    int value = values[i];
                    values[i++] = values[j];
                    values[j--] = value;
                }
            }
            sort(values, low, j);
            low = i;
        }
    }

    @Override
    long run(int rounds) {
        long random = 1;
        long sum = 0;
        for (int round = 0; round < rounds; round += ROUNDS_AN_ARRAY) {
            int[] values = new int[LENGTH];
            for (int i = 0; i < LENGTH; i++) {
                random = next(random);
                values[i] = below(random, 1000000);
            }
            sort(values, 0, LENGTH - 1);
            for (int i = 0; i < LENGTH; i++) {
                sum = sum * 31 + values[i];
            }
        }
        return sum;
    }
}
