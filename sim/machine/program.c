#include "sim/machine/program.h"

#include <errno.h>
#include <gelf.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum {
    MAX_FILE_BYTES = 256 << 20,
    MAX_CODE_BYTES = 64 << 20,
    MAX_SEGMENTS = 64,
};

static const char how_to_build[] = "build it with sparc64-linux-gnu-gcc -static -nostdlib -no-pie";

static bool refuse(const struct program *program, const char *problem, const char *fix)
{
    fprintf(stderr, "mxsim: %s: %s; %s\n", program->name, problem, fix);
    return false;
}

bool program_read_file(struct program *program, const char *path)
{
    *program = (struct program){.name = path};
    struct stat status;
    if (stat(path, &status) != 0)
        return refuse(program, strerror(errno), "give the path of a SPARC V9 program");
    if (!S_ISREG(status.st_mode) || status.st_size > MAX_FILE_BYTES)
        return refuse(program, "not a regular file of at most 256 MiB", "give the path of a SPARC V9 program");
    FILE *file = fopen(path, "rb");
    if (!file)
        return refuse(program, strerror(errno), "make the file readable");
    program->file_bytes = (size_t)status.st_size;
    program->file = must_allocate(program->file_bytes, 1);
    bool whole = fread(program->file, 1, program->file_bytes, file) == program->file_bytes;
    fclose(file);
    return whole || refuse(program, "could not be read to its end", "check the file and the disk");
}

static bool check_segment(const struct program *program, const GElf_Phdr *segment)
{
    if (segment->p_type == PT_INTERP || segment->p_type == PT_DYNAMIC)
        return refuse(program, "is dynamically linked", how_to_build);
    if (segment->p_type != PT_LOAD)
        return true;
    if (segment->p_filesz > segment->p_memsz ||
        (segment->p_filesz &&
         (segment->p_offset > program->file_bytes || segment->p_filesz > program->file_bytes - segment->p_offset)))
        return refuse(program, "is truncated or damaged", how_to_build);
    if (segment->p_vaddr > STACKS_BASE || segment->p_memsz > STACKS_BASE - segment->p_vaddr)
        return refuse(program, "has a segment above 64 GiB, where the stacks are", "link it at a lower address");
    return true;
}

static bool decode_code(struct program *program, struct memory *memory, const GElf_Phdr *segment,
                        const struct core_parameters *parameters)
{
    if (segment->p_flags & PF_W)
        return refuse(program, "has writable code, and code is decoded only once", "link it without -N");
    if (segment->p_filesz > MAX_CODE_BYTES)
        return refuse(program, "has more than 64 MiB of code and constants", "move large tables to a data segment");
    uint64_t base = segment->p_vaddr - segment->p_vaddr % LINE_BYTES;
    uint64_t bytes = segment->p_vaddr + segment->p_filesz - base;
    uint8_t *copy = must_allocate(bytes, 1);
    memory_read(memory, base, copy, bytes);
    code_decode(&program->code, base, copy, bytes, parameters);
    free(copy);
    return true;
}

/* Null if there is none. */
static Elf_Scn *find_section(const struct program *program, const char *wanted, GElf_Shdr *header)
{
    size_t names;
    if (elf_getshdrstrndx(program->elf, &names) != 0)
        return NULL;
    for (Elf_Scn *section = NULL; (section = elf_nextscn(program->elf, section));) {
        const char *name = gelf_getshdr(section, header) ? elf_strptr(program->elf, names, header->sh_name) : NULL;
        if (name && strcmp(name, wanted) == 0)
            return section;
    }
    return NULL;
}

static void find_settings(struct program *program)
{
    GElf_Shdr header;
    if (find_section(program, SETTINGS_SECTION, &header)) {
        program->settings = header.sh_addr;
        program->settings_bytes = header.sh_size;
    }
}

