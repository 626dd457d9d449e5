import static org.objectweb.asm.Opcodes.*;

import java.util.HashSet;
import java.util.Set;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FrameNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TableSwitchInsnNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Adds all of one method's hooks. No branch or local is added, so the method's stack map frames stay true. */
final class MethodHooks {
    private static final int EXTRA_STACK = 7;

    private final ClassNode owner;
    private final MethodNode method;
    private final Sites sites;
    private final Detail detail;
    private final Patch patch;
    private final AccessHooks accesses;
    private final Weights weights;
    /** Whether monitors, constants and bytecodes are recorded. */
    private final boolean isDetailed;
    private final boolean isSynchronized;
    private final Set<LabelNode> targets = new HashSet<>();
    private final Set<LabelNode> passed = new HashSet<>();
    /** Until a constructor has called another, its object cannot be passed to a hook. */
    private boolean isUninitialised;
    private int unconstructedObjects;

    MethodHooks(ClassNode owner, MethodNode method, Sites sites, Detail detail) {
        this.owner = owner;
        this.method = method;
        this.sites = sites;
        this.detail = detail;
        isDetailed = detail.includes(Detail.NO_SCALARS);
        isSynchronized = isDetailed && (method.access & ACC_SYNCHRONIZED) != 0 && !method.name.startsWith("<");
        isUninitialised = method.name.equals("<init>");
        patch = new Patch(isDetailed);
        accesses = new AccessHooks(owner, sites, detail, patch);
        weights = new Weights(method);
    }

    /** `begins` says that the recording begins when this method is first entered. */
    void add(boolean begins) {
        AbstractInsnNode[] old = method.instructions.toArray();
        method.tryCatchBlocks.forEach(block -> targets.add(block.handler));
        for (AbstractInsnNode node : old) {
            targets.addAll(targetsOf(node));
        }
        if (begins) {
            patch.call(Hook.begin);
        }
        if (detail != Detail.ALL) {
            patch.call(Hook.enteredReduced, sites.ofWarning(detail.warning(owner.name, method.name)));
        }
        LabelNode body = isSynchronized ? enterMethod() : null;
        while (method.instructions.size() > 0) {
            AbstractInsnNode node = method.instructions.getFirst();
            method.instructions.remove(node);
            take(node);
        }
        if (isSynchronized) {
            leaveMethodOnException(body);
        }
        method.instructions = patch.code;
        method.maxStack += EXTRA_STACK;
    }

    private static Set<LabelNode> targetsOf(AbstractInsnNode node) {
        if (node instanceof JumpInsnNode jump) {
            return Set.of(jump.label);
        }
        Set<LabelNode> labels = Set.of();
        if (node instanceof TableSwitchInsnNode table) {
            labels = new HashSet<>(table.labels);
            labels.add(table.dflt);
        } else if (node instanceof LookupSwitchInsnNode lookup) {
            labels = new HashSet<>(lookup.labels);
            labels.add(lookup.dflt);
        }
        return labels;
    }

    private void take(AbstractInsnNode node) {
        int opcode = node.getOpcode();
        if (opcode < 0) {
            if (node instanceof LabelNode label && passed.add(label) && targets.contains(label)) {
                patch.endBlock();
            }
            patch.add(node);
            return;
        }
        patch.countInstruction(weights.next(node));
        if (node instanceof MethodInsnNode call) {
            takeCall(call);
        } else if (isDetailed && (opcode == MONITORENTER || opcode == MONITOREXIT)) {
            takeMonitor(node);
        } else {
            before(node);
            patch.add(node);
            if (isDetailed && node instanceof LdcInsnNode constant && isObject(constant.cst)) {
                patch.add(DUP);
                patch.call(Hook.loadedConstant);
            }
        }
    }

    private static boolean isObject(Object constant) {
        return constant instanceof ConstantDynamic dynamic ? AccessHooks.isReference(dynamic.getDescriptor())
                : !(constant instanceof Number);
    }

