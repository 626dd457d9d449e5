/* The trace file, and the agent's side of traces/recorder/handshake.h. */
#ifndef TRACES_RECORDER_SESSION_H
#define TRACES_RECORDER_SESSION_H

#include "traces/event.h"
#include "traces/recorder/agent.h"

/* How well the recording matches the JVM. */
struct accuracy {
    uint64_t live_objects, live_bytes; /* by the JVM's walk at exit */
    uint64_t slots_compared, slots_differing;
    uint64_t objects_missing; /* that the walk found and the recorder had not */
    uint64_t late_objects;    /* first seen after their allocation */
    uint64_t late_stores;     /* first seen when the program loaded their value */
    uint64_t methods_skipped;
};

extern struct accuracy accuracy;

/* False if this JVM is not the one to record. Either way, JVMs that it starts will not load the agent. */
bool session_claim(void);

/* The CLASS.METHOD at which the recording begins, or an empty string. */
char *session_first_method(void);

/* Needs the turn. */
void session_write(const struct trace_event *event);

void session_finish(void);
/* In place of session_finish, if the first method was never entered. */
void session_abandon(void);

#endif
