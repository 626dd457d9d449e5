#include "models/core/barrier.h"

struct cell {
    uint8_t read, write;
};

enum {
    DIRTY_STRAND,
    CLEAN_STRAND
};

/* The note's three tables, for LDR and STR. Scalar accesses heed only Forwarded, and raw ones nothing. */
// clang-format off
static const struct cell new_space[2][LINE_STATES] = {
    [DIRTY_STRAND] = {
        [LINE_DIRTY]         = {PROCEED,           PROCEED},
        [LINE_BEING_CLEANED] = {PROCEED,           SET_DIRTY},
        [LINE_CLEAN]         = {PROCEED,           SET_DIRTY},
        [LINE_FORWARDED]     = {TRAP_TO_FORWARD,   TRAP_TO_FORWARD},
    },
    [CLEAN_STRAND] = {
        [LINE_DIRTY]         = {TRAP_TO_CLEAN_NEW, PROCEED},
        [LINE_BEING_CLEANED] = {TRAP_TO_CLEAN_NEW, PROCEED},
        [LINE_CLEAN]         = {PROCEED,           PROCEED},
        [LINE_FORWARDED]     = {ERROR_FORWARDED,   ERROR_FORWARDED},
    },
};

static const struct cell old_space_oid_tagged[2][LINE_STATES] = {
    [DIRTY_STRAND] = {
        [LINE_DIRTY]         = {PROCEED,           PROCEED},
        [LINE_BEING_CLEANED] = {PROCEED,           LOG_DATUM},
        [LINE_CLEAN]         = {PROCEED,           LOG_DATUM},
    },
    [CLEAN_STRAND] = {
        [LINE_DIRTY]         = {COPY_BACK,         PROCEED},
        [LINE_BEING_CLEANED] = {COPY_BACK,         PROCEED},
        [LINE_CLEAN]         = {PROCEED,           PROCEED},
    },
};

static const struct cell old_space_pa_tagged[2][LINE_STATES] = {
    [DIRTY_STRAND] = {
        [LINE_DIRTY]         = {PROCEED,           PROCEED},
        [LINE_BEING_CLEANED] = {PROCEED,           LOG_DATUM},
        [LINE_CLEAN]         = {PROCEED,           LOG_DATUM},
    },
    [CLEAN_STRAND] = {
        [LINE_DIRTY]         = {TRAP_TO_CLEAN_OLD, PROCEED},
        [LINE_BEING_CLEANED] = {TRAP_TO_CLEAN_OLD, PROCEED},
        [LINE_CLEAN]         = {PROCEED,           PROCEED},
    },
};
// clang-format on

static unsigned switched_off(const struct context *context, enum access_kind kind)
{
    switch (context->broken_rule) {
    case RULE_FORWARDED_LOAD:
        return access_writes(kind) ? 0 : TRAP_TO_FORWARD | ERROR_FORWARDED;
    case RULE_FORWARDED_STORE:
        return access_writes(kind) ? TRAP_TO_FORWARD | ERROR_FORWARDED : 0;
    case RULE_NEW_SPACE_LOAD:
        return TRAP_TO_CLEAN_NEW;
    case RULE_OLD_SPACE_LOAD:
        return TRAP_TO_CLEAN_OLD;
    case RULE_COPY_BACK:
        return COPY_BACK;
    case RULE_STORE_DIRTIES:
        return SET_DIRTY;
    case RULE_MARKING_LOG:
        return LOG_DATUM;
    default:
        return 0;
    }
}

static unsigned actions_for(enum access_kind kind, unsigned strand, unsigned status)
{
    if (kind == RAW_LOAD || kind == RAW_STORE)
        return PROCEED;
    enum line_state ngc = gc_field(status, NGC_SHIFT, strand & STRAND_NGC_PHASE);
    enum line_state ogc = gc_field(status, OGC_SHIFT, strand & STRAND_OGC_PHASE);
    bool is_object = status & LINE_IS_OBJECT;
    const struct cell(*old_space)[LINE_STATES] =
        is_object && !(strand & STRAND_TRAPS_OLD_LOADS) ? old_space_oid_tagged : old_space_pa_tagged;
    struct cell young = new_space[strand & STRAND_NGC_CLEAN ? CLEAN_STRAND : DIRTY_STRAND][ngc];
    if (is_object && ngc == LINE_NONE && strand & STRAND_NONE_STATE)
        young = (struct cell){PROCEED, PROCEED}; /* a store of a new-space reference ends the state: see access.c */
    struct cell old = old_space[strand & STRAND_OGC_CLEAN ? CLEAN_STRAND : DIRTY_STRAND][ogc];
    unsigned actions = access_writes(kind) ? young.write | old.write : young.read | old.read;
    return kind == SCALAR_LOAD || kind == SCALAR_STORE ? actions & (TRAP_TO_FORWARD | ERROR_FORWARDED) : actions;
}

void barriers_build(struct barriers *barriers, const struct context *context, unsigned strand_bits)
{
    for (enum access_kind kind = 0; kind < ACCESS_KINDS; kind++) {
        barriers->slow_statuses[kind] = 0;
        for (unsigned status = 0; status < LINE_STATUSES; status++) {
            unsigned actions = actions_for(kind, strand_bits, status) & ~switched_off(context, kind);
            barriers->actions[kind][status] = (uint8_t)actions;
            if (actions || (access_writes(kind) && status & LINE_NOT_MODIFIED))
                barriers->slow_statuses[kind] |= UINT64_C(1) << status;
        }
    }
}
