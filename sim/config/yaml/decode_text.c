#include "sim/config/yaml/decode_text.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "models/support/allocation.h"
#include "models/support/message.h"

size_t text_line_at(const char *text, size_t offset)
{
    size_t line = 1;
    for (size_t i = 0; i < offset && text[i]; i++)
        line += text[i] == '\n';
    return line;
}

/* As in YAML 1.2, section 5.2: a file starts with a byte-order mark or an ASCII character. */
static const char *detect_encoding(const char *bytes, size_t size)
{
    if (size < 2)
        return "UTF-8";
    bool looks_big = bytes[0] == 0 || memcmp(bytes, "\xfe\xff", 2) == 0;
    bool looks_little = bytes[1] == 0 || memcmp(bytes, "\xff\xfe", 2) == 0;
    if (looks_big)
        return size >= 4 && bytes[1] == 0 ? "UTF-32BE" : "UTF-16BE";
    if (looks_little)
        return size >= 4 && bytes[2] == 0 && bytes[3] == 0 ? "UTF-32LE" : "UTF-16LE";
    return "UTF-8";
}

/* Advances past `prefix` if it is there. */
static bool skip(const char **text, const char *prefix)
{
    bool is_there = strncmp(*text, prefix, strlen(prefix)) == 0;
    *text += is_there ? strlen(prefix) : 0;
    return is_there;
}

static void normalise(char *text)
{
    static const char byte_order_mark[] = "\xef\xbb\xbf";
    static const char no_break_space[] = "\xc2\xa0";
    const char *from = text;
    skip(&from, byte_order_mark);
    while (*from) {
        if (skip(&from, "\r\n") || skip(&from, "\r"))
            *text++ = '\n';
        else if (skip(&from, no_break_space))
            *text++ = ' ';
        else
            *text++ = *from++;
    }
    *text = '\0';
}

/* `text` has room for twice `size`, which no conversion to UTF-8 exceeds. */
static bool decode(char *bytes, size_t size, char *text, const char *path, FILE *messages)
{
    const char *encoding = detect_encoding(bytes, size);
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return report_at(messages, (struct place){.path = path}, "this system cannot read %s; save the file as UTF-8",
                         encoding);
    char *end = text;
    size_t room = 2 * size;
    bool is_valid = iconv(converter, &bytes, &size, &end, &room) != (size_t)-1;
    iconv_close(converter);
    is_valid = is_valid && text + strlen(text) == end;
    normalise(text);
    return is_valid || report_at(messages, (struct place){.path = path, .line = text_line_at(text, SIZE_MAX)},
                                 "this is not %s text; if it is a config, save it as UTF-8", encoding);
}

static bool read_bytes(FILE *file, char *bytes, size_t *size, const char *path, FILE *messages)
{
    *size = fread(bytes, 1, MAX_TEXT_BYTES + 1, file);
    if (ferror(file))
        return report_at(messages, (struct place){.path = path}, "cannot read it: %s", strerror(errno));
    return *size <= MAX_TEXT_BYTES ||
           report_at(messages, (struct place){.path = path}, "the file is over the limit of %dMiB for a config",
                     MAX_TEXT_BYTES >> 20);
}

char *text_read(FILE *file, const char *path, FILE *messages)
{
    char *bytes = required(malloc(MAX_TEXT_BYTES + 1));
    size_t size = 0;
    char *text = read_bytes(file, bytes, &size, path, messages) ? required(calloc(2 * size + 1, 1)) : NULL;
    if (text && !decode(bytes, size, text, path, messages)) {
        free(text);
        text = NULL;
    }
    free(bytes);
    return text;
}
