/* Each rule has a scenario that shows whether it holds. Breaking a rule must change that one and no other. */
#include "tests/models/operations.h"

static uint64_t parent, child;

static bool traps(unsigned bits, enum line_state ngc, unsigned op3)
{
    line_do(0, LINE_SET_NGC, RIG_PLAIN, 0, ngc);
    set_strand_bits(0, bits);
    load(0, op3, RIG_PLAIN, 0);
    return last_trap(0) != NO_TRAP;
}

static bool shows_FORWARDED_LOAD(void)
{
    return traps(0, LINE_FORWARDED, OP3_LDR) || traps(0, LINE_FORWARDED, OP3_LDX);
}

static bool shows_FORWARDED_STORE(void)
{
    return traps(0, LINE_FORWARDED, OP3_STR) || traps(0, LINE_FORWARDED, OP3_STX);
}

static bool shows_NEW_SPACE_LOAD(void)
{
    return traps(STRAND_NGC_CLEAN, LINE_DIRTY, OP3_LDR);
}

static bool shows_OLD_SPACE_LOAD(void)
{
    return traps(STRAND_OGC_CLEAN, LINE_DIRTY, OP3_LDR);
}

static bool shows_COPY_BACK(void)
{
    set_strand_bits(0, STRAND_OGC_CLEAN);
    load(0, OP3_LDR, parent, -8);
    return dram_word(storage_of(1)) == child;
}

static bool shows_STORE_DIRTIES(void)
{
    line_do(0, LINE_SET_NGC, parent, -8, LINE_CLEAN);
    store(0, OP3_STR, parent, -8, 0);
    return ngc_of(0, parent, -8) == LINE_DIRTY;
}

static bool store_is_logged(enum asr pointer)
{
    uint64_t before = rig.threads[0].asr[pointer];
    line_do(0, LINE_SET_OGC, parent, -8, LINE_CLEAN);
    store(0, OP3_STR, parent, -8, RIG_NEW_SPACE);
    return rig.threads[0].asr[pointer] != before;
}

static bool shows_REMEMBERED_LOG(void)
{
    return store_is_logged(ASR_REMEMBERED_POINTER);
}

static bool shows_MARKING_LOG(void)
{
    return store_is_logged(ASR_MARKING_POINTER);
}

static bool shows_TRANSLATOR_READ(void)
{
    evict_from_all_caches();
    gcu_write(0, GCU_MARKING, 1);
    load(0, OP3_LDR, parent, -8);
    return ends_up_marked(child);
}

static bool shows_TRANSLATOR_WRITE(void)
{
    gcu_write(0, GCU_MARKING, 1);
    evict_from_all_caches();
    return ends_up_marked(child);
}

static bool shows_PEER_TRANSFER(void)
{
    gcu_write(0, GCU_MARKING, 1);
    return ogc_of(1, parent, -8) == LINE_CLEAN;
}

static bool shows_FLUSH_UNMODIFIED(void)
{
    evict_from_all_caches();
    load(0, OP3_LDR, parent, -8);
    gcu_write(0, GCU_MARKING, 1);
    flush_caches();
    return ogc_of(0, parent, -8) == LINE_CLEAN;
}

static bool shows_DISCARD_DEAD(void)
{
    run_pass(PASS_SWEEP);
    return load(0, OP3_LDR, allocate(1, 1, 0), -8) == 0;
}

static bool shows_MODIFIED_BIT(void)
{
    uint64_t entry = entry_of(parent);
    gcu_do(GCU_CAS_ENTRY, parent, entry, entry & ~(uint64_t)ENTRY_MODIFIED);
    line_do(0, LINE_COPY_BACK, parent, -8, 0);
    return entry_of(parent) & ENTRY_MODIFIED;
}

/* The first slot's reference fills the queue. */
static bool shows_MARK_ON_OVERFLOW(void)
{
    uint64_t root = allocate(3, 2, 0);
    set_dram_word(storage_of(3), allocate(4, 0, 0));
    set_dram_word(storage_of(3) + 8, child);
    gcu_write(0, GCU_MARKING, 1);
    shade(root);
    return ends_up_marked(child);
}

static const struct {
    const char *name;
    bool (*holds)(void);
} rules[] = {
#define X(identifier, name, description) {name, shows_##identifier},
    RULES(X)
#undef X
};

START_TEST(breaking_a_rule_switches_off_that_rule_alone)
{
    const char *broken = _i < 0 ? "none" : rules[_i].name;
    for (int i = 0; i < (int)COUNT_OF(rules); i++) {
        rig_init(format("machine.gcu.count=1 machine.gcu.queue_entries=1 sim.break_rule=%s", broken));
        parent = allocate(1, 1, 0);
        child = allocate(2, 0, 0);
        store(0, OP3_RAW_STORE, parent, -8, child);
        ck_assert_msg(rules[i].holds() == (i != _i), "with %s broken, %s %s", broken, rules[i].name,
                      i == _i ? "still holds" : "fails");
    }
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, breaking_a_rule_switches_off_that_rule_alone, -1, COUNT_OF(rules));
}
