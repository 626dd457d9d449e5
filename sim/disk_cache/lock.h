/*
 * Locks on whole files. Each belongs to an open file and not to a process, so closing another descriptor of that file
 * does not end it. The kernel ends it when its holder dies, and NFS has such locks too.
 */
#ifndef SIM_DISK_CACHE_LOCK_H
#define SIM_DISK_CACHE_LOCK_H

#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>

enum lock_outcome {
    LOCK_TAKEN,
    LOCK_BUSY,
    LOCK_UNSUPPORTED, /* as on some clusters' file systems; errno says more */
};

/* The file must be open for writing. */
static inline enum lock_outcome lock_file(int descriptor, bool waits)
{
    while (fcntl(descriptor, waits ? F_OFD_SETLKW : F_OFD_SETLK, &(struct flock){.l_type = F_WRLCK}) != 0)
        if (errno != EINTR)
            return errno == EAGAIN || errno == EACCES ? LOCK_BUSY : LOCK_UNSUPPORTED;
    return LOCK_TAKEN;
}

#endif
