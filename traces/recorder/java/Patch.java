import static org.objectweb.asm.Opcodes.*;

import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * A method's new code, as it is put together from the old instructions and calls of hooks. It counts the old ones in
 * each basic block. A hook takes those so far in its argument, and the rest go on the clock where the block ends.
 */
final class Patch {
    final InsnList code = new InsnList();

    private final boolean counts;
    private int uncounted;
    private boolean blockHasHook;
    private boolean blockMayRepeat;

    Patch(boolean counts) {
        this.counts = counts;
    }

    void add(AbstractInsnNode instruction) {
        code.add(instruction);
    }

    void add(int... opcodes) {
        for (int opcode : opcodes) {
            add(new InsnNode(opcode));
        }
    }

    private void push(int number) {
        if (number <= 5) {
            add(ICONST_0 + number);
        } else if (number <= Short.MAX_VALUE) {
            add(new IntInsnNode(number <= Byte.MAX_VALUE ? BIPUSH : SIPUSH, number));
        } else {
            add(new LdcInsnNode(number));
        }
    }

    private void accessClock(int opcode) {
        add(new FieldInsnNode(opcode, Hook.CLASS_NAME, Hook.CLOCK, "I"));
    }

    private void advanceClock() {
        accessClock(GETSTATIC);
        push(uncounted);
        add(IADD);
        accessClock(PUTSTATIC);
        uncounted = 0;
    }

    void countInstruction() {
        uncounted += counts ? 1 : 0;
    }

    /** The block calls a method or jumps backwards, so it may be part of a loop or a recursion. */
    void noteRepetition() {
        blockMayRepeat = true;
    }

    void call(Hook hook) {
        call(hook, 0);
    }

    void call(Hook hook, int site) {
        if (uncounted >> Hook.COUNT_BITS != 0) {
            advanceClock();
        }
        push(site << Hook.COUNT_BITS | uncounted);
        accessClock(GETSTATIC);
        add(new MethodInsnNode(INVOKESTATIC, Hook.CLASS_NAME, hook.name(), hook.descriptor, false));
        uncounted = 0;
        blockHasHook |= hook.compareTo(Hook.storeStatic) <= 0; // those at which a turn can end
    }

    void endBlock() {
        if (uncounted > 0 && blockMayRepeat && !blockHasHook) {
            push(uncounted);
            add(new MethodInsnNode(INVOKESTATIC, Hook.CLASS_NAME, Hook.TICK, "(I)V", false));
            uncounted = 0;
        } else if (uncounted > 0) {
            advanceClock();
        }
        blockHasHook = false;
        blockMayRepeat = false;
    }
}
