#include "workloads/microbenchmarks/harness.h"

#include "workloads/yardsticks/linux.h"

SETTING(channels, "machine.dram.channels");
SETTING(ranks, "machine.dram.ranks");
SETTING(banks, "machine.dram.banks");

enum {
    LARGEST_ROW_BYTES = 1 << 20,
    ROWS_TRIED_PER_BANK = 16,
};

static uint64_t next_free = HEAP_BASE;
static void (*strands_work)(uint64_t);
static uint64_t strands_running;

void report(const char *name, uint64_t total, uint64_t count)
{
    for (; *name; name++)
        linux_call(LINUX_WRITE, STANDARD_OUTPUT, (long)name, 1);
    linux_call(LINUX_WRITE, STANDARD_OUTPUT, (long)"\n", 1);
    print_hex(total);
    print_hex(count);
}

uint64_t median(uint64_t (*sample)(uint64_t), uint64_t argument)
{
    uint64_t sorted[SAMPLES];
    for (unsigned count = 0; count < SAMPLES; count++) {
        uint64_t value = sample(argument);
        unsigned place = count;
        for (; place && sorted[place - 1] > value; place--)
            sorted[place] = sorted[place - 1];
        sorted[place] = value;
    }
    return sorted[SAMPLES / 2];
}

uint64_t fresh_memory(uint64_t bytes)
{
    uint64_t alignment = channels.value * LARGEST_ROW_BYTES;
    uint64_t start = (next_free + alignment - 1) / alignment * alignment;
    next_free = start + bytes;
    return start;
}

void open_other_rows(void)
{
    /* The same rows each time, since the host pays for every part of memory that is touched. */
    static uint64_t rows;
    uint64_t count = ROWS_TRIED_PER_BANK * ranks.value * banks.value;
    uint64_t stride = channels.value * LARGEST_ROW_BYTES;
    if (!rows)
        rows = fresh_memory(count * stride);
    for (uint64_t row = 0; row < count; row++)
        for (uint64_t channel = 0; channel < channels.value; channel++)
            uncached_load(rows + row * stride + channel * LINE_BYTES);
}

void sleep_until(uint64_t cycle)
{
    static const uint64_t zero;
    uint64_t now = current_cycle();
    if (now < cycle)
        extended_order(OP3_STRAND, STRAND_WAIT, (uint64_t)&zero, cycle - now, 0);
}

static void do_share(uint64_t index)
{
    strands_work(index);
    if (!__atomic_sub_fetch(&strands_running, 1, __ATOMIC_SEQ_CST))
        extended_order(OP3_STRAND, STRAND_WAKE, (uint64_t)&strands_running, 1, 0);
}

void run_on_strands(void (*work)(uint64_t), uint64_t count, uint64_t first, uint64_t step)
{
    strands_work = work;
    strands_running = count;
    /* A strand's argument is its index plus 1. It cannot be started until it has halted after its last work. */
    for (uint64_t index = first == 0; index < count;)
        index += extended_read(OP3_STRAND, STRAND_START, first + index * step, index + 1);
    if (first == 0)
        do_share(0);
    for (uint64_t left; (left = __atomic_load_n(&strands_running, __ATOMIC_ACQUIRE));)
        extended_order(OP3_STRAND, STRAND_WAIT, (uint64_t)&strands_running, 0, left);
}

void strand_entry(uint64_t argument) __asm__("_start");

void strand_entry(uint64_t argument)
{
    if (argument) {
        do_share(argument - 1);
        extended_order(OP3_STRAND, STRAND_HALT, 0, 0, 0);
    }
    measure();
    linux_call(LINUX_EXIT, 0, 0, 0);
}
