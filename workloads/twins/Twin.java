import java.util.HexFormat;

/**
 * A program that is also written in C, in the file beside it, with the same heap operations and the same answer.
 * Its classes have at most one int field each, which is what twin.h can lay out as the JVM does.
 *
 * <p>Usage: Twin CLASS. Its last line is the answer, as mxsim prints a checksum.
 */
public abstract class Twin {
    /** What the C program gets as scale_thousandths, at workload.scale 1. */
    private static final int ROUNDS = 1000;

    abstract long run(int rounds) throws InterruptedException;

    /** With {@link #below}, this is the C programs' draw(). The state stays in a local, and so out of the heap. */
    static long next(long random) {
        return random * 6364136223846793005L + 1;
    }

    static int below(long random, int bound) {
        return (int) ((random >>> 32) * bound >>> 32);
    }

    /** The recording starts here. */
    static void steadyState() {}

    private static void print(long answer) {
        System.out.println(HexFormat.of().toHexDigits(answer));
    }

    public static void main(String[] arguments) throws ReflectiveOperationException, InterruptedException {
        Twin twin = (Twin) Class.forName(arguments[0]).getDeclaredConstructor().newInstance();
        // C loads no classes, so a short run loads them before the recording starts.
        print(twin.run(1));
        steadyState();
        print(twin.run(ROUNDS));
    }
}
