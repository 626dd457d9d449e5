#include "traces/recorder/classes.h"

#include <string.h>

#include "models/support/allocation.h"
#include "traces/recorder/tags.h"

enum {
    ACC_STATIC = 0x08,
    ACC_VOLATILE = 0x40,
    CACHE_BITS = 14,
    SLOT_ALIGNMENT = 4,
};

struct known_classes known;

static struct tags class_tags; /* a mirror's tag here is its struct java_class */
static struct java_class *newest;

/* Its native methods, which reach no hook. */
static struct {
    jobject instance;
    jmethodID field_offset;
} unsafe;

/* By the first letter of the element's type. */
static uint32_t base_offsets['[' + 1];

static bool is_reference_type(const char *descriptor)
{
    return *descriptor == 'L' || *descriptor == '[';
}

static uint32_t size_of_type(const char *descriptor)
{
    if (is_reference_type(descriptor))
        return known.reference_bytes;
    return strchr("ZB", *descriptor) ? 1 : strchr("CS", *descriptor) ? 2 : strchr("IF", *descriptor) ? 4 : 8;
}

/* HotSpot's id of a field that is not static is its offset above two flags. classes_start checks that. */
static uint64_t offset_in_id(jfieldID id)
{
    return (uintptr_t)id >> 2;
}

static void add_field(struct java_class *class, jfieldID id)
{
    struct field *field = &class->fields[class->field_count++];
    *field = (struct field){.owner = class, .id = id, .slot = NO_SLOT};
    jint modifiers;
    JVMTI(GetFieldName, class->mirror, id, &field->name, &field->descriptor, NULL);
    JVMTI(GetFieldModifiers, class->mirror, id, &modifiers);
    field->is_static = modifiers & ACC_STATIC;
    field->is_reference = is_reference_type(field->descriptor);
    field->order = modifiers & ACC_VOLATILE ? ORDER_VOLATILE : ORDER_PLAIN;
    field->size_bytes = size_of_type(field->descriptor);
    if (field->is_static)
        return;
    field->offset = offset_in_id(id);
    if (field->is_reference) {
        field->slot = class->slot_count;
        class->slots[class->slot_count++] = field;
    }
}

static void count_slots_before(struct java_class *class)
{
    for (uint32_t slot = 0; slot < class->slot_count; slot++)
        if (class->slots[slot]->offset >= class->slots_end_offset)
            class->slots_end_offset = class->slots[slot]->offset + known.reference_bytes;
    size_t count = class->slots_end_offset / SLOT_ALIGNMENT + 1;
    class->slots_before = required(calloc(count, sizeof *class->slots_before));
    for (uint32_t slot = 0; slot < class->slot_count; slot++)
        class->slots_before[class->slots[slot]->offset / SLOT_ALIGNMENT + 1]++;
    for (size_t i = 1; i < count; i++)
        class->slots_before[i] += class->slots_before[i - 1];
}

static void add_fields(JNIEnv *jni, struct java_class *class)
{
    jclass super = (*jni)->GetSuperclass(jni, class->mirror);
    if (super) {
        class->super = class_of_mirror(jni, super);
        class->slot_count = class->super->slot_count;
        class->is_reference |= class->super->is_reference;
        (*jni)->DeleteLocalRef(jni, super);
    }
    jint count;
    jfieldID *ids;
    JVMTI(GetClassFields, class->mirror, &count, &ids);
    class->slots = required(calloc(class->slot_count + (size_t)count + 1, sizeof(struct field *)));
    class->fields = required(calloc((size_t)count + 1, sizeof(struct field)));
    if (class->super)
        memcpy(class->slots, class->super->slots, class->slot_count * sizeof(struct field *));
    for (jint i = 0; i < count; i++)
        add_field(class, ids[i]);
    jvmti_free(ids);
    count_slots_before(class);
}

struct java_class *class_if_known(jobject object)
{
    return tags_get(&class_tags, object);
}

struct java_class *class_of_mirror(JNIEnv *jni, jclass mirror)
{
    struct java_class *class = class_if_known(mirror);
    if (class)
        return class;
    class = required(calloc(1, sizeof *class));
    class->mirror = (*jni)->NewGlobalRef(jni, mirror);
    char *signature;
    JVMTI(GetClassSignature, mirror, &signature, NULL);
    class->is_reference = strcmp(signature, "Ljava/lang/ref/Reference;") == 0;
    if (*signature == '[') {
        class->is_reference_array = is_reference_type(signature + 1);
        class->element_bytes = size_of_type(signature + 1);
        class->base_offset = base_offsets[class->is_reference_array ? 'L' : signature[1]];
    } else if (*signature == 'L') {
        add_fields(jni, class);
    }
    jvmti_free(signature);
    class->number = newest ? newest->number + 1 : 1;
    class->next = newest;
    newest = class;
    tags_set(&class_tags, mirror, class);
    return class;
}

struct java_class *classes_all(void)
{
    return newest;
}

bool class_is_prepared(jclass mirror)
{
    jint status;
    JVMTI(GetClassStatus, mirror, &status);
    return status & JVMTI_CLASS_STATUS_PREPARED;
}

