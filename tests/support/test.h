/* What every test program shares. Each tests/.../test_NAME.c is one program, run from the project's root. */
#ifndef TESTS_SUPPORT_TEST_H
#define TESTS_SUPPORT_TEST_H

#include <check.h>
#include <jansson.h>
#include <stdint.h>

/* Defined by each test program. Every test runs in a process of its own, so none needs to free what it is given. */
void add_tests(TCase *tests);

char *format(const char *pattern, ...) __attribute__((format(printf, 1, 2)));

/* A path in a folder that is new for each test. */
char *scratch_path(const char *name);
/* Writes a file there and returns its path. */
char *scratch_file(const char *name, const char *text);
char *read_file(const char *path);

struct command {
    int status; /* 128 + the signal's number if one ended it */
    char *out, *err;
};

/* Runs a shell command. $MXSIM is the program under test and $BUILD its build folder, both absolute.
 * $XDG_CACHE_HOME is new for each test. */
struct command run(const char *pattern, ...) __attribute__((format(printf, 1, 2)));

/* Runs "$MXSIM ARGUMENTS --json FILE", requires status 0, and returns the result. */
json_t *run_result(const char *pattern, ...) __attribute__((format(printf, 1, 2)));

/* A result's field by dotted name. It must exist. */
json_t *field(json_t *result, const char *name);
uint64_t field_count(json_t *result, const char *name);

void assert_contains(const char *text, const char *part);

/* Requires status 2, nothing on standard output, and `reason` in the message. */
void assert_refused(struct command command, const char *reason);

#define COUNT_OF(array) (sizeof(array) / sizeof(array)[0])

#endif
