/* gdb's `monitor` commands, for what it has no words of its own. */
#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "models/isa/encoding.h"
#include "models/memory/bytes.h"
#include "sim/debug/code/disassemble.h"
#include "sim/debug/gdb/session.h"
#include "sim/debug/gdb/view.h"

enum {
    MAX_FIELDS_SHOWN = 64,
    INSTRUCTIONS_SHOWN = 12,
    SAID_BYTES = 512, /* in one packet */
};

void gdb_say(struct gdb *gdb, const char *pattern, ...)
{
    char *text;
    va_list arguments;
    va_start(arguments, pattern);
    int length = vasprintf(&text, pattern, arguments);
    va_end(arguments);
    if (length < 0)
        host_out_of_memory();
    for (size_t done = 0; done < (size_t)length; done += SAID_BYTES) {
        gdb->reply.length = 0;
        packet_print(&gdb->reply, "O");
        packet_add_hex(&gdb->reply, text + done, earlier((size_t)length - done, SAID_BYTES));
        link_send(&gdb->link, &gdb->reply);
    }
    gdb->reply.length = 0;
    free(text);
}

void gdb_describe_strand(const struct gdb *gdb, const struct strand *strand, char *text, size_t size)
{
    static const char *const statuses[] = {
        [STRAND_HALTED] = "halted", [STRAND_RUNNING] = "running", [STRAND_WAITING] = "waiting"};
    snprintf(text, size, "strand %u, core %u, %s, %s, cycle %" PRIu64, strand->number, strand->core->number,
             machine_activity_name(gdb->machine, strand), statuses[strand->status], strand->cycle);
}

static bool read_word(struct gdb *gdb, uint64_t address, uint64_t *value)
{
    uint8_t bytes[WORD_BYTES] = {0};
    bool is_there = view_read(&gdb->machine->hardware, address, bytes, sizeof bytes) == sizeof bytes;
    *value = read_bytes(bytes, WORD_BYTES);
    return is_there;
}

static void show_fields(struct gdb *gdb, const char *kind, uint64_t header_address, int64_t stride, uint64_t count)
{
    for (uint64_t i = 0; i < earlier(count, MAX_FIELDS_SHOWN); i++) {
        uint64_t address = header_address + (i + 1) * (uint64_t)stride, value;
        if (read_word(gdb, address, &value))
            gdb_say(gdb, "  %s %" PRIu64 " at 0x%" PRIx64 ": 0x%" PRIx64 "\n", kind, i, address, value);
    }
    if (count > MAX_FIELDS_SHOWN)
        gdb_say(gdb, "  and %" PRIu64 " more\n", count - MAX_FIELDS_SHOWN);
}

static void show_object_at(struct gdb *gdb, uint64_t address)
{
    uint64_t header;
    if (address % WORD_BYTES || !read_word(gdb, address, &header) || !header) {
        gdb_say(gdb, "There is no object at 0x%" PRIx64 ".\n", address);
    } else if (header_is_forwarding(header)) {
        gdb_say(gdb, "  forwarded to 0x%" PRIx64 "\n", header);
    } else {
        gdb_say(gdb,
                "  header at 0x%" PRIx64 ": 0x%" PRIx64 " (%" PRIu64 " references, %" PRIu64 " scalars, age %" PRIu64
                ")\n",
                address, header, header_references(header), header_scalar_words(header), header_age(header));
        show_fields(gdb, "reference", address, -WORD_BYTES, header_references(header));
        show_fields(gdb, "scalar", address, WORD_BYTES, header_scalar_words(header));
    }
}

