/* The state of meet.pml, and what both collectors do to it. */

#define NULL 0
#define STATICS 1
#define OLD_A 2
#define OLD_B 3
#define YOUNG_A 4 /* in from-space */
#define YOUNG_B 5
#define PLACES 8
#define IN_TO_SPACE(young) ((young) + 2)
#define IS_OID(object) ((object) == OLD_A || (object) == OLD_B)
#define IS_YOUNG(object) ((object) >= YOUNG_A)
#define IS_IN_FROM_SPACE(object) ((object) == YOUNG_A || (object) == YOUNG_B)

/* Sets of objects or of threads are bit masks, which keeps a state small. */
#define BIT(member) (1 << (member))
#define HAS(set, member) ((set & BIT(member)) != 0)
#define PUT(set, member, is_in) set = ((is_in) -> set | BIT(member) : set & ~BIT(member))
#define ADD(set, member) set = set | BIT(member)
#define REMOVE(set, member) set = set & ~BIT(member)
#define OIDS (BIT(OLD_A) | BIT(OLD_B))
#define FROM_SPACE (BIT(YOUNG_A) | BIT(YOUNG_B))

#define COLLECTOR 2 /* as a thread, whose colour its copies take */
#define MUTATORS 3  /* as a set */
#define THREADS 7

byte field[PLACES];
byte copy_of[PLACES];
byte valid;
byte ngc_dirty;
byte ogc_clean;
byte ogc_being_cleaned;
byte marked;
byte done;
byte members; /* of the remembered set */
byte logged;  /* for the remembered set */
byte work;    /* for the cleaners */
bool tenures; /* whether the copy made in this step is old enough */

byte operations_left = OPERATIONS;
byte root[2];
byte marking_log[2];
byte handler_line[3];  /* in shade_line() */
byte handler_value[3];
byte ngc_clean_threads;
byte ogc_clean_threads;
byte ogc_flipped_threads;

mtype = { N1, N2, O1, O2, O3 };
mtype young_handshake, old_handshake;
byte young_unanswered, old_unanswered;

bool coordinator_is_busy;
bool is_marking;
bool is_sweeping;
bool root_scan_is_owed;

/* Scratch that lives within one d_step, and so is no part of a state. */
hidden byte each, copy, value, fresh;

#define GREY (marked & ~done)
#define IS_QUIESCENT (GREY == 0)

inline shade_if(is_wanted, reference) {
    if
    :: is_wanted && IS_OID(reference) ->
       assert(HAS(valid, reference));
       ADD(marked, reference)
    :: else
    fi
}

inline shade(target) {
    shade_if(true, target)
}

inline pass_translator(object, is_sent) {
    if
    :: is_sent && is_marking && IS_OID(object) && !HAS(ogc_clean, object) ->
       shade(field[object]);
       ADD(ogc_clean, object)
    :: else
    fi
}

/* `ogc_clean` is kept as the unflipped read it, so a flipped thread's Dirty is in the set. */
#define MAKES_OGC_CLEAN_LINES(thread) HAS((ogc_clean_threads | ogc_flipped_threads), thread)

inline create(object, thread) {
    ADD(valid, object);
    PUT(ngc_dirty, object, !HAS(ngc_clean_threads, thread));
    PUT(ogc_clean, object, MAKES_OGC_CLEAN_LINES(thread));
    PUT(marked, object, IS_OID(object) && HAS(ogc_clean_threads, thread));
    PUT(done, object, HAS(marked, object))
}

inline release(doomed) {
    valid = valid & ~(doomed);
    ngc_dirty = ngc_dirty & valid;
    ogc_clean = ogc_clean & valid;
    for (each : OLD_A .. PLACES - 1) {
        field[each] = (HAS(valid, each) -> field[each] : NULL);
        copy_of[each] = (HAS(valid, each) -> copy_of[each] : NULL)
    }
    /* Even garbage must not dangle, since the translator and the cleaners may still read it. */
    for (each : STATICS .. PLACES - 1) {
        assert(field[each] == NULL || HAS(valid, field[each]) || (is_sweeping && IS_OID(each) && !HAS(marked, each)))
    }
    assert(root[0] == NULL || HAS(valid, root[0]));
    assert(root[1] == NULL || HAS(valid, root[1]))
}
