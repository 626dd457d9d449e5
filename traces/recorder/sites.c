#include "traces/recorder/sites.h"

#include <stdio.h>
#include <string.h>

#include "models/support/allocation.h"
#include "traces/recorder/session.h"

struct site *sites;

static size_t site_count;

static const char *next_name(const char *name)
{
    return name + strlen(name) + 1;
}

void sites_add(char *names, size_t length)
{
    /* It never moves, since hooks read it meanwhile. Only the pages in use take memory. */
    if (!sites)
        sites = required(calloc(MAX_SITES, sizeof *sites));
    for (const char *name = names; name < names + length; name = next_name(next_name(next_name(name)))) {
        if (site_count == MAX_SITES)
            agent_fail("cannot record: the program's classes name more than %d fields; record a shorter run",
                       MAX_SITES);
        sites[site_count++].names = name;
    }
    if (!length)
        free(names);
}

/* The class whose code has called the hook. */
static jclass calling_class(void)
{
    jmethodID method;
    jlocation location;
    jclass class;
    JVMTI(GetFrameLocation, NULL, 1, &method, &location);
    JVMTI(GetMethodDeclaringClass, method, &class);
    return class;
}

/* JNI's FindClass would ask the loader of the hooks, and would initialise the class. */
static jclass find_class(JNIEnv *jni, const char *name, jclass caller)
{
    static jclass (*find)(JNIEnv *, const char *, jboolean, jclass);
    if (!find)
        find = jvm_symbol("JVM_FindClassFromClass");
    thread_leave();
    jclass class = find(jni, name, false, caller);
    return class && thread_enter(jni) ? class : NULL;
}

bool site_resolve(JNIEnv *jni, struct site *site)
{
    jclass mirror = calling_class();
    if (*site->names)
        mirror = find_class(jni, site->names, mirror);
    if (!mirror)
        return false;
    const char *name = next_name(site->names);
    if (*name) {
        site->field = class_find_field(jni, mirror, name, next_name(name));
        site->class = site->field ? site->field->owner : NULL;
    } else {
        site->class = class_of_mirror(jni, mirror);
    }
    return site->class;
}

void site_warn(struct site *site)
{
    if (!site->names)
        return;
    fprintf(stderr, "mxsim: warning: %s\n", next_name(next_name(site->names)));
    accuracy.methods_skipped++;
    site->names = NULL;
}
