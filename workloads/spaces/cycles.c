#include "workloads/spaces/cycles.h"

#include "workloads/runtime/addresses.h"

SETTING(stress_bytes, "collector.stress_bytes");

struct cycles cycles;
volatile uint64_t collector_progress OWN_LINE;
static volatile uint64_t allocated_bytes OWN_LINE;

uint64_t request_cycle(enum collection kind)
{
    uint64_t ticket = cycles.begun[kind] + 1;
    for (uint64_t wanted; (wanted = cycles.wanted[kind]) < ticket;)
        if (word_cas(&cycles.wanted[kind], wanted, ticket) == wanted)
            word_signal(&cycles.requests);
    return ticket;
}

void await_cycle(enum collection kind, uint64_t ticket)
{
    for (uint64_t seen = collector_progress; !cycle_is_done(kind, ticket); seen = collector_progress)
        thread_sleep(&collector_progress, seen);
}

void request_thoroughness(enum collection kind)
{
    word_or(&cycles.thorough_kinds, UINT64_C(1) << kind);
}

void note_allocation(uint64_t bytes)
{
    if (!stress_bytes.value || !bytes)
        return;
    uint64_t before = word_add(&allocated_bytes, bytes);
    if (before / stress_bytes.value != (before + bytes) / stress_bytes.value) {
        request_cycle(COLLECTION_YOUNG);
        request_cycle(COLLECTION_OLD);
    }
}

uint64_t tlab_bytes_under_stress(uint64_t bytes, uint64_t mutators)
{
    return stress_bytes.value ? least(bytes, stress_bytes.value / mutators / 2) : bytes;
}

/*
 * The flag is read after the count moves, so a thorough cycle comes no later than the next ticket's. An atomic reads
 * it, and so no fence is needed.
 */
bool cycle_begins(enum collection kind)
{
    probe(PROBE_COLLECTION_BEGIN, 0, kind);
    cycles.begun[kind]++;
    return word_clear(&cycles.thorough_kinds, UINT64_C(1) << kind) >> kind & 1;
}

void cycle_ends(enum collection kind)
{
    probe(PROBE_COLLECTION_END, 0, kind);
    cycles.ended[kind]++;
    word_signal(&collector_progress);
}
