import static org.objectweb.asm.Opcodes.*;

import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * What each bytecode weighs: about the cycles that a compiler's code for it takes on mxsim's default core. What a replay
 * executes itself, such as an access and its barriers, is left out. docs/traces.md has these as a table.
 */
final class Weights {
    private static final int ARITHMETIC = 1;
    private static final int INDEXING = 2; // a shift and an addition
    private static final int BRANCH = 3; // a comparison, the branch, and its penalty half of the time
    private static final int TYPE_CHECK = 3;
    private static final int SWITCH = 8;
    private static final int MULTIPLICATION = 5;
    private static final int DIVISION = 31;
    private static final int DIVISION_BY_SHIFT = 3;
    private static final int FLOAT_ARITHMETIC = 6;
    private static final int FLOAT_DIVISION = 33;
    // A compiler inlines most calls whose target it knows, and fewer of the others.
    private static final int DIRECT_CALL = 2;
    private static final int VIRTUAL_CALL = 5;
    private static final int INTERFACE_CALL = 8;
    private static final int RECURSIVE_CALL = 12; // is not inlined, and now and then spills a register window
    // These two are measured, by the calibration's programs Polynomials and Tallies.
    private static final int ALLOCATION = 8; // to keep references where the collector can find them
    private static final int MONITOR = 30; // to enter or leave one, beside the compare-and-swap

    private final MethodNode method;
    private AbstractInsnNode previous;

    Weights(MethodNode method) {
        this.method = method;
    }

    /** Takes the method's instructions in order. */
    int next(AbstractInsnNode instruction) {
        int weight = instruction instanceof MethodInsnNode call ? ofCall(call) : ofOpcode(instruction.getOpcode());
        if (previous == null && (method.access & ACC_SYNCHRONIZED) != 0) {
            weight += 2 * MONITOR;
        }
        previous = instruction;
        return weight;
    }

    private int ofCall(MethodInsnNode call) {
        boolean isVirtual = call.getOpcode() == INVOKEVIRTUAL || call.getOpcode() == INVOKEINTERFACE;
        if (call.getOpcode() != INVOKESPECIAL && call.name.equals(method.name) && call.desc.equals(method.desc)) {
            return RECURSIVE_CALL;
        }
        return !isVirtual ? DIRECT_CALL : call.getOpcode() == INVOKEVIRTUAL ? VIRTUAL_CALL : INTERFACE_CALL;
    }

    private boolean followsPowerOfTwo() {
        int opcode = previous == null ? NOP : previous.getOpcode();
        long constant = 0;
        if (opcode >= ICONST_0 && opcode <= ICONST_5) {
            constant = opcode - ICONST_0;
        } else if (opcode == BIPUSH || opcode == SIPUSH) {
            constant = ((IntInsnNode) previous).operand;
        } else if (previous instanceof LdcInsnNode load && load.cst instanceof Number number) {
            constant = number.longValue();
        }
        return Long.bitCount(constant) == 1;
    }

    private int ofOpcode(int opcode) {
        if ((opcode >= IALOAD && opcode <= SALOAD) || (opcode >= IASTORE && opcode <= SASTORE)) {
            return INDEXING;
        }
        if ((opcode >= IFEQ && opcode <= IF_ACMPNE) || opcode == IFNULL || opcode == IFNONNULL) {
            return BRANCH;
        }
        return switch (opcode) {
            case IMUL, LMUL -> followsPowerOfTwo() ? ARITHMETIC : MULTIPLICATION;
            case IDIV, LDIV, IREM, LREM -> followsPowerOfTwo() ? DIVISION_BY_SHIFT : DIVISION;
            case FADD, DADD, FSUB, DSUB, FMUL, DMUL, I2F, I2D, L2F, L2D, F2I, F2L, F2D, D2I, D2L, D2F ->
                    FLOAT_ARITHMETIC;
            case FDIV, DDIV, FREM, DREM -> FLOAT_DIVISION;
            case TABLESWITCH, LOOKUPSWITCH -> SWITCH;
            case CHECKCAST, INSTANCEOF -> TYPE_CHECK;
            case NEW, NEWARRAY, ANEWARRAY, MULTIANEWARRAY -> ALLOCATION;
            case MONITORENTER, MONITOREXIT -> MONITOR;
            case INVOKEDYNAMIC -> DIRECT_CALL;
            // Locals, constants and the operand stack are in registers. A comparison counts with its branch.
            default -> opcode >= IADD && opcode <= I2S ? ARITHMETIC : 0;
        };
    }
}
