/*
 * No mutation gets past a checksum, so each input is also framed as sound blocks of each version: a byte for the type,
 * a byte for the length, and that much content.
 */
#include <stdlib.h>

#include "tests/fuzz/trace_target.h"
#include "tests/traces/mxt_file.h"
#include "traces/formats/mxt/layout.h"

static void fuzz_framed(const uint8_t *bytes, size_t count, unsigned version)
{
    char *framed = NULL;
    size_t framed_bytes = 0;
    struct mxt_file file = mxt_file_begin(open_memstream(&framed, &framed_bytes), version);
    for (size_t i = 0; i + 2 <= count && i + 2 + bytes[i + 1] <= count; i += 2U + bytes[i + 1])
        mxt_file_put_block(&file, bytes[i], bytes + i + 2, bytes[i + 1]);
    fclose(file.stream);
    fuzz_trace(framed, framed_bytes, "mxt");
    free(framed);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    fuzz_trace(bytes, count, "mxt");
    for (unsigned version = 1; version <= MXT_VERSION; version++)
        fuzz_framed(bytes, count, version);
    return 0;
}
