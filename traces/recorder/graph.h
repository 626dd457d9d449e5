/*
 * The object graph as the trace has it so far, and the events that change it. All of it needs the turn.
 *
 * The JVM fills in some objects itself, and a constructor may store before its object can be passed to a hook. So an
 * object is fresh from its allocation until a hook first sees it, and what is in its slots then is logged as stores.
 *
 * What the JVM itself holds, such as classes, constants and running threads, is pinned: it gets a static of its own,
 * which a thread loads before it uses the object.
 */
#ifndef TRACES_RECORDER_GRAPH_H
#define TRACES_RECORDER_GRAPH_H

#include "traces/event.h"
#include "traces/recorder/classes.h"

/* An object's tag points to its node, which lasts as long as the object. */
struct node {
    uint64_t id, size_bytes;
    struct java_class *class;
    union {
        struct thread *owner;   /* of its monitor, in the trace */
        struct node *next_dead; /* once the JVM has freed it */
    };
    struct sharing sharing;
    uint32_t slot_count;
    uint32_t length;      /* of an array */
    uint32_t last_thread; /* to have it in hand, or 0 */
    uint32_t entry_count; /* of threads' entries of its monitor */
    bool is_fresh, is_pinned;
    bool is_wanted;         /* a thread may be waiting for its monitor, or on it */
    bool is_constant_table; /* the array in which the JVM keeps a class's resolved constants */
    uint64_t slots[];       /* ids */
};

void graph_create(void);
/* Ends the starting heap. */
void graph_start(void);

/* Null if the object is null or is not in the trace. */
struct node *graph_find(jobject object);
/* Logs the allocation of an object that is not in the trace. */
struct node *graph_allocate(JNIEnv *jni, jobject object, jclass class);
/* The node, no longer fresh, of an object that the program has in hand. Null for null. */
struct node *graph_node(JNIEnv *jni, jobject object);
/* Needs no turn. */
void graph_free(struct node *node);

/* What the JVM has in a slot, as a new local reference. */
jobject graph_read(JNIEnv *jni, jobject object, const struct node *node, uint32_t slot);

/* The id by which an event of this thread names the object. */
uint64_t graph_use(struct node *node);

/* These log an access. Nothing else may happen between one and the access itself. The slot must be in range. */
void graph_load(JNIEnv *jni, jobject object, struct node *node, uint32_t slot, enum access_order order);
void graph_store(struct node *node, uint32_t slot, struct node *value, enum access_order order);
void graph_load_static(JNIEnv *jni, struct field *field, enum access_order order);
void graph_store_static(struct field *field, struct node *value, enum access_order order);
void graph_copy(struct node *from, uint32_t from_slot, struct node *to, uint32_t to_slot, uint32_t count);
/* Of all slots, to a clone that is still fresh. */
void graph_copy_all(struct node *from, struct node *to);

/* Logs the stores that the JVM has made to an object, which may be null, or to a class's statics. */
void graph_refresh(JNIEnv *jni, jobject object);
void graph_refresh_slot(JNIEnv *jni, jobject object, struct node *node, uint32_t slot);
void graph_refresh_statics(JNIEnv *jni, struct java_class *class);

/* For an object that the JVM is about to store to, and those within `depth` slots of it. */
void graph_make_fresh(JNIEnv *jni, jobject object, unsigned depth);

void graph_pin(struct node *node);
void graph_unpin(struct node *node);
/* Pins a constant, or loads it if it is pinned. */
void graph_load_constant(struct node *node);
/* Unpins each object whose id `is_live` denies. Nothing may be pinned afterwards. */
void graph_unpin_dead(bool (*is_live)(uint64_t id));

/* Adds or removes a root of this thread. */
void graph_root(struct node *node, enum trace_event_kind kind);

/*
 * A replay has no weak references, so their referents live until the JVM clears them. So the JVM must collect once as
 * much has been allocated as was live before, and at least some megabytes.
 */
extern bool graph_is_collection_due;
void graph_collect(void);

#endif
