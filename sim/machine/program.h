/* A static SPARC V9 executable, loaded into simulated memory and decoded. */
#ifndef SIM_MACHINE_PROGRAM_H
#define SIM_MACHINE_PROGRAM_H

#include <libelf.h>

#include "models/core/code.h"
#include "models/memory/memory.h"

struct program {
    const char *name; /* for messages */
    char *file;
    size_t file_bytes;
    Elf *elf;
    struct code code;
    uint64_t entry;
    uint64_t settings, settings_bytes; /* the section SETTINGS_SECTION, if there is one */
};

/* Each returns false after a message on standard error. Call program_release either way. */
bool program_read_file(struct program *program, const char *path);
/* The guest image of one collector, which is built into mxsim. */
bool program_read_image(struct program *program, const char *collector);
/* Maps and fills the program's segments. Nothing else may be mapped afterwards. */
bool program_load(struct program *program, struct memory *memory, const struct core_parameters *parameters);
void program_release(struct program *program);

/* A section's contents, loaded or not, or null. */
const uint8_t *program_section(const struct program *program, const char *name, size_t *bytes);

struct function {
    const char *name; /* "?" if no symbol covers the address */
    uint64_t start;
};

struct function program_function(const struct program *program, uint64_t address);

#endif
