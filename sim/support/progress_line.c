#include "sim/support/progress_line.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "models/support/figures.h"
#include "models/support/host_clock.h"

#define ERASE_LINE "\r\033[K"

static const double redraw_seconds = 0.2;

static bool can_erase(FILE *stream)
{
    const char *terminal = getenv("TERM");
    return isatty(fileno(stream)) && !(terminal && strcmp(terminal, "dumb") == 0);
}

/* A line that wrapped could not be erased. */
static int usable_columns(FILE *stream)
{
    struct winsize size = {0};
    ioctl(fileno(stream), TIOCGWINSZ, &size);
    return (size.ws_col ? size.ws_col : 80) - 1;
}

void progress_begin(struct progress *progress, FILE *stream)
{
    *progress = (struct progress){.stream = can_erase(stream) ? stream : NULL, .start_seconds = host_seconds()};
}

/* Gives the seconds so far if it is time to draw again, and otherwise 0. */
static double seconds_if_due(struct progress *progress)
{
    if (!progress->stream || progress->is_guest_mid_line)
        return 0;
    double seconds = host_seconds() - progress->start_seconds;
    if (seconds <= progress->next_draw_seconds)
        return 0;
    progress->next_draw_seconds = seconds + redraw_seconds;
    return seconds;
}

__attribute__((format(printf, 2, 3))) static void draw(struct progress *progress, const char *pattern, ...)
{
    char line[128];
    va_list arguments;
    va_start(arguments, pattern);
    vsnprintf(line, sizeof line, pattern, arguments);
    va_end(arguments);
    fprintf(progress->stream, ERASE_LINE "%.*s", usable_columns(progress->stream), line);
    fflush(progress->stream);
    progress->is_drawn = true;
}

void progress_update(void *context, uint64_t cycle, uint64_t instructions)
{
    double seconds = seconds_if_due(context);
    if (seconds > 0)
        draw(context, "%" PRIu64 " M cycles, %" PRIu64 " M instructions, %.0f s, %.0f MIPS", cycle / 1000000,
             instructions / 1000000, seconds, (double)instructions / 1e6 / seconds);
}

void progress_update_planning(struct progress *progress, unsigned pass, unsigned passes, uint64_t done, uint64_t total)
{
    double seconds = seconds_if_due(progress);
    if (seconds > 0)
        draw(progress, "planning, pass %u of %u: %s%s%s events, %.0f s", pass, passes, figure_count((double)done).text,
             total ? " of " : "", total ? figure_count((double)total).text : "", seconds);
}

void progress_make_way(void *context, bool ends_line)
{
    struct progress *progress = context;
    progress_end(progress);
    progress->is_guest_mid_line = !ends_line;
}

void progress_end(struct progress *progress)
{
    if (!progress->is_drawn)
        return;
    fputs(ERASE_LINE, progress->stream);
    fflush(progress->stream);
    progress->is_drawn = false;
}
