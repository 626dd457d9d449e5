import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;

/** Small programs, of which the first argument chooses one. */
@SuppressWarnings("restricted") // System.load, in newer releases
public final class Cases {
    private static final List<Object> kept = new ArrayList<>();
    private static Object racedStatic;
    private Object raced;

    private static native void storeByJni(Object[] array, int index, Object value);

    private static native void meetByJni(int threads);

    /** A store that was logged out of order would be found late, by the next load. */
    private static void race() throws InterruptedException {
        Cases shared = new Cases();
        Object[] array = new Object[2];
        AtomicReference<Object> atomic = new AtomicReference<>();
        List<Thread> threads = new ArrayList<>();
        for (int i = 0; i < 4; i++) {
            threads.add(new Thread(() -> {
                for (int round = 0; round < 15_000; round++) {
                    shared.raced = new Object();
                    racedStatic = shared.raced;
                    array[0] = racedStatic;
                    System.arraycopy(array, 0, array, 1, 1);
                    atomic.compareAndSet(atomic.get(), array.clone()[1]);
                }
            }));
        }
        threads.forEach(Thread::start);
        for (Thread thread : threads) {
            thread.join();
        }
    }

    private static void storeUnseen(String library, int count) {
        System.load(library);
        Object[] array = new Object[count];
        kept.add(array);
        for (int i = 0; i < count; i++) {
            storeByJni(array, i, new Object());
        }
    }

    private static void spinUnseen(String library) {
        System.load(library);
        new Thread(() -> meetByJni(2)).start();
        meetByJni(2);
        System.out.println("met");
    }

    private static void dropWeakly(int megabytes) throws InterruptedException {
        for (int i = 0; i < 16 * megabytes; i++) {
            kept.add(new WeakReference<>(new byte[64 * 1024]));
            Thread.sleep(1); // as a program with work to do would, lets the JVM's reference handler keep up
        }
    }

    private void recurse() {
        raced = this;
        recurse();
    }

    private static void exhaust() {
        try {
            new Cases().recurse();
        } catch (StackOverflowError expected) {
            System.out.println("stack");
        }
        try {
            while (true) {
                kept.add(new byte[1 << 18]);
            }
        } catch (OutOfMemoryError expected) {
            kept.clear();
            System.out.println("heap");
        }
    }

    private synchronized void recurseInMonitors() {
        synchronized (kept) {
            raced = this;
            recurseInMonitors();
        }
    }

    /** The frames of padding make the overflow fall on another hook each time. */
    private void overflowBelow(int padding) {
        if (padding > 0) {
            overflowBelow(padding - 1);
        } else {
            recurseInMonitors();
        }
    }

    private static void overflow(int rounds) throws InterruptedException {
        Cases shared = new Cases();
        int caught = 0;
        for (int round = 0; round < rounds; round++) {
            try {
                shared.overflowBelow(round);
            } catch (StackOverflowError expected) {
                caught++;
            }
            Thread other = new Thread(() -> {
                synchronized (shared) {
                    shared.raced = null;
                }
            });
            other.start();
            other.join();
        }
        System.out.println(caught);
    }

    private static void exitAmidWork(int status) throws InterruptedException {
        new Thread(() -> {
            while (true) {
                racedStatic = new Object[] {new Object()};
            }
        }).start();
        Thread.sleep(20);
        System.exit(status);
    }

    private static void runChild() throws Exception {
        String java = System.getProperty("java.home") + "/bin/java";
        new ProcessBuilder(java, "-cp", System.getProperty("java.class.path"), "Cases", "options")
                .inheritIO().start().waitFor();
    }

    public static void main(String[] arguments) throws Exception {
        switch (arguments[0]) {
            case "race" -> race();
            case "jni" -> storeUnseen(arguments[1], Integer.parseInt(arguments[2]));
            case "spin" -> spinUnseen(arguments[1]);
            case "weak" -> dropWeakly(Integer.parseInt(arguments[1]));
            case "exhaust" -> exhaust();
            case "overflow" -> overflow(Integer.parseInt(arguments[1]));
            case "exit" -> exitAmidWork(Integer.parseInt(arguments[1]));
            case "child" -> runChild();
            case "options" -> System.out.println(System.getenv("_JAVA_OPTIONS"));
            case "copy" -> System.in.transferTo(System.out);
            case "wait" -> {
                System.out.println(ProcessHandle.current().pid());
                Thread.sleep(Long.MAX_VALUE);
            }
            default -> throw new IllegalArgumentException(arguments[0]);
        }
    }
}
