/* HotSpot exports tables that describe its own structures, for debuggers. They lead to its table of flags. */
#include "traces/recorder/jvm_flags.h"

#include <string.h>

#include "traces/recorder/agent.h"

static uint64_t exported_number(const char *name)
{
    return *(const uint64_t *)jvm_symbol(name);
}

static char *pointer_at(const char *address)
{
    return *(char *const *)address;
}

/* The row of a table whose first two names, at these offsets, are the given ones. `second` may be null. */
static const char *find_row(const char *table, uint64_t stride, uint64_t first_offset, const char *first,
                            uint64_t second_offset, const char *second)
{
    for (const char *row = pointer_at(jvm_symbol(table)); pointer_at(row + first_offset); row += stride)
        if (strcmp(pointer_at(row + first_offset), first) == 0 &&
            (!second || strcmp(pointer_at(row + second_offset), second) == 0))
            return row;
    agent_fail("cannot record: this JVM does not describe its flags as OpenJDK does; use " SUPPORTED_JDKS);
}

/* `column` chooses between the member's offset and, for a static one, its address. */
static uint64_t describe_member(const char *member, const char *column)
{
    const char *row = find_row("gHotSpotVMStructs", exported_number("gHotSpotVMStructEntryArrayStride"),
                               exported_number("gHotSpotVMStructEntryTypeNameOffset"), "JVMFlag",
                               exported_number("gHotSpotVMStructEntryFieldNameOffset"), member);
    return *(const uint64_t *)(row + exported_number(column));
}

static uint64_t flag_size_bytes(void)
{
    const char *row = find_row("gHotSpotVMTypes", exported_number("gHotSpotVMTypeEntryArrayStride"),
                               exported_number("gHotSpotVMTypeEntryTypeNameOffset"), "JVMFlag", 0, NULL);
    return *(const uint64_t *)(row + exported_number("gHotSpotVMTypeEntrySizeOffset"));
}

void jvm_flag_turn_off(const char *name)
{
    const char *flag = pointer_at((const char *)describe_member("flags", "gHotSpotVMStructEntryAddressOffset"));
    size_t count = *(const size_t *)describe_member("numFlags", "gHotSpotVMStructEntryAddressOffset");
    uint64_t name_offset = describe_member("_name", "gHotSpotVMStructEntryOffsetOffset");
    uint64_t value_offset = describe_member("_addr", "gHotSpotVMStructEntryOffsetOffset");
    for (uint64_t size_bytes = flag_size_bytes(); count--; flag += size_bytes)
        if (pointer_at(flag + name_offset) && strcmp(pointer_at(flag + name_offset), name) == 0)
            *(bool *)pointer_at(flag + value_offset) = false;
}
