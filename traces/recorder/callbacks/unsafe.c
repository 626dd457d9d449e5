/* Unsafe's accesses to the heap. Its other forms, such as getAndAdd and putRelease, are Java code that calls these. */
#include "traces/recorder/callbacks/natives.h"
#include "traces/recorder/scalars.h"

#define ACCESSORS(X, Type)                                 \
    X(UNSAFE, "get" #Type, get_##Type)                     \
    X(UNSAFE, "put" #Type, put_##Type)                     \
    X(UNSAFE, "get" #Type "Volatile", get_volatile_##Type) \
    X(UNSAFE, "put" #Type "Volatile", put_volatile_##Type)

#define SWAPPERS(X, Type)                                    \
    X(UNSAFE, "compareAndSet" #Type, compare_and_set_##Type) \
    X(UNSAFE, "compareAndExchange" #Type, compare_and_exchange_##Type)

#define WRAPPED(X)                        \
    ACCESSORS(X, Reference)               \
    ACCESSORS(X, Boolean)                 \
    ACCESSORS(X, Byte)                    \
    ACCESSORS(X, Char)                    \
    ACCESSORS(X, Short)                   \
    ACCESSORS(X, Int)                     \
    ACCESSORS(X, Float)                   \
    ACCESSORS(X, Long)                    \
    ACCESSORS(X, Double)                  \
    SWAPPERS(X, Reference)                \
    SWAPPERS(X, Int)                      \
    SWAPPERS(X, Long)                     \
    X(UNSAFE, "setMemory0", set_memory)   \
    X(UNSAFE, "copyMemory0", copy_memory) \
    X(UNSAFE, "copySwapMemory0", copy_and_swap_memory)

WRAPPED(DECLARE_ORIGINAL)

enum {
    REFERENCE = 0 /* in place of a scalar's size */
};

/* What a base and an offset name. */
struct place {
    jobject base;
    struct node *node;   /* null if the access is not recorded */
    struct field *field; /* if it is a static */
    uint64_t offset, size_bytes;
};

/* Goes into the agent, unless the place is outside the heap. */
static struct place enter(JNIEnv *jni, jobject base, jlong offset, uint64_t size_bytes, enum access_order order,
                          bool is_write)
{
    struct place place = {.base = base, .offset = (uint64_t)offset, .size_bytes = size_bytes};
    if (!base || !thread_enter(jni))
        return place;
    struct node *node = graph_node(jni, base);
    if (node->class == known.class)
        place.field = class_static_by_offset(jni, base, place.offset);
    struct sharing *sharing = place.field ? &place.field->sharing : &node->sharing;
    if (thread_pace(jni, size_bytes == REFERENCE || order != ORDER_PLAIN ? sharing : NULL, is_write))
        place.node = node;
    return place;
}

/* `value` is that of a store of a reference. */
static void log_access(JNIEnv *jni, const struct place *place, enum access_order order, bool is_write, jobject value)
{
    struct field *field = place->field;
    if (!place->node || (field && field->is_reference != (place->size_bytes == REFERENCE)))
        return;
    if (field && !field->is_reference) {
        scalars_log_static(is_write ? EVENT_WRITE_STATIC : EVENT_READ_STATIC, field, order);
    } else if (field && is_write) {
        graph_store_static(field, graph_node(jni, value), order);
    } else if (field) {
        graph_load_static(jni, field, order);
    } else if (place->size_bytes != REFERENCE) {
        scalars_log_range(is_write ? EVENT_WRITE_BYTES : EVENT_READ_BYTES, place->node, place->offset,
                          place->size_bytes, order);
    } else {
        uint32_t slot = class_slot_by_offset(place->node->class, place->offset);
        if (slot < place->node->slot_count && is_write)
            graph_store(place->node, slot, graph_node(jni, value), order);
        else if (slot < place->node->slot_count)
            graph_load(jni, place->base, place->node, slot, order);
    }
}

static void enter_and_log(JNIEnv *jni, jobject base, jlong offset, uint64_t size_bytes, enum access_order order,
                          bool is_write, jobject value)
{
    struct place place = enter(jni, base, offset, size_bytes, order, is_write);
    log_access(jni, &place, order, is_write, value);
}

#define SIZE_OF(value) _Generic(value, jobject : REFERENCE, default : sizeof(__typeof__(value)))
#define AS_OBJECT(value) _Generic(value, jobject : (value), default : NULL)

#define DEFINE_PAIR(get, put, type, order)                                                       \
    static type JNICALL get(JNIEnv *jni, jobject unsafe, jobject base, jlong offset)             \
    {                                                                                            \
        enter_and_log(jni, base, offset, SIZE_OF((type)0), order, false, NULL);                  \
        type value = ORIGINAL(get)(jni, unsafe, base, offset);                                   \
        thread_leave();                                                                          \
        return value;                                                                            \
    }                                                                                            \
    static void JNICALL put(JNIEnv *jni, jobject unsafe, jobject base, jlong offset, type value) \
    {                                                                                            \
        enter_and_log(jni, base, offset, SIZE_OF(value), order, true, AS_OBJECT(value));         \
        ORIGINAL(put)(jni, unsafe, base, offset, value);                                         \
        thread_leave();                                                                          \
    }

#define DEFINE_ACCESSORS(Type, type)                       \
    DEFINE_PAIR(get_##Type, put_##Type, type, ORDER_PLAIN) \
    DEFINE_PAIR(get_volatile_##Type, put_volatile_##Type, type, ORDER_VOLATILE)

DEFINE_ACCESSORS(Reference, jobject)
DEFINE_ACCESSORS(Boolean, jboolean)
DEFINE_ACCESSORS(Byte, jbyte)
DEFINE_ACCESSORS(Char, jchar)
DEFINE_ACCESSORS(Short, jshort)
DEFINE_ACCESSORS(Int, jint)
DEFINE_ACCESSORS(Float, jfloat)
DEFINE_ACCESSORS(Long, jlong)
DEFINE_ACCESSORS(Double, jdouble)

static struct place before_swap(JNIEnv *jni, jobject base, jlong offset, uint64_t size_bytes)
{
    struct place place = enter(jni, base, offset, size_bytes, ORDER_VOLATILE, true);
    log_access(jni, &place, ORDER_VOLATILE, false, NULL);
    return place;
}

static void after_swap(JNIEnv *jni, const struct place *place, bool is_swapped, jobject value)
{
    if (is_swapped)
        log_access(jni, place, ORDER_ATOMIC, true, value);
    thread_leave();
}

#define IS_SAME(a, b) _Generic(a, jobject : (*jni)->IsSameObject(jni, AS_OBJECT(a), AS_OBJECT(b)), default : (a) == (b))

#define DEFINE_SWAPPERS(Type, type)                                                                          \
    static jboolean JNICALL compare_and_set_##Type(JNIEnv *jni, jobject unsafe, jobject base, jlong offset,  \
                                                   type expected, type value)                                \
    {                                                                                                        \
        struct place place = before_swap(jni, base, offset, SIZE_OF(value));                                 \
        jboolean is_set = ORIGINAL(compare_and_set_##Type)(jni, unsafe, base, offset, expected, value);      \
        after_swap(jni, &place, is_set, AS_OBJECT(value));                                                   \
        return is_set;                                                                                       \
    }                                                                                                        \
    static type JNICALL compare_and_exchange_##Type(JNIEnv *jni, jobject unsafe, jobject base, jlong offset, \
                                                    type expected, type value)                               \
    {                                                                                                        \
        struct place place = before_swap(jni, base, offset, SIZE_OF(value));                                 \
        type old = ORIGINAL(compare_and_exchange_##Type)(jni, unsafe, base, offset, expected, value);        \
        after_swap(jni, &place, IS_SAME(old, expected), AS_OBJECT(value));                                   \
        return old;                                                                                          \
    }

DEFINE_SWAPPERS(Reference, jobject)
DEFINE_SWAPPERS(Int, jint)
DEFINE_SWAPPERS(Long, jlong)

static void log_memory(JNIEnv *jni, jobject base, jlong offset, jlong size_bytes, bool is_write)
{
    if (size_bytes > 0)
        enter_and_log(jni, base, offset, (uint64_t)size_bytes, ORDER_PLAIN, is_write, NULL);
    thread_leave();
}

static void JNICALL set_memory(JNIEnv *jni, jobject unsafe, jobject base, jlong offset, jlong size_bytes, jbyte value)
{
    log_memory(jni, base, offset, size_bytes, true);
    ORIGINAL(set_memory)(jni, unsafe, base, offset, size_bytes, value);
}

static void JNICALL copy_memory(JNIEnv *jni, jobject unsafe, jobject from, jlong from_offset, jobject to,
                                jlong to_offset, jlong size_bytes)
{
    log_memory(jni, from, from_offset, size_bytes, false);
    log_memory(jni, to, to_offset, size_bytes, true);
    ORIGINAL(copy_memory)(jni, unsafe, from, from_offset, to, to_offset, size_bytes);
}

static void JNICALL copy_and_swap_memory(JNIEnv *jni, jobject unsafe, jobject from, jlong from_offset, jobject to,
                                         jlong to_offset, jlong size_bytes, jlong element_bytes)
{
    log_memory(jni, from, from_offset, size_bytes, false);
    log_memory(jni, to, to_offset, size_bytes, true);
    ORIGINAL(copy_and_swap_memory)(jni, unsafe, from, from_offset, to, to_offset, size_bytes, element_bytes);
}

const struct wrapper unsafe_wrappers[] = {WRAPPED(WRAPPER_ROW){0}};
