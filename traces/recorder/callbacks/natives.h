/*
 * Wrappers of the JDK's native methods that touch the heap or block. The interpreter has no intrinsics for these, so
 * every call comes through them, whether from bytecode, reflection, a method handle or a VarHandle.
 *
 * Each file lists its methods in a macro WRAPPED(X), with a row X(class, name, wrapper) for each.
 */
#ifndef TRACES_RECORDER_CALLBACKS_NATIVES_H
#define TRACES_RECORDER_CALLBACKS_NATIVES_H

#include "traces/recorder/agent.h"

/* In place of a class: the name is that of the JVM's C function. Object's methods are bound before they have names. */
#define IN_JVM NULL
#define UNSAFE "Ljdk/internal/misc/Unsafe;"

struct wrapper {
    const char *class, *name;
    void *function;
    void **original;
};

#define DECLARE_ORIGINAL(class, name, wrapper) static void *original_##wrapper;
#define WRAPPER_ROW(class, name, wrapper) {class, name, wrapper, &original_##wrapper},
/* The JVM's function, which has its wrapper's type. */
#define ORIGINAL(wrapper) ((__typeof__(&(wrapper)))original_##wrapper)

/* Each ends with a row of zeroes. */
extern const struct wrapper blocking_wrappers[], copy_wrappers[], hidden_class_wrappers[], jvm_store_wrappers[],
    unsafe_wrappers[];

/* Logs what the JVM has stored to an object, and leaves the agent. */
void refresh_despite_exception(JNIEnv *jni, jobject object);

/* The callback for NativeMethodBind. */
void JNICALL natives_bind(jvmtiEnv *environment, JNIEnv *jni, jthread thread, jmethodID method, void *address,
                          void **new_address);

#endif
