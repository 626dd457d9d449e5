/* The new-space cycle, as in young_cycle.c and forward.c. */

inline break_tenuring_rule() {
#if defined(TENURE_WITH_CLEAN_LINES)
    REMOVE(ngc_dirty, copy)
#elif defined(TENURE_WITHOUT_CLEANING)
    REMOVE(work, copy)
#elif defined(TENURE_WHITE)
    REMOVE(marked, copy);
    REMOVE(done, copy);
    REMOVE(ogc_clean, copy)
#elif defined(TENURE_BLACK)
    ADD(marked, copy);
    ADD(done, copy);
    ADD(ogc_clean, copy)
#else
    skip
#endif
}

inline make_copy(object, thread) {
    if
    :: tenures && (valid & OIDS) != OIDS -> copy = (HAS(valid, OLD_A) -> OLD_B : OLD_A)
    :: else -> copy = IN_TO_SPACE(object)
    fi;
    create(copy, thread);
    field[copy] = field[object];
    copy_of[object] = copy;
#ifndef COPY_WITHOUT_SHADING
    /* The copy's line is OGC-Clean from the start, so no barrier will show the marker what it holds. */
    shade_if(is_marking, field[copy]);
#endif
    PUT(ngc_dirty, copy, HAS(ngc_dirty, copy) || IS_YOUNG(field[copy]));
    PUT(work, copy, !IS_OID(copy) || IS_YOUNG(field[copy]));
    if
    :: IS_OID(copy) -> break_tenuring_rule()
    :: else
    fi
}

inline forward(slot, thread) {
    value = slot;
    if
    :: IS_IN_FROM_SPACE(value) && copy_of[value] == NULL -> make_copy(value, thread)
    :: else
    fi;
    slot = (IS_IN_FROM_SPACE(value) -> copy_of[value] : value)
}

/* For the step that follows, which may forward `slot`. */
inline choose_age(slot) {
    if
    :: tenures = false
    :: IS_IN_FROM_SPACE(slot) && copy_of[slot] == NULL -> tenures = true
    fi
}

inline clean_line(object, thread) {
    if
    :: HAS(ngc_dirty, object) ->
       forward(field[object], thread);
       REMOVE(ngc_dirty, object)
    :: else
    fi
}

inline clean_work_item(object, misses_cache) {
    atomic {
        HAS(work, object) && (!misses_cache || (is_marking && !HAS(ogc_clean, object)));
        choose_age(field[object]);
        d_step {
            assert(HAS(valid, object));
            REMOVE(work, object);
            pass_translator(object, misses_cache);
            clean_line(object, COLLECTOR);
            PUT(members, object, IS_OID(object) && IS_YOUNG(field[object]));
            tenures = false
        }
    }
}

/* Swapping the semi-spaces' names, in place of keeping a phase, halves the states. */
#define RENAMED(object) ((object) > YOUNG_B -> (object) - 2 : (object))
#define RENAME_SET(set) set = (set & (BIT(YOUNG_A) - 1)) | ((set >> 2) & FROM_SPACE)

inline flip_new_space() {
    ngc_dirty = (valid & ~ngc_dirty) | (logged & ~members);
    members = members | logged;
    logged = 0;
    ngc_clean_threads = 0;
    for (each : YOUNG_A .. YOUNG_B) {
        field[each] = field[IN_TO_SPACE(each)];
        field[IN_TO_SPACE(each)] = NULL
    }
    for (each : STATICS .. YOUNG_B) {
        field[each] = RENAMED(field[each])
    }
    for (each : 0 .. 1) {
        root[each] = RENAMED(root[each]);
        handler_line[each] = RENAMED(handler_line[each])
    }
    RENAME_SET(valid);
    RENAME_SET(ngc_dirty);
    RENAME_SET(ogc_clean);
    RENAME_SET(ogc_being_cleaned)
}

/* One thread runs both cycles, so the steps that it takes for old space fall between new-space cycles. */
inline occupy_coordinator(is_ready) {
    atomic {
        !coordinator_is_busy && is_ready;
        coordinator_is_busy = true
    }
}

proctype young_cycles() {
    bool is_root_scan;
    do
    :: atomic {
           occupy_coordinator(true);
           is_root_scan = root_scan_is_owed;
           ADD(ngc_clean_threads, COLLECTOR);
           young_handshake = N1;
           young_unanswered = MUTATORS
       }
       d_step {
           young_unanswered == 0;
           work = work | members | logged | BIT(STATICS);
           members = 0;
           logged = 0
       }
       do
       :: clean_work_item(STATICS, false)
       :: clean_work_item(OLD_A, false)
       :: clean_work_item(OLD_A, true)
       :: clean_work_item(OLD_B, false)
       :: clean_work_item(OLD_B, true)
       :: clean_work_item(IN_TO_SPACE(YOUNG_A), false)
       :: clean_work_item(IN_TO_SPACE(YOUNG_B), false)
       :: atomic {
              work == 0;
              young_handshake = N2;
              young_unanswered = MUTATORS
          }
          if
          :: young_unanswered == 0 && work == 0 -> break
          :: young_unanswered == 0 && work != 0
          fi
       od;
       atomic {
           root_scan_is_owed = root_scan_is_owed && !is_root_scan;
           is_root_scan = false;
           coordinator_is_busy = false;
           d_step {
               release(FROM_SPACE);
               flip_new_space()
           }
       }
    od
}
