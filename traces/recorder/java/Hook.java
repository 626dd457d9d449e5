import static org.objectweb.asm.Opcodes.*;

import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;

/**
 * The native methods of hooks.c, by their names in Java. After the parameters shown, each takes three numbers. The
 * first is a site above {@link #COUNT_BITS} of bytecodes that have run but are not on the clock, and the second is their
 * weight. The third is the clock, a static to which all other bytecodes are added, in its upper half, with their weight
 * in the lower. One clock serves all threads, since they run in turns.
 */
enum Hook {
    readField("L"),
    writeField("L"),
    loadField("L"),
    storeField("LL"),
    readLength("L"),
    readElement("LI"),
    writeElement("LI"),
    loadElement("LI"),
    storeElement("LIL"),
    readStatic(""),
    writeStatic(""),
    loadStatic(""),
    storeStatic("L"),
    loadedConstant("L"),
    calledGet("L"),
    willBeFilled("L"),
    locked("L"),
    unlocked("L"),
    enteredMethod("L"),
    enteredStaticMethod(""),
    leavingMethod(""),
    joined("L"),
    endingThread(""),
    enteredReduced(""),
    ranUnhooked(""),
    begin(""),
    poll("");

    /** Every class loader and every module can see java.lang. */
    static final String CLASS_NAME = "java/lang/MxsimHooks";
    static final String CLOCK = "clock";
    /** Adds its argument to the clock, and calls {@link #poll} now and then, so that no loop keeps the turn. */
    static final String TICK = "tick";
    static final int COUNT_BITS = 8;

    private static final String NEXT_POLL = "nextPoll";
    private static final int BYTECODES_BETWEEN_POLLS = 1024;

    final String descriptor;

    Hook(String parameters) {
        descriptor = "(" + parameters.replace("L", "Ljava/lang/Object;") + "IIJ)V";
    }

    static long onClock(int bytecodes) {
        return (long) bytecodes << Integer.SIZE;
    }

    private static void writeTick(MethodVisitor code) {
        Label done = new Label();
        code.visitFieldInsn(GETSTATIC, CLASS_NAME, CLOCK, "J");
        code.visitVarInsn(LLOAD, 0);
        code.visitInsn(LADD);
        code.visitInsn(DUP2);
        code.visitFieldInsn(PUTSTATIC, CLASS_NAME, CLOCK, "J");
        code.visitFieldInsn(GETSTATIC, CLASS_NAME, NEXT_POLL, "J");
        code.visitInsn(LSUB);
        code.visitInsn(LCONST_0);
        code.visitInsn(LCMP);
        code.visitJumpInsn(IFLT, done);
        code.visitInsn(ICONST_0);
        code.visitInsn(ICONST_0);
        code.visitFieldInsn(GETSTATIC, CLASS_NAME, CLOCK, "J");
        code.visitInsn(DUP2);
        code.visitLdcInsn(onClock(BYTECODES_BETWEEN_POLLS));
        code.visitInsn(LADD);
        code.visitFieldInsn(PUTSTATIC, CLASS_NAME, NEXT_POLL, "J");
        code.visitMethodInsn(INVOKESTATIC, CLASS_NAME, poll.name(), poll.descriptor, false);
        code.visitLabel(done);
        code.visitInsn(RETURN);
        code.visitMaxs(0, 0);
    }

    static byte[] classFile() {
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
        writer.visit(V17, ACC_PUBLIC | ACC_FINAL, CLASS_NAME, null, "java/lang/Object", null);
        writer.visitField(ACC_PUBLIC | ACC_STATIC, CLOCK, "J", null, null);
        writer.visitField(ACC_PRIVATE | ACC_STATIC, NEXT_POLL, "J", null, null);
        writeTick(writer.visitMethod(ACC_PUBLIC | ACC_STATIC, TICK, "(J)V", null, null));
        for (Hook hook : values()) {
            writer.visitMethod(ACC_PUBLIC | ACC_STATIC | ACC_NATIVE, hook.name(), hook.descriptor, null, null);
        }
        return writer.toByteArray();
    }
}
