/*
 * Azul's read barrier, and page protection as the core sees it. RB tests the reference in rs1, which was loaded from
 * rd + the second operand. It passes a null, and one with the expected NMT bit whose page is not protected. It asks the
 * TLB and never the cache.
 */
#ifndef MODELS_CORE_READ_BARRIER_H
#define MODELS_CORE_READ_BARRIER_H

#include "models/cache/protection.h"
#include "models/core/access.h"
#include "models/isa/relocation.h"

/* Whether RB can pass with no change to anything, the TLB included. */
static inline bool read_barrier_passes_at_once(const struct strand *strand, uint64_t reference)
{
    uint64_t address = without_colour(reference);
    return !reference ||
           (!((reference ^ strand->asr[ASR_READ_BARRIER]) & NMT_BIT) &&
            !is_protected(strand->processors->caches, address) && tlb_is_sure_to_hit(&strand->core->l1d->tlb, address));
}

/* Each returns whether the instruction completed. */
bool read_barrier_execute(struct strand *strand, const struct instruction *instruction, uint32_t word);
bool page_instruction_execute(struct strand *strand, const struct instruction *instruction, uint32_t word);

/* For a load or store that has resolved to a protected page. Returns false if it trapped, or else lets it go on. */
bool access_protected_page(struct strand *strand, struct access *access);

/* Whether its loads and stores may touch protected pages. */
static inline bool strand_passes_protection(const struct strand *strand)
{
    return strand->in_trap || strand->asr[ASR_READ_BARRIER] & READ_BARRIER_GC_MODE;
}

#endif
