#include "models/core/access.h"

#include <inttypes.h>

#include "models/core/read_barrier.h"
#include "models/core/store_effect.h"

static const char *const trap_names[] = {
    [TRAP_OFFSET_RANGE] = "offset range",
    [TRAP_CLEAN_MEETS_FORWARDED] = "Clean strand meets Forwarded",
    [TRAP_FORWARDED] = "Forwarded",
    [TRAP_NEW_SPACE_LOAD] = "new-space load",
    [TRAP_OLD_SPACE_LOAD] = "old-space load",
    [TRAP_REMEMBERED_LOG_FULL] = "remembered-set log full",
    [TRAP_MARKING_LOG_FULL] = "marking log full",
    [TRAP_PROTECTED_REFERENCE] = "reference into a protected page",
    [TRAP_NMT] = "NMT",
    [TRAP_PROTECTED_ACCESS] = "access to a protected page",
};

static void count_trap(struct counters *counters, enum trap_cause cause)
{
    counters->forwarded_traps += cause == TRAP_FORWARDED;
    counters->new_space_load_traps += cause == TRAP_NEW_SPACE_LOAD;
    counters->old_space_load_traps += cause == TRAP_OLD_SPACE_LOAD;
    counters->remembered_log_traps += cause == TRAP_REMEMBERED_LOG_FULL;
    counters->marking_log_traps += cause == TRAP_MARKING_LOG_FULL;
    counters->protected_reference_traps += cause == TRAP_PROTECTED_REFERENCE;
    counters->nmt_traps += cause == TRAP_NMT;
    counters->protected_access_traps += cause == TRAP_PROTECTED_ACCESS;
}

bool strand_trap(struct strand *strand, const struct access *access, enum trap_cause cause)
{
    struct context *context = strand->context;
    const struct code *code = strand->processors->code;
    const struct instruction *handler = code_at(code, strand->asr[ASR_TRAP_VECTOR]);
    if (!handler || strand->in_trap) {
        context_fail(context, FAILURE_FAULT, "a trap (%s) at 0x%" PRIx64 "%+" PRId64 " %s", trap_names[cause],
                     access->base, (int64_t)access->offset, handler ? "inside the trap handler" : "with no handler");
        return false;
    }
    /* It keeps its issue slot, but loads nothing for a later instruction to wait for. */
    strand->cycle -= cycles_between(access->instruction, access->instruction + 1) - 1;
    count_trap(&context->counters, cause);
    context->observer->probe(context->observer, strand, PROBE_ENTER, 0, ACTIVITY_TRAP);
    strand->in_trap = true;
    strand->asr[ASR_TRAP_CAUSE] = cause;
    strand->asr[ASR_TRAP_BASE] = access->base;
    strand->asr[ASR_TRAP_OFFSET] = access->offset;
    strand->asr[ASR_TRAP_PC] = code_address(code, access->instruction);
    strand->asr[ASR_TRAP_NPC] = code_address(code, strand->pc);
    strand->pc = handler;
    strand->npc = handler + 1;
    strand->cycle += context->parameters.core.trap_latency_cycles;
    return false;
}

bool strand_retry(struct strand *strand)
{
    struct context *context = strand->context;
    const struct instruction *pc = code_at(strand->processors->code, strand->asr[ASR_TRAP_PC]);
    const struct instruction *npc = code_at(strand->processors->code, strand->asr[ASR_TRAP_NPC]);
    if (!strand->in_trap || !pc || !npc) {
        context_fail(context, FAILURE_FAULT, "RETRY with no instruction to retry");
        return false;
    }
    strand->in_trap = false;
    strand->pc = pc;
    strand->npc = npc;
    if (pc->rs1)
        strand->r[pc->rs1] = strand->asr[ASR_TRAP_BASE];
    strand->cycle += context->parameters.core.trap_latency_cycles;
    context->observer->probe(context->observer, strand, PROBE_LEAVE, 0, 0);
    return true;
}

