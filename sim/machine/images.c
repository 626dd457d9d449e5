/* The guest images of the built-in collectors. */
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "sim/machine/program.h"
#include "sim/support/embedded.h"

/* workloads/guest.mk makes this list, in which each is named NAME.elf. */
extern const struct embedded_file image_files[];

bool program_read_image(struct program *program, const char *collector)
{
    static char name[NAME_MAX + sizeof "the guest image of "];
    snprintf(name, sizeof name, "%s.elf", collector);
    const struct embedded_file *image = image_files;
    while (strcmp(basename(image->path), name) != 0)
        image++;
    snprintf(name, sizeof name, "the guest image of %s", collector);
    size_t bytes = (uintptr_t)image->end - (uintptr_t)image->start;
    *program = (struct program){.name = name, .file = must_allocate(bytes, 1), .file_bytes = bytes};
    memcpy(program->file, image->start, bytes);
    return true;
}
