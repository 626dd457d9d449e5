/* Programs that cannot finish. Each has a second mutator, which waits in `bystander`. */
#include "tests/support/guest/scenario.h"

static volatile uint64_t is_standing_by, never;

static void bystander(ref *shared, uint64_t argument)
{
    (void)shared;
    is_standing_by = true;
    thread_wake(&is_standing_by);
    while (never == argument)
        thread_wait(&never, argument);
}

static void start_bystander(void)
{
    thread_start(bystander, NULL, 0);
    thread_wait(&is_standing_by, false);
    word_wait(&never, 0, 10000); /* for it to fall asleep */
}

/* The argument is the objects' number of scalar words. */
SCENARIO(hoards)
{
    start_bystander();
    for (ref *list = root_push(NULL);;)
        push_node(list, scenario_argument(workload), 0);
}

SCENARIO(asks_for_more_than_the_heap)
{
    start_bystander();
    return load_word(allocate(0, 1 << 30), 0);
}

SCENARIO(follows_null)
{
    start_bystander();
    return load_word(load_ref(statics(), 0), 0);
}

SCENARIO(starts_too_many_threads)
{
    start_bystander();
    return opaque((uint64_t)thread_start(bystander, NULL, 0));
}

SCENARIO(locks_twice)
{
    static struct lock lock;
    start_bystander();
    lock_acquire(&lock);
    collect_garbage();
    lock_acquire(&lock);
    return 0;
}

SCENARIO(spins)
{
    start_bystander();
    while (!never)
        continue;
    return 0;
}
