import java.util.Properties;
import org.python.core.Py;
import org.python.core.PyObject;
import org.python.util.PythonInterpreter;

/** A Python program makes, sorts and joins batches of dictionaries, and keeps a window of the newest. */
final class JythonDriver {
    /** It has no generator: those have finalizers, so what they hold would live until the recorded JVM collected. */
    private static final String PROGRAM = """
            kept = [None] * window
            done = 0

            def run(batches):
                global done
                letters = 0
                for batch in xrange(done, done + batches):
                    rows = [{'id': i, 'name': 'n%d' % ((i * 7919 + batch) % 1000)} for i in range(50)]
                    rows.sort(key=lambda row: row['name'])
                    letters += len(','.join([row['name'].upper() for row in rows]))
                    kept[batch % window] = rows
                done += batches
                return letters
            """;

    private JythonDriver() {}

    public static void main(String[] arguments) throws Exception {
        Suite.Size size = Suite.Size.of(arguments, "JythonDriver BATCHES_KEPT BATCHES");
        Properties options = new Properties();
        // Neither the user's files nor the jars that are installed should change the recording.
        options.setProperty("python.cachedir.skip", "true");
        options.setProperty("python.import.site", "false");
        PythonInterpreter.initialize(System.getProperties(), options, new String[] {""});
        PythonInterpreter python = new PythonInterpreter();
        python.set("window", size.data());
        python.exec(PROGRAM);
        PyObject run = python.get("run");
        Suite.measure(batches -> run.__call__(Py.newInteger(batches)).asLong(), size.data(), size.work());
    }
}
