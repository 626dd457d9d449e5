/*
 * A server under a steady load. Transaction n is due n arrival intervals after the start, whatever became of those
 * before it, and its latency runs from then. So a pause counts against every transaction that queued behind it.
 */
#include "workloads/programs/warehouse_store.h"

enum {
    TRANSACTIONS = 60000,
    /* For each thread, from fixing the schedule to its start, so that all are waiting by then. */
    LEAD_CYCLES = 2000,
};

static uint64_t next_transaction;

static void serve(const struct workload *workload, uint64_t start_cycle, struct books *books)
{
    uint64_t count = scaled_work(workload, TRANSACTIONS);
    for (uint64_t number; (number = __atomic_fetch_add(&next_transaction, 1, __ATOMIC_SEQ_CST)) < count;) {
        uint64_t due_cycle = start_cycle + number * workload->arrival_interval_cycles;
        sleep_until(due_cycle);
        store_transact(number, books);
        report_latency(clock_cycles() - due_cycle);
    }
}

static uint64_t work(const struct workload *workload, const struct crew *everyone)
{
    struct books books = {0};
    store_open(workload, everyone, &books);

    /* Or the first transactions would wait for the collections that filling the store has made necessary. */
    uint64_t start_cycle = 0;
    if (everyone->rank == 0) {
        collect_garbage();
        measured_region_begin();
        start_cycle = clock_cycles() + everyone->size * LEAD_CYCLES;
    }
    serve(workload, crew_total(everyone, start_cycle), &books);
    crew_meet(everyone);
    if (everyone->rank == 0)
        measured_region_end();
    crew_meet(everyone);

    store_audit(everyone, &books);
    return books_close(everyone, &books);
}

uint64_t run_warehouse(const struct workload *workload)
{
    return crew_run(workload, work);
}
