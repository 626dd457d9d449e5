/* The guest images, assembled into mxsim so that it needs no files of its own. */
#include <string.h>

#include "sim/machine/program.h"
#include "workloads/collectors/list.h"

#define X(identifier, name, description)                        \
    __asm__(".pushsection .rodata\n"                            \
            "image_" #identifier ": .incbin \"" name ".elf\"\n" \
            "image_" #identifier "_end:\n"                      \
            ".popsection");                                     \
    extern const char image_##identifier[], image_##identifier##_end[];
COLLECTORS(X)
#undef X

static const struct {
    const char *name, *start, *end;
} images[] = {
#define X(identifier, name, description) {"the guest image of " name, image_##identifier, image_##identifier##_end},
    COLLECTORS(X)
#undef X
};

bool program_read_image(struct program *program, unsigned collector)
{
    size_t bytes = (uintptr_t)images[collector].end - (uintptr_t)images[collector].start;
    *program = (struct program){.name = images[collector].name, .file = must_allocate(bytes, 1), .file_bytes = bytes};
    memcpy(program->file, images[collector].start, bytes);
    return true;
}
