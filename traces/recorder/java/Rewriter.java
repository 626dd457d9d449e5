import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassTooLargeException;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodTooLargeException;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Adds hooks to the classes that the agent sends on standard input, until that ends. The one argument is the
 * CLASS.METHOD at which the recording begins, or is empty.
 *
 * <p>A request is a length and a class file. A reply is the number of methods left with no hook, a length and a class
 * file, with length 0 for no change, and a length and the names of the new {@link Sites}. Numbers have 32 bits. The
 * first reply is unasked, and is the class of hooks.
 */
public final class Rewriter {
    private static final int MAJOR_VERSION_OFFSET = 6;
    private static final byte[] NOTHING = {};

    private final DataOutputStream replies = new DataOutputStream(new BufferedOutputStream(System.out));
    private final String firstMethod;
    private int siteCount;

    private Rewriter(String firstMethod) {
        this.firstMethod = firstMethod;
    }

    public static void main(String[] arguments) throws IOException {
        Rewriter rewriter = new Rewriter(arguments[0]);
        DataInputStream requests = new DataInputStream(new BufferedInputStream(System.in));
        rewriter.reply(0, Hook.classFile(), NOTHING);
        try {
            while (true) {
                byte[] classFile = new byte[requests.readInt()];
                requests.readFully(classFile);
                rewriter.serve(classFile);
            }
        } catch (IOException recordedJvmHasEnded) {
            return;
        }
    }

    private void reply(int methodsSkipped, byte[] classFile, byte[] siteNames) throws IOException {
        replies.writeInt(methodsSkipped);
        replies.writeInt(classFile.length);
        replies.write(classFile);
        replies.writeInt(siteNames.length);
        replies.write(siteNames);
        replies.flush();
    }

    private static void warn(String text) {
        System.err.println("mxsim: warning: " + text);
    }

    private void serve(byte[] classFile) throws IOException {
        try {
            // ASM refuses versions that are newer than itself, though the format has not changed since Java 17.
            ByteBuffer header = ByteBuffer.wrap(classFile);
            short version = header.getShort(MAJOR_VERSION_OFFSET);
            header.putShort(MAJOR_VERSION_OFFSET, (short) Math.min(version, Opcodes.V17));
            rewriteToFit(new ClassReader(classFile), version);
        } catch (ClassTooLargeException full) {
            warn(full.getClassName() + " has too many constants to take hooks");
            reply(0, NOTHING, NOTHING);
        } catch (RuntimeException malformed) {
            warn("a class cannot be read, and gets no hooks: " + malformed);
            reply(0, NOTHING, NOTHING);
        }
    }

    private void rewriteToFit(ClassReader reader, short version) throws IOException {
        String className = reader.getClassName();
        if (className.equals(Hook.CLASS_NAME)) {
            reply(0, NOTHING, NOTHING);
            return;
        }
        Map<String, Detail> reduced = new TreeMap<>();
        while (true) {
            Sites sites = new Sites(className, siteCount);
            try {
                byte[] rewritten = rewrite(reader, sites, reduced);
                ByteBuffer.wrap(rewritten).putShort(MAJOR_VERSION_OFFSET, version);
                reduced.values().removeIf(detail -> detail != Detail.NONE);
                reduced.keySet().forEach(method -> warn(Detail.NONE.warning(className, method)));
                reply(reduced.size(), rewritten, sites.names());
                siteCount += sites.count();
                return;
            } catch (MethodTooLargeException tooLong) {
                String method = tooLong.getMethodName() + tooLong.getDescriptor();
                reduced.put(method, reduced.getOrDefault(method, Detail.ALL).less());
            }
        }
    }

    /** With any more code in it, the JVM would register every object of the class for finalization. */
    private static boolean isEmptyFinalizer(MethodNode method) {
        return method.name.equals("finalize") && Arrays.stream(method.instructions.toArray())
                .allMatch(node -> node.getOpcode() < 0 || node.getOpcode() == Opcodes.RETURN);
    }

    private byte[] rewrite(ClassReader reader, Sites sites, Map<String, Detail> reduced) {
        ClassNode node = new ClassNode();
        reader.accept(node, 0);
        String prefix = node.name.replace('/', '.') + ".";
        for (MethodNode method : node.methods) {
            Detail detail = reduced.getOrDefault(method.name + method.desc, Detail.ALL);
            if (method.instructions.size() > 0 && detail != Detail.NONE && !isEmptyFinalizer(method)) {
                new MethodHooks(node, method, sites, detail).add(firstMethod.equals(prefix + method.name));
            }
        }
        ClassWriter writer = new ClassWriter(reader, 0);
        node.accept(writer);
        return writer.toByteArray();
    }
}
