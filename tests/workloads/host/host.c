#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "workloads/runtime/mutator.h"

enum {
    STAMP_SHIFT = 48,
    STACK_BYTES = 1 << 20,
    WAIT_QUEUES = 1021,
};

struct body {
    struct body *older; /* every object stays on its thread's list, so that leak checkers can find it */
    uint32_t references, scalar_words;
    uint64_t words[]; /* the slots, then the scalars */
};

struct thread {
    struct thread *older;
    pthread_t handle;
    thread_function *function;
    uint64_t argument;
    ref *roots;
    size_t root_count;
    uint16_t stamp;
    struct body *newest;
};

static _Thread_local struct thread *self;
static struct thread *newest_thread;
static struct body *static_body;
static int64_t free_strands;
static uint64_t now_cycles;
static enum host_fault planned_fault;
static uint64_t occasions_until_fault;

static struct wait_queue {
    pthread_mutex_t mutex;
    pthread_cond_t changed;
} wait_queues[WAIT_QUEUES];

static _Noreturn void fail(int status, const char *kind, const char *message)
{
    fprintf(stderr, "%s: %s\n", kind, message);
    _exit(status);
}

static void require(bool holds, const char *message)
{
    if (!holds)
        fail(HOST_MISUSE_STATUS, "misuse", message);
}

static void require_resource(bool obtained, const char *resource)
{
    if (!obtained)
        fail(EXIT_FAILURE, "the host has run out of", resource);
}

void report_corruption(const char *message)
{
    fail(EXIT_FAILURE, "violation", message);
}

void host_plan_fault(enum host_fault fault, uint64_t occasion)
{
    planned_fault = fault;
    occasions_until_fault = occasion;
}

bool host_fault_strikes(enum host_fault fault)
{
    return fault == planned_fault && __atomic_sub_fetch(&occasions_until_fault, 1, __ATOMIC_RELAXED) == 0;
}

bool host_cas(uint64_t *word, uint64_t expected, uint64_t desired)
{
    if (__atomic_load_n(word, __ATOMIC_SEQ_CST) != expected || host_fault_strikes(FAULT_CAS_REFUSED))
        return false;
    if (host_fault_strikes(FAULT_CAS_LOST))
        return true;
    return __sync_bool_compare_and_swap(word, expected, desired) && !host_fault_strikes(FAULT_CAS_DENIED);
}

static ref stamped(void *address, uint16_t stamp)
{
    return address == NULL ? NULL : (ref)((uintptr_t)address | (uintptr_t)stamp << STAMP_SHIFT);
}

ref host_ref(void *address)
{
    return stamped(address, self->stamp);
}

void *host_address(ref object)
{
    require(object == NULL || (uintptr_t)object >> STAMP_SHIFT == self->stamp,
            "a ref was held across a safepoint without a root");
    return (void *)((uintptr_t)object & (((uintptr_t)1 << STAMP_SHIFT) - 1));
}

void host_safepoint(void)
{
    uint16_t next = self->stamp + 1;
    for (size_t i = 0; i < self->root_count; i++)
        self->roots[i] = stamped(host_address(self->roots[i]), next);
    self->stamp = next;
}

static struct body *body_of(ref object)
{
    require(object != NULL, "a null ref was followed");
    return host_address(object);
}

ref host_allocate(size_t references, size_t scalar_bytes)
{
    host_safepoint();
    size_t scalar_words = (scalar_bytes + sizeof(uint64_t) - 1) / sizeof(uint64_t);
    struct body *body = calloc(1, sizeof *body + (references + scalar_words) * sizeof(uint64_t));
    require_resource(body != NULL, "memory");
    *body = (struct body){.older = self->newest, .references = references, .scalar_words = scalar_words};
    self->newest = body;
    return host_ref(body);
}

size_t host_reference_count(ref object)
{
    return body_of(object)->references;
}

size_t host_scalar_word_count(ref object)
{
    return body_of(object)->scalar_words;
}

uint64_t *host_slot(ref object, size_t slot)
{
    struct body *body = body_of(object);
    require(slot < body->references, "a slot is out of bounds");
    return &body->words[slot];
}

void *host_scalar(ref object, size_t index, size_t size_bytes)
{
    struct body *body = body_of(object);
    require(index < body->scalar_words * sizeof(uint64_t) / size_bytes, "a scalar is out of bounds");
    return (char *)&body->words[body->references] + index * size_bytes;
}

ref host_statics(void)
{
    return host_ref(static_body);
}

