import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.eclipse.jdt.core.compiler.batch.BatchCompiler;

/** Compiles a file of generic classes against the JDK's library, again and again, and writes no class files. */
final class EcjDriver {
    private static final String IMPORTS = "import java.util.*;\nimport java.util.function.*;\n";
    /** Of a class's number and the next one's. */
    private static final String CLASS = """
            class Shelf%1$d<K extends Comparable<K>, V> implements Iterable<V> {
                enum State { EMPTY, STOCKED, FULL }

                private final Map<K, List<V>> items = new TreeMap<>();
                private Shelf%2$d<K, V> overflow;
                private int count;

                State state() {
                    return count == 0 ? State.EMPTY : count < %1$d + 10 ? State.STOCKED : State.FULL;
                }

                void add(K key, V item) {
                    switch (state()) {
                        case FULL -> {
                            if (overflow == null) {
                                overflow = new Shelf%2$d<>();
                            }
                            overflow.add(key, item);
                        }
                        default -> {
                            items.computeIfAbsent(key, absent -> new ArrayList<>()).add(item);
                            count++;
                        }
                    }
                }

                <R> List<R> select(Predicate<? super V> wanted, Function<? super V, R> view) {
                    List<R> found = new ArrayList<>();
                    for (V item : this) {
                        try {
                            if (wanted.test(item)) {
                                found.add(view.apply(item));
                            }
                        } catch (ClassCastException | NullPointerException failure) {
                            throw new IllegalArgumentException("item " + item + " of " + count, failure);
                        }
                    }
                    return found;
                }

                public Iterator<V> iterator() {
                    List<V> all = new ArrayList<>();
                    items.values().forEach(all::addAll);
                    return all.iterator();
                }
            }
            """;

    private EcjDriver() {}

    private static Path source(int classes) throws IOException {
        StringBuilder text = new StringBuilder(IMPORTS);
        for (int i = 0; i < classes; i++) {
            text.append(CLASS.formatted(i, (i + 1) % classes));
        }
        Path file = Files.createTempFile("Shelves", ".java");
        file.toFile().deleteOnExit();
        return Files.writeString(file, text);
    }

    private static long compile(Path source, int times) {
        String[] command = {"-17", "-nowarn", "-proc:none", "-d", "none", source.toString()};
        PrintWriter messages = new PrintWriter(System.err, true);
        for (int i = 0; i < times; i++) {
            Suite.insist(BatchCompiler.compile(command, messages, messages, null), "the source does not compile");
        }
        return times;
    }

    public static void main(String[] arguments) throws Exception {
        Suite.Size size = Suite.Size.of(arguments, "EcjDriver CLASSES COMPILATIONS");
        // Otherwise each compilation would start helper threads, as many as the host's processors allow.
        System.setProperty("jdt.compiler.useSingleThread", "true");
        Path source = source(size.data());
        Suite.measure(times -> compile(source, times), 1, size.work());
    }
}