static void show_oid(struct gdb *gdb, uint64_t oid)
{
    uint64_t entry = view_object_entry(&gdb->machine->hardware, oid);
    if (!entry) {
        gdb_say(gdb, "No object has OID %" PRIu64 ".\n", oid);
        return;
    }
    gdb_say(gdb, "OID %" PRIu64 ", reference 0x%" PRIx64 ", storage 0x%" PRIx64 "%s%s\n", oid, oid_reference(oid),
            entry_storage(entry), entry & ENTRY_MARKED ? ", Marked" : "", entry & ENTRY_DONE ? ", Done" : "");
    show_object_at(gdb, view_object_address(oid));
}

static void show_object(struct gdb *gdb, uint64_t reference)
{
    if (is_well_formed_oid(reference))
        show_oid(gdb, reference_oid(reference));
    else
        show_object_at(gdb, without_colour(reference));
}

static void show_code(struct gdb *gdb, uint64_t address)
{
    const struct code *code = &gdb->machine->program.code;
    if (!code_at(code, address))
        gdb_say(gdb, "There is no instruction at 0x%" PRIx64 ".\n", address);
    for (unsigned i = 0; i < INSTRUCTIONS_SHOWN && code_at(code, address); i++, address += INSTRUCTION_BYTES)
        gdb_say(gdb, "0x%" PRIx64 " <%s>: %s\n", address, symbols_place(gdb->symbols, code_at(code, address)).text,
                disassemble(code_word(code, code_at(code, address)), address).text);
}

static void show_strand(struct gdb *gdb, uint64_t number)
{
    static const char *const names[ASR_END - ASR_FIRST] = {
        "STRAND_BITS",     "NEW_BASE",      "NEW_BYTES",   "REMEMBERED_POINTER", "REMEMBERED_LIMIT",
        "MARKING_POINTER", "MARKING_LIMIT", "TRAP_VECTOR", "TRAP_CAUSE",         "TRAP_BASE",
        "TRAP_OFFSET",     "TRAP_PC",       "TRAP_NPC",    "READ_BARRIER"};
    const struct processors *processors = &gdb->machine->hardware.processors;
    const struct strand *strand = number < processors->strand_count ? processors->strands[number] : NULL;
    if (!strand) {
        gdb_say(gdb, "Strand %" PRIu64 " has never run.\n", number);
        return;
    }
    char text[128];
    gdb_describe_strand(gdb, strand, text, sizeof text);
    gdb_say(gdb, "%s\n", text);
    for (unsigned asr = ASR_FIRST; asr < ASR_END; asr++)
        gdb_say(gdb, "  %%asr%u %-18s 0x%" PRIx64 "\n", asr, names[asr - ASR_FIRST], strand->asr[asr]);
}

static void stop_at(struct gdb *gdb, uint64_t cycle)
{
    gdb->stop_cycle = cycle;
}

static const struct {
    const char *name, *argument, *help;
    void (*run)(struct gdb *gdb, uint64_t number);
} commands[] = {
    {"object", "REFERENCE", "the fields of an object, by any kind of reference", show_object},
    {"oid", "NUMBER", "the same by OID, with its table entry", show_oid},
    {"disassemble", "ADDRESS", "some code, with the new instructions", show_code},
    {"strand", "NUMBER", "a strand's cycle and its new state registers", show_strand},
    {"stop-at", "CYCLE", "stop at the next instruction to start in that cycle or later", stop_at},
};

void gdb_monitor(struct gdb *gdb, const char *command)
{
    size_t count = sizeof commands / sizeof commands[0], length = strcspn(command, " ");
    char *end;
    uint64_t number = strtoull(command + length, &end, 0);
    for (size_t i = 0; i < count && end != command + length && !*end; i++) {
        if (strlen(commands[i].name) == length && strncmp(commands[i].name, command, length) == 0) {
            commands[i].run(gdb, number);
            return;
        }
    }
    for (size_t i = 0; i < count; i++)
        gdb_say(gdb, "monitor %-11s %-9s  %s\n", commands[i].name, commands[i].argument, commands[i].help);
    gdb_say(gdb, "Each takes a number. For an expression: eval \"monitor object %%lu\", $o0\n");
}
