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
 * each basic block, and sums their weights. A hook takes those so far in its arguments, and the rest go on the clock
 * where the block ends.
 */
final class Patch {
    final InsnList code = new InsnList();

    private final boolean counts;
    private int uncounted;
    private int uncountedWeight;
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
        add(new FieldInsnNode(opcode, Hook.CLASS_NAME, Hook.CLOCK, "J"));
    }

    private void pushUncounted() {
        add(new LdcInsnNode(Hook.onClock(uncounted) + uncountedWeight));
        uncounted = 0;
        uncountedWeight = 0;
    }

    private void advanceClock() {
        accessClock(GETSTATIC);
        pushUncounted();
        add(LADD);
        accessClock(PUTSTATIC);
    }

    void countInstruction(int weight) {
        if (counts) {
            uncounted++;
            uncountedWeight += weight;
        }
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
        push(uncountedWeight);
        accessClock(GETSTATIC);
        add(new MethodInsnNode(INVOKESTATIC, Hook.CLASS_NAME, hook.name(), hook.descriptor, false));
        uncounted = 0;
        uncountedWeight = 0;
        blockHasHook |= hook.compareTo(Hook.storeStatic) <= 0; // those at which a turn can end
    }

    void endBlock() {
        if (uncounted > 0 && blockMayRepeat && !blockHasHook) {
            pushUncounted();
            add(new MethodInsnNode(INVOKESTATIC, Hook.CLASS_NAME, Hook.TICK, "(J)V", false));
        } else if (uncounted > 0) {
            advanceClock();
        }
        blockHasHook = false;
        blockMayRepeat = false;
    }
}
