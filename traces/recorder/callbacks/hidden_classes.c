/* A hidden class, such as a lambda's, does not reach ClassFileLoadHook, so it gets its hooks as it is defined. */
#include "traces/recorder/callbacks/natives.h"
#include "traces/recorder/rewriter.h"

#define WRAPPED(X) X("Ljava/lang/ClassLoader;", "defineClass0", define_class)

WRAPPED(DECLARE_ORIGINAL)

enum {
    HIDDEN_CLASS = 2 /* among defineClass0's flags */
};

static jclass JNICALL define_class(JNIEnv *jni, jclass class, jobject loader, jclass lookup, jstring name,
                                   jbyteArray bytes, jint start, jint length, jobject domain, jboolean must_initialise,
                                   jint flags, jobject data)
{
    if (flags & HIDDEN_CLASS && bytes && start == 0 && length == (*jni)->GetArrayLength(jni, bytes)) {
        jbyte *plain = (*jni)->GetByteArrayElements(jni, bytes, NULL);
        if (!plain)
            return NULL;
        struct class_file file = rewriter_rewrite((unsigned char *)plain, length);
        (*jni)->ReleaseByteArrayElements(jni, bytes, plain, JNI_ABORT);
        if (file.bytes) {
            length = file.length;
            is_allocating_for_agent = true;
            bytes = (*jni)->NewByteArray(jni, length);
            is_allocating_for_agent = false;
            if (bytes)
                (*jni)->SetByteArrayRegion(jni, bytes, 0, length, (jbyte *)file.bytes);
            jvmti_free(file.bytes);
            if (!bytes)
                return NULL;
        }
    }
    return ORIGINAL(define_class)(jni, class, loader, lookup, name, bytes, start, length, domain, must_initialise,
                                  flags, data);
}

const struct wrapper hidden_class_wrappers[] = {WRAPPED(WRAPPER_ROW){0}};
