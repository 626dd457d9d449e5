import java.util.concurrent.atomic.AtomicInteger;

/**
 * Short pieces of code whose events are known, of which the argument chooses one. It runs once to load its classes, and
 * again after {@link #begin}, between the allocations of two arrays of a size that nothing else has.
 */
public final class Events {
    private static final int MARK_LENGTH = 77_760;

    static class Parent {
        int number;
        long wide;
        Object reference;
    }

    static final class Child extends Parent {
        volatile short flag;
    }

    private static int plain;
    private static volatile Object published;
    private static long result;

    static void begin() {}

    private static void fields() {
        Child child = new Child();
        child.number = 1;
        child.wide = child.flag;
        child.reference = child;
        plain++;
        published = child.reference;
    }

    private static void arrays() {
        long[] numbers = new long[10];
        numbers[3] = numbers.length;
        System.arraycopy(numbers, 2, numbers, 5, 4);
        Object[] references = new Object[6];
        System.arraycopy(references, 1, references, 2, 3);
        references.clone();
        numbers.clone();
    }

    private static void atomics() {
        AtomicInteger atomic = new AtomicInteger();
        atomic.compareAndSet(0, 1);
        atomic.compareAndSet(0, 2);
    }

    private static final class Guarded {
        private final RuntimeException failure = new RuntimeException(null, null, false, false) {};

        synchronized void nest() {
            synchronized (this) {
                plain = 1;
            }
        }

        synchronized void fail() {
            throw failure;
        }
    }

    private static void monitors() throws InterruptedException {
        Guarded guarded = new Guarded();
        guarded.nest();
        try {
            guarded.fail();
        } catch (RuntimeException expected) {
            plain = 2;
        }
        try {
            synchronized (guarded) {
                guarded.wait(1);
                throw guarded.failure;
            }
        } catch (RuntimeException expected) {
            plain = 3;
        }
    }

    private static void threads() throws InterruptedException {
        Thread other = new Thread();
        other.start();
        other.join();
    }

    /** Each round is 10 bytecodes, and touches no object. */
    private static void loop(int rounds) {
        long sum = 0;
        for (int i = 0; i < rounds; i++) {
            sum += i;
        }
        result = sum;
    }

    /** Has 4 locals. */
    private static void descend(int frames, long wide) {
        int rounds = 200_000;
        if (frames > 0) {
            descend(frames - 1, wide);
        } else {
            loop(rounds);
        }
    }

    private interface Piece {
        void run() throws InterruptedException;
    }

    private static void runMarked(Piece piece) throws InterruptedException {
        byte[] mark = new byte[MARK_LENGTH];
        piece.run();
        mark = new byte[MARK_LENGTH];
    }

    public static void main(String[] arguments) throws InterruptedException {
        int number = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 0;
        Piece piece = switch (arguments[0]) {
            case "fields" -> Events::fields;
            case "arrays" -> Events::arrays;
            case "atomics" -> Events::atomics;
            case "monitors" -> Events::monitors;
            case "threads" -> Events::threads;
            case "loop" -> () -> loop(number);
            case "stack" -> () -> descend(number, 0);
            default -> throw new IllegalArgumentException(arguments[0]);
        };
        runMarked(piece);
        begin();
        runMarked(piece);
    }
}
