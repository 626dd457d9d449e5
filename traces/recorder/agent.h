/*
 * The JVMTI agent behind `mxsim record`. docs/recording.md describes the method.
 *
 *   agent.c      how a recording begins              session.c   the trace file, and the state that mxsim reads
 *   hooks.c      what rewritten code calls           rewriter.c  the process that rewrites classes
 *   callbacks/   JVM events and native methods       sites.c     the fields that hooks name
 *   turns.c      which thread runs next              threads.c   their bytecodes, and when they give way
 *   monitors.c   locks, waits and notifications      stacks.c    the sizes of stacks
 *   graph.c      the recorded object graph           scalars.c   accesses to all but references
 *   classes.c    where fields lie                    tags.c      from an object to what the agent knows of it
 *   walk.c       the JVM's own heap walk             jvm_flags.c a flag that no command line can set
 *
 * JVMTI's callbacks carry no context and a process has one agent, so each file keeps its state in statics.
 */
#ifndef TRACES_RECORDER_AGENT_H
#define TRACES_RECORDER_AGENT_H

#include <jvmti.h>
#include <stdbool.h>
#include <stdint.h>

#include "traces/recorder/handshake.h"

#define COUNT_OF(array) (sizeof(array) / sizeof(array)[0])
#define UNUSED __attribute__((unused))

extern jvmtiEnv *jvmti;

/* While it is set, this thread's allocations stay out of the trace. */
extern _Thread_local bool is_allocating_for_agent;
/* While it is set, the JVM is telling this thread of an object that is not yet in the trace. */
extern _Thread_local bool is_in_allocation;
/* Keeps this thread's next allocation out of the trace, for the wrapper of Object.clone to log. */
extern _Thread_local bool is_about_to_clone;

/* Sets `jvmti`. */
void agent_attach(JavaVM *vm);
void agent_enable(jvmtiEvent event);

/* When the JVM is initialised. Begins the recording too, unless that waits for a first method. */
void agent_initialise(JNIEnv *jni);

/* Logs the starting heap, and records from then on. Does nothing before the JVM is initialised, or a second time. */
void agent_begin(JNIEnv *jni);

/* A function or variable that libjvm must export. */
void *jvm_symbol(const char *name);

/* Says why, and ends the JVM. mxsim then discards the trace. */
_Noreturn void agent_fail(const char *pattern, ...) __attribute__((format(printf, 1, 2)));

void require_success(jvmtiError error, const char *function);

/* Calls a JVMTI function that must not fail. */
#define JVMTI_IN(environment, function, ...) \
    require_success((*(environment))->function(environment, __VA_ARGS__), #function)
#define JVMTI(function, ...) JVMTI_IN(jvmti, function, __VA_ARGS__)

/* Another JVMTI environment, in which every object can have another tag. */
jvmtiEnv *tag_space_create(void);

static inline void jvmti_free(void *memory)
{
    JVMTI(Deallocate, memory);
}

#endif
