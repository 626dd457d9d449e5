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

/* Bytecodes and their weight, in one number that can be added and subtracted. */
static inline uint64_t on_clock(uint32_t bytecodes, uint32_t weight)
{
    return (uint64_t)bytecodes << 32 | weight;
}

/* The sum, which wraps round, of those that were not passed to a hook. */
jlong hooks_clock(JNIEnv *jni);
/* Has the next loop or call without an access reach the agent. */
void hooks_poll_soon(JNIEnv *jni, jlong clock);

#endif
