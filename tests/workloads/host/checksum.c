/* Prints the checksum that a workload gives on the host, or what becomes of it after one fault. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "models/parameters.h"
#include "workloads/programs/support.h"

_Static_assert((int)CREW_MAX_SIZE >= (int)MAX_STRANDS, "the workloads must take any workload.threads");

enum {
    MAX_SCALE = 1000,
    ARRIVAL_INTERVAL_CYCLES = 1000, /* no checksum depends on it */
    MAX_OCCASION = 1 << 30,
};

static const struct {
    const char *name;
    uint64_t (*run)(const struct workload *);
} programs[] = {
#define X(identifier, name, description) {name, run_##identifier},
    PROGRAMS(X)
#undef X
};

/* Returns the number in units of 1 / `parts`, or 0 if it is not a whole number of them between 1 and `max`. */
static uint64_t parse_parts(const char *text, double parts, double max)
{
    char *end;
    double number = strtod(text, &end);
    if (*end != '\0' || !(number > 0 && number <= max))
        return 0;
    uint64_t count = (uint64_t)(number * parts + 0.5);
    return (double)count / parts == number ? count : 0;
}

static bool plan_fault(const char *name, const char *occasion_text)
{
    static const char *const names[] = {
#define X(identifier, name) [FAULT_##identifier] = (name),
        HOST_FAULTS(X)
#undef X
    };
    uint64_t occasion = parse_parts(occasion_text, 1, MAX_OCCASION);
    for (size_t fault = FAULT_NONE + 1; occasion != 0 && fault < sizeof names / sizeof *names; fault++) {
        if (strcmp(name, names[fault]) == 0) {
            host_plan_fault(fault, occasion);
            return true;
        }
    }
    return false;
}

static int usage(void)
{
    fputs("usage: checksum WORKLOAD THREADS SCALE [FAULT OCCASION]\n", stderr);
    fprintf(stderr, "THREADS is 1 to %d. SCALE is 0.001 to %d, in whole thousandths.\n", CREW_MAX_SIZE, MAX_SCALE);
#define X(identifier, name, ...) " " name
    fputs("workloads:" PROGRAMS(X) "\nfaults:" HOST_FAULTS(X) "\n", stderr);
#undef X
    return 2;
}

int main(int argc, char **argv)
{
    if (argc != 4 && !(argc == 6 && plan_fault(argv[4], argv[5])))
        return usage();
    struct workload workload = {.threads = parse_parts(argv[2], 1, CREW_MAX_SIZE),
                                .scale_thousandths = parse_parts(argv[3], FULL_SCALE, MAX_SCALE),
                                .arrival_interval_cycles = ARRIVAL_INTERVAL_CYCLES};
    if (workload.threads == 0 || workload.scale_thousandths == 0)
        return usage();
    for (size_t i = 0; i < sizeof programs / sizeof *programs; i++) {
        if (strcmp(argv[1], programs[i].name) == 0) {
            printf("%016" PRIx64 "\n", host_run(programs[i].run, &workload));
            return 0;
        }
    }
    return usage();
}
