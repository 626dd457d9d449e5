/* A site is a field as one class's code names it. Hooks carry its number, which java/Sites.java gave it. */
#ifndef TRACES_RECORDER_SITES_H
#define TRACES_RECORDER_SITES_H

#include "traces/recorder/classes.h"

enum {
    SITE_COUNT_BITS = 8, /* below the site in a hook's argument */
    MAX_SITES = 1 << (31 - SITE_COUNT_BITS),
};

struct site {
    const char *names; /* of the class, the field and its type, each ended by a zero */
    struct java_class
        *class; /* that declares the field, or whose code it is if no field is named. Null until resolved. */
    struct field *field;
};

extern struct site *sites;

/* Takes over the names of the next sites. Calls must not overlap. */
void sites_add(char *names, size_t length);

/*
 * For a hook, in the agent. It may run a class loader, and lose the turn meanwhile. False, and perhaps outside the
 * agent and with an exception pending, if the instruction cannot run or the recording has ended.
 */
bool site_resolve(JNIEnv *jni, struct site *site);

/* Names a method that lacks some hooks, and counts it, the first time that it runs. Needs the turn. */
void site_warn(struct site *site);

#endif