bool strand_check_address(struct strand *strand, uint64_t address, unsigned size)
{
    if (address < ADDRESS_LIMIT && address % size == 0)
        return true;
    context_fail(strand->context, FAILURE_FAULT, "access to %s address 0x%" PRIx64,
                 address % size ? "misaligned" : "unmapped", address);
    return false;
}

struct l1_line *strand_reach(struct strand *strand, uint64_t address, enum intent intent)
{
    uint64_t start = strand->cycle;
    struct l1_line *line =
        caches_access(strand->processors->caches, strand->core->number, address, intent, &strand->cycle);
    strand_note_stall(strand, start);
    return line;
}

bool access_resolve(struct strand *strand, struct access *access)
{
    if (!is_well_formed_oid(access->base)) {
        access->address = access->base + access->offset;
        if (without_colour(access->address) < ADDRESS_LIMIT)
            access->address = without_colour(access->address);
        return strand_check_address(strand, access->address, access->size);
    }
    if (!offset_is_encodable((int64_t)access->offset))
        return strand_trap(strand, access, TRAP_OFFSET_RANGE);
    access->address = encode_address(strand->address_encoding, reference_oid(access->base), (int64_t)access->offset);
    return strand_check_address(strand, access->address % LINE_BYTES, access->size);
}

static enum trap_cause first_trap(unsigned actions)
{
    if (actions & ERROR_FORWARDED)
        return TRAP_CLEAN_MEETS_FORWARDED;
    if (actions & TRAP_TO_FORWARD)
        return TRAP_FORWARDED;
    return actions & TRAP_TO_CLEAN_NEW ? TRAP_NEW_SPACE_LOAD : TRAP_OLD_SPACE_LOAD;
}

bool access_prepare(struct strand *strand, struct access *access)
{
    return access_resolve(strand, access) &&
           (!is_protected(strand->processors->caches, access->address) || access_protected_page(strand, access));
}

static bool obey_barriers(struct strand *strand, const struct access *access, enum intent intent)
{
    unsigned actions = strand->barriers->actions[access->kind][access->line->status];
    /* An atomic is a load and a store, and traps as either would. */
    if (intent != TO_READ && access->kind == REFERENCE_LOAD)
        actions |= strand->barriers->actions[REFERENCE_STORE][access->line->status];
    if (actions & ANY_TRAP)
        return strand_trap(strand, access, first_trap(actions));
    if (actions & COPY_BACK) {
        uint64_t start = strand->cycle;
        caches_copy_back(strand->processors->caches, access->line, &strand->cycle);
        strand_note_stall(strand, start);
        if (intent != TO_READ)
            l1_set_coherence(access->line, MODIFIED);
    }
    return true;
}

static bool reach_and_obey(struct strand *strand, struct access *access, enum intent intent)
{
    access->line = strand_reach(strand, access->address, intent);
    return access->line && obey_barriers(strand, access, intent);
}

bool access_begin(struct strand *strand, struct access *access, enum intent intent)
{
    return access_prepare(strand, access) && reach_and_obey(strand, access, intent);
}

/* A TLB miss stalls the strand even if nothing else about the access does. */
static void translate(struct strand *strand, uint64_t address)
{
    uint64_t start = strand->cycle;
    if (!is_object_address(address))
        caches_translate(strand->processors->caches, strand->core->number, address, &strand->cycle);
    strand_note_stall(strand, start);
}

/* Null unless the load's line is on its way, and a buffered store has all that the load wants of it. */
static struct l1_line *line_if_forwarded(struct strand *strand, const struct access *access)
{
    /* A reference load's barrier needs the line's state. */
    if (strand->stores.empty_cycle <= strand->cycle || access->kind == REFERENCE_LOAD)
        return NULL;
    translate(strand, access->address);
    struct l1_line *line = l1_find(strand->core->l1d, line_of(access->address));
    if (!line || line->ready_cycle <= strand->cycle ||
        !store_buffer_forwards(&strand->stores, access->address, access->size, strand->cycle))
        return NULL;
    strand->context->counters.loads_forwarded++;
    l1_touch(strand->core->l1d, line);
    return line;
}

