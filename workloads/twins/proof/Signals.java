/** Arrays and arithmetic: frames of noise are filtered, quantised, and correlated with the frames that they replace. */
final class Signals extends Twin {
    private static final int WINDOW = 2048;
    private static final int FRAMES = 16;
    private static final int LEAST_SAMPLES = 32;
    private static final int SAMPLE_RANGE = 160;

    private static long[] noise(long seed, int samples) {
        long[] frame = new long[samples];
        long random = seed;
        for (int i = 0; i < samples; i++) {
            random = next(random);
            frame[i] = random >> 44;
        }
        return frame;
    }

    /** A recursive low-pass filter of the second order. */
    private static double[] filter(long[] frame, int samples) {
        double[] smooth = new double[samples];
        double last = 0;
        double beforeLast = 0;
        for (int i = 0; i < samples; i++) {
            double value = 0.25 * frame[i] + 1.125 * last - 0.375 * beforeLast;
            smooth[i] = value;
            beforeLast = last;
            last = value;
        }
        return smooth;
    }

    private static int[] quantise(double[] smooth, int samples) {
        int[] levels = new int[samples];
        for (int i = 0; i < samples; i++) {
            levels[i] = Math.max(-2048, Math.min(2047, (int) smooth[i] >> 7));
        }
        return levels;
    }

    private static long correlate(int[] a, int[] b) {
        int samples = Math.min(a.length, b.length);
        long sum = 0;
        for (int i = 0; i < samples; i++) {
            sum += (long) a[i] * b[i];
        }
        return sum;
    }

    @Override
    long run(int rounds) {
        int[][] window = new int[WINDOW][];
        long random = 1;
        long sum = 0;
        for (int frame = 0; frame < rounds * FRAMES; frame++) {
            random = next(random);
            int samples = LEAST_SAMPLES + below(random, SAMPLE_RANGE);
            int[] levels = quantise(filter(noise(random ^ frame, samples), samples), samples);
            int[] old = window[frame % WINDOW];
            if (old != null) {
                sum = sum * 31 + correlate(levels, old);
            }
            window[frame % WINDOW] = levels;
        }
        return sum;
    }
}
