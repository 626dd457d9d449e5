/* Keeps the folder of sim/disk_cache/cache.h within its bound. Any number of processes may do so at once. */
#ifndef SIM_DISK_CACHE_TRIM_H
#define SIM_DISK_CACHE_TRIM_H

#include <stdint.h>
#include <sys/stat.h>

/* What follows an entry's name in the names of its lock and its drafts. */
#define CACHE_LOCK_ENDING "~lock"
#define CACHE_DRAFT_ENDING "~XXXXXX"

/* What a file counts for. Even a tiny one takes a block. */
uint64_t cache_charged_bytes(const struct stat *file);

/*
 * Removes the locks and drafts that killed processes left, and then the entries that were modified longest ago until
 * the rest fit. It goes on past any file that it cannot remove.
 */
void cache_trim(const char *folder, uint64_t bound_bytes);

#endif