/* In the order of the JVM specification's field lookup. A class that only inherits a static need not be prepared. */
struct field *class_find_field(JNIEnv *jni, jclass mirror, const char *name, const char *descriptor)
{
    struct field *found = NULL;
    if (class_is_prepared(mirror)) {
        struct java_class *class = class_of_mirror(jni, mirror);
        for (struct field *field = class->fields; field < class->fields + class->field_count; field++)
            if (strcmp(field->name, name) == 0 && strcmp(field->descriptor, descriptor) == 0)
                return field;
        jint count;
        jclass *interfaces;
        JVMTI(GetImplementedInterfaces, mirror, &count, &interfaces);
        for (jint i = 0; i < count && !found; i++)
            found = class_find_field(jni, interfaces[i], name, descriptor);
        jvmti_free(interfaces);
    }
    jclass super = found ? NULL : (*jni)->GetSuperclass(jni, mirror);
    return super ? class_find_field(jni, super, name, descriptor) : found;
}

/* 0 if the heap or the stack is full. An access then goes unseen, and counts as a late store or a differing slot. */
static uint64_t ask_offset(JNIEnv *jni, const struct field *field)
{
    is_allocating_for_agent = true;
    jstring name = (*jni)->NewStringUTF(jni, field->name);
    jlong offset =
        name ? (*jni)->CallLongMethod(jni, unsafe.instance, unsafe.field_offset, field->owner->mirror, name) : 0;
    is_allocating_for_agent = false;
    (*jni)->ExceptionClear(jni);
    (*jni)->DeleteLocalRef(jni, name);
    return (uint64_t)offset;
}

uint32_t class_slot_by_offset(const struct java_class *class, uint64_t offset)
{
    if (class->is_reference_array)
        return (uint32_t)((offset - class->base_offset) / class->element_bytes);
    for (uint32_t slot = 0; slot < class->slot_count; slot++)
        if (class->slots[slot]->offset == offset)
            return slot;
    return NO_SLOT;
}

struct field *class_static_by_offset(JNIEnv *jni, jobject object, uint64_t offset)
{
    struct java_class *class = class_if_known(object);
    for (uint32_t i = 0; class && i < class->field_count; i++) {
        struct field *field = &class->fields[i];
        if (field->is_static && !field->offset)
            field->offset = ask_offset(jni, field);
        if (field->is_static && field->offset == offset)
            return field;
    }
    return NULL;
}

bool class_takes_element(JNIEnv *jni, struct java_class *array, jobject object, struct java_class *class)
{
    if (array == known.object_array || array->last_element == class)
        return true;
    jclass component = (*jni)->GetObjectField(jni, array->mirror, known.class->slots[known.component_type_slot]->id);
    if (!(*jni)->IsInstanceOf(jni, object, component))
        return false;
    array->last_element = class;
    return true;
}

static struct java_class *class_named(JNIEnv *jni, const char *name)
{
    return class_of_mirror(jni, (*jni)->FindClass(jni, name));
}

static uint32_t slot_named(JNIEnv *jni, const struct java_class *class, const char *name)
{
    for (uint32_t slot = 0; slot < class->slot_count; slot++)
        if (strcmp(class->slots[slot]->name, name) == 0 &&
            ask_offset(jni, class->slots[slot]) == class->slots[slot]->offset)
            return slot;
    agent_fail("cannot record: this JVM does not have the field '%s' as OpenJDK does; use " SUPPORTED_JDKS, name);
}

static uint32_t ask_of_array(JNIEnv *jni, jclass unsafe_class, const char *method, const char *array)
{
    jmethodID id = (*jni)->GetMethodID(jni, unsafe_class, method, "(Ljava/lang/Class;)I");
    if (!id)
        agent_fail("cannot record: this JVM lacks Unsafe.%s; use " SUPPORTED_JDKS, method);
    return (uint32_t)(*jni)->CallIntMethod(jni, unsafe.instance, id, (*jni)->FindClass(jni, array));
}

static void find_layout(JNIEnv *jni)
{
    jclass class = (*jni)->FindClass(jni, "jdk/internal/misc/Unsafe");
    jfieldID instance = (*jni)->GetStaticFieldID(jni, class, "theUnsafe", "Ljdk/internal/misc/Unsafe;");
    unsafe.instance = (*jni)->NewGlobalRef(jni, (*jni)->GetStaticObjectField(jni, class, instance));
    unsafe.field_offset =
        (*jni)->GetMethodID(jni, class, "objectFieldOffset1", "(Ljava/lang/Class;Ljava/lang/String;)J");
    static const char *const arrays[] = {"[Z", "[B", "[C", "[S", "[I", "[F", "[J", "[D", "[Ljava/lang/Object;"};
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        base_offsets[(int)arrays[i][1]] = ask_of_array(jni, class, "arrayBaseOffset0", arrays[i]);
    known.reference_bytes = ask_of_array(jni, class, "arrayIndexScale0", "[Ljava/lang/Object;");
    /* The length follows a header of 8, 12 or 16 bytes, and older JVMs pad the longest. */
    known.header_bytes = base_offsets['B'] > 20 ? 16 : base_offsets['B'] - (uint32_t)sizeof(jint);
}

void classes_start(JNIEnv *jni)
{
    class_tags = tags_create(tag_space_create(), CACHE_BITS);
    find_layout(jni);
    known.class = class_named(jni, "java/lang/Class");
    known.object_array = class_named(jni, "[Ljava/lang/Object;");
    known.cloneable = (*jni)->NewGlobalRef(jni, (*jni)->FindClass(jni, "java/lang/Cloneable"));
    known.component_type_slot = slot_named(jni, known.class, "componentType");
    struct java_class *reference = class_named(jni, "java/lang/ref/Reference");
    known.referent_slot = slot_named(jni, reference, "referent");
    known.discovered_slot = slot_named(jni, reference, "discovered");
}
