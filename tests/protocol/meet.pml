/*
 * Both collectors at once, for any number of cycles of each: "Where they meet" in docs/protocol.md.
 *
 * The heap has the statics, which are a large object, two OIDs, and two young objects with a place in each semi-space.
 * Each is one line with one field. Two mutators with one root each share a budget of operations, which they spend at any
 * time. No root or field may dangle once from-space is freed or old space swept, and nothing free may be shaded or cleaned.
 *
 * What the other models check is one step here: forward(x), clean(line), N3 with step 7, and a unit's visit. There are
 * no caches, and quiescence is known exactly. A lower budget only finds a counterexample sooner.
 *
 * passes  AS_BUILT
 * fails   TENURE_WITH_CLEAN_LINES             "A tenured copy is set NGC-Dirty": it is not
 * fails   TENURE_WITHOUT_CLEANING             "and cleaned like a remembered object": the workers are not told of it
 * fails   TENURE_WHITE                        "New objects take their creator's colour": a tenured copy is always white
 * fails   TENURE_BLACK                        it is always black, with Clean lines
 * fails   COPY_WITHOUT_SHADING                "copiers shade while marking is on": they do not
 * fails   NO_ROOT_SCAN                        marking may end with no new-space cycle since O1
 * fails   O1_DURING_YOUNG_CYCLE+OPERATIONS=1  "OGC handshakes come between new-space cycles": O1 need not
 * fails   O2_DURING_YOUNG_CYCLE+OPERATIONS=1  O2 and the end of marking need not
 * fails   KEEP_DEAD_MEMBERS+OPERATIONS=1      "Unmarked objects leave the remembered set": they stay
 * fails   CLEAN_BEFORE_SHADING                "A handler shades before it sets Clean": afterwards
 * fails   NO_O2+OPERATIONS=1                  "O2 comes between two quiescences": the first one ends marking
 * fails   ONE_QUIESCENCE+OPERATIONS=1         O2 ends marking
 */
#ifndef OPERATIONS
#define OPERATIONS 2
#endif

#include "meet/heap.pml"
#include "meet/new_space.pml"
#include "meet/old_space.pml"
#include "meet/mutators.pml"

/* The statics lead through one or two young objects to an old one. Tenuring makes the other shapes. */
init {
    atomic {
        valid = BIT(STATICS) | BIT(YOUNG_A) | BIT(OLD_A);
        field[STATICS] = YOUNG_A;
        if
        :: field[YOUNG_A] = OLD_A
        :: ADD(valid, YOUNG_B);
           field[YOUNG_A] = YOUNG_B;
           field[YOUNG_B] = OLD_A
        fi;
        ngc_dirty = valid;
        run young_cycles();
        run old_cycles();
        run unit();
        run mutator(0);
        run mutator(1)
    }
}
