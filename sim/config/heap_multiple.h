/*
 * heap.size as a multiple of the live size, such as 2.5x. Until the live size has been measured, such a config has the
 * largest heap there is, so that everything else about it can be checked first.
 */
#ifndef SIM_CONFIG_HEAP_MULTIPLE_H
#define SIM_CONFIG_HEAP_MULTIPLE_H

#include "sim/config/keys/values.h"

struct heap_multiple {
    uint64_t thousandths; /* 0 if heap.size is in bytes */
    uint64_t live_bytes;  /* 0 until measured */
};

bool looks_like_multiple(const char *text);
/* As value_parse. */
bool multiple_parse(const char *text, uint64_t *thousandths, struct phrase *problem);
struct phrase multiple_text(uint64_t thousandths);

/* Rounded up to a whole KiB. */
uint64_t multiple_bytes(struct heap_multiple multiple);
/* The least thousandths for which that gives `heap_bytes` or more. */
uint64_t multiple_reaching(uint64_t heap_bytes, uint64_t live_bytes);

#endif
