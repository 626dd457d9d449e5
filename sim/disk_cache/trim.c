#include "sim/disk_cache/trim.h"

#include <dirent.h>
#include <limits.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "models/support/allocation.h"
#include "models/support/array.h"
#include "sim/disk_cache/lock.h"

enum {
    BLOCK_BYTES = 4096,
    /* A file is locked just after it is made, and the clocks of a cluster's nodes differ a little. */
    GRACE_SECONDS = 60,
    GRACE_SECONDS_WITHOUT_LOCKS = 24 * 60 * 60,
};

struct listed_entry {
    char *name;
    struct timespec used;
    uint64_t bytes;
};

struct listing {
    struct array entries;
    size_t count;
    uint64_t bytes;
};

uint64_t cache_charged_bytes(const struct stat *file)
{
    return file->st_size > BLOCK_BYTES ? (uint64_t)file->st_size : BLOCK_BYTES;
}

static void remove_if_abandoned(int folder, const char *name, const struct stat *status)
{
    time_t idle_seconds = time(NULL) - status->st_mtime;
    int file = idle_seconds < GRACE_SECONDS ? -1 : openat(folder, name, O_RDWR | O_CLOEXEC);
    if (file < 0)
        return;
    enum lock_outcome outcome = lock_file(file, false);
    if (outcome == LOCK_TAKEN || (outcome == LOCK_UNSUPPORTED && idle_seconds >= GRACE_SECONDS_WITHOUT_LOCKS))
        unlinkat(folder, name, 0);
    close(file);
}

static void add_entry(struct listing *listing, const char *name, const struct stat *status)
{
    *ARRAY_ITEM(struct listed_entry, &listing->entries, listing->count++) =
        (struct listed_entry){required(strdup(name)), status->st_mtim, cache_charged_bytes(status)};
    listing->bytes += cache_charged_bytes(status);
}

static int by_earliest_use(const void *a, const void *b)
{
    struct timespec first = ((const struct listed_entry *)a)->used;
    struct timespec second = ((const struct listed_entry *)b)->used;
    if (first.tv_sec != second.tv_sec)
        return first.tv_sec > second.tv_sec ? 1 : -1;
    return (first.tv_nsec > second.tv_nsec) - (first.tv_nsec < second.tv_nsec);
}

void cache_trim(const char *folder, uint64_t bound_bytes)
{
    DIR *files = opendir(folder);
    if (!files)
        return;
    struct listing listing = {0};
    for (const struct dirent *file; (file = readdir(files));) {
        struct stat status;
        /* NFS gives a name with a dot to a file that was removed while it was open. */
        if (file->d_name[0] == '.' || fstatat(dirfd(files), file->d_name, &status, AT_SYMLINK_NOFOLLOW) != 0 ||
            !S_ISREG(status.st_mode))
            continue;
        if (strchr(file->d_name, CACHE_LOCK_ENDING[0]))
            remove_if_abandoned(dirfd(files), file->d_name, &status);
        else
            add_entry(&listing, file->d_name, &status);
    }
    if (listing.count)
        qsort(listing.entries.items, listing.count, sizeof(struct listed_entry), by_earliest_use);
    for (size_t i = 0; i < listing.count; i++) {
        const struct listed_entry *entry = ARRAY_ITEM(struct listed_entry, &listing.entries, i);
        if (listing.bytes > bound_bytes && (unlinkat(dirfd(files), entry->name, 0) == 0 || errno == ENOENT))
            listing.bytes -= entry->bytes;
        free(entry->name);
    }
    array_release(&listing.entries);
    closedir(files);
}
