/* The two library functions that GCC may call by itself. They are for C memory, never the heap. */
#include <stddef.h>
#include <stdint.h>

void *memset(void *to, int byte, size_t bytes);
void *memcpy(void *restrict to, const void *restrict from, size_t bytes);

/* The stores are volatile so that GCC does not turn these loops into calls of themselves. */

void *memset(void *to, int byte, size_t bytes)
{
    size_t done = 0;
    if ((uintptr_t)to % sizeof(uint64_t) == 0)
        for (; done + sizeof(uint64_t) <= bytes; done += sizeof(uint64_t))
            *(volatile uint64_t *)((char *)to + done) = (uint8_t)byte * UINT64_C(0x0101010101010101);
    for (; done < bytes; done++)
        ((volatile uint8_t *)to)[done] = (uint8_t)byte;
    return to;
}

void *memcpy(void *restrict to, const void *restrict from, size_t bytes)
{
    size_t done = 0;
    if (((uintptr_t)to | (uintptr_t)from) % sizeof(uint64_t) == 0)
        for (; done + sizeof(uint64_t) <= bytes; done += sizeof(uint64_t))
            *(volatile uint64_t *)((char *)to + done) = *(const uint64_t *)((const char *)from + done);
    for (; done < bytes; done++)
        ((volatile uint8_t *)to)[done] = ((const uint8_t *)from)[done];
    return to;
}
