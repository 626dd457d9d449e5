#include "sim/cli/debugging.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "models/support/message.h"
#include "sim/debug/gdb/link.h"

const char *const debugging_file_options[DEBUG_FILES] = {
    [DEBUG_LOG] = "--log",         [DEBUG_TRAP_LOG] = "--trap-log", [DEBUG_VCD] = "--vcd",
    [DEBUG_PROFILE] = "--profile", [DEBUG_IMAGE] = "--save-image",
};

/* Returns what follows the digits, and leaves `*number` alone if there are none. One that is too large stops short. */
static const char *read_number(const char *text, uint64_t *number)
{
    uint64_t value = 0;
    for (; isdigit((unsigned char)*text) && value < UINT64_MAX / 10; text++) {
        *number = value = value * 10 + (uint64_t)(*text - '0');
        text += text[1] == '_';
    }
    return text;
}

static bool parse_range(struct debugging *debugging, const char *text)
{
    struct cycle_range *range = &debugging->request.range;
    const char *colon = read_number(text, &range->first);
    if (*colon != ':' || *read_number(colon + 1, &range->end) || range->first >= range->end)
        return complain(
            "--cycles %s is not a range; write FROM:TO with FROM below TO, as in 1000:2000, or leave one out", text);
    return debugging->paths[DEBUG_LOG] || debugging->paths[DEBUG_TRAP_LOG] || debugging->paths[DEBUG_VCD] ||
           complain("--cycles limits only --log, --trap-log and --vcd; add one of those, or leave it out");
}

bool debugging_parse(struct debugging *debugging, const struct options *options)
{
    *debugging = (struct debugging){
        .paths = {[DEBUG_LOG] = options->log_path,
                  [DEBUG_TRAP_LOG] = options->trap_log_path,
                  [DEBUG_VCD] = options->vcd_path,
                  [DEBUG_PROFILE] = options->profile_path,
                  [DEBUG_IMAGE] = options->image_path},
        .wants_gdb = options->gdb_port != NULL,
        .request = {.range.end = UINT64_MAX, .gdb_listener = -1},
    };
    uint64_t port = 0;
    if (options->gdb_port && (*read_number(options->gdb_port, &port) || port > UINT16_MAX))
        return complain("--gdb %s is not a port; give a number up to 65535, or 0 for any that is free",
                        options->gdb_port);
    debugging->gdb_port = (uint16_t)port;
    return !options->cycles || parse_range(debugging, options->cycles);
}

static bool listen_for_gdb(struct debugging *debugging)
{
    debugging->request.gdb_listener = gdb_listen(&debugging->gdb_port);
    if (debugging->request.gdb_listener < 0)
        return complain("--gdb %u: cannot listen: %s; choose another port, or 0 for any that is free",
                        debugging->gdb_port, strerror(errno));
    fprintf(stderr, "mxsim: waiting for: gdb-multiarch -ex 'target remote 127.0.0.1:%u'\n", debugging->gdb_port);
    return true;
}

bool debugging_open(struct debugging *debugging)
{
    bool is_ready = true;
    debugging->is_open = debugging->wants_gdb;
    for (unsigned i = 0; i < DEBUG_FILES && is_ready; i++) {
        if (!debugging->paths[i])
            continue;
        debugging->is_open = true;
        is_ready = output_open(&debugging->outputs[i], debugging->paths[i]);
        debugging->request.files[i] = is_ready ? debugging->outputs[i].stream : NULL;
    }
    if (is_ready && (!debugging->wants_gdb || listen_for_gdb(debugging)))
        return true;
    debugging_discard(debugging);
    return false;
}

bool debugging_commit(struct debugging *debugging)
{
    struct debug_request *request = &debugging->request;
    bool are_written = true;
    for (unsigned i = 0; i < DEBUG_FILES; i++) {
        if (i == DEBUG_VCD && request->vcd_error) {
            are_written = complain("cannot write %s: %s", debugging->paths[i], strerror(request->vcd_error));
        } else if (request->files[i]) {
            are_written &= output_commit(&debugging->outputs[i]);
            request->files[i] = NULL;
        }
    }
    debugging_discard(debugging);
    return are_written;
}

void debugging_discard(struct debugging *debugging)
{
    if (!debugging->is_open)
        return;
    for (unsigned i = 0; i < DEBUG_FILES; i++)
        if (debugging->request.files[i])
            output_discard(&debugging->outputs[i]);
    if (debugging->request.gdb_listener >= 0)
        close(debugging->request.gdb_listener);
    debugging->is_open = false;
}