    private void before(AbstractInsnNode node) {
        int opcode = node.getOpcode();
        Set<LabelNode> next = targetsOf(node);
        if (node instanceof FieldInsnNode field) {
            if (opcode != PUTFIELD || !isUninitialised || !field.owner.equals(owner.name)) {
                accesses.beforeField(field);
            }
        } else if (opcode >= IRETURN && opcode <= RETURN) {
            beforeReturn();
        } else if (!next.isEmpty() || opcode == ATHROW || opcode == RET) {
            if (next.stream().anyMatch(passed::contains)) {
                patch.noteRepetition();
            }
            patch.endBlock();
        } else if (opcode == NEW) {
            unconstructedObjects++;
        } else {
            accesses.beforeArray(opcode);
        }
    }

    private boolean is(String className, String name) {
        return owner.name.equals(className) && method.name.equals(name);
    }

    private void beforeReturn() {
        if (is("java/lang/invoke/MethodHandleNatives", "linkCallSite")
                || is("java/lang/invoke/MethodHandleNatives", "linkMethod")) {
            // The last parameter gives the JVM a call site's constant.
            patch.add(new VarInsnNode(ALOAD, Type.getArgumentTypes(method.desc).length - 1));
            patch.add(ICONST_0, AALOAD);
            patch.call(Hook.loadedConstant);
        } else if (is("java/lang/Thread", "join")) {
            patch.add(new VarInsnNode(ALOAD, 0));
            patch.call(Hook.joined);
        } else if (is("java/lang/ExceptionInInitializerError", "<init>")) {
            patch.add(new VarInsnNode(ALOAD, 0));
            patch.call(Hook.willBeFilled);
        } else if (is("java/lang/Thread", "exit")) {
            patch.call(Hook.endingThread);
        } else if (detail == Detail.RETURNS) {
            patch.call(Hook.ranUnhooked, sites.ofOwnClass());
        }
        if (isSynchronized) {
            patch.call(Hook.leavingMethod);
        }
        patch.endBlock();
    }

    private void takeCall(MethodInsnNode call) {
        if (call.name.equals("<init>") && unconstructedObjects-- == 0) {
            isUninitialised = false;
        }
        patch.noteRepetition();
        if (call.owner.equals("java/lang/StackStreamFactory$AbstractStackWalker")
                && call.desc.contains("[Ljava/lang/Object;)")) {
            patch.add(DUP);
            patch.call(Hook.willBeFilled);
        }
        boolean mayGetReferent = isDetailed && (call.getOpcode() == INVOKEVIRTUAL || call.getOpcode() == INVOKESPECIAL)
                && call.name.equals("get") && call.desc.equals("()Ljava/lang/Object;");
        if (mayGetReferent) {
            patch.add(DUP);
        }
        patch.add(call);
        if (mayGetReferent) {
            patch.add(SWAP); // result, receiver
            patch.call(Hook.calledGet);
        }
    }

    /**
     * A call of a hook can overflow the stack. So the hook after an entry must be within the range of the handler that
     * leaves the monitor, and the hook after an exit must not: that handler covers itself, and would loop for ever.
     */
    private void takeMonitor(AbstractInsnNode node) {
        boolean enters = node.getOpcode() == MONITORENTER;
        LabelNode boundary = new LabelNode();
        AbstractInsnNode next = method.instructions.getFirst();
        for (TryCatchBlockNode block : method.tryCatchBlocks) {
            if (enters && block.start == next) {
                block.start = boundary;
            } else if (!enters && block.end == next) {
                block.end = boundary;
            }
        }
        patch.add(DUP);
        patch.add(node);
        patch.add(boundary);
        patch.call(enters ? Hook.locked : Hook.unlocked);
    }

    private LabelNode enterMethod() {
        if ((method.access & ACC_STATIC) != 0) {
            patch.call(Hook.enteredStaticMethod, sites.ofOwnClass());
        } else {
            patch.add(new VarInsnNode(ALOAD, 0));
            patch.call(Hook.enteredMethod);
        }
        LabelNode body = new LabelNode();
        patch.add(body);
        return body;
    }

    private void leaveMethodOnException(LabelNode body) {
        LabelNode handler = new LabelNode();
        method.tryCatchBlocks.add(new TryCatchBlockNode(body, handler, handler, null));
        patch.add(handler);
        if ((owner.version & 0xffff) >= V1_6) {
            patch.add(new FrameNode(F_FULL, 0, new Object[0], 1, new Object[] {"java/lang/Throwable"}));
        }
        patch.call(Hook.leavingMethod);
        patch.add(ATHROW);
    }
}
