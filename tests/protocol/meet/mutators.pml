/* The mutators, with the "Barriers" of docs/protocol.md and their traps. */

/* The mutators are alike, so nothing is missed if the first operation is always the first one's. */
#define MAY_OPERATE (operations_left > 0 && (operations_left < OPERATIONS || me == 0))
#define IS_USABLE(object) (operations_left > 0 && object != NULL && copy_of[object] == NULL)
#define TRAPS_TO_CLEAN(object) (HAS(ngc_clean_threads, me) && HAS(ngc_dirty, object))
#define TRAPS_TO_SHADE(object) (HAS(ogc_clean_threads, me) && !HAS(ogc_clean, object) && !IS_OID(object))
#define IS_FREE(young) (!HAS(valid, young) && !HAS(valid, IN_TO_SPACE(young)))
#define HAS_ROOM (IS_FREE(YOUNG_A) || IS_FREE(YOUNG_B))

inline load_reference(object) {
    if
    :: atomic {
           IS_USABLE(object) && TRAPS_TO_CLEAN(object);
           choose_age(field[object]);
           d_step {
               clean_line(object, me);
               tenures = false
           }
       }
    :: d_step {
           IS_USABLE(object) && !TRAPS_TO_CLEAN(object) && TRAPS_TO_SHADE(object);
           begin_shading(object, me)
       }
       shade_line(me)
    :: d_step {
           MAY_OPERATE && IS_USABLE(object) && !TRAPS_TO_CLEAN(object) && !TRAPS_TO_SHADE(object);
           pass_translator(object, HAS(ogc_clean_threads, me));
           root[me] = field[object];
           operations_left--
       }
    fi
}

#define READS_AS_OGC_DIRTY(object) \
    (!HAS(ogc_being_cleaned, object) && HAS(ogc_clean, object) == HAS(ogc_flipped_threads, me))

inline write_field(object, datum) {
    field[object] = datum;
    PUT(ngc_dirty, object, HAS(ngc_dirty, object) || !HAS(ngc_clean_threads, me));
    PUT(logged, object, HAS(logged, object) || (IS_OID(object) && IS_YOUNG(datum)));
    if
    :: IS_OID(datum) && !HAS(ogc_clean_threads, me) && !READS_AS_OGC_DIRTY(object) -> ADD(marking_log[me], datum)
    :: else
    fi;
    operations_left--
}

inline store_reference(object, datum) {
    d_step {
        MAY_OPERATE && IS_USABLE(object);
        write_field(object, datum)
    }
}

inline allocate() {
    fresh = (IS_FREE(YOUNG_A) -> YOUNG_A : YOUNG_B);
    fresh = (HAS(ngc_clean_threads, me) -> IN_TO_SPACE(fresh) : fresh);
    create(fresh, me);
    /* A TLAB issued during N1 is cleaned, since a thread that is still Dirty may store into it. */
    PUT(work, fresh, HAS(ngc_clean_threads, me) && ngc_clean_threads != THREADS)
}

inline answer_young_handshake() {
    if
    :: young_handshake == N1 ->
       forward(root[me], me);
       ADD(ngc_clean_threads, me)
    :: else
    fi;
    REMOVE(young_unanswered, me)
}

inline answer_old_handshake() {
    if
    :: old_handshake == O1 ->
       shade(root[me]);
       for (each : OLD_A .. OLD_B) {
           shade_if(HAS(marking_log[me], each), each)
       }
       marking_log[me] = 0;
       ADD(ogc_clean_threads, me)
    :: old_handshake == O3 ->
       REMOVE(ogc_clean_threads, me);
       ADD(ogc_flipped_threads, me)
    :: else
    fi;
    REMOVE(old_unanswered, me)
}

proctype mutator(byte me) {
end:
    do
    :: atomic {
           HAS(young_unanswered, me);
           choose_age(root[me]);
           d_step {
               answer_young_handshake();
               tenures = false
           }
       }
    :: d_step { HAS(old_unanswered, me) -> answer_old_handshake() }
    :: d_step { /* the Forwarded trap */
           operations_left > 0 && copy_of[root[me]] != NULL;
           root[me] = copy_of[root[me]]
       }
    :: load_reference(STATICS)
    :: load_reference(root[me])
    :: store_reference(STATICS, NULL)
    :: store_reference(STATICS, root[me])
    :: store_reference(root[me], NULL)
    :: d_step {
           MAY_OPERATE && root[me] != NULL;
           root[me] = NULL;
           operations_left--
       }
    :: d_step { /* root = new(root) */
           MAY_OPERATE && HAS_ROOM;
           allocate();
           write_field(fresh, root[me]);
           root[me] = fresh
       }
    :: d_step { /* root.field = new(null) */
           IS_USABLE(root[me]) && HAS_ROOM;
           allocate();
           write_field(root[me], fresh)
       }
    od
}
