/*
 * Monitors. The JVM's own still do the excluding: the agent logs them, and decides who goes next when it can. All of
 * this is for a thread that is in the agent.
 *
 * A stack overflow can make a thread miss a hook. Even then, each EVENT_LOCK of an object has its EVENT_UNLOCK, by the
 * same thread, before the next.
 */
#ifndef TRACES_RECORDER_MONITORS_H
#define TRACES_RECORDER_MONITORS_H

#include "traces/recorder/graph.h"

void monitor_entered(struct node *node, bool is_method);
void monitor_left(JNIEnv *jni, const struct node *node);
void monitor_leaving_method(JNIEnv *jni);

/* Another thread has the monitor that this one wants. May leave the agent. */
void monitor_contended(JNIEnv *jni, struct node *node);

/* Before Object.wait. Leaves the agent, and says whether monitor_regained must follow. */
bool monitor_wait(struct node *node);
void monitor_regained(struct node *node);
/* After Object.notify or notifyAll. */
void monitor_notified(struct node *node);

/* Leaves all monitors, and wakes those that wait on this thread's object, as the JVM is about to. */
void monitors_end_thread(JNIEnv *jni);

#endif
