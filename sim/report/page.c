#include "sim/report/page.h"

#include <string.h>

/* rules.mk says where the assembler finds each file. */
#define EMBED_TEXT(name, file)                                                              \
    __asm__(".pushsection .rodata\n" #name ": .incbin \"" file "\"\n.byte 0\n.popsection"); \
    extern const char(name)[]

EMBED_TEXT(page_template, "sim/report/page/page.html");
EMBED_TEXT(page_style, "sim/report/page/page.css");
EMBED_TEXT(page_scripts, "scripts.js");
EMBED_TEXT(page_library, "library.js");
EMBED_TEXT(page_licence, "licence.txt");

/* In JSON a '<' can only be inside a string. Without one, no text can end the script element or open a comment. */
static void write_data(FILE *stream, const char *data)
{
    while (*data) {
        size_t length = strcspn(data, "<");
        fwrite(data, 1, length, stream);
        data += length;
        if (*data) {
            fputs("\\u003c", stream);
            data++;
        }
    }
}

void page_write(FILE *stream, const char *data)
{
    const struct {
        const char *name, *text;
    } slots[] = {
        {"{{style}}", page_style}, {"{{licence}}", page_licence}, {"{{library}}", page_library},
        {"{{data}}", data},        {"{{scripts}}", page_scripts},
    };
    const char *rest = page_template;
    for (size_t i = 0; i < sizeof slots / sizeof *slots; i++) {
        const char *slot = strstr(rest, slots[i].name);
        fwrite(rest, 1, (size_t)(slot - rest), stream);
        if (slots[i].text == data)
            write_data(stream, data);
        else
            fputs(slots[i].text, stream);
        rest = slot + strlen(slots[i].name);
    }
    fputs(rest, stream);
}
