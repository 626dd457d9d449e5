/*
 * A crew meets along a binary tree of ranks: sums travel up it and the total travels down. Each word has one sleeper
 * at a time, so a meeting costs each thread the same however many there are.
 */
#include "workloads/programs/support.h"

enum {
    SEAT_EMPTY,
    SEAT_TAKEN,
};

/* Where a thread waits for its parent. Each has a cache line to itself. */
struct crew_seat {
    _Alignas(64) volatile uint64_t state;
    uint64_t value;
};

/* Two sets, since a thread may wait for everyone while its child in that tree still meets a smaller crew. */
static struct crew_seat seats_of_everyone[CREW_MAX_SIZE], seats_of_crews[CREW_MAX_SIZE];

static struct {
    const struct workload *workload;
    crew_function *function;
} job;

static void seat_post(struct crew_seat *seat, uint64_t state, uint64_t value)
{
    seat->value = value;
    __atomic_store_n(&seat->state, state, __ATOMIC_RELEASE);
    thread_wake(&seat->state);
}

static uint64_t seat_await(struct crew_seat *seat, uint64_t state)
{
    for (uint64_t seen; (seen = __atomic_load_n(&seat->state, __ATOMIC_ACQUIRE)) != state;)
        thread_wait(&seat->state, seen);
    return seat->value;
}

uint64_t crew_total(const struct crew *crew, uint64_t value)
{
    uint64_t first_child = 2 * crew->rank + 1;
    uint64_t end = first_child + 2 < crew->size ? first_child + 2 : crew->size;
    for (uint64_t child = first_child; child < end; child++)
        value += seat_await(&crew->seats[child], SEAT_TAKEN);
    if (crew->rank != 0) {
        seat_post(&crew->seats[crew->rank], SEAT_TAKEN, value);
        value = seat_await(&crew->seats[crew->rank], SEAT_EMPTY);
    }
    for (uint64_t child = first_child; child < end; child++)
        seat_post(&crew->seats[child], SEAT_EMPTY, value);
    return value;
}

void crew_meet(const struct crew *crew)
{
    crew_total(crew, 0);
}

static ref mailboxes(void)
{
    return load_ref(statics(), CREW_STATIC_SLOT);
}

void crew_broadcast(const struct crew *crew, ref *root)
{
    if (crew->rank == 0)
        store_ref(mailboxes(), crew->first_thread, *root);
    crew_meet(crew);
    *root = load_ref(mailboxes(), crew->first_thread);
    crew_meet(crew);
    if (crew->rank == 0)
        store_ref(mailboxes(), crew->first_thread, NULL);
}

struct crew crew_divide(const struct crew *everyone, uint64_t count, uint64_t *index)
{
    *index = ((everyone->rank + 1) * count - 1) / everyone->size;
    uint64_t first = *index * everyone->size / count;
    uint64_t end = (*index + 1) * everyone->size / count;
    return (struct crew){
        .size = end - first, .rank = everyone->rank - first, .first_thread = first, .seats = &seats_of_crews[first]};
}

static uint64_t do_job(uint64_t rank)
{
    struct crew everyone = {.size = job.workload->threads, .rank = rank, .seats = seats_of_everyone};
    return crew_total(&everyone, job.function(job.workload, &everyone));
}

static void run_member(ref *shared, uint64_t rank)
{
    (void)shared;
    do_job(rank);
}

uint64_t crew_run(const struct workload *workload, crew_function *function)
{
    static struct thread *threads[CREW_MAX_SIZE];
    job.workload = workload;
    job.function = function;
    ref boxes = allocate(workload->threads, 0);
    store_ref(statics(), CREW_STATIC_SLOT, boxes);

    for (uint64_t rank = 1; rank < workload->threads; rank++)
        threads[rank] = thread_start(run_member, NULL, rank);
    uint64_t total = do_job(0);
    for (uint64_t rank = 1; rank < workload->threads; rank++)
        thread_join(threads[rank]);
    return total;
}
