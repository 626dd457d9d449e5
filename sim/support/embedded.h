/* Files that are assembled into mxsim, so that it needs none beside it to run. The Makefile's `embed` makes each list.
 */
#ifndef SIM_SUPPORT_EMBEDDED_H
#define SIM_SUPPORT_EMBEDDED_H

/* A list of them ends in one without a path. */
struct embedded_file {
    const char *path;
    const char *start, *end; /* a NUL lies at `end` */
};

/* Defines NAME_start and NAME_end. */
#define EMBED(name, path)                                                                           \
    __asm__(".pushsection .rodata\n" #name "_start: .incbin \"" path "\"\n" #name "_end: .byte 0\n" \
            ".popsection");                                                                         \
    extern const char name##_start[], name##_end[]

#endif