ref *host_root_push(ref value)
{
    require(self->root_count < MAX_ROOTS, "too many roots");
    self->roots[self->root_count] = value;
    return &self->roots[self->root_count++];
}

void host_root_pop(size_t count)
{
    require(count <= self->root_count, "more roots were popped than pushed");
    self->root_count -= count;
}

void collect_garbage(void)
{
    host_safepoint();
}

/* Time passes only when a thread reads the clock or sleeps, so nobody really waits for it. */
uint64_t clock_cycles(void)
{
    return __atomic_add_fetch(&now_cycles, 1, __ATOMIC_SEQ_CST);
}

void sleep_until(uint64_t cycle)
{
    host_safepoint();
    for (uint64_t now; (now = clock_cycles()) < cycle;)
        __sync_bool_compare_and_swap(&now_cycles, now, cycle);
}

/* Nothing is measured here. */
void report_latency(uint64_t cycles)
{
    require(cycles <= clock_cycles(), "a request was answered before it was due");
}

void measured_region_begin(void)
{
}

void measured_region_end(void)
{
}

static struct thread *thread_create(void)
{
    require(__atomic_sub_fetch(&free_strands, 1, __ATOMIC_SEQ_CST) >= 0, "more threads than workload.threads");
    struct thread *thread = calloc(1, sizeof *thread);
    require_resource(thread != NULL, "memory");
    thread->roots =
        mmap(NULL, MAX_ROOTS * sizeof(ref), PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    require_resource(thread->roots != MAP_FAILED, "address space");
    thread->older = __atomic_exchange_n(&newest_thread, thread, __ATOMIC_SEQ_CST);
    return thread;
}

static void *thread_main(void *thread)
{
    self = thread;
    self->function(&self->roots[0], self->argument);
    return NULL;
}

struct thread *thread_start(thread_function *function, ref shared, uint64_t argument)
{
    struct thread *thread = thread_create();
    thread->function = function;
    thread->argument = argument;
    thread->roots[thread->root_count++] = stamped(host_address(shared), thread->stamp);
    host_safepoint();

    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    require_resource(pthread_create(&thread->handle, &attributes, thread_main, thread) == 0, "threads");
    pthread_attr_destroy(&attributes);
    return thread;
}

void thread_join(struct thread *thread)
{
    host_safepoint();
    pthread_join(thread->handle, NULL);
    munmap((void *)thread->roots, MAX_ROOTS * sizeof(ref));
    __atomic_add_fetch(&free_strands, 1, __ATOMIC_SEQ_CST);
}

static struct wait_queue *queue_of(const volatile uint64_t *word)
{
    return &wait_queues[(uintptr_t)word / sizeof *word % WAIT_QUEUES];
}

void thread_wait(volatile uint64_t *word, uint64_t seen)
{
    host_safepoint();
    struct wait_queue *queue = queue_of(word);
    pthread_mutex_lock(&queue->mutex);
    while (__atomic_load_n(word, __ATOMIC_SEQ_CST) == seen)
        pthread_cond_wait(&queue->changed, &queue->mutex);
    pthread_mutex_unlock(&queue->mutex);
}

void thread_wake(volatile uint64_t *word)
{
    struct wait_queue *queue = queue_of(word);
    pthread_mutex_lock(&queue->mutex);
    pthread_cond_broadcast(&queue->changed);
    pthread_mutex_unlock(&queue->mutex);
}

void lock_acquire(struct lock *lock)
{
    host_safepoint();
    while (__atomic_exchange_n(&lock->word, 1, __ATOMIC_SEQ_CST) != 0)
        thread_wait(&lock->word, 1);
}

void lock_release(struct lock *lock)
{
    require(__atomic_exchange_n(&lock->word, 0, __ATOMIC_SEQ_CST) != 0, "a free lock was released");
    thread_wake(&lock->word);
}

uint64_t host_run(uint64_t (*program)(const struct workload *), const struct workload *workload)
{
    for (size_t i = 0; i < WAIT_QUEUES; i++) {
        pthread_mutex_init(&wait_queues[i].mutex, NULL);
        pthread_cond_init(&wait_queues[i].changed, NULL);
    }
    free_strands = (int64_t)workload->threads;
    self = thread_create();
    static_body = host_address(allocate(STATIC_SLOTS, 0));

    uint64_t checksum = program(workload);
    require(free_strands == (int64_t)workload->threads - 1, "a thread was not joined");
    return checksum;
}
