/* Small bare programs, written in assembly inside a test. */
#ifndef TESTS_MODELS_CORE_BARE_H
#define TESTS_MODELS_CORE_BARE_H

/* Exits with the status in %o0. */
#define EXIT "mov 1, %g1; ta 0x6d;"

/*
 * Builds a program and returns its path. `body` becomes a function named `subject`, called with 64 aligned, writable
 * bytes of zeros at %g1. If control reaches its end, the program exits with status 0.
 */
char *bare_program(const char *body);

#endif