bool access_load(struct strand *strand, struct access *access, uint64_t *value)
{
    if (!access_prepare(strand, access))
        return false;
    access->line = line_if_forwarded(strand, access);
    if (access->line ? !obey_barriers(strand, access, TO_READ) : !reach_and_obey(strand, access, TO_READ))
        return false;
    *value = strand_read(strand, access->line, access->address, access->size);
    return true;
}

static bool log_is_full(const struct strand *strand, enum asr pointer)
{
    return strand->asr[pointer] >= strand->asr[pointer + 1];
}

static bool is_remembered(const struct strand *strand, const struct store *store)
{
    return store_is_old_to_new(strand, store) && rule_holds(strand->context, RULE_REMEMBERED_LOG);
}

static bool check_logs(struct strand *strand, const struct access *access, const struct store *store)
{
    if (store->kind != REFERENCE_STORE)
        return true;
    if (is_remembered(strand, store) && log_is_full(strand, ASR_REMEMBERED_POINTER))
        return strand_trap(strand, access, TRAP_REMEMBERED_LOG_FULL);
    if (strand->barriers->actions[REFERENCE_STORE][access->line->status] & LOG_DATUM &&
        log_is_full(strand, ASR_MARKING_POINTER))
        return strand_trap(strand, access, TRAP_MARKING_LOG_FULL);
    return true;
}

/* This entry does not depend on the line's state, and no other strand reads the log, so it is a store like any other.
 */
static void remember(struct strand *strand, const struct store *store)
{
    if (!is_remembered(strand, store))
        return;
    uint64_t address = strand->asr[ASR_REMEMBERED_POINTER];
    strand->asr[ASR_REMEMBERED_POINTER] += WORD_BYTES;
    strand->cycle++;
    strand->context->counters.remembered_log_entries++;
    if (strand_check_address(strand, address, WORD_BYTES))
        strand_store_word(strand, address, store->base);
}

static struct store store_of(const struct access *access, enum access_kind kind, uint64_t datum)
{
    return (struct store){access->address,       datum,         access->base, access->offset,
                          (uint8_t)access->size, (uint8_t)kind, false,        0};
}

static bool store_at_once(struct strand *strand, const struct access *access, const struct store *store)
{
    if (!check_logs(strand, access, store))
        return false;
    store_take_effect(strand, access->line, store, &strand->cycle);
    remember(strand, store);
    return true;
}

bool access_store_now(struct strand *strand, const struct access *access, enum access_kind kind, uint64_t datum)
{
    struct store store = store_of(access, kind, datum);
    return store_at_once(strand, access, &store);
}

static bool store_after_waiting(struct strand *strand, struct access *access, const struct store *store)
{
    if (!strand->stores.capacity)
        return reach_and_obey(strand, access, TO_WRITE) && store_at_once(strand, access, store);
    translate(strand, access->address);
    uint64_t start = strand->cycle;
    store_buffer_drain(strand);
    access->line = strand_reach(strand, access->address, TO_WRITE);
    strand->context->counters.guarded_store_cycles += strand->cycle - start;
    return access->line && obey_barriers(strand, access, TO_WRITE) && store_at_once(strand, access, store);
}

/* `*ready_cycle` gets when the line will be there. */
static struct l1_line *reach_for_buffer(struct strand *strand, uint64_t address, uint64_t *ready_cycle)
{
    translate(strand, address);
    uint64_t start_cycle = *ready_cycle = store_buffer_make_room(strand);
    struct l1_line *line =
        caches_access(strand->processors->caches, strand->core->number, address, TO_WRITE, ready_cycle);
    /* Another core may seem to have taken the line, but it has yet to come for the store before, and then serves both.
     */
    if (line && store_buffer_awaits_line(&strand->stores, address, strand->cycle)) {
        *ready_cycle = start_cycle;
        line->ready_cycle = earlier(line->ready_cycle, start_cycle);
    }
    return line;
}

