import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;

/** Programs that try the order of threads, of which the first argument chooses one. */
public final class Threads {
    private static final int WORKERS = 4;

    private interface Work {
        void run(int worker) throws Exception;
    }

    private static ThreadFactory factory = Thread::new;
    private static volatile boolean isDone;
    private static int turn;

    static void begin() {}

    private static List<Thread> start(int count, Work work) {
        List<Thread> threads = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            int worker = i;
            threads.add(factory.newThread(() -> {
                try {
                    work.run(worker);
                } catch (Exception failure) {
                    failure.printStackTrace();
                    System.exit(1);
                }
            }));
        }
        threads.forEach(Thread::start);
        return threads;
    }

    private static void join(List<Thread> threads) throws InterruptedException {
        for (Thread thread : threads) {
            thread.join();
        }
    }

    private static void publish(Map<Integer, Integer> shared, int batches) throws InterruptedException {
        join(start(WORKERS, worker -> {
            for (int batch = 0; batch < batches; batch++) {
                Map<Integer, Integer> own = new HashMap<>();
                for (int i = 0; i < 100; i++) {
                    own.put(1000 + 31 * i + batch, i);
                }
                shared.put(batch * WORKERS + worker, own.size());
            }
        }));
    }

    private static synchronized boolean takeShare(int[] shares, int worker) {
        for (int i = 0; i < 1000; i++) {
            shares[worker]++; // long enough for the others to run into the monitor
        }
        return ++turn < 400;
    }

    /** Prints the least number of times that a thread got the monitor, of about 400 in all. */
    private static void contend() throws InterruptedException {
        int[] shares = new int[WORKERS];
        join(start(WORKERS, worker -> {
            while (takeShare(shares, worker)) {
                continue;
            }
        }));
        System.out.println(Math.min(Math.min(shares[0], shares[1]), Math.min(shares[2], shares[3])) / 1000);
    }

    private static final class SlowToInitialise {
        static final Object VALUE = new Object();

        static {
            try {
                Thread.sleep(100);
            } catch (InterruptedException unexpected) {
                throw new AssertionError(unexpected);
            }
        }
    }

    /** Each way of waiting is for a thread that can run only if the waiter loses its turn. */
    private static void block() throws Exception {
        join(start(WORKERS, worker -> SlowToInitialise.VALUE.hashCode()));

        Pipe pipe = Pipe.open();
        List<Thread> reader = start(1, worker -> pipe.source().read(ByteBuffer.allocate(1)));
        Thread.sleep(50);
        pipe.sink().write(ByteBuffer.allocate(1));
        join(reader);

        List<Thread> spinners = start(2, worker -> {
            while (!isDone) {
                Thread.onSpinWait();
            }
        });
        isDone = true;
        join(spinners);

        Object baton = new Object();
        join(start(WORKERS, worker -> {
            for (int round = 0; round < 50; round++) {
                synchronized (baton) {
                    while (turn % WORKERS != worker) {
                        baton.wait();
                    }
                    turn++;
                    baton.notifyAll();
                }
            }
        }));

        List<Thread> sleeper = start(1, worker -> {
            try {
                Thread.sleep(Long.MAX_VALUE);
            } catch (InterruptedException expected) {
                turn++;
            }
        });
        sleeper.get(0).interrupt();
        join(sleeper);
        System.out.println(turn);
    }

    /** When the recording begins, the workers are parked with objects that only their stacks have. */
    private static void beginLate() throws InterruptedException {
        BlockingQueue<Integer> requests = new ArrayBlockingQueue<>(2);
        CountDownLatch ready = new CountDownLatch(WORKERS);
        AtomicInteger total = new AtomicInteger();
        List<Thread> workers = start(WORKERS, worker -> {
            List<int[]> own = new ArrayList<>();
            ready.countDown();
            for (int request; (request = requests.take()) > 0;) {
                own.add(new int[] {request});
            }
            own.forEach(request -> total.addAndGet(request[0]));
        });
        ready.await();
        begin();
        for (int request = 1000; request > -WORKERS; request--) {
            requests.put(request);
        }
        join(workers);
        System.out.println(total);
    }

    /** Prints its process's number once two threads wait for each other's monitor, and a third computes for ever. */
    private static void hang() throws InterruptedException {
        Object[] monitors = {new Object(), new Object()};
        CountDownLatch held = new CountDownLatch(2);
        start(2, worker -> {
            synchronized (monitors[worker]) {
                held.countDown();
                held.await();
                synchronized (monitors[1 - worker]) {
                    throw new AssertionError();
                }
            }
        });
        held.await();
        System.out.println(ProcessHandle.current().pid());
        for (long i = 0; i >= 0; i++) {
            continue;
        }
    }

    /** Virtual threads came after the release that this is compiled for. */
    private static void runVirtual(int count) throws ReflectiveOperationException, InterruptedException {
        Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
        factory = (ThreadFactory) Class.forName("java.lang.Thread$Builder").getMethod("factory").invoke(builder);
        join(start(count, worker -> {
            synchronized (builder) {
                Thread.sleep(1);
                turn++;
            }
        }));
        System.out.println(turn);
    }

    public static void main(String[] arguments) throws Exception {
        switch (arguments[0]) {
            case "publish", "publish-locked" -> {
                Map<Integer, Integer> shared = arguments[0].equals("publish") ? new ConcurrentHashMap<>()
                        : Collections.synchronizedMap(new HashMap<>());
                publish(shared, 1);
                begin();
                publish(shared, 100);
            }
            case "contend" -> contend();
            case "block" -> block();
            case "late" -> beginLate();
            case "hang" -> hang();
            case "virtual" -> runVirtual(Integer.parseInt(arguments[1]));
            default -> throw new IllegalArgumentException(arguments[0]);
        }
    }
}
