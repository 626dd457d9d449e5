/*
 * One run of the stress campaign: a program, a machine, a collector and a heap, all drawn from one seed. What comes of
 * the drawing is a shell command that needs nothing of this code, so a failure can be repeated after the code changes.
 */
#ifndef TESTS_STRESS_TRIAL_H
#define TESTS_STRESS_TRIAL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "sim/config/keys/table.h"

#define LENGTH_OF(array) (sizeof(array) / sizeof *(array))

enum {
    MAX_COMMAND_BYTES = 8192,
    TRACE_FIGURES = 4,
};

/* What the command line asks for. The two lists are names with commas or blanks between; an empty one means all. */
struct campaign {
    const char *build_folder;
    const char *collectors, *programs;
    char *const *settings; /* KEY=VALUE, over what is drawn; ends in null */
};

/* What a program asks of a collector. The live figures are upper bounds, with headers but without any overheads. */
struct demand {
    uint64_t mutators;
    uint64_t live_bytes, live_objects;
    uint64_t stranded_bytes;  /* holes that it cannot fill, which only compaction gets back */
    uint64_t allocated_bytes; /* roughly; it only paces collections */
};

struct trial {
    uint64_t seed, random;
    const char *collector, *program;
    struct demand demand;
    uint64_t collector_threads;

    char command[MAX_COMMAND_BYTES];
    /* Prints the right checksum, as its only line or in a summary. */
    char reference_command[MAX_COMMAND_BYTES];
    bool is_replay;
    uint64_t trace_figures[TRACE_FIGURES]; /* objects and bytes allocated; objects and bytes live at the end */
};

/* trial.c */

void trial_draw(struct trial *trial, const struct campaign *campaign, uint64_t seed);

/* Both bounds are included. */
uint64_t between(struct trial *trial, uint64_t low, uint64_t high);
/* The same, but each power of two is as likely as the next. `low` is not 0. */
uint64_t skewed(struct trial *trial, uint64_t low, uint64_t high);
uint64_t power_of_two(struct trial *trial, uint64_t low, uint64_t high);
bool chance(struct trial *trial, unsigned percent);
/* Asked of each candidate in turn, with a total that starts at 0. The last to win has been drawn by its weight. */
bool wins(struct trial *trial, uint64_t weight, uint64_t *total);

void append(char command[MAX_COMMAND_BYTES], const char *pattern, ...) __attribute__((format(printf, 2, 3)));
void set_number(struct trial *trial, const char *key, uint64_t value);
void set_name(struct trial *trial, const char *key, const char *value);
/* Sets one of the key's choices, or either value of a flag, and returns it. */
const char *set_any(struct trial *trial, const char *name);

bool is_listed(const char *list, const char *name);
/* Ends the program with status 2. */
_Noreturn void give_up(const char *pattern, ...) __attribute__((format(printf, 1, 2)));

/* programs.c: begins the command, and fills in the demand and the right answers. */
void draw_program(struct trial *trial, const struct campaign *campaign);
/* Null after the last. */
const char *program_name(size_t index);

/* collectors.c: the collector's own keys, and a heap that must suffice. */
void draw_collector(struct trial *trial, const struct campaign *campaign);
const char *collector_name(size_t index);

/* machine.c */

/* What every collector has: cores for all the threads, caches, and the schedule. */
void draw_machine(struct trial *trial);
/* For a collector that uses object IDs and GC units; and, besides, for one whose GC units mark. */
void draw_gc_hardware(struct trial *trial);
void draw_marking_hardware(struct trial *trial);

/* verdict.c */

struct verdict {
    char *complaint; /* null if the run was right; the caller frees it */
    uint64_t young_collections, old_collections;
};

/* `status` is as from wait(), and the two texts are what the trial's command printed. */
struct verdict judge(const struct trial *trial, int status, const char *output, const char *errors);
/* All that a command prints, which the caller frees. The command must succeed. */
char *output_of(const char *command);

#endif
