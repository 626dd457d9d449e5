/* The sub-records of a heap dump. They have no lengths, so each must be understood to find the next. */
#include <inttypes.h>

#include "models/support/allocation.h"
#include "traces/formats/hprof/dump.h"

enum {
    U2 = 2,
    U4 = 4,
    TYPE_REFERENCE = 2,
    CLASS_LINKS = 4, /* superclass, loader, signers, protection domain */
    CLASS_RESERVED_IDS = 2,
};

enum {
    TAG_CLASS = 0x20,
    TAG_INSTANCE = 0x21,
    TAG_REFERENCE_ARRAY = 0x22,
    TAG_PRIMITIVE_ARRAY = 0x23,
    /* Android's. */
    TAG_UNREACHABLE = 0x90,
    TAG_ARRAY_WITHOUT_DATA = 0xc3,
    TAG_HEAP_NAME = 0xfe,
};

/* What follows a root's id, by tag. */
static const struct root_kind {
    bool is_root;
    uint8_t ids, bytes;
} root_kinds[UINT8_MAX + 1] = {
    [0x01] = {true, 1, 0}, /* JNI global */
    [0x02] = {true, 0, 8}, /* JNI local */
    [0x03] = {true, 0, 8}, /* Java frame */
    [0x04] = {true, 0, 4}, /* native stack */
    [0x05] = {true, 0, 0}, /* system class */
    [0x06] = {true, 0, 4}, /* thread block */
    [0x07] = {true, 0, 0}, /* monitor */
    [0x08] = {true, 0, 8}, /* thread object */
    [0x89] = {true, 0, 0}, /* Android: interned string */
    [0x8a] = {true, 0, 0}, /* Android: finalizing */
    [0x8b] = {true, 0, 0}, /* Android: debugger */
    [0x8c] = {true, 0, 0}, /* Android: reference cleanup */
    [0x8d] = {true, 0, 0}, /* Android: VM internal */
    [0x8e] = {true, 0, 8}, /* Android: JNI monitor */
    [0xff] = {true, 0, 0}, /* unknown */
};

static const struct repair repeated_object = {"an object is in the dump twice", "the second is ignored"};

/* The object that is being read. */
struct object {
    uint64_t place, id;
    uint64_t number; /* 0 if it is ignored */
    uint64_t slots, size_bytes;
};

static void push(struct dump *dump, enum dump_stack stack, uint64_t a, uint64_t b)
{
    spool_push(dump->spool, stack, a);
    spool_push(dump->spool, stack, b);
}

/* Gives the bytes of a primitive, or FIELD_REFERENCE. */
static uint8_t read_type(struct dump *dump)
{
    /* From 4: boolean, char, float, double, byte, short, int, long. */
    static const uint8_t primitive_bytes[] = {[4] = 1, 2, 4, 8, 1, 2, 4, 8};
    uint64_t type = cursor_number(&dump->cursor, 1);
    uint8_t bytes = type < sizeof primitive_bytes ? primitive_bytes[type] : 0;
    if (!bytes && type != TYPE_REFERENCE)
        trace_fail(dump->log, dump->cursor.offset - 1,
                   "there is no type %" PRIu64 "; the file is damaged, so copy it or dump the heap again", type);
    return bytes;
}

static struct object begin_object(struct dump *dump, enum shape shape, uint64_t header_bytes)
{
    struct object object = {.place = dump->cursor.offset - 1, .size_bytes = header_bytes};
    object.id = cursor_id(&dump->cursor);
    cursor_skip(&dump->cursor, U4); /* the stack trace */
    if (!object.id)
        trace_fail(dump->log, object.place,
                   "an object has the id 0, which is null; the file is damaged, so copy it or dump the heap again");
    bool is_new;
    uint64_t *number = map_insert(&dump->numbers, object.id, 0, &is_new);
    if (is_new)
        object.number = *number = dump->numbers.count;
    else
        trace_repair(dump->log, object.place, &repeated_object);
    push(dump, DUMP_CONTENTS, object.place, object.number);
    spool_push(dump->spool, DUMP_CONTENTS, shape);
    return object;
}

static void push_shape(struct dump *dump, const struct object *object, enum shape shape, uint64_t a, uint64_t b)
{
    if (!object->number)
        return;
    push(dump, DUMP_SHAPES, object->place, object->id);
    spool_push(dump->spool, DUMP_SHAPES, shape);
    push(dump, DUMP_SHAPES, a, b);
}

static void end_known_object(struct dump *dump, const struct object *object)
{
    spool_push(dump->spool, DUMP_CONTENTS, 0);
    push_shape(dump, object, SHAPE_KNOWN, object->slots, object->size_bytes);
}

static uint64_t read_slot(struct dump *dump, struct object *object, uint64_t size_bytes)
{
    uint64_t id = cursor_id(&dump->cursor);
    object->slots++;
    object->size_bytes += size_bytes;
    if (id)
        push(dump, DUMP_CONTENTS, object->slots, id);
    return id;
}

