#include "sim/debug/gdb/view.h"

#include "models/cache/l2.h"
#include "models/isa/encoding.h"
#include "models/translator/table.h"

#define OBJECTS_BASE (UINT64_C(1) << 60)

enum {
    FIRST_SINGLE = 32,
    FIRST_DOUBLE = 64, /* %f32 to %f62 */
    NUMBER_PC = 80,
    NUMBER_NPC,
    NUMBER_STATE,
    NUMBER_FSR,
    NUMBER_FPRS,
    NUMBER_Y,

    STATE_CCR_SHIFT = 32,
    STATE_ASI_SHIFT = 24,
};

size_t view_register_bytes(unsigned number)
{
    return number >= FIRST_SINGLE && number < FIRST_DOUBLE ? 4 : 8;
}

static size_t first_word_of_double(unsigned number)
{
    return 32 + 2 * (size_t)(number - FIRST_DOUBLE);
}

uint64_t view_register(const struct strand *strand, unsigned number)
{
    const uint32_t *words = strand->floats.words;
    if (number < FIRST_SINGLE)
        return strand->r[number];
    if (number < FIRST_DOUBLE)
        return words[number - FIRST_SINGLE];
    if (number < NUMBER_PC)
        return (uint64_t)words[first_word_of_double(number)] << 32 | words[first_word_of_double(number) + 1];
    if (number <= NUMBER_NPC)
        return code_address(strand->processors->code, number == NUMBER_PC ? strand->pc : strand->npc);
    if (number == NUMBER_STATE)
        return (uint64_t)condition_ccr(&strand->codes) << STATE_CCR_SHIFT | (uint64_t)strand->asi << STATE_ASI_SHIFT;
    return number == NUMBER_FSR ? strand->floats.fsr : number == NUMBER_FPRS ? strand->fprs : strand->y;
}

bool view_set_register(struct strand *strand, unsigned number, uint64_t value)
{
    if (number < FIRST_SINGLE) {
        strand->r[number] = number ? value : 0;
    } else if (number < FIRST_DOUBLE) {
        strand->floats.words[number - FIRST_SINGLE] = (uint32_t)value;
    } else if (number < NUMBER_PC) {
        strand->floats.words[first_word_of_double(number)] = (uint32_t)(value >> 32);
        strand->floats.words[first_word_of_double(number) + 1] = (uint32_t)value;
    } else if (number <= NUMBER_NPC) {
        const struct instruction *target = code_at(strand->processors->code, value);
        if (!target)
            return false;
        *(number == NUMBER_PC ? &strand->pc : &strand->npc) = target;
    } else if (number == NUMBER_STATE) {
        condition_set_ccr(&strand->codes, (uint8_t)(value >> STATE_CCR_SHIFT));
        strand->asi = (uint8_t)(value >> STATE_ASI_SHIFT);
    } else if (number == NUMBER_FSR) {
        return float_load_fsr(&strand->floats, value, true);
    } else if (number == NUMBER_FPRS) {
        strand->fprs = value & 7;
    } else {
        strand->y = (uint32_t)value;
    }
    return true;
}

uint64_t view_object_address(uint64_t oid)
{
    return OBJECTS_BASE + oid * SMALL_OBJECT_MAX_BYTES - OID_OFFSET_MIN;
}

/* Null if the run has not touched it, when it is zero or not mapped. */
static uint8_t *touched_byte(const struct memory *memory, uint64_t address)
{
    struct memory_chunk *chunk = address < ADDRESS_LIMIT ? memory->chunks[address / CHUNK_BYTES] : NULL;
    return chunk && chunk->is_touched[address % CHUNK_BYTES / MAPPING_BYTES] ? chunk->data + address % CHUNK_BYTES
                                                                             : NULL;
}

static enum permission permission_at(const struct memory *memory, uint64_t address)
{
    enum permission widest = UNMAPPED;
    uint64_t unit = address - address % MAPPING_BYTES;
    for (const struct memory_region *each = memory->regions; each < memory->regions + memory->region_count; each++)
        if (unit < each->end && unit + MAPPING_BYTES > each->start && each->permission > widest)
            widest = each->permission;
    return widest;
}

