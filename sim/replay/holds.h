/*
 * A lane's holds, which are the top of its thread's root stack in the guest. The host keeps them, so they cost the
 * strand nothing, and the collector finds them where it finds any roots.
 *
 * Going through the simulated caches for each would be slow, so the host works on a copy. Guest code looks at a
 * thread's roots only at its safepoints: holds_publish must come before one, and holds_forget after it.
 */
#ifndef SIM_REPLAY_HOLDS_H
#define SIM_REPLAY_HOLDS_H

#include "models/cache/caches.h"
#include "models/isa/replay.h"
#include "models/support/array.h"

/* One line of the root stack. */
struct hold_line {
    uint64_t references[LINE_WORDS];
    uint64_t epoch; /* the copy is good if this is the holds' */
    bool is_changed;
};

/* A root is a word of the stack, counted from the line in which the fixed holds begin. */
struct holds {
    struct caches *caches;
    uint64_t address, top_address;
    uint32_t first_root; /* HOLD_NULL's */
    uint64_t epoch;
    struct array lines;
    struct array changed; /* of uint32_t: numbers of lines */
    uint32_t changed_count;

    /* A bit for each root above the fixed ones. The lowest free one is taken, so that the stack stays short. */
    struct array taken;
    uint32_t first_free_word, words_in_use;
    uint64_t frame_slots; /* the stack is at least this much higher than the fixed holds */
    uint64_t published_top;
};

void holds_init(struct holds *holds, struct caches *caches, const struct replay_call *call);
void holds_release(struct holds *holds);

/* Returns 0 if the lane has REPLAY_MAX_HOLDS. */
uint32_t holds_take(struct holds *holds);
void holds_give_back(struct holds *holds, uint32_t root);
/* Past the highest root that is taken. */
uint32_t holds_end(struct holds *holds);

void holds_publish(struct holds *holds);

static inline void holds_forget(struct holds *holds)
{
    holds->epoch++;
}

/* For the two below. */
void holds_fetch(struct holds *holds, uint32_t line);
void holds_note_change(struct holds *holds, uint32_t line);

static inline struct hold_line *holds_line(struct holds *holds, uint32_t root)
{
    struct hold_line *line = (struct hold_line *)holds->lines.items + root / LINE_WORDS;
    if (line->epoch != holds->epoch)
        holds_fetch(holds, root / LINE_WORDS);
    return line;
}

static inline uint64_t holds_get(struct holds *holds, uint32_t root)
{
    return holds_line(holds, root)->references[root % LINE_WORDS];
}

static inline void holds_set(struct holds *holds, uint32_t root, uint64_t reference)
{
    struct hold_line *line = holds_line(holds, root);
    line->references[root % LINE_WORDS] = reference;
    if (!line->is_changed)
        holds_note_change(holds, root / LINE_WORDS);
}

#endif
