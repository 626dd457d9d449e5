/** How much of a method gets hooks. Each takes the first of these with which it stays within the JVM's 64 KiB. */
enum Detail {
    ALL(""),
    NO_SCALARS("its scalar accesses are"),
    STORES("its loads, scalar accesses, monitors and bytecodes are"),
    /** When the method returns, the agent reads its class's statics and the new objects that hang from them. */
    RETURNS("its accesses, monitors and bytecodes are"),
    /** There is no room even to say that it has run. */
    NONE("its accesses, monitors and bytecodes are");

    private final String whatIsLost;

    Detail(String whatIsLost) {
        this.whatIsLost = whatIsLost;
    }

    boolean includes(Detail other) {
        return compareTo(other) <= 0;
    }

    String warning(String className, String method) {
        return className.replace('/', '.') + "." + method + " is too long to take every hook, so " + whatIsLost
                + " not recorded";
    }

    Detail less() {
        return values()[ordinal() + 1];
    }
}
