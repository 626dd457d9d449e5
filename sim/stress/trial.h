/*
 * One run of the stress campaign: a program, a machine, a collector and a heap, all drawn from one seed. What comes of
 * the drawing is a shell command that needs nothing of this code, so a failure can be repeated after the code changes.
 */
#ifndef SIM_STRESS_TRIAL_H
#define SIM_STRESS_TRIAL_H

#include "sim/config/resolve.h"
#include "sim/stress/dice.h"
#include "sim/stress/random_trace.h"
#include "sim/stress/recipe.h"

enum {
    MAX_COMMAND_BYTES = 4 * PATH_MAX
};

/* What the trials are drawn from. */
struct choices {
    const char *mxsim; /* its path */
    const struct stress_recipe *recipes;
    size_t recipe_count;
    uint64_t programs;           /* a bit for each index of program_name */
    const char *const *settings; /* KEY=VALUE, over what is drawn */
    size_t setting_count;
};

struct trial {
    uint64_t seed;
    size_t recipe, program; /* indices */
    char command[MAX_COMMAND_BYTES];
    char reference_command[MAX_COMMAND_BYTES]; /* prints a summary with the right checksum */
    bool is_replay;
    struct trace_figures trace_figures;
};

/* If a collector's description makes that impossible, this ends mxsim with a message. */
void trial_draw(struct trial *trial, const struct choices *choices, uint64_t seed);

/* The rest is for the files that each draw a piece of a trial. */

/* What a program asks of a collector. The live figures are upper bounds, with headers but without any overheads. */
struct demand {
    uint64_t mutators;
    uint64_t live_bytes, live_objects;
    uint64_t stranded_bytes;  /* holes that it cannot fill, which only compaction gets back */
    uint64_t allocated_bytes; /* roughly; it only paces collections */
};

struct drawing {
    struct trial *trial;
    struct dice *dice;
    struct demand demand;
    struct draft draft; /* the keys that have been drawn */
};

/* The config that the keys drawn so far would give. */
struct resolution drawing_resolve(const struct drawing *drawing, struct config *config);

void set_collector(struct drawing *drawing, const struct collector *collector);
/* The value is as struct config holds it. */
void set_number(struct drawing *drawing, const char *name, uint64_t value);
/* Sets one of the key's choices. */
void set_any(struct drawing *drawing, const char *name);
uint64_t any_choice(struct dice *dice, const struct key *key);

void command_append(char command[MAX_COMMAND_BYTES], const char *pattern, ...) __attribute__((format(printf, 2, 3)));
/* In quotes, if the shell would otherwise change it. */
void command_append_word(char command[MAX_COMMAND_BYTES], const char *word);

/* Ends mxsim with a message and status 2. */
_Noreturn void give_up(const char *pattern, ...) __attribute__((format(printf, 1, 2)));

/* programs.c: begins the command, and fills in the demand and the right answers. */
void draw_program(struct drawing *drawing, const struct choices *choices);
/* Null after the last. */
const char *program_name(size_t index);

/* collector_keys.c */

/* Finds the faults in a recipe's formulas that do not depend on what is drawn. False after a message. */
bool check_recipe(const struct stress_recipe *recipe);
/* Its keys, and a heap that must suffice. Each key that its own file does not draw is left alone by `spared_percent`.
 */
void draw_collector_keys(struct drawing *drawing, const struct stress_recipe *recipe, uint64_t spared_percent);

/* machine.c: cores for all the threads, caches, the schedule, and the hardware that the collector uses. */
void draw_machine(struct drawing *drawing);

#endif
