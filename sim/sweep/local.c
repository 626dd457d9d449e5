#include "sim/sweep/local.h"

#include <signal.h>
#include <sys/wait.h>

#include "models/support/allocation.h"
#include "sim/sweep/progress.h"
#include "sim/sweep/stop_signals.h"

struct worker {
    pid_t child;
    size_t run;
    struct task task;
};

struct pool {
    const char *folder;
    struct worker *workers;
    size_t busy;
    struct sweep_progress progress;
};

static bool start(struct pool *pool, const struct sweep *sweep, size_t run)
{
    struct worker worker = {.run = run, .task = sweep_task(sweep, run)};
    worker.child = task_start(&worker.task, pool->folder, sweep->request.runner);
    if (worker.child < 0) {
        task_release(&worker.task);
        return false;
    }
    pool->workers[pool->busy++] = worker;
    return true;
}

static void dismiss(struct pool *pool, struct worker *worker)
{
    task_release(&worker->task);
    *worker = pool->workers[--pool->busy];
}

/* Ctrl-C reaches the children too. One that it has ended has not failed. */
static bool is_stop_pending(const sigset_t *awaited)
{
    sigset_t pending;
    sigpending(&pending);
    sigandset(&pending, &pending, awaited);
    sigdelset(&pending, SIGCHLD);
    return !sigisemptyset(&pending);
}

static bool finish_ended(struct pool *pool, const sigset_t *awaited)
{
    bool is_sound = true;
    for (size_t i = pool->busy; i-- > 0;) {
        struct worker *worker = &pool->workers[i];
        int status = 0;
        if (waitpid(worker->child, &status, WNOHANG) != worker->child)
            continue;
        if (!is_stop_pending(awaited)) {
            is_sound &= task_finish(&worker->task, pool->folder, status);
            sweep_progress_report(&pool->progress, worker->run);
        }
        dismiss(pool, worker);
    }
    return is_sound;
}

static void drop_all(struct pool *pool)
{
    while (pool->busy) {
        kill(pool->workers->child, SIGKILL);
        waitpid(pool->workers->child, NULL, 0);
        dismiss(pool, pool->workers);
    }
}

bool run_locally(const struct sweep *sweep, const char *folder, struct runs runs, size_t jobs, int *stop_signal)
{
    struct pool pool = {folder, required(calloc(jobs, sizeof(struct worker))), 0,
                        sweep_progress_begin(sweep, folder, runs.count)};
    signal(SIGCHLD, SIG_DFL); /* if it came ignored, children could not be waited for */
    sigset_t awaited = heeded_stop_signals();
    sigaddset(&awaited, SIGCHLD);
    sigset_t earlier;
    sigprocmask(SIG_BLOCK, &awaited, &earlier);
    bool is_sound = true;
    for (size_t next = 0;
         !*stop_signal && (pool.busy || (is_sound && next < runs.count) || is_stop_pending(&awaited));) {
        if (is_sound && next < runs.count && pool.busy < jobs && !is_stop_pending(&awaited)) {
            is_sound = start(&pool, sweep, runs.numbers[next++]);
            continue;
        }
        int signal_number = sigwaitinfo(&awaited, NULL);
        if (signal_number == SIGCHLD)
            is_sound &= finish_ended(&pool, &awaited);
        else if (signal_number > 0)
            *stop_signal = signal_number;
    }
    drop_all(&pool);
    sigprocmask(SIG_SETMASK, &earlier, NULL);
    free(pool.workers);
    return is_sound;
}
