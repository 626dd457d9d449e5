/* Pauses, and the workers' jobs in and out of them. */
#include "workloads/spaces/software/software.h"

static struct {
    void (*task)(uint64_t number);
    uint64_t count;
    volatile uint64_t next;
} tasks OWN_LINE;

static void prepare_thread(struct thread *subject)
{
    if (!subject->is_mutator)
        return;
    retire_tlab(subject);
    hand_in_logs(subject);
}

void pause_begin(void)
{
    host_phase(GUEST_COUNTER_PHASE_STOPPING);
    world_stop(prepare_thread);
}

void pause_end(void)
{
    world_resume();
}

void set_barrier_mode(enum barrier_mode mode)
{
    for (uint64_t i = 0; i < thread_limit; i++)
        thread_table[i].gc.mode = mode;
}

void work_on(enum collection kind)
{
    heap.activity = kind == COLLECTION_YOUNG ? ACTIVITY_YOUNG_COLLECTION : ACTIVITY_OLD_COLLECTION;
    activity_leave();
    activity_enter(heap.activity);
}

static void take_tasks(uint64_t member)
{
    for (uint64_t number = member; number < tasks.count; number = word_add(&tasks.next, 1))
        tasks.task(number);
}

void run_tasks(void (*task)(uint64_t number), uint64_t count)
{
    tasks.task = task;
    tasks.count = count;
    tasks.next = heap.workers;
    if (count)
        run_job(take_tasks);
}
