/* Where every strand starts. The first sets up the runtime and runs the workload. */
#include "workloads/runtime/collector.h"
#include "workloads/runtime/program.h"

SETTING(cores, "machine.cores");
SETTING(strands_per_core, "machine.strands_per_core");
SETTING(program_index, "workload.name");
SETTING(scale_thousandths, "workload.scale");
SETTING(arrival_interval_cycles, "workload.arrival_interval");
SETTING(ballast_bytes, "workload.ballast");
SETTING(is_replay, SETTING_REPLAY);
SETTING(mutators, SETTING_MUTATORS);

ref statics_object;
static ref *statics_top;

static _Noreturn void exit_cleanly(void)
{
    register uint64_t number __asm__("g1") = HOST_CALL_EXIT;
    register uint64_t status __asm__("o0") = 0;
    __asm__ volatile("ta %2" : : "r"(number), "r"(status), "i"(HOST_CALL_TRAP) : "memory");
    __builtin_trap();
}

_Noreturn void strand_entry(struct thread *thread) __asm__("_start");

void strand_entry(struct thread *thread)
{
    if (thread)
        thread_main(thread);

    threads_init(cores.value * strands_per_core.value, mutators.value);
    collector_init(mutators.value);
    statics_top = &statics_object + 1;
    compiler_barrier();
    probe(PROBE_ROOTS, (uint64_t)&statics_object, (uint64_t)&statics_top);
    probe(PROBE_MUTATOR, 0, true);
    statics_object = allocate(STATIC_SLOTS, 0);

    struct workload workload = {.threads = mutators.value,
                                .scale_thousandths = scale_thousandths.value,
                                .arrival_interval_cycles = arrival_interval_cycles.value,
                                .ballast_bytes = ballast_bytes.value};
    activity_enter(ACTIVITY_MUTATOR);
    host_report(REPORT_CHECKSUM, is_replay.value
                                     ? run_replay(&workload)
                                     : run_with_ballast(built_in_workloads[program_index.value], &workload));
    exit_cleanly();
}
