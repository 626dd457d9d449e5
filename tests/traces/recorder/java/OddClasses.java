import static org.objectweb.asm.Opcodes.*;

import java.lang.invoke.MethodHandles;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;

/** Makes and runs classes that today's javac would not write. The first argument chooses which. */
public final class OddClasses {
    private static final String OBJECT = "java/lang/Object";

    private static Class<?> define(ClassWriter writer) throws IllegalAccessException {
        return MethodHandles.lookup().ensureInitialized(MethodHandles.lookup().defineClass(writer.toByteArray()));
    }

    private static ClassWriter withTable(int version, int access, String name) {
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        writer.visit(version, ACC_PUBLIC | access, name, null, OBJECT, null);
        writer.visitField(ACC_PUBLIC | ACC_STATIC | ACC_FINAL, "TABLE", "[Ljava/lang/Object;", null, null);
        return writer;
    }

    /** Each element takes 9 bytes of code, and is the table itself. `padding` adds that many more. */
    private static void fillTable(ClassWriter writer, String name, int elements, int padding) {
        MethodVisitor code = writer.visitMethod(ACC_STATIC, "<clinit>", "()V", null, null);
        code.visitIntInsn(SIPUSH, elements);
        code.visitTypeInsn(ANEWARRAY, OBJECT);
        code.visitFieldInsn(PUTSTATIC, name, "TABLE", "[Ljava/lang/Object;");
        for (int i = 0; i < elements; i++) {
            code.visitFieldInsn(GETSTATIC, name, "TABLE", "[Ljava/lang/Object;");
            code.visitInsn(DUP);
            code.visitIntInsn(SIPUSH, i);
            code.visitInsn(SWAP);
            code.visitInsn(AASTORE);
        }
        for (int i = 0; i < padding; i++) {
            code.visitInsn(NOP);
        }
        code.visitInsn(RETURN);
        code.visitMaxs(0, 0);
    }

    private static void printLength(Class<?> made) throws ReflectiveOperationException {
        System.out.println(((Object[]) made.getField("TABLE").get(null)).length);
    }

    /** Before Java 5, compilers put ACC_SUPER on interfaces, and code could not name a class as a constant. */
    private static void old() throws ReflectiveOperationException {
        ClassWriter face = withTable(V1_1, ACC_INTERFACE | ACC_ABSTRACT | ACC_SUPER, "OldInterface");
        fillTable(face, "OldInterface", 3, 0);
        printLength(define(face));

        ClassWriter plain = withTable(V1_2, ACC_SUPER, "OldClass");
        fillTable(plain, "OldClass", 4, 0);
        MethodVisitor code = plain.visitMethod(ACC_PUBLIC | ACC_STATIC | ACC_SYNCHRONIZED, "run", "()V", null, null);
        code.visitInsn(RETURN);
        code.visitMaxs(0, 0);
        Class<?> made = define(plain);
        made.getMethod("run").invoke(null);
        printLength(made);
    }

    public static void main(String[] arguments) throws ReflectiveOperationException {
        if (arguments[0].equals("old")) {
            old();
            return;
        }
        ClassWriter writer = withTable(V17, ACC_SUPER, "Lengthy");
        fillTable(writer, "Lengthy", Integer.parseInt(arguments[1]), Integer.parseInt(arguments[2]));
        printLength(define(writer));
    }
}
