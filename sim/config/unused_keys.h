/*
 * Warnings of keys that are changed from their defaults and have no effect, or perhaps not the one that was meant, over
 * one run or all the runs of a sweep.
 */
#ifndef SIM_CONFIG_UNUSED_KEYS_H
#define SIM_CONFIG_UNUSED_KEYS_H

#include "sim/config/user_settings.h"

struct key_use {
    struct {
        const struct key *changed; /* null until some draft changes it */
        struct place place;
        bool has_effect, is_read_by_program;
        const char *caution; /* why it may not do what was meant, in words that follow its name; or null */
    } slots[KEY_SLOTS];
};

/* A program for exec uses the keys that it asks for, as KEY or KEY=CHOICE. Note these before its draft. */
void config_note_setting(struct key_use *use, const char *name);
void config_note_use(const struct draft *draft, enum run_kind kind, struct key_use *use);
void config_warn_of_unused(const struct key_use *use, FILE *messages);

#endif
