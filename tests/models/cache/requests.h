/* Requests made straight to the caches, at cycles of a test's choosing. Each returns when it completes. */
#ifndef TESTS_MODELS_CACHE_REQUESTS_H
#define TESTS_MODELS_CACHE_REQUESTS_H

#include "models/cache/invariants.h"
#include "models/cache/l2.h"
#include "tests/models/operations.h"

#define CACHES (&rig.hardware.caches)

static inline uint64_t request_at(unsigned core, uint64_t address, enum intent intent, uint64_t cycle)
{
    assert_equal(caches_access(CACHES, core, address, intent, &cycle) != NULL, true);
    rig.cycle = later(rig.cycle, cycle);
    return cycle;
}

static inline uint64_t read_at(unsigned core, uint64_t address, uint64_t cycle)
{
    return request_at(core, address, TO_READ, cycle);
}

/* A cycle at which all that has been asked for is long past. */
static inline uint64_t idle_cycle(void)
{
    return rig.cycle += 100000;
}

static inline uint64_t plain_line(uint64_t number)
{
    return RIG_PLAIN + number * LINE_BYTES;
}

static inline uint64_t object_line(uint64_t oid, int64_t offset)
{
    return line_of(encode_address(PARAMETERS.address_encoding, oid, offset));
}

static inline bool is_in_l2(uint64_t line)
{
    return l2_find(CACHES, line) >= 0;
}

static inline void assert_caches_are_sound(void)
{
    assert_equal(caches_check_invariants(CACHES) && directory_check_invariants(CACHES), true);
}

#endif
