#include "tests/models/rig.h"

#include <stdio.h>
#include <stdlib.h>

#include "models/memory/bytes.h"
#include "sim/config/load.h"
#include "sim/kernel/kernel.h"
#include "tests/models/operations.h"

enum {
    CODE_BASE = 0x10000,
    MAX_PROGRAM_WORDS = 64,
    MAX_CODE_WORDS = 192,
    MAX_AGENTS = 512,
    MAX_SETTINGS = 48,
    IDLE_CYCLES = 2000,
    SCRATCH = 1,
    STRAND_NUMBER = 8,
    OPERANDS = OPERANDS_END - BASE,
    LOADED_ASRS = ASR_TRAP_VECTOR + 1 - ASR_FIRST,
    PROLOGUE_WORDS = OPERANDS + 2 * LOADED_ASRS + 1,
};

#define LOGS (METADATA_BASE + (4 << 20))
#define FILLER (HEAP_BASE + (UINT64_C(1) << 30))

struct rig rig;

static struct scheduler schedule;
static struct agent *agents[MAX_AGENTS];
static uint64_t due_cycles[MAX_AGENTS];
static unsigned agent_count;

static struct code code;
static unsigned program_words;
static uint64_t next_filler;
static uint64_t random_state;

static void add_agent(struct scheduler *scheduler, struct agent *agent, const char *name)
{
    (void)scheduler;
    if (agent_count == MAX_AGENTS)
        ck_abort_msg("no room for %s", name);
    agent->handle = &due_cycles[agent_count];
    due_cycles[agent_count] = NEVER;
    agents[agent_count++] = agent;
}

static void wake_agent(struct agent *agent, uint64_t cycle)
{
    uint64_t *due = agent->handle;
    *due = earlier(*due, later(cycle, schedule.now));
}

/* Linked in place of SystemC's, so that the models are wired by the program's own hardware_init. */
struct scheduler *kernel_scheduler(void)
{
    agent_count = 0;
    schedule = (struct scheduler){.add = add_agent, .wake = wake_agent};
    return &schedule;
}

static bool run_next_agent(void)
{
    unsigned next = 0;
    for (unsigned i = 1; i < agent_count; i++)
        if (due_cycles[i] < due_cycles[next])
            next = i;
    if (due_cycles[next] == NEVER || schedule.stopped)
        return false;
    schedule.now = due_cycles[next];
    due_cycles[next] = NEVER;
    wake_agent(agents[next], agents[next]->run(agents[next], schedule.now));
    return true;
}

static void on_probe(struct observer *observer, struct strand *strand, enum probe probe, uint64_t a, uint64_t b)
{
    (void)observer;
    struct thread *thread = &rig.threads[strand->number];
    if (probe == PROBE_REGION_BEGIN) {
        thread->begin_cycle = strand->cycle;
    } else if (probe == PROBE_REGION_END) {
        thread->end_cycle = strand->cycle;
        thread->finished = true;
    } else if (probe == PROBE_REPORT) {
        *(b < ASR_FIRST ? &thread->r[b] : &thread->asr[b]) = a;
    } else if (probe == PROBE_ENTER) {
        thread->traps += b == ACTIVITY_TRAP;
    } else if (probe == PROBE_COUNT) {
        rig.amount_counted += a;
    }
    rig.cycle = later(rig.cycle, strand->cycle);
}

static uint64_t give_word(struct observer *observer, uint64_t strand)
{
    (void)observer;
    struct thread *thread = &rig.threads[strand];
    unsigned index = thread->words_given++;
    return index < OPERANDS ? thread->r[BASE + index] : thread->asr[ASR_FIRST + index - OPERANDS];
}

static void on_kill(struct observer *observer, uint64_t reference)
{
    (void)observer;
    rig.objects_killed += is_oid(reference);
}

static void on_relocation(struct observer *observer, uint64_t cycle)
{
    (void)observer;
    (void)cycle;
}

static void on_healing(struct observer *observer, struct strand *strand, uint64_t start_cycle)
{
    (void)observer;
    (void)strand;
    (void)start_cycle;
}

static void on_move(struct observer *observer, uint64_t object, uint64_t copy, uint64_t header)
{
    (void)observer;
    (void)header;
    rig.objects_moved += object != copy;
}