uint64_t view_object_entry(struct hardware *hardware, uint64_t oid)
{
    if (!touched_byte(&hardware->memory, entry_address(&hardware->gc_units.translators, oid)))
        return 0;
    uint64_t entry = table_get(&hardware->gc_units.translators, oid).word;
    return entry & ENTRY_VALID ? entry : 0;
}

/* The register whose place on the stack this is, if it has not been spilled there. */
static uint64_t *resident_register(const struct processors *processors, uint64_t address)
{
    uint64_t number = (address - STACKS_BASE) / (4 * STACK_BYTES);
    const struct strand *strand = number < processors->strand_count ? processors->strands[number] : NULL;
    if (!strand || strand->status == STRAND_HALTED)
        return NULL;
    for (uint64_t depth = 1; depth <= strand->resident_callers; depth++) {
        uint64_t *window = strand->r + depth * WINDOW_REGISTERS;
        uint64_t index = (address - window[REGISTER_SP] - STACK_BIAS) / WORD_BYTES;
        if (index < WINDOW_REGISTERS)
            return &window[REGISTER_L0 + index];
    }
    return NULL;
}

struct location {
    uint64_t encoded, physical;
    enum permission permission;
};

static struct location locate(struct hardware *hardware, uint64_t address)
{
    uint64_t oid = (address - OBJECTS_BASE) / SMALL_OBJECT_MAX_BYTES;
    if (oid > OID_MASK) {
        address = without_colour(address);
        return (struct location){address, address, permission_at(&hardware->memory, address)};
    }
    uint64_t entry = view_object_entry(hardware, oid);
    int64_t offset = (int64_t)(address - view_object_address(oid));
    bool is_inside = entry && offset >= entry_low_offset(entry) && offset < entry_end_offset(entry);
    return (struct location){encode_address(hardware->context.parameters.address_encoding, oid, offset),
                             entry_storage(entry) + (uint64_t)(offset - entry_low_offset(entry)),
                             is_inside ? READ_WRITE : UNMAPPED};
}

static unsigned shift_of_byte(uint64_t address)
{
    return 8 * (unsigned)(~address % WORD_BYTES);
}

static bool read_byte(struct hardware *hardware, uint64_t address, uint8_t *byte)
{
    const uint64_t *resident = resident_register(&hardware->processors, address);
    struct location at = locate(hardware, address);
    if (at.permission == UNMAPPED)
        return false;
    if (resident) {
        *byte = (uint8_t)(*resident >> shift_of_byte(address));
    } else if (l2_find(&hardware->caches, line_of(at.encoded)) >= 0) {
        uint8_t spare[LINE_BYTES];
        *byte = caches_peek(&hardware->caches, line_of(at.encoded), spare)[at.encoded % LINE_BYTES];
    } else {
        const uint8_t *stored = touched_byte(&hardware->memory, at.physical);
        *byte = stored ? *stored : 0;
    }
    return true;
}

static bool write_byte(struct hardware *hardware, uint64_t address, uint8_t byte)
{
    struct location at = locate(hardware, address);
    if (at.permission != READ_WRITE || !memory_write(&hardware->memory, at.physical, &byte, 1))
        return false;
    uint64_t *resident = resident_register(&hardware->processors, address);
    if (resident)
        *resident = (*resident & ~(UINT64_C(0xff) << shift_of_byte(address))) | (uint64_t)byte
                                                                                    << shift_of_byte(address);
    int64_t index = l2_find(&hardware->caches, line_of(at.encoded));
    if (index >= 0)
        hardware->caches.l2_data[index][at.encoded % LINE_BYTES] = byte;
    for (unsigned core = 0; core < hardware->context.parameters.cores; core++) {
        struct l1_line *copy = l1_find(&hardware->caches.l1d[core], line_of(at.encoded));
        if (copy)
            copy->data[at.encoded % LINE_BYTES] = byte;
    }
    return true;
}

size_t view_read(struct hardware *hardware, uint64_t address, uint8_t *to, size_t bytes)
{
    size_t done = 0;
    while (done < bytes && read_byte(hardware, address + done, &to[done]))
        done++;
    return done;
}

size_t view_write(struct hardware *hardware, uint64_t address, const uint8_t *from, size_t bytes)
{
    size_t done = 0;
    while (done < bytes && write_byte(hardware, address + done, from[done]))
        done++;
    return done;
}
