/* The two Linux system calls that `mxsim exec` and qemu-sparc64 both give a program without a C library. */
#ifndef WORKLOADS_YARDSTICKS_LINUX_H
#define WORKLOADS_YARDSTICKS_LINUX_H

#include <stdint.h>

enum {
    LINUX_EXIT = 1,
    LINUX_WRITE = 4,
    STANDARD_OUTPUT = 1,
};

/* The program's entry point. It must not return. */
void _start(void); // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

static inline long linux_call(long number, long first, long second, long third)
{
    register long g1 __asm__("g1") = number;
    register long o0 __asm__("o0") = first;
    register long o1 __asm__("o1") = second;
    register long o2 __asm__("o2") = third;
    __asm__ volatile("ta 0x6d" : "+r"(o0) : "r"(g1), "r"(o1), "r"(o2) : "memory", "cc");
    return o0;
}

/* Writes 16 hexadecimal digits and a newline to standard output. */
static inline void print_hex(uint64_t value)
{
    char line[17];
    for (int i = 15; i >= 0; i--, value >>= 4)
        line[i] = "0123456789abcdef"[value & 15];
    line[16] = '\n';
    linux_call(LINUX_WRITE, STANDARD_OUTPUT, (long)line, sizeof line);
}

#endif
