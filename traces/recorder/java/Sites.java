import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Numbers the fields that one class's hooks name. The agent's sites.c looks each up when it is first used. */
final class Sites {
    private final String className;
    private final int first;
    private final Map<List<String>, Integer> numbers = new LinkedHashMap<>();

    Sites(String className, int first) {
        this.className = className;
        this.first = first;
    }

    /** A hidden class cannot be found by name, so a class's own name is left empty. */
    int ofField(String owner, String name, String descriptor) {
        List<String> names = List.of(owner.equals(className) ? "" : owner, name, descriptor);
        return numbers.computeIfAbsent(names, absent -> first + numbers.size());
    }

    int ofOwnClass() {
        return ofField(className, "", "");
    }

    /** The agent prints the text, which takes the place of a field's type. */
    int ofWarning(String text) {
        return ofField(className, "", text);
    }

    int count() {
        return numbers.size();
    }

    /** Three names for each site, encoded as in JVMTI and each ended by a zero. */
    byte[] names() throws IOException {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        for (List<String> names : numbers.keySet()) {
            for (String name : names) {
                ByteArrayOutputStream encoded = new ByteArrayOutputStream();
                new DataOutputStream(encoded).writeUTF(name);
                all.write(encoded.toByteArray(), Short.BYTES, encoded.size() - Short.BYTES);
                all.write(0);
            }
        }
        return all.toByteArray();
    }
}
