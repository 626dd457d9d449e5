/*
 * The deque of workloads/spaces/work.h. Its owner pushes and pops three items in any order, against two thieves. Each
 * item must be taken exactly once. A push has no fence.
 */
#define THREADS 3
#define ITEMS 3
#define PLACES (2 + ITEMS)
#define TOP 0
#define BOTTOM 1
#define ITEM(index) (2 + (index))
#include "buffers.pml"

bool is_taken[ITEMS + 1];
byte taken;

inline take(number) {
    d_step {
        assert(number != 0 && !is_taken[number]);
        is_taken[number] = true;
        taken++
    }
}

inline pop() {
    bottom = LOAD(BOTTOM);
    if
    :: bottom == LOAD(TOP)
    :: else ->
       bottom--;
       store(BOTTOM, bottom);
       FENCE;
       top = LOAD(TOP);
       if
       :: bottom > top -> item = LOAD(ITEM(bottom)); take(item)
       :: else ->
          if
          :: bottom == top -> cas(TOP, top, top + 1, is_won)
          :: else
          fi;
          store(BOTTOM, bottom + 1);
          if
          :: is_won -> item = LOAD(ITEM(bottom)); take(item)
          :: else
          fi
       fi
    fi;
    d_step { bottom = 0; top = 0; item = 0; is_won = false }
}

active proctype owner() {
    byte pushed, bottom, top, item;
    bool is_won;
    do
    :: pushed < ITEMS ->
       pushed++;
       bottom = LOAD(BOTTOM);
       store(ITEM(bottom), pushed);
       store(BOTTOM, bottom + 1)
    :: pop()
    :: pushed == ITEMS && LOAD(BOTTOM) == LOAD(TOP) -> break
    od;
    assert(taken == ITEMS)
}

active [2] proctype thief() {
    byte top, item;
    bool is_won;
    do
    :: top = LOAD(TOP);
       if
       :: LOAD(BOTTOM) > top ->
          item = LOAD(ITEM(top));
          atomic {
              cas(TOP, top, top + 1, is_won);
              if
              :: is_won -> take(item)
              :: else
              fi
          }
       :: else
       fi;
       d_step { top = 0; item = 0; is_won = false }
    od
}
