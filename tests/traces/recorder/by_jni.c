/* What the recorder cannot see, for java/Cases.java. */
#include <jni.h>
#include <stdatomic.h>

JNIEXPORT void JNICALL Java_Cases_storeByJni(JNIEnv *jni, jclass class, jobjectArray array, jint index, jobject value)
{
    (void)class;
    (*jni)->SetObjectArrayElement(jni, array, index, value);
}

/* Spins until that many threads have called it. */
JNIEXPORT void JNICALL Java_Cases_meetByJni(JNIEnv *jni, jclass class, jint threads)
{
    (void)jni;
    (void)class;
    static atomic_int arrived;
    for (arrived++; arrived < threads;)
        continue;
}
