/*
 * Classes get their hooks in a second JVM, which runs java/Rewriter.java. So ASM's objects and work stay out of the
 * recorded heap, and even the first classes that the JVM loads can be rewritten. Any thread may call these.
 */
#ifndef TRACES_RECORDER_REWRITER_H
#define TRACES_RECORDER_REWRITER_H

#include "traces/recorder/agent.h"

struct class_file {
    unsigned char *bytes; /* for jvmti_free */
    jint length;
};

/* The other JVM ends when this one does. `first_method` is where the recording begins, or is empty. */
void rewriter_start(char *first_method);

struct class_file rewriter_hooks_class(void);

/* The bytes are null if the class stays as it is. */
struct class_file rewriter_rewrite(const unsigned char *bytes, jint length);

/* Those that would have been too long with any hook. */
uint64_t rewriter_methods_skipped(void);

#endif
