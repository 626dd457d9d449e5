/*
 * What `mxsim record` and the agent agree on. mxsim names two of its open files in the environment, by their paths in
 * /proc, so that they reach the JVM through any wrapper script: the trace, and a file whose one byte is the state.
 */
#ifndef TRACES_RECORDER_HANDSHAKE_H
#define TRACES_RECORDER_HANDSHAKE_H

#define TRACE_VARIABLE "MXSIM_RECORD_TRACE"
#define STATE_VARIABLE "MXSIM_RECORD_STATE"
/* The CLASS.METHOD at which the recording begins. Empty to record the whole program. */
#define FROM_VARIABLE "MXSIM_RECORD_FROM"

#define OLDEST_JDK 17
#define NEWEST_JDK 25
#define SUPPORTED_JDKS "OpenJDK 17 to 25"

/* HotSpot reads this after its command line, so these flags win. The recorder's start at RECORDER_FLAGS. */
#define OPTIONS_VARIABLE "_JAVA_OPTIONS"

/* docs/recording.md gives the reason for each. */
#define RECORDER_FLAGS "-Xint -Xshare:off -XX:+UseG1GC -XX:-UseTLAB -XX:-ClassUnloading -XX:-UseStringDeduplication"

/* The two stand in one folder. */
#define AGENT_FILE "libmxsim-recorder.so"
#define REWRITER_FILE "rewriter.jar"

enum recording_state {
    RECORDING_UNCLAIMED, /* the file is empty */
    RECORDING_STARTED,   /* by the first JVM to run a program. Later ones are not recorded. */
    RECORDING_FAILED,    /* the agent has said why */
    RECORDING_FINISHED,
};

#endif
