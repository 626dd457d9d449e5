#include "traces/recorder/callbacks/natives.h"

#include <dlfcn.h>
#include <string.h>

static const struct wrapper *const tables[] = {
    blocking_wrappers, copy_wrappers, hidden_class_wrappers, jvm_store_wrappers, unsafe_wrappers,
};

/* `class` and `name` are null if the JVM cannot yet tell them. */
static bool is_for(const struct wrapper *wrapper, const char *class, const char *name, const void *address)
{
    if (wrapper->class == IN_JVM)
        return address == dlsym(RTLD_DEFAULT, wrapper->name);
    return class && name && strcmp(wrapper->name, name) == 0 && strcmp(wrapper->class, class) == 0 &&
           address != wrapper->function;
}

void JNICALL natives_bind(UNUSED jvmtiEnv *environment, UNUSED JNIEnv *jni, UNUSED jthread thread, jmethodID method,
                          void *address, void **new_address)
{
    char *name = NULL;
    char *signature = NULL;
    if ((*jvmti)->GetMethodName(jvmti, method, &name, NULL, NULL) == JVMTI_ERROR_NONE) {
        jclass class;
        JVMTI(GetMethodDeclaringClass, method, &class);
        JVMTI(GetClassSignature, class, &signature, NULL);
    }
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        for (const struct wrapper *wrapper = tables[i]; wrapper->function; wrapper++) {
            if (is_for(wrapper, signature, name, address)) {
                *wrapper->original = address;
                *new_address = wrapper->function;
            }
        }
    }
    jvmti_free(name);
    jvmti_free(signature);
}
