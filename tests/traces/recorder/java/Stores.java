import java.io.PrintStream;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MutableCallSite;
import java.lang.invoke.MethodType;
import java.lang.invoke.VarHandle;
import java.lang.ref.WeakReference;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/** Makes one store of each kind, each to a slot of its own that stays live. A store that is not seen shows at exit. */
public final class Stores {
    static class Box implements Cloneable {
        Object value;

        @Override
        public Box clone() throws CloneNotSupportedException {
            return (Box) super.clone();
        }
    }

    static final class HidingBox extends Box {
        Object value;
    }

    static class Parent {
        static Object inherited;
    }

    static final class Child extends Parent {}

    interface Constants {
        Object SHARED = new Object();
    }

    static final class UserOfConstants implements Constants {}

    /** Its constructor stores the outer object before it calls Object's. */
    final class Inner {
        Object outer() {
            return Stores.this;
        }
    }

    private static final List<Object> kept = new ArrayList<>();
    static Object plain, byHandle, byReflection, byUnsafe;

    /** The recorder reads an object's slots when it first sees it, which must be before the store under test. */
    private static <T> T keep(T object) {
        kept.add(object);
        return object;
    }

    private static void require(boolean condition) {
        if (!condition) {
            throw new AssertionError();
        }
    }

    private static void byInstructions() {
        keep(new Box()).value = new Object();
        HidingBox hiding = keep(new HidingBox());
        hiding.value = new Object();
        ((Box) hiding).value = new Object();
        keep(new Object[2])[1] = new Object();
        plain = new Object();
        Child.inherited = UserOfConstants.SHARED;
        keep(new Stores().new Inner());
        keep(new Object[2][3][4]);
        Object captured = new Object();
        Supplier<Object> lambda = keep(() -> keep(new Box()).value = captured);
        lambda.get();
    }

    private static void byCopying() throws CloneNotSupportedException {
        Object[] source = keep(new Object[] {"a", "b", 3, "d"});
        System.arraycopy(source, 1, keep(new Object[5]), 2, 3);
        keep(source.clone());
        keep(Arrays.copyOf(source, 9));
        Object[] up = keep(source.clone());
        System.arraycopy(up, 0, up, 1, 3);
        Object[] down = keep(source.clone());
        System.arraycopy(down, 1, down, 0, 3);
        String[] part = keep(new String[4]);
        try {
            System.arraycopy(source, 0, part, 0, 4);
            require(false);
        } catch (ArrayStoreException expected) {
            keep(expected).getStackTrace();
        }
        Box box = keep(new Box());
        box.value = new Object();
        require(keep(box.clone()).value == box.value);
    }

    private static void byHandles() throws Throwable {
        MethodHandles.Lookup lookup = MethodHandles.lookup();
        VarHandle field = lookup.findVarHandle(Box.class, "value", Object.class);
        field.set(keep(new Box()), new Object());
        field.setVolatile(keep(new Box()), new Object());
        field.getAndSet(keep(new Box()), new Object());
        require(field.compareAndSet(keep(new Box()), null, new Object()));
        require(!field.compareAndSet(keep(new Box()), kept, new Object()));
        require(field.compareAndExchange(keep(new Box()), null, new Object()) == null);
        require(field.compareAndExchange(keep(new Box()), kept, new Object()) == null);
        MethodHandles.arrayElementVarHandle(Object[].class).setRelease(keep(new Object[3]), 2, new Object());
        lookup.findStaticVarHandle(Stores.class, "byHandle", Object.class).set(new Object());
        lookup.findSetter(Box.class, "value", Object.class).invoke(keep(new Box()), new Object());
        keep(new MutableCallSite(MethodType.methodType(int.class))).setTarget(MethodHandles.constant(int.class, 1));
    }

    @SuppressWarnings("removal")
    private static void byReflectionAndUnsafe() throws ReflectiveOperationException {
        Field value = Box.class.getDeclaredField("value");
        value.set(keep(new Box()), new Object());
        Stores.class.getDeclaredField("byReflection").set(null, new Object());
        Array.set(keep(new Object[3]), 1, new Object());

        Field instance = sun.misc.Unsafe.class.getDeclaredField("theUnsafe");
        instance.setAccessible(true);
        sun.misc.Unsafe unsafe = (sun.misc.Unsafe) instance.get(null);
        unsafe.putObject(keep(new Box()), unsafe.objectFieldOffset(value), new Object());
        Field target = Stores.class.getDeclaredField("byUnsafe");
        unsafe.putObject(unsafe.staticFieldBase(target), unsafe.staticFieldOffset(target), new Object());
    }

    private static final class Broken {
        static final int NUMBER = Integer.parseInt("");
    }

    private static void byTheJvm() {
        try {
            keep(Broken.NUMBER);
        } catch (ExceptionInInitializerError expected) {
            keep(expected); // the JVM keeps an error of its own, for the next use of the class
        }
        System.setOut(new PrintStream(System.out));
        keep(new WeakReference<>(kept)).clear();
        keep(Inner.class.getName());
        StackWalker.getInstance().forEach(frame -> keep(frame).toStackTraceElement());
    }

    /** An access that throws must keep its exception, store nothing, and leave other threads able to run. */
    private static void thatFail() throws InterruptedException {
        Object[] strings = keep(new String[1]);
        Box none = null;
        List<Runnable> failures = List.of(() -> strings[0] = 1, () -> strings[1] = "", () -> none.value = kept);
        for (Runnable failure : failures) {
            try {
                failure.run();
            } catch (RuntimeException expected) {
                System.out.println(expected);
            }
            Thread other = new Thread(() -> keep(new Box()));
            other.start();
            other.join();
        }
    }

    public static void main(String[] arguments) throws Throwable {
        byInstructions();
        byCopying();
        byHandles();
        byReflectionAndUnsafe();
        byTheJvm();
        thatFail();
        System.out.flush();
    }
}
