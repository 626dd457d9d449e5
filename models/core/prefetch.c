#include "models/core/prefetch.h"

#include "models/cache/prefetching.h"
#include "models/core/read_barrier.h"

/*
 * The variants, in the rd field. V9 has four that fetch a line, for one or several reads or writes, and leaves those
 * from 16 to the implementation. UltraSPARCs have strong forms of the same four there. All fill only the L2, so all do
 * alike.
 */
enum {
    LINE_VARIANTS = 4,
    FIRST_RESERVED = 5,
    LAST_RESERVED = 15,
    FIRST_STRONG = 20,
};

/* Primary or secondary, with or without no-fault, and of either byte order. */
static bool names_memory(const struct strand *strand, uint32_t word)
{
    unsigned asi = field_i(word) ? strand->asi : field_asi(word);
    return !(field_op3(word) & OP3_ALTERNATE) ||
           (asi & ~(ASI_SECONDARY_BIT | ASI_NO_FAULT_BIT | ASI_LITTLE_BIT)) == ASI_PRIMARY;
}

/* The encoded address, or NO_LINE where a load would trap or fault before it reached the TLB or the caches. */
static uint64_t resolve(const struct strand *strand, uint64_t base, uint64_t offset)
{
    if (is_well_formed_oid(base))
        return offset_is_encodable((int64_t)offset)
                   ? encode_address(strand->address_encoding, reference_oid(base), (int64_t)offset)
                   : NO_LINE;
    uint64_t address = without_colour(base + offset);
    if (address >= ADDRESS_LIMIT ||
        (is_protected(strand->processors->caches, address) && !strand_passes_protection(strand)))
        return NO_LINE;
    return address;
}

bool strand_prefetch(struct strand *strand, const struct instruction *instruction, uint32_t word)
{
    unsigned variant = field_rd(word);
    if (variant >= FIRST_RESERVED && variant <= LAST_RESERVED)
        return strand_illegal(strand, word);
    strand->context->counters.software_prefetch_requests++;
    bool is_strong = variant >= FIRST_STRONG && variant < FIRST_STRONG + LINE_VARIANTS;
    uint64_t address = resolve(strand, strand->r[instruction->rs1], second_operand(strand->r, instruction));
    if ((variant < LINE_VARIANTS || is_strong) && names_memory(strand, word) && address != NO_LINE)
        prefetch_for_software(strand->processors->caches, strand->core->number, address, is_strong, strand->cycle);
    return true;
}