const uint8_t *program_section(const struct program *program, const char *name, size_t *bytes)
{
    GElf_Shdr header;
    const Elf_Data *data = elf_rawdata(find_section(program, name, &header), NULL);
    *bytes = data ? data->d_size : 0;
    return data ? data->d_buf : NULL;
}

bool program_load(struct program *program, struct memory *memory, const struct core_parameters *parameters)
{
    elf_version(EV_CURRENT);
    program->elf = elf_memory(program->file, program->file_bytes);
    GElf_Ehdr header;
    if (!program->elf || !gelf_getehdr(program->elf, &header))
        return refuse(program, "is not an ELF file", how_to_build);
    if (header.e_machine != EM_SPARCV9 || header.e_ident[EI_CLASS] != ELFCLASS64 ||
        header.e_ident[EI_DATA] != ELFDATA2MSB)
        return refuse(program, "is not for 64-bit SPARC V9", how_to_build);
    if (header.e_type != ET_EXEC)
        return refuse(program, "is not a static executable", how_to_build);
    if (header.e_phnum > MAX_SEGMENTS)
        return refuse(program, "has more than 64 segments", how_to_build);

    GElf_Phdr segments[MAX_SEGMENTS];
    uint64_t loaded_bytes = 0; /* segments can share the file's bytes, but not the host's memory */
    for (int i = 0; i < header.e_phnum; i++) {
        if (!gelf_getphdr(program->elf, i, &segments[i]))
            return refuse(program, "is truncated or damaged", how_to_build);
        if (!check_segment(program, &segments[i]))
            return false;
        loaded_bytes += segments[i].p_type == PT_LOAD ? segments[i].p_filesz : 0;
        if (loaded_bytes > MAX_FILE_BYTES)
            return refuse(program, "has segments that hold more than 256 MiB in all", how_to_build);
        if (segments[i].p_type == PT_LOAD)
            memory_map(memory, segments[i].p_vaddr, segments[i].p_memsz,
                       segments[i].p_flags & PF_W ? READ_WRITE : READ_ONLY);
    }
    const GElf_Phdr *code = NULL;
    for (const GElf_Phdr *segment = segments; segment < segments + header.e_phnum; segment++) {
        if (segment->p_type != PT_LOAD || !segment->p_filesz)
            continue;
        memory_write(memory, segment->p_vaddr, program->file + segment->p_offset, segment->p_filesz);
        if (segment->p_flags & PF_X && header.e_entry - segment->p_vaddr < segment->p_filesz)
            code = segment;
    }
    if (code && !decode_code(program, memory, code, parameters))
        return false;
    if (!code || !code_at(&program->code, header.e_entry))
        return refuse(program, "has no code at its entry point", "define _start");
    program->entry = header.e_entry;
    find_settings(program);
    return true;
}

void program_release(struct program *program)
{
    code_release(&program->code);
    elf_end(program->elf);
    free(program->file);
}

/* A function's symbol if one covers the address; failing that, the nearest label before it, for assembly code. */
struct function program_function(const struct program *program, uint64_t address)
{
    struct function best = {"?", 0};
    for (Elf_Scn *section = NULL; (section = elf_nextscn(program->elf, section));) {
        GElf_Shdr header;
        if (!gelf_getshdr(section, &header) || header.sh_type != SHT_SYMTAB)
            continue;
        Elf_Data *symbols = elf_getdata(section, NULL);
        GElf_Sym symbol;
        for (int i = 0; symbols && gelf_getsym(symbols, i, &symbol); i++) {
            const char *name = elf_strptr(program->elf, header.sh_link, symbol.st_name);
            int type = GELF_ST_TYPE(symbol.st_info);
            if (!name || !*name || symbol.st_value > address || symbol.st_shndx == SHN_ABS)
                continue;
            if (type == STT_FUNC && address - symbol.st_value < symbol.st_size)
                return (struct function){name, symbol.st_value};
            if ((type == STT_FUNC || type == STT_NOTYPE) && !symbol.st_size && symbol.st_value > best.start)
                best = (struct function){name, symbol.st_value};
        }
    }
    return best;
}