static void on_failure(struct observer *observer, enum failure failure, const char *message)
{
    (void)observer;
    if (!rig.expects_failure)
        ck_abort_msg("the machine stopped with failure %d: %s", (int)failure, message);
    snprintf(rig.failure, sizeof rig.failure, "%s", message);
}

static uint8_t *emit(uint8_t *at, uint32_t word)
{
    write_bytes(at, INSTRUCTION_BYTES, word);
    return at + INSTRUCTION_BYTES;
}

static uint32_t probe_word(enum probe probe, unsigned rs1, int operand)
{
    return with_immediate(OP_MEMORY, OP3_PROBE, probe, rs1, operand);
}

void rig_load(const uint32_t *words, size_t count)
{
    assert_equal(count <= MAX_PROGRAM_WORDS, true);
    uint8_t bytes[MAX_CODE_WORDS * INSTRUCTION_BYTES];
    uint8_t *at = bytes;
    for (unsigned r = BASE; r < OPERANDS_END; r++)
        at = emit(at, with_registers(OP_MEMORY, OP3_STRAND, r, STRAND_NUMBER, STRAND_EVENT_WORD, G0));
    for (unsigned asr = ASR_FIRST; asr < ASR_FIRST + LOADED_ASRS; asr++) {
        at = emit(at, with_registers(OP_MEMORY, OP3_STRAND, SCRATCH, STRAND_NUMBER, STRAND_EVENT_WORD, G0));
        at = emit(at, with_immediate(OP_ARITHMETIC, OP3_WR, asr, SCRATCH, 0));
    }
    at = emit(at, probe_word(PROBE_REGION_BEGIN, G0, 0));
    for (size_t i = 0; i < count; i++)
        at = emit(at, words[i]);
    at = emit(at, probe_word(PROBE_REGION_END, G0, 0));
    for (int r = BASE; r < OPERANDS_END; r++)
        at = emit(at, probe_word(PROBE_REPORT, (unsigned)r, r));
    for (int asr = ASR_FIRST; asr < ASR_END; asr++) {
        at = emit(at, with_registers(OP_ARITHMETIC, OP3_RD, SCRATCH, (unsigned)asr, 0, G0));
        at = emit(at, probe_word(PROBE_REPORT, SCRATCH, asr));
    }
    at = emit(at, with_registers(OP_MEMORY, OP3_STRAND, G0, G0, STRAND_HALT, G0));

    program_words = (unsigned)count;
    code_release(&code);
    code_decode(&code, CODE_BASE, bytes, (uint64_t)(at - bytes), &PARAMETERS.core);
    processors_load(&rig.hardware.processors, &code, CODE_BASE);
}

uint64_t rig_address_of(unsigned index)
{
    return CODE_BASE + (uint64_t)(PROLOGUE_WORDS + index) * INSTRUCTION_BYTES;
}

void rig_start(unsigned strand)
{
    struct thread *thread = &rig.threads[strand];
    thread->finished = false;
    thread->traps = thread->words_given = 0;
    thread->asr[ASR_TRAP_VECTOR] = rig_address_of(thread->handler ? thread->handler : program_words);
    assert_equal(processors_start(&rig.hardware.processors, strand, strand, later(rig.cycle, schedule.now)), true);
}

void rig_run(unsigned strand)
{
    rig_start(strand);
    while (rig.hardware.processors.strands[strand]->status != STRAND_HALTED && run_next_agent())
        continue;
    assert_equal(rig.threads[strand].finished || schedule.stopped, true);
}

void rig_settle(void)
{
    while (run_next_agent())
        continue;
    rig.cycle = later(rig.cycle, schedule.now) + IDLE_CYCLES;
}

static void load_config(const char *settings, struct config *config)
{
    char text[2048];
    snprintf(text, sizeof text, "%s %s",
             "machine.cores=2 machine.strands_per_core=2 machine.l1d.size=1KiB machine.l1d.ways=2 "
             "machine.l2.prefetcher=none machine.tlb.walkers=0 machine.l2.size=8KiB machine.l2.ways=4",
             settings);
    const char *list[MAX_SETTINGS];
    struct config_request request = {.settings = list, .is_for_any_run = true};
    for (char *setting = strtok(text, " "); setting; setting = strtok(NULL, " "))
        list[request.setting_count++] = setting;
    ck_assert_msg(config_load(&request, config, stderr), "the settings were refused: %s", settings);
}

