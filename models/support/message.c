#include "models/support/message.h"

#include <stdarg.h>

void place_print(FILE *stream, struct place place)
{
    if (place.setting)
        fprintf(stream, "--set %.200s", place.setting);
    else if (place.line)
        fprintf(stream, "%s:%zu", place.path, place.line);
    else
        fputs(place.path, stream);
}

__attribute__((format(printf, 3, 0))) static void write_message(FILE *stream, struct place place, const char *pattern,
                                                                va_list arguments)
{
    fputs("mxsim: ", stream);
    if (place.path || place.setting) {
        place_print(stream, place);
        fputs(": ", stream);
    }
    vfprintf(stream, pattern, arguments);
    fputc('\n', stream);
}

bool report_at(FILE *stream, struct place place, const char *pattern, ...)
{
    va_list arguments;
    va_start(arguments, pattern);
    write_message(stream, place, pattern, arguments);
    va_end(arguments);
    return false;
}

bool complain(const char *pattern, ...)
{
    va_list arguments;
    va_start(arguments, pattern);
    write_message(stderr, (struct place){0}, pattern, arguments);
    va_end(arguments);
    return false;
}