/* Constants or statics, each after a name of so many bytes. */
static void read_class_values(struct dump *dump, struct object *object, unsigned name_bytes)
{
    for (uint64_t left = cursor_number(&dump->cursor, U2); left && !dump->log->has_failed; left--) {
        cursor_skip(&dump->cursor, name_bytes);
        uint8_t bytes = read_type(dump);
        if (bytes == FIELD_REFERENCE)
            read_slot(dump, object, DUMP_REFERENCE_BYTES);
        cursor_skip(&dump->cursor, bytes);
        object->size_bytes += bytes;
    }
}

static void read_class(struct dump *dump)
{
    struct cursor *cursor = &dump->cursor;
    struct object object = begin_object(dump, SHAPE_KNOWN, DUMP_HEADER_BYTES);
    struct dumped_class class = {.place = object.place, .super_id = read_slot(dump, &object, DUMP_REFERENCE_BYTES)};
    while (object.slots < CLASS_LINKS)
        read_slot(dump, &object, DUMP_REFERENCE_BYTES);
    cursor_skip(cursor, CLASS_RESERVED_IDS * cursor->id_bytes + U4); /* and a size, whose meaning varies by JVM */
    read_class_values(dump, &object, U2);
    read_class_values(dump, &object, cursor->id_bytes);
    end_known_object(dump, &object);

    class.field_count = cursor_number(cursor, U2);
    class.fields = required(calloc(class.field_count + 1, 1));
    for (size_t i = 0; i < class.field_count && !dump->log->has_failed; i++) {
        cursor_skip(cursor, cursor->id_bytes);
        class.fields[i] = read_type(dump);
    }
    if (object.number)
        *(struct dumped_class *)map_insert(&dump->classes, object.id, 0, NULL) = class;
    else
        free(class.fields);
}

static void read_instance(struct dump *dump)
{
    struct object object = begin_object(dump, SHAPE_INSTANCE, DUMP_HEADER_BYTES);
    uint64_t class_id = cursor_id(&dump->cursor);
    uint64_t bytes = cursor_number(&dump->cursor, U4);
    push_shape(dump, &object, SHAPE_INSTANCE, class_id, bytes);
    push(dump, DUMP_CONTENTS, class_id, bytes);
    for (; bytes && !dump->log->has_failed; bytes--)
        spool_push(dump->spool, DUMP_CONTENTS, cursor_number(&dump->cursor, 1));
}

static void read_reference_array(struct dump *dump)
{
    struct object object = begin_object(dump, SHAPE_KNOWN, DUMP_ARRAY_HEADER_BYTES);
    uint64_t count = cursor_number(&dump->cursor, U4);
    read_slot(dump, &object, 0); /* its class, which is in the header */
    for (; count && !dump->log->has_failed; count--)
        read_slot(dump, &object, DUMP_REFERENCE_BYTES);
    end_known_object(dump, &object);
}

static void read_primitive_array(struct dump *dump, bool has_data)
{
    struct object object = begin_object(dump, SHAPE_KNOWN, DUMP_ARRAY_HEADER_BYTES);
    uint64_t count = cursor_number(&dump->cursor, U4);
    uint8_t element_bytes = read_type(dump);
    if (element_bytes == FIELD_REFERENCE)
        trace_fail(dump->log, object.place,
                   "a primitive array has references; the file is damaged, so copy it or dump the heap again");
    if (has_data)
        cursor_skip(&dump->cursor, count * element_bytes);
    object.size_bytes += count * element_bytes;
    end_known_object(dump, &object);
}

static void read_root(struct dump *dump, uint64_t tag)
{
    struct cursor *cursor = &dump->cursor;
    uint64_t place = cursor->offset - 1;
    struct root_kind kind = root_kinds[tag];
    if (!kind.is_root)
        trace_fail(dump->log, place,
                   "a heap dump has no sub-record 0x%02" PRIx64
                   "; the file is damaged, so copy it or dump the heap again",
                   tag);
    uint64_t id = cursor_id(cursor);
    cursor_skip(cursor, kind.ids * cursor->id_bytes + kind.bytes);
    if (id)
        push(dump, DUMP_ROOTS, place, id);
}

void dump_read_heap(struct dump *dump)
{
    struct cursor *cursor = &dump->cursor;
    while (cursor->offset < cursor->record_end && !dump->log->has_failed) {
        uint64_t tag = cursor_number(cursor, 1);
        switch (tag) {
        case TAG_CLASS:
            read_class(dump);
            break;
        case TAG_INSTANCE:
            read_instance(dump);
            break;
        case TAG_REFERENCE_ARRAY:
            read_reference_array(dump);
            break;
        case TAG_PRIMITIVE_ARRAY:
        case TAG_ARRAY_WITHOUT_DATA:
            read_primitive_array(dump, tag == TAG_PRIMITIVE_ARRAY);
            break;
        case TAG_UNREACHABLE:
            cursor_skip(cursor, cursor->id_bytes);
            break;
        case TAG_HEAP_NAME:
            cursor_skip(cursor, U4 + cursor->id_bytes);
            break;
        default:
            read_root(dump, tag);
        }
    }
}
