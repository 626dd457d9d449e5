/* Prints the checksum that a workload gives on the host. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "workloads/programs/support.h"

enum {
    MAX_SCALE = 1000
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

int main(int argc, char **argv)
{
    for (size_t i = 0; argc == 4 && i < sizeof programs / sizeof *programs; i++) {
        struct workload workload = {.threads = parse_parts(argv[2], 1, CREW_MAX_SIZE),
                                    .scale_thousandths = parse_parts(argv[3], FULL_SCALE, MAX_SCALE)};
        if (strcmp(argv[1], programs[i].name) == 0 && workload.threads != 0 && workload.scale_thousandths != 0) {
            printf("0x%016" PRIx64 "\n", host_run(programs[i].run, &workload));
            return 0;
        }
    }
    fprintf(stderr, "usage: %s WORKLOAD THREADS SCALE\nTHREADS is 1 to %d. SCALE is 0.001 to %d, in thousandths.\n",
            argv[0], CREW_MAX_SIZE, MAX_SCALE);
    return 2;
}
