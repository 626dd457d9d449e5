/*
 * A bounded cache of files, for what takes long to work out from a trace. docs/cache.md describes it for users.
 *
 * An entry's name stands for all that its content depends on, so an entry is never stale, but it may be damaged: its
 * reader must check it. Any number of processes may share the cache, on any hosts. An entry is written as a draft and
 * then renamed, so it appears whole, and a lock lets one process make it while the others wait. The lock only saves
 * work; nothing is wrong without it. Trouble with the cache is a warning, and never a failure.
 *
 *     struct cache_draft draft;
 *     if (!cache_find(&cache, name, reader, &draft)) {
 *         ... work it out, and write it to draft.file unless that is null ...
 *         cache_keep(&cache, &draft), or cache_discard(&cache, &draft);
 *     }
 */
#ifndef SIM_DISK_CACHE_CACHE_H
#define SIM_DISK_CACHE_CACHE_H

#include <limits.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#define CACHE_SIZE_VARIABLE "MXSIM_CACHE_SIZE"

struct cache {
    uint64_t bound_bytes; /* 0 if it is turned off, or has turned out to be unusable */
    FILE *messages;
};

/* Reads the bound from the environment, and touches no file. False after a message. */
bool cache_configure(struct cache *cache, FILE *messages);

struct cache_reader {
    /* False if the entry is damaged. The file is closed afterwards, so a reader that needs it longer must dup it. */
    bool (*read)(void *context, FILE *file);
    void *context;
};

struct cache_draft {
    FILE *file; /* open for writing and reading; null if the cache cannot take the entry */
    int lock;
    char entry_path[PATH_MAX], path[PATH_MAX + 8];
};

/*
 * Says whether the reader has accepted the entry, after waiting for any process that is making it. If not, it is this
 * caller's turn, and it must end the draft with one of the next two. `name` is of letters, digits and dots.
 */
bool cache_find(struct cache *cache, const char *name, struct cache_reader reader, struct cache_draft *draft);

/* Both close the draft's file, and warn if writing to it failed. A descriptor from dup stays good. */
void cache_keep(struct cache *cache, struct cache_draft *draft);
void cache_discard(struct cache *cache, struct cache_draft *draft);

#endif
