import static org.objectweb.asm.Opcodes.*;

import org.objectweb.asm.Type;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;

/**
 * The hook that goes before each instruction that touches the heap. It logs the access, and its thread keeps the turn
 * until the instruction has run. The instruction itself stays, with its checks and exceptions. Comments show the top
 * of the operand stack.
 */
final class AccessHooks {
    private final ClassNode owner;
    private final Sites sites;
    private final Detail detail;
    private final Patch patch;

    AccessHooks(ClassNode owner, Sites sites, Detail detail, Patch patch) {
        this.owner = owner;
        this.sites = sites;
        this.detail = detail;
        this.patch = patch;
    }

    static boolean isReference(String descriptor) {
        return descriptor.startsWith("L") || descriptor.startsWith("[");
    }

    private boolean wants(boolean isReference, boolean isStore) {
        return detail.includes(!isReference ? Detail.ALL : isStore ? Detail.STORES : Detail.NO_SCALARS);
    }

    private boolean isDeclaredHere(FieldInsnNode access) {
        return access.owner.equals(owner.name)
                && owner.fields.stream().anyMatch(field -> field.name.equals(access.name));
    }

    void beforeField(FieldInsnNode access) {
        int opcode = access.getOpcode();
        boolean isReference = isReference(access.desc);
        if (!wants(isReference, opcode == PUTFIELD || opcode == PUTSTATIC)) {
            return;
        }
        boolean isWide = Type.getType(access.desc).getSize() == 2;
        // Initialising the field's class runs other code, which must not come between the hook and the access.
        if ((opcode == GETSTATIC || opcode == PUTSTATIC) && !isDeclaredHere(access)) {
            patch.add(new FieldInsnNode(GETSTATIC, access.owner, access.name, access.desc));
            patch.add(isWide ? POP2 : POP);
        }
        int site = sites.ofField(access.owner, access.name, access.desc);
        if (opcode == GETSTATIC) {
            patch.call(isReference ? Hook.loadStatic : Hook.readStatic, site);
        } else if (opcode == GETFIELD) {
            patch.add(DUP);
            patch.call(isReference ? Hook.loadField : Hook.readField, site);
        } else if (isReference) {
            patch.add(opcode == PUTSTATIC ? DUP : DUP2);
            patch.call(opcode == PUTSTATIC ? Hook.storeStatic : Hook.storeField, site);
        } else if (opcode == PUTSTATIC) {
            patch.call(Hook.writeStatic, site);
        } else {
            patch.add(isWide ? new int[] {DUP2_X1, POP2, DUP_X2} : new int[] {DUP2, POP}); // object, value, object
            patch.call(Hook.writeField, site);
        }
    }

    /** Does nothing for an instruction that does not use an array. */
    void beforeArray(int opcode) {
        if (opcode == ARRAYLENGTH && wants(false, false)) {
            patch.add(DUP);
            patch.call(Hook.readLength);
        } else if (opcode >= IALOAD && opcode <= SALOAD && wants(opcode == AALOAD, false)) {
            patch.add(DUP2);
            patch.call(opcode == AALOAD ? Hook.loadElement : Hook.readElement);
        } else if (opcode >= IASTORE && opcode <= SASTORE && wants(opcode == AASTORE, true)) {
            boolean isWide = opcode == LASTORE || opcode == DASTORE;
            patch.add(isWide ? new int[] {DUP2_X2, POP2, DUP2_X2} : new int[] {DUP_X2, POP, DUP2_X1});
            // array, index, value, array, index
            if (opcode == AASTORE) {
                patch.add(DUP2_X1, POP2, DUP_X2); // array, index, value, array, index, value
            }
            patch.call(opcode == AASTORE ? Hook.storeElement : Hook.writeElement);
        }
    }
}
