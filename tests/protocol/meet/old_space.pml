/* The old-space cycle, as in old_cycle.c. */

inline set_ogc_clean(thread) {
    ADD(ogc_clean, handler_line[thread]);
    REMOVE(ogc_being_cleaned, handler_line[thread])
}

/* The rest of shade_line() in clean.c, for a line that has been set BeingCleaned. It has no lock and no safepoint. */
inline shade_line(thread) {
#ifdef CLEAN_BEFORE_SHADING
    d_step { set_ogc_clean(thread) }
#endif
    handler_value[thread] = (IS_OID(field[handler_line[thread]]) -> field[handler_line[thread]] : NULL);
    d_step {
        shade(handler_value[thread]);
        handler_value[thread] = NULL
    }
    d_step {
        set_ogc_clean(thread);
        handler_line[thread] = NULL
    }
}

inline begin_shading(object, thread) {
    handler_line[thread] = object;
    ADD(ogc_being_cleaned, object)
}

inline visit(object) {
    d_step {
        is_marking && HAS(GREY, object);
        pass_translator(object, true);
        ADD(done, object)
    }
}

proctype unit() {
end:
    do
    :: visit(OLD_A)
    :: visit(OLD_B)
    od
}

inline ask(handshake) {
    old_handshake = handshake;
    old_unanswered = MUTATORS
}

inline begin_marking() {
    atomic {
#ifndef O1_DURING_YOUNG_CYCLE
        occupy_coordinator(true);
#endif
        is_marking = true;
        ADD(ogc_clean_threads, COLLECTOR);
        ask(O1)
    }
    atomic {
        old_unanswered == 0;
#ifndef NO_ROOT_SCAN
        root_scan_is_owed = true;
#endif
#ifndef O1_DURING_YOUNG_CYCLE
        coordinator_is_busy = false
#endif
    }
}

inline scan_statics() {
    if
    :: HAS(ogc_clean, STATICS)
    :: atomic {
           occupy_coordinator(!HAS(ogc_clean, STATICS));
           begin_shading(STATICS, COLLECTOR)
       }
       shade_line(COLLECTOR);
       coordinator_is_busy = false
    fi
}

#ifdef O2_DURING_YOUNG_CYCLE
#define ENTER_GAP(is_ready) (is_ready)
#define LEAVE_GAP skip
#else
#define ENTER_GAP(is_ready) occupy_coordinator(is_ready)
#define LEAVE_GAP coordinator_is_busy = false
#endif

#ifdef ONE_QUIESCENCE
#define IS_STILL_QUIESCENT true
#else
#define IS_STILL_QUIESCENT IS_QUIESCENT
#endif

/* The logs need no pass: the root scan emptied them, and a Clean thread stores only into what is marked. */
inline end_marking() {
    do
    :: atomic {
           ENTER_GAP((!root_scan_is_owed && IS_QUIESCENT));
#ifndef NO_O2
           ask(O2)
#endif
       }
       if
       :: old_unanswered == 0 && IS_STILL_QUIESCENT -> break
       :: old_unanswered == 0 && !IS_STILL_QUIESCENT -> LEAVE_GAP
       fi
    od;
    atomic {
        is_marking = false;
        is_sweeping = true;
#ifndef KEEP_DEAD_MEMBERS
        members = members & marked;
#endif
        LEAVE_GAP
    }
}

inline flip_old_space() {
    atomic {
        occupy_coordinator(true);
        ask(O3)
    }
    d_step {
        old_unanswered == 0;
        ogc_clean = valid & ~ogc_clean;
        ogc_clean_threads = 0;
        ogc_flipped_threads = 0;
        coordinator_is_busy = false
    }
}

/* The units clear and sweep by themselves, so those two steps may fall inside a new-space cycle. */
proctype old_cycles() {
    do
    :: d_step {
           marked = 0;
           done = 0
       }
       begin_marking();
       scan_statics();
       end_marking();
       d_step {
           is_sweeping = false;
           release(OIDS & ~marked)
       }
       flip_old_space()
    od
}