bool access_store(struct strand *strand, struct access *access, uint64_t datum)
{
    if (!access_prepare(strand, access))
        return false;
    struct store store = store_of(access, access->kind, datum);
    store.is_watched = strand_watches(strand, access->address, access->kind);
    if (store_must_wait(strand, &store))
        return store_after_waiting(strand, access, &store);
    uint64_t ready_cycle;
    access->line = reach_for_buffer(strand, access->address, &ready_cycle);
    if (!access->line || !obey_barriers(strand, access, TO_WRITE) || !check_logs(strand, access, &store))
        return false;
    store_buffer_add(strand, access->line, store, ready_cycle);
    remember(strand, &store);
    return true;
}

bool strand_store_word(struct strand *strand, uint64_t address, uint64_t datum)
{
    struct store store = {.address = address, .datum = datum, .size = WORD_BYTES, .kind = RAW_STORE};
    uint64_t ready_cycle = 0;
    struct l1_line *line = strand->stores.capacity ? reach_for_buffer(strand, address, &ready_cycle)
                                                   : strand_reach(strand, address, TO_WRITE);
    if (line && strand->stores.capacity)
        store_buffer_add(strand, line, store, ready_cycle);
    else if (line)
        store_take_effect(strand, line, &store, &strand->cycle);
    return line != NULL;
}

bool access_take_line(struct strand *strand, struct access *access, enum intent intent)
{
    if (!strand->stores.capacity)
        return (access->line = strand_reach(strand, access->address, intent)) != NULL;
    translate(strand, access->address);
    store_buffer_make_room(strand);
    store_buffer_commit_line(strand, line_of(access->address));
    uint64_t ready_cycle = strand->cycle;
    access->line =
        caches_access(strand->processors->caches, strand->core->number, access->address, intent, &ready_cycle);
    if (access->line)
        store_buffer_add(strand, access->line, (struct store){.address = NO_LINE}, ready_cycle);
    return access->line != NULL;
}

void access_end(struct strand *strand, const struct access *access)
{
    if (strand_watches(strand, access->address, access->kind))
        strand->context->observer->watched_access(strand->context->observer, strand, access->base, access->offset,
                                                  access_writes(access->kind));
}

/* Flattened, because nearly every miss comes this way. */
__attribute__((flatten)) bool strand_load_or_store(struct strand *strand, const struct instruction *instruction)
{
    static const struct {
        uint8_t size_shift, kind;
    } forms[] = {
        [DO_LDUB] = {0, SCALAR_LOAD},    [DO_LDUH] = {1, SCALAR_LOAD},    [DO_LDUW] = {2, SCALAR_LOAD},
        [DO_LDSW] = {2, SCALAR_LOAD},    [DO_LDX] = {3, SCALAR_LOAD},     [DO_STB] = {0, SCALAR_STORE},
        [DO_STH] = {1, SCALAR_STORE},    [DO_STW] = {2, SCALAR_STORE},    [DO_STX] = {3, SCALAR_STORE},
        [DO_LDR] = {3, REFERENCE_LOAD},  [DO_STR] = {3, REFERENCE_STORE}, [DO_RAW_LOAD] = {3, RAW_LOAD},
        [DO_RAW_STORE] = {3, RAW_STORE},
    };
    struct access access = {
        .instruction = instruction,
        .base = strand->r[instruction->rs1],
        .offset = second_operand(strand->r, instruction),
        .size = 1U << forms[instruction->handler].size_shift,
        .kind = forms[instruction->handler].kind,
    };
    uint64_t *datum = &strand->r[instruction->rd];
    if (access_writes(access.kind))
        return access_store(strand, &access, *datum);
    if (!access_load(strand, &access, datum))
        return false;
    if (instruction->handler == DO_LDSW)
        *datum = (uint64_t)(int64_t)(int32_t)*datum;
    access_end(strand, &access);
    return true;
}
