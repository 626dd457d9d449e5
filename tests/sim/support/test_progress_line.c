#include <pty.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "sim/support/progress_line.h"
#include "tests/support/test.h"

static void show_progress(FILE *stream)
{
    struct progress progress;
    progress_begin(&progress, stream);
    progress_update(&progress, 12000000, 34000000);
    progress_end(&progress);
    fputs("done", stream);
    fflush(stream);
}

static void show_progress_around_output(FILE *stream)
{
    struct progress progress;
    progress_begin(&progress, stream);
    progress_update(&progress, 12000000, 0);
    progress_make_way(&progress, false);
    fputs("half", stream);
    progress.next_draw_seconds = 0;
    progress_update(&progress, 13000000, 0);
    progress_make_way(&progress, true);
    fputs(" a line\n", stream);
    progress_update(&progress, 14000000, 0);
    fputs("done", stream);
    fflush(stream);
}

static char *show_on_terminal(void (*show)(FILE *), const char *type, unsigned short columns)
{
    setenv("TERM", type, 1);
    int screen = -1;
    int terminal = -1;
    ck_assert_int_eq(openpty(&screen, &terminal, NULL, NULL, &(struct winsize){.ws_col = columns}), 0);
    show(fdopen(terminal, "w"));

    static char shown[256];
    for (size_t length = 0; !strstr(shown, "done") && length + 1 < sizeof shown; length++)
        ck_assert_int_eq(read(screen, shown + length, 1), 1);
    return shown;
}

START_TEST(a_terminal_shows_the_line_and_then_loses_it)
{
    char *shown = show_on_terminal(show_progress, "xterm", 120);
    assert_contains(shown, "12 M cycles, 34 M instructions");
    assert_contains(shown, "MIPS\r\033[Kdone");
}
END_TEST

START_TEST(the_line_never_wraps)
{
    ck_assert_str_eq(show_on_terminal(show_progress, "xterm", 12), "\r\033[K12 M cycles\r\033[Kdone");
}
END_TEST

START_TEST(the_line_neither_joins_nor_erases_what_the_guest_prints)
{
    ck_assert_str_eq(show_on_terminal(show_progress_around_output, "xterm", 12),
                     "\r\033[K12 M cycles\r\033[Khalf a line\r\n\r\033[K14 M cyclesdone");
}
END_TEST

START_TEST(files_and_dumb_terminals_show_nothing)
{
    ck_assert_str_eq(show_on_terminal(show_progress, "dumb", 80), "done");
    setenv("TERM", "xterm", 1);
    show_progress(fopen(scratch_path("log"), "w"));
    ck_assert_str_eq(read_file(scratch_path("log")), "done");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_terminal_shows_the_line_and_then_loses_it);
    tcase_add_test(tests, the_line_never_wraps);
    tcase_add_test(tests, the_line_neither_joins_nor_erases_what_the_guest_prints);
    tcase_add_test(tests, files_and_dumb_terminals_show_nothing);
}
