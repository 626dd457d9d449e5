/* The workloads' names, and their checksums on the host. */
#ifndef TESTS_WORKLOADS_PROGRAMS_REFERENCE_H
#define TESTS_WORKLOADS_PROGRAMS_REFERENCE_H

#include <string.h>

#include "tests/support/test.h"
#include "workloads/programs/list.h"

#define HOST_CHECKSUM "$BUILD/tests/workloads/host/checksum"
#define LENGTH(array) ((int)(sizeof(array) / sizeof *(array)))

static const char *const workloads[] = {
#define X(identifier, name, description) name,
    PROGRAMS(X)
#undef X
};

static inline char *host_checksum(const char *workload, unsigned threads, const char *scale)
{
    struct command command = run(HOST_CHECKSUM " %s %u %s", workload, threads, scale);
    ck_assert_msg(command.status == 0, "%s, %u threads, scale %s: %s", workload, threads, scale, command.err);
    ck_assert_uint_eq(strlen(command.out), 17);
    return strsep(&command.out, "\n");
}

#endif
