/* The native methods that rewritten code calls. java/Hook.java lists them, and java/MethodHooks.java says where. */
#ifndef TRACES_RECORDER_HOOKS_H
#define TRACES_RECORDER_HOOKS_H

#include "traces/recorder/agent.h"

/* Must come before any Java code runs. */
void hooks_define(JNIEnv *jni);
/* Must come once the JVM is initialised, and before the calls below. */
void hooks_start(JNIEnv *jni);

jclass hooks_class(void);
bool hooks_include(jmethodID method);

/* The count, which wraps round, of the bytecodes that were not passed to a hook. */
jint hooks_clock(JNIEnv *jni);
/* Has the next loop or call without an access reach the agent. */
void hooks_poll_soon(JNIEnv *jni, jint clock);

#endif
