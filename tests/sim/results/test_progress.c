#include <pty.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "sim/results/report.h"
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

static char *show_on_terminal(const char *type, unsigned short columns)
{
    setenv("TERM", type, 1);
    int screen = -1;
    int terminal = -1;
    ck_assert_int_eq(openpty(&screen, &terminal, NULL, NULL, &(struct winsize){.ws_col = columns}), 0);
    show_progress(fdopen(terminal, "w"));

    static char shown[256];
    for (size_t length = 0; !strstr(shown, "done") && length + 1 < sizeof shown; length++)
        ck_assert_int_eq(read(screen, shown + length, 1), 1);
    return shown;
}

START_TEST(a_terminal_shows_the_line_and_then_loses_it)
{
    char *shown = show_on_terminal("xterm", 120);
    assert_contains(shown, "12 M cycles, 34 M instructions");
    assert_contains(shown, "MIPS\r\033[Kdone");
}
END_TEST

START_TEST(the_line_never_wraps)
{
    ck_assert_str_eq(show_on_terminal("xterm", 12), "\r\033[K12 M cycles\r\033[Kdone");
}
END_TEST

START_TEST(files_and_dumb_terminals_show_nothing)
{
    ck_assert_str_eq(show_on_terminal("dumb", 80), "done");
    setenv("TERM", "xterm", 1);
    show_progress(fopen(scratch_path("log"), "w"));
    ck_assert_str_eq(read_file(scratch_path("log")), "done");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_terminal_shows_the_line_and_then_loses_it);
    tcase_add_test(tests, the_line_never_wraps);
    tcase_add_test(tests, files_and_dumb_terminals_show_nothing);
}
