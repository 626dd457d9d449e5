#include "workloads/spaces/plain_zeroing.h"

#include "workloads/runtime/host.h"

SETTING(by_stores, "collector.zeroing=stores");
SETTING(only_spares_fetch, "machine.core.block_init=no-fetch");

bool zeroing_is_by_stores(void)
{
    return by_stores.value;
}

void zero_lines(uint64_t start, uint64_t end)
{
    if (!by_stores.value && only_spares_fetch.value) {
        for (volatile uint64_t *line = (uint64_t *)start; (uint64_t)line < end; line += LINE_WORDS) {
            block_zero((uint64_t)line);
#pragma GCC unroll 8
            for (unsigned i = 1; i < LINE_WORDS; i++)
                line[i] = 0;
        }
        return;
    }
    if (!by_stores.value) {
#pragma GCC unroll 4
        for (uint64_t line = start; line < end; line += LINE_BYTES)
            block_zero(line);
        return;
    }
    for (volatile uint64_t *line = (uint64_t *)start; (uint64_t)line < end; line += LINE_WORDS)
#pragma GCC unroll 8
        for (unsigned i = 0; i < LINE_WORDS; i++)
            line[i] = 0;
    host_count(GUEST_COUNTER_LINES_ZEROED_BY_STORES, (end - start) / LINE_BYTES);
}
