/*
 * One run of a sweep, in a process of its own. A supervisor, on any machine that sees the folder, calls task_start,
 * waits for the child, and calls task_finish. Only that makes the run's result appear.
 */
#ifndef SIM_SWEEP_TASK_H
#define SIM_SWEEP_TASK_H

#include <stdint.h>
#include <sys/types.h>

#include "models/support/exit_status.h"
#include "sim/source/images.h"
#include "sim/support/digest.h"

/* Changes whenever a file is written or replaced. */
struct stamp {
    char text[96];
};

/* Empty if there is no such regular file. */
struct stamp stamp_of_file(const char *path);

struct task {
    struct digest id;      /* of the resolved config, the input and the build */
    struct digest live_id; /* likewise of what the live size depends on; empty unless heap.size is a multiple */
    char *config;          /* YAML with the keys that are set; the task owns it */

    const char *trace_path;   /* absolute; null for a workload */
    struct stamp trace_stamp; /* from before its digest was taken */
    const char *trace_format; /* may be null */
    bool is_strict;

    uint64_t source_digest;    /* 0 without a workload.source */
    uint64_t collector_digest; /* 0 without a collector.source */
    struct sha256 source_sha256;
    struct digest image_id, reference_image_id; /* of its images in the folder; the second may be empty */
};

void task_release(struct task *task);

/* What a task's child has to do. */
struct task_run {
    const char *config_path, *json_path;
    const char *trace_path, *trace_format; /* as in the task */
    bool is_strict;
    uint64_t known_live_bytes; /* 0 if no run has measured it yet */
    const struct source_images *images;
};

/* The command line supplies it, so that a sweep's results are those of `mxsim run` and `mxsim replay`. */
typedef enum exit_status task_runner(const struct task_run *run);

/* Returns the child, which dies with its parent, or -1 after a message. It may be called again without exec. */
pid_t task_start(const struct task *task, const char *folder, task_runner *runner);

/* Leaves a result or a note of failure in the folder. `wait_status` is waitpid's. False if neither could be written. */
bool task_finish(const struct task *task, const char *folder, int wait_status);

#endif
