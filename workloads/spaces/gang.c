#include "workloads/spaces/gang.h"

static struct {
    uint64_t workers;
    gang_job *job;
    enum activity activity;
    volatile uint64_t jobs_posted;
    volatile uint64_t remaining OWN_LINE;
} gang OWN_LINE;

static void work(ref *unused, uint64_t member)
{
    (void)unused;
    for (uint64_t jobs_done = 0;; jobs_done++) {
        thread_sleep(&gang.jobs_posted, jobs_done);
        activity_enter(gang.activity);
        gang.job(member);
        countdown_arrive(&gang.remaining);
        activity_leave();
    }
}

void gang_start(uint64_t size, thread_function *coordinator)
{
    gang.workers = size - 1;
    for (uint64_t i = 0; i < gang.workers; i++)
        thread_start_collector(work, i + 1);
    thread_start_collector(coordinator, 0);
}

void gang_run(gang_job *job, enum activity activity)
{
    gang.job = job;
    gang.activity = activity;
    gang.remaining = gang.workers;
    word_signal(&gang.jobs_posted);
    job(0);
    activity_enter(ACTIVITY_IDLE);
    countdown_await(&gang.remaining);
    activity_leave();
}
