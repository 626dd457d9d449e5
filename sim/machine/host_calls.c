/* The two Linux system calls that a guest has: write, to the host's standard output or error, and exit. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "sim/machine/machine.h"

/* Linux on SPARC returns an error number with the carry flags set. */
enum {
    GUEST_EIO = 5,
    GUEST_EBADF = 9,
    GUEST_EFAULT = 14,
    BOTH_CARRIES = FLAG_C << 4 | FLAG_C,
    MAX_WRITE_BYTES = 0x7ffff000, /* as in Linux */
};

bool machine_read(const struct machine *machine, uint64_t address, void *to, size_t bytes)
{
    for (size_t done = 0, piece; done < bytes; done += piece) {
        uint64_t at = address + done;
        uint8_t spare[LINE_BYTES];
        const uint8_t *line = at < ADDRESS_LIMIT ? caches_peek(&machine->hardware.caches, line_of(at), spare) : NULL;
        if (!line)
            return false;
        piece = earlier(bytes - done, LINE_BYTES - at % LINE_BYTES);
        memcpy((uint8_t *)to + done, line + at % LINE_BYTES, piece);
    }
    return true;
}

/* Returns the bytes written, or minus an error number. */
static int64_t guest_write(const struct machine *machine, uint64_t descriptor, uint64_t address, uint64_t bytes)
{
    if (descriptor != 1 && descriptor != 2)
        return -GUEST_EBADF;
    FILE *out = descriptor == 1 ? stdout : stderr;
    uint64_t done = 0;
    bytes = earlier(bytes, MAX_WRITE_BYTES);
    while (done < bytes && !(done && simulation_is_interrupted(machine->simulation))) {
        uint8_t buffer[LINE_BYTES] = {0};
        size_t last = earlier(bytes - done - 1, ~(address + done) % LINE_BYTES);
        size_t piece = last + 1;
        if (!machine_read(machine, address + done, buffer, piece))
            break;
        if (machine->simulation->on_output)
            machine->simulation->on_output(machine->simulation->progress_context, buffer[last] == '\n');
        if (fwrite(buffer, 1, piece, out) != piece)
            return -GUEST_EIO;
        done += piece;
    }
    if (fflush(out) != 0)
        return -GUEST_EIO;
    return done || !bytes ? (int64_t)done : -GUEST_EFAULT;
}

static void guest_exit(struct machine *machine, const struct strand *strand, uint8_t status)
{
    /* A core that runs ahead can get here before the scheduler's own time has reached the limit. */
    uint64_t max_cycles = machine->simulation->config->sim.max_cycles;
    if (max_cycles && strand->cycle > max_cycles) {
        machine_fail(machine, RUN_CYCLE_LIMIT, "the run reached sim.max_cycles");
    } else if (status) {
        char message[64];
        snprintf(message, sizeof message, "the program exited with status %u", status);
        machine_fail(machine, RUN_GUEST_EXIT, message);
    } else if (invariants_check(&machine->invariants)) {
        strand->context->scheduler->stopped = true;
        machine_end_region(machine, strand->cycle);
    }
}

void machine_host_call(struct observer *observer, struct strand *strand)
{
    struct machine *machine = (struct machine *)observer;
    uint64_t number = strand->r[REGISTER_G1];
    uint64_t *arguments = &strand->r[REGISTER_O0];
    if (number == HOST_CALL_EXIT || number == HOST_CALL_EXIT_GROUP) {
        guest_exit(machine, strand, (uint8_t)arguments[0]);
    } else if (number == HOST_CALL_WRITE) {
        int64_t result = guest_write(machine, arguments[0], arguments[1], arguments[2]);
        unsigned ccr = condition_ccr(&strand->codes) & ~(unsigned)BOTH_CARRIES;
        condition_set_ccr(&strand->codes, result < 0 ? ccr | BOTH_CARRIES : ccr);
        arguments[0] = (uint64_t)(result < 0 ? -result : result);
    } else {
        context_fail(strand->context, FAILURE_FAULT,
                     "system call %" PRIu64 "; only write and exit exist, so build with -nostdlib", number);
    }
}
