#include "sim/config/heap_multiple.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

static const struct key multiple_key = {
    .type = KEY_DECIMAL, .unit = "x", .minimum = DECIMAL_ONE, .maximum = UINT64_C(1000000) * DECIMAL_ONE};

bool looks_like_multiple(const char *text)
{
    return *text && tolower((unsigned char)text[strlen(text) - 1]) == 'x';
}

bool multiple_parse(const char *text, uint64_t *thousandths, struct phrase *problem)
{
    if (value_parse(&multiple_key, text, thousandths, problem))
        return true;
    snprintf(problem->text, sizeof problem->text,
             "is not a multiple of the live size such as 2.5x; those run from %.20s to %.20s, with up to three decimal "
             "places",
             multiple_text(multiple_key.minimum).text, multiple_text(multiple_key.maximum).text);
    return false;
}

struct phrase multiple_text(uint64_t thousandths)
{
    struct phrase phrase;
    snprintf(phrase.text, sizeof phrase.text, "%.30sx", value_text(&multiple_key, thousandths).text);
    return phrase;
}

uint64_t multiple_bytes(struct heap_multiple multiple)
{
    if (!multiple.live_bytes)
        return TIB;
    uint64_t step = KIB * DECIMAL_ONE;
    return (uint64_t)(((unsigned __int128)multiple.live_bytes * multiple.thousandths + step - 1) / step) * KIB;
}

uint64_t multiple_reaching(uint64_t heap_bytes, uint64_t live_bytes)
{
    uint64_t step_below_bytes = (heap_bytes - 1) / KIB * KIB;
    return step_below_bytes * DECIMAL_ONE / live_bytes + 1;
}