void rig_init(const char *settings)
{
    static struct observer observer = {.probe = on_probe,
                                       .object_killed = on_kill,
                                       .object_moved = on_move,
                                       .event_word = give_word,
                                       .relocation_began = on_relocation,
                                       .fault_healed = on_healing,
                                       .failed = on_failure};
    static struct config config;
    if (agent_count)
        hardware_release(&rig.hardware);
    memset(&rig, 0, sizeof rig);
    next_filler = FILLER;
    load_config(settings, &config);
    hardware_init(&rig.hardware, &config, &observer);
    memory_map(&rig.hardware.memory, CODE_BASE, MAX_CODE_WORDS * INSTRUCTION_BYTES, READ_ONLY);

    for (unsigned strand = 0; strand < RIG_STRANDS; strand++) {
        uint64_t *asr = rig.threads[strand].asr;
        asr[ASR_NEW_BASE] = RIG_NEW_SPACE;
        asr[ASR_NEW_BYTES] = RIG_SPACE_BYTES;
        asr[ASR_REMEMBERED_POINTER] = LOGS + strand * 2 * RIG_LOG_BYTES;
        asr[ASR_MARKING_POINTER] = asr[ASR_REMEMBERED_LIMIT] = asr[ASR_REMEMBERED_POINTER] + RIG_LOG_BYTES;
        asr[ASR_MARKING_LIMIT] = asr[ASR_MARKING_POINTER] + RIG_LOG_BYTES;
    }
    for (unsigned core = 0; core < PARAMETERS.cores; core++)
        for (uint64_t offset = 0; offset < MAX_CODE_WORDS * INSTRUCTION_BYTES; offset += LINE_BYTES)
            caches_fetch(&rig.hardware.caches, core, CODE_BASE + offset, &rig.cycle);
    gcu_write(0, GCU_TABLE_BASE, RIG_TABLE);
    gcu_write(0, GCU_LARGE_BASE, RIG_LARGE_SPACE);
    gcu_write(0, GCU_LARGE_BYTES, RIG_SPACE_BYTES);
    gcu_write(0, GCU_LARGE_MARKS, RIG_LARGE_MARKS);
    gcu_write(0, GCU_DEAD_RINGS, RIG_DEAD_RINGS);
    rig_settle();
}

static void read_new_lines(unsigned core, uint64_t bytes)
{
    rig.cycle = later(rig.cycle, schedule.now);
    for (uint64_t end = next_filler + bytes; next_filler < end; next_filler += LINE_BYTES)
        caches_access(&rig.hardware.caches, core, next_filler, TO_READ, &rig.cycle);
}

void evict_from_l1(unsigned core)
{
    read_new_lines(core, PARAMETERS.l1d.size_bytes);
}

void evict_from_all_caches(void)
{
    read_new_lines(0, PARAMETERS.l2.size_bytes);
}

uint64_t dram_word(uint64_t address)
{
    uint8_t bytes[WORD_BYTES] = {0};
    assert_equal(memory_read(&rig.hardware.memory, address, bytes, sizeof bytes), true);
    return read_bytes(bytes, WORD_BYTES);
}

void set_dram_word(uint64_t address, uint64_t value)
{
    uint8_t bytes[WORD_BYTES];
    write_bytes(bytes, WORD_BYTES, value);
    assert_equal(memory_write(&rig.hardware.memory, address, bytes, sizeof bytes), true);
}

void rig_seed(uint64_t seed)
{
    random_state = seed * UINT64_C(0x9e3779b97f4a7c15);
}

uint64_t random_below(uint64_t bound)
{
    random_state = random_state * UINT64_C(6364136223846793005) + 1;
    return (random_state >> 32) % bound;
}

void assert_equal_at(const char *file, int line, const char *what, uint64_t actual, uint64_t expected)
{
    if (actual != expected)
        ck_abort_msg("%s:%d: %s is %" PRId64 " (0x%" PRIx64 "), not %" PRId64 " (0x%" PRIx64 ")", file, line, what,
                     (int64_t)actual, actual, (int64_t)expected, expected);
}
