/* The JVM's own walk of its heap, at the two ends of a recording. Both need the turn. */
#ifndef TRACES_RECORDER_WALK_H
#define TRACES_RECORDER_WALK_H

#include "traces/recorder/agent.h"

/* Logs all that is reachable, and then the start. */
void walk_starting_heap(JNIEnv *jni);

/* Compares the recorded graph with the JVM's. Only then logs what makes the two, and their live sets, the same. */
void walk_final_heap(JNIEnv *jni);

#endif
