/* Where a class's fields lie, and which are which reference slots. All of it needs the turn. No class is unloaded. */
#ifndef TRACES_RECORDER_CLASSES_H
#define TRACES_RECORDER_CLASSES_H

#include "traces/recorder/threads.h"

#define NO_SLOT UINT32_MAX

struct field {
    struct java_class *owner;
    jfieldID id;
    char *name, *descriptor;
    bool is_static, is_reference;
    enum access_order order;
    uint32_t size_bytes;
    uint32_t slot;          /* of a reference that is not static, or NO_SLOT */
    uint64_t offset;        /* as Unsafe has it. That of a static is 0 until it is needed. */
    uint64_t value;         /* of a static reference: the object that the trace has there */
    struct sharing sharing; /* of a static */
};

struct java_class {
    uint64_t number; /* from 1 */
    jclass mirror;
    struct java_class *super;
    bool is_reference_array;
    bool is_reference;                   /* java.lang.ref.Reference or a subclass */
    uint32_t element_bytes, base_offset; /* of an array, and otherwise 0 */
    struct java_class *last_element;     /* of an array of references: a class whose objects it is known to take */
    uint32_t field_count, slot_count;
    struct field *fields; /* those that it declares */
    struct field **slots; /* those of the superclass come first */
    /* For each four bytes up to the end of the last slot, how many slots lie before them. */
    uint32_t *slots_before;
    uint64_t slots_end_offset;
    struct java_class *next; /* in classes_all */
};

/* What the agent treats specially. */
extern struct known_classes {
    struct java_class *class, *object_array;
    jclass cloneable;
    uint32_t component_type_slot, referent_slot, discovered_slot;
    uint32_t reference_bytes;
    uint32_t header_bytes; /* where an array has its length */
} known;

static inline struct trace_event static_event(enum trace_event_kind kind, const struct field *field,
                                              enum access_order order)
{
    return (struct trace_event){.kind = kind,
                                .order = order,
                                .class_id = field->owner->number,
                                .index = (uint64_t)(field - field->owner->fields)};
}

void classes_start(JNIEnv *jni);

bool class_is_prepared(jclass mirror);

/* The class must be prepared, or an array class. */
struct java_class *class_of_mirror(JNIEnv *jni, jclass mirror);
/* Null if the object is not a class that class_of_mirror has been given. */
struct java_class *class_if_known(jobject object);
struct java_class *classes_all(void);

/* The field that an instruction means by these names, or null. */
struct field *class_find_field(JNIEnv *jni, jclass mirror, const char *name, const char *descriptor);

uint32_t class_slot_by_offset(const struct java_class *class, uint64_t offset);
/* Null unless the object is a class that has a static there. */
struct field *class_static_by_offset(JNIEnv *jni, jobject object, uint64_t offset);

/* Whether an array of this class can hold the object, whose class is the other. */
bool class_takes_element(JNIEnv *jni, struct java_class *array, jobject object, struct java_class *class);

#endif
