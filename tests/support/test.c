#include "tests/support/test.h"

#include <ctype.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>
#include <wordexp.h>

/* Only a guard against a hang: no test measures time. */
enum {
    TIMEOUT_SECONDS = 600
};

static char scratch_root[] = "/tmp/mxsim-test-XXXXXX";

/* Tests keep what they are given until their process ends. The program under test is still checked for leaks. */
const char *__asan_default_options(void); // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
const char *__asan_default_options(void)  // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
{
    return "detect_leaks=0";
}

static char *format_list(const char *pattern, va_list arguments)
{
    char *text = NULL;
    if (vasprintf(&text, pattern, arguments) < 0)
        abort();
    return text;
}

char *format(const char *pattern, ...)
{
    va_list arguments;
    va_start(arguments, pattern);
    char *text = format_list(pattern, arguments);
    va_end(arguments);
    return text;
}

char *scratch_path(const char *name)
{
    char *folder = format("%s/%d", scratch_root, (int)getpid());
    mkdir(folder, 0700);
    return format("%s/%s", folder, name);
}

char *scratch_file(const char *name, const char *text)
{
    char *path = scratch_path(name);
    FILE *file = fopen(path, "w");
    ck_assert_msg(file && fputs(text, file) >= 0 && fclose(file) == 0, "cannot write %s", path);
    return path;
}

char *read_file(const char *path)
{
    struct stat status = {0};
    FILE *file = fopen(path, "r");
    ck_assert_msg(file && fstat(fileno(file), &status) == 0, "cannot read %s", path);
    char *text = calloc((size_t)status.st_size + 1, 1);
    ck_assert_uint_eq(fread(text, 1, (size_t)status.st_size, file), (size_t)status.st_size);
    fclose(file);
    return text;
}

/* Gives -1 if the program cannot be started. */
static pid_t start(char *const words[], const char *out, const char *err)
{
    posix_spawn_file_actions_t streams;
    posix_spawn_file_actions_init(&streams);
    posix_spawn_file_actions_addopen(&streams, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&streams, STDOUT_FILENO, out, O_WRONLY | O_CREAT | O_TRUNC, DEFFILEMODE);
    posix_spawn_file_actions_addopen(&streams, STDERR_FILENO, err, O_WRONLY | O_CREAT | O_TRUNC, DEFFILEMODE);
    pid_t child;
    int error = posix_spawnp(&child, words[0], &streams, NULL, words, environ);
    posix_spawn_file_actions_destroy(&streams);
    return error ? -1 : child;
}

/* Only words, quotes and named variables. wordexp cannot be left to judge: it takes "*.plan; rm" for two words. */
static bool is_plain(const char *line)
{
    for (; *line; line++)
        if (!isalnum((unsigned char)*line) && !strchr(" _-+.,/=:@'\"", *line) &&
            !(*line == '$' && isupper((unsigned char)line[1])))
            return false;
    return true;
}

/*
 * The tests start thousands of short commands, and a shell would cost as much as many of them. So one that is only a
 * program and its arguments is started directly. Gives -1 for any other.
 */
static pid_t start_without_shell(const char *line, const char *out, const char *err)
{
    wordexp_t words;
    if (!is_plain(line) || wordexp(line, &words, WRDE_NOCMD | WRDE_UNDEF) != 0)
        return -1;
    pid_t child = words.we_wordc ? start(words.we_wordv, out, err) : -1;
    wordfree(&words);
    return child;
}

static struct command run_line(char *line)
{
    char *out = scratch_path(".out");
    char *err = scratch_path(".err");
    pid_t child = start_without_shell(line, out, err);
    if (child < 0)
        child = start((char *[]){"/bin/sh", "-c", line, NULL}, out, err);
    int status = 0;
    ck_assert_msg(child > 0 && waitpid(child, &status, 0) == child, "cannot run %.1000s", line);
    return (struct command){WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), read_file(out),
                            read_file(err)};
}

struct command run(const char *pattern, ...)
{
    va_list arguments;
    va_start(arguments, pattern);
    char *line = format_list(pattern, arguments);
    va_end(arguments);
    return run_line(line);
}

json_t *run_result(const char *pattern, ...)
{
    va_list arguments;
    va_start(arguments, pattern);
    char *words = format_list(pattern, arguments);
    va_end(arguments);
    char *path = scratch_path(".result.json");
    struct command command = run("$MXSIM %s --json %s", words, path);
    ck_assert_msg(command.status == 0, "mxsim %s: status %d\n%.2000s", words, command.status, command.err);
    json_t *result = json_load_file(path, 0, NULL);
    ck_assert_msg(result, "mxsim %s: the result is not JSON", words);
    return result;
}

json_t *field(json_t *result, const char *name)
{
    char *rest = format("%s", name);
    while (rest)
        result = json_object_get(result, strsep(&rest, "."));
    ck_assert_msg(result, "the result has no field %s", name);
    return result;
}

uint64_t field_count(json_t *result, const char *name)
{
    json_t *value = field(result, name);
    ck_assert_msg(json_is_integer(value), "%s is not an integer", name);
    return (uint64_t)json_integer_value(value);
}

void assert_contains(const char *text, const char *part)
{
    ck_assert_msg(strstr(text, part), "expected \"%s\" in:\n%.2000s", part, text);
}

void assert_refused(struct command command, const char *reason)
{
    ck_assert_msg(command.status == 2, "status %d, not 2, for \"%s\":\n%.2000s", command.status, reason, command.err);
    assert_contains(command.err, reason);
    ck_assert_str_eq(command.out, "");
}

/* No test may touch the user's cache, or find there what another test left. It is not among the test's own files. */
static void use_own_cache(void)
{
    setenv("XDG_CACHE_HOME", format("%s/%d-cache", scratch_root, (int)getpid()), 1);
    unsetenv("MXSIM_CACHE_SIZE");
}

int main(int argc, char **argv)
{
    (void)argc;
    char *build = realpath(TEST_BUILD_FOLDER, NULL);
    if (!build || !mkdtemp(scratch_root)) {
        perror("run tests from the project's root");
        return 1;
    }
    setenv("BUILD", build, 1);
    setenv("MXSIM", format("%s/mxsim", build), 1);

    TCase *tests = tcase_create("tests");
    tcase_add_checked_fixture(tests, use_own_cache, NULL);
    tcase_set_timeout(tests, TIMEOUT_SECONDS);
    add_tests(tests);
    Suite *suite = suite_create(argv[0]);
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    int failed = srunner_ntests_failed(runner);
    return system(format("rm -rf %s", scratch_root)) != 0 || failed != 0; // NOLINT(cert-env33-c)
}
