import java.util.concurrent.atomic.AtomicLong;

/** What the drivers share. Each sets its program up, warms it with a little work, and then calls {@link #measure}. */
final class Suite {
    /** Of the programs that have several. */
    static final int THREADS = 4;

    interface Work {
        /** Returns a figure that depends on the results. */
        long run(int amount) throws Exception;
    }

    interface ThreadWork {
        long run(int thread) throws Exception;
    }

    private Suite() {}

    /** Every driver takes two numbers: one sets how much stays live, and the other how much work is recorded. */
    record Size(int data, int work) {
        static Size of(String[] arguments, String usage) {
            if (arguments.length != 2 || !String.join(" ", arguments).matches("[1-9]\\d{0,8} [1-9]\\d{0,8}")) {
                System.err.println("usage: " + usage);
                System.exit(2);
            }
            return new Size(Integer.parseInt(arguments[0]), Integer.parseInt(arguments[1]));
        }
    }

    /** The recording starts here. */
    static void steadyState() {}

    /** The first run loads the classes and fills the caches, and only the second is recorded. */
    static void measure(Work work, int warmUpAmount, int amount) throws Exception {
        work.run(warmUpAmount);
        // Otherwise the starting heap would have what start-up left behind weak references.
        System.gc();
        steadyState();
        System.out.println(work.run(amount));
    }

    /** Returns the sum of the threads' figures. A thread that fails ends the JVM, so no partial run is recorded. */
    static long inParallel(ThreadWork work) throws InterruptedException {
        AtomicLong sum = new AtomicLong();
        Thread[] threads = new Thread[THREADS];
        for (int i = 0; i < THREADS; i++) {
            int thread = i;
            threads[i] = new Thread(() -> {
                try {
                    sum.addAndGet(work.run(thread));
                } catch (Throwable failure) {
                    failure.printStackTrace();
                    System.exit(1);
                }
            });
            threads[i].start();
        }
        for (Thread thread : threads) {
            thread.join();
        }
        return sum.get();
    }

    static void insist(boolean holds, String failure) {
        if (!holds) {
            throw new IllegalStateException(failure);
        }
    }
}
