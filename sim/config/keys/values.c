#include "sim/config/keys/values.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "sim/config/keys/lookup.h"
#include "sim/config/keys/source_keys.h"

typedef unsigned __int128 wide;

enum {
    MAX_DIGITS = 24, /* times the largest unit, these still fit in `wide` */
    MAX_EXPONENT = 99,
    /* At the fastest clock. A duration in nanoseconds is thus in range as cycles too, which is how a result has it. */
    MOST_CYCLES_A_NANOSECOND = 100,
};

struct unit {
    uint64_t factor;
    const char *const spellings[5]; /* the first is the one printed */
};

/* Largest first, down to a factor of 1. */
static const struct unit size_units[] = {
    {TIB, {"TiB", "TB", "Ti", "T"}}, {GIB, {"GiB", "GB", "Gi", "G"}}, {MIB, {"MiB", "MB", "Mi", "M"}},
    {KIB, {"KiB", "KB", "Ki", "K"}}, {1, {"B", "byte", "bytes"}},
};
static const struct unit frequency_units[] = {
    {1000000000, {"GHz", "G"}},
    {1000000, {"MHz", "M"}},
    {1000, {"kHz", "k"}},
    {1, {"Hz"}},
};

/* False, true, false, true, ... */
static const char *const flag_spellings[] = {"false", "true", "no", "yes", "off", "on", "0", "1", NULL};

void phrase_append(struct phrase *phrase, const char *pattern, ...)
{
    size_t used = strlen(phrase->text);
    va_list arguments;
    va_start(arguments, pattern);
    vsnprintf(phrase->text + used, sizeof phrase->text - used, pattern, arguments);
    va_end(arguments);
}

struct phrase size_text(uint64_t bytes)
{
    const struct unit *unit = size_units;
    while (bytes % unit->factor != 0)
        unit++;
    struct phrase phrase = {""};
    phrase_append(&phrase, "%" PRIu64 "%s", bytes / unit->factor,
                  bytes < KIB || unit->factor == 1 ? "" : unit->spellings[0]);
    return phrase;
}

/* `one` is a power of ten. */
static struct phrase decimal_text(uint64_t value, uint64_t one, const char *suffix)
{
    struct phrase phrase = {""};
    phrase_append(&phrase, "%" PRIu64 "%s", value / one, value % one ? "." : "");
    for (value %= one; value != 0; value %= one) {
        one /= 10;
        phrase_append(&phrase, "%" PRIu64, value / one);
    }
    phrase_append(&phrase, "%s", suffix);
    return phrase;
}

static struct phrase frequency_text(uint64_t hertz)
{
    const struct unit *unit = frequency_units;
    while (unit->factor > hertz && unit->factor > 1)
        unit++;
    return decimal_text(hertz, unit->factor, unit->spellings[0]);
}

struct phrase value_text(const struct key *key, uint64_t value)
{
    struct phrase phrase = {""};
    switch (key->type) {
    case KEY_INTEGER:
        return decimal_text(value, 1, "");
    case KEY_SIZE:
        return size_text(value);
    case KEY_FREQUENCY:
        return frequency_text(value);
    case KEY_DECIMAL:
        return decimal_text(value, DECIMAL_ONE, "");
    case KEY_DURATION:
        return decimal_text(value & ~DURATION_IS_ABSOLUTE, DECIMAL_ONE, value & DURATION_IS_ABSOLUTE ? "ns" : "");
    case KEY_SOURCE:
        return source_digest_text(value);
    case KEY_FLAG:
        phrase_append(&phrase, "%s", flag_spellings[value]);
        break;
    case KEY_CHOICE:
        phrase_append(&phrase, "%s", key->choices[value]);
        break;
    }
    return phrase;
}

/* A duration's key, as one that takes a plain number of one of its units. */
static struct key in_one_unit(const struct key *key, bool is_absolute)
{
    return (struct key){
        .type = KEY_DECIMAL,
        .unit = is_absolute ? "ns" : key->unit,
        .multiple = is_absolute ? 0 : key->multiple,
        .minimum = key->minimum,
        .maximum = is_absolute ? key->maximum / MOST_CYCLES_A_NANOSECOND : key->maximum,
    };
}

struct phrase value_range(const struct key *key)
{
    struct phrase phrase = {""};
    if (key->type == KEY_DURATION)
        phrase_append(&phrase, "%s to %s, or ", value_text(key, PICOSECONDS(key->minimum)).text,
                      value_text(key, PICOSECONDS(in_one_unit(key, true).maximum)).text);
    if (key->type == KEY_FLAG) {
        phrase_append(&phrase, "true or false");
    } else if (key->type == KEY_SOURCE) {
        phrase_append(&phrase, "the path of %s, or none", key_chooses_collector(key) ? "a folder" : "a C file");
    } else if (key->type == KEY_CHOICE) {
        phrase_append(&phrase, "%s", key->choices[0]);
        for (const char *const *choice = key->choices + 1; *choice; choice++)
            phrase_append(&phrase, "%s%s", choice[1] ? ", " : " or ", *choice);
    } else {
        phrase_append(&phrase, "%s to %s", value_text(key, key->minimum).text,
                      key->maximum == UNLIMITED ? "2^63 - 1" : value_text(key, key->maximum).text);
        if (key->unit)
            phrase_append(&phrase, "%s%s", isalpha((unsigned char)key->unit[0]) ? " " : "", key->unit);
        if (key->type == KEY_SIZE && key->maximum < KIB)
            phrase_append(&phrase, " bytes");
        if (key->is_power_of_two)
            phrase_append(&phrase, ", a power of two");
        if (key->multiple && key->type == KEY_DURATION)
            phrase_append(&phrase, ", a whole number");
        else if (key->multiple)
            phrase_append(&phrase, ", a multiple of %s", value_text(key, key->multiple).text);
        if (key->takes_multiple)
            phrase_append(&phrase, ", or a multiple of the live size such as 2.5x");
    }
    return phrase;
}

/* digits * 10^exponent, and whatever follows it. */
struct number {
    bool is_negative;
    wide digits;
    long exponent;
    unsigned digit_count;
    bool may_group_thousands; /* as 1.000 does in much of Europe */
    const char *suffix;
};

/* Takes digits, with single underscores between them. Returns how many. */
static unsigned scan_digits(const char **text, unsigned base, struct number *number)
{
    static const char digits[] = "0123456789abcdef";
    unsigned count = 0;
    for (;; count++) {
        const char *next = *text + (count > 0 && **text == '_');
        const char *digit = memchr(digits, tolower((unsigned char)*next), base);
        if (!digit)
            return count;
        if (++number->digit_count <= MAX_DIGITS)
            number->digits = number->digits * base + (unsigned)(digit - digits);
        *text = next + 1;
    }
}

static const char *scan_exponent(const char *text, struct number *number)
{
    if (tolower((unsigned char)text[0]) != 'e' || !isdigit((unsigned char)text[1 + (text[1] == '-' || text[1] == '+')]))
        return text;
    char *end = NULL;
    long exponent = strtol(text + 1, &end, 10);
    if (exponent < -MAX_EXPONENT || exponent > MAX_EXPONENT)
        return text;
    number->exponent += exponent;
    number->may_group_thousands = false;
    return end;
}

static bool scan_number(const char *text, struct number *number)
{
    *number = (struct number){.is_negative = *text == '-'};
    text += *text == '-' || *text == '+';
    if (strncasecmp(text, "0x", 2) == 0) {
        text += 2;
        scan_digits(&text, 16, number);
        number->suffix = text;
        return number->digit_count > 0 && number->digit_count <= 16;
    }
    scan_digits(&text, 10, number);
    if (*text == '.') {
        text++;
        bool has_whole_part = number->digits != 0;
        unsigned places = scan_digits(&text, 10, number);
        number->exponent = -(long)places;
        number->may_group_thousands = has_whole_part && places == 3;
    }
    text = scan_exponent(text, number);
    number->suffix = text + strspn(text, " \t");
    return number->digit_count > 0;
}

/* 0 if the key takes no such unit. */
static uint64_t unit_factor(const struct key *key, const char *suffix)
{
    if (!*suffix || (key->unit && strcasecmp(suffix, key->unit) == 0))
        return key->type == KEY_DECIMAL ? DECIMAL_ONE : 1;
    if (key->type != KEY_SIZE && key->type != KEY_FREQUENCY)
        return 0;
    uint64_t spelling = 0;
    const struct unit *unit = key->type == KEY_SIZE ? size_units : frequency_units;
    for (; !find_choice(unit->spellings, suffix, &spelling); unit++) {
        if (unit->factor == 1)
            return 0;
    }
    return unit->factor;
}

static const char *not_a_number(enum key_type type)
{
    if (type == KEY_SIZE)
        return "is not a size such as 32768, 32KiB or 4MiB";
    if (type == KEY_FREQUENCY)
        return "is not a frequency such as 1.4GHz";
    return type == KEY_DECIMAL ? "is not a number such as 2 or 0.5" : "is not a number such as 4, 20_000 or 1e6";
}

/* Returns what is wrong, or null. */
static const char *parse_number(const struct key *key, const char *text, uint64_t *value)
{
    struct number number;
    if (!scan_number(text, &number))
        return not_a_number(key->type);
    if (number.suffix[0] == ',')
        return "has a comma, which may mark decimals or thousands: write 1.5, or 1500 or 1_500";
    uint64_t factor = unit_factor(key, number.suffix);
    if (factor == 0)
        return not_a_number(key->type);
    if (number.digit_count > MAX_DIGITS)
        return "has too many digits";
    if (number.may_group_thousands && factor == 1)
        return "has a point that may mark decimals or thousands: write it without one";

    wide exact = number.digits * factor;
    for (; number.exponent < 0; number.exponent++, exact /= 10) {
        if (exact % 10 == 0)
            continue;
        if (key->type == KEY_DECIMAL)
            return "has more than three decimal places";
        return key->type == KEY_SIZE ? "is not a whole number of bytes" : "is not a whole number";
    }
    for (; number.exponent > 0 && exact <= key->maximum; number.exponent--)
        exact *= 10;
    if ((number.is_negative && exact != 0) || exact < key->minimum || exact > key->maximum)
        return "is out of range";
    *value = (uint64_t)exact;
    if (key->is_power_of_two && __builtin_popcountll(*value) != 1)
        return "is not a power of two";
    if (key->multiple && *value % key->multiple != 0)
        return "falls between two steps";
    return NULL;
}

static const char *parse_duration(const struct key *key, const char *text, uint64_t *value)
{
    struct number number;
    bool is_number = scan_number(text, &number);
    bool is_absolute = is_number && strcasecmp(number.suffix, "ns") == 0;
    struct key plain = in_one_unit(key, is_absolute);
    if (!is_number || (number.suffix[0] != ',' && !unit_factor(&plain, number.suffix)))
        return "is not a time such as 13.75ns, or a number of cycles";
    const char *fault = parse_number(&plain, text, value);
    if (!fault && is_absolute)
        *value = PICOSECONDS(*value);
    return fault;
}

uint64_t value_ticks(const struct key *key, uint64_t duration, uint64_t clock_hz)
{
    return key->multiple ? duration_whole_ticks(duration, clock_hz) : duration_ticks(duration, clock_hz);
}

bool value_fits(const struct key *key, uint64_t value)
{
    if (key->type == KEY_DURATION && value & DURATION_IS_ABSOLUTE)
        return value >= PICOSECONDS(key->minimum) && value <= PICOSECONDS(in_one_unit(key, true).maximum);
    uint64_t count = 0;
    while (key->type == KEY_CHOICE && key->choices[count])
        count++;
    if (key->type == KEY_CHOICE)
        return value < count;
    return value >= key->minimum && value <= key->maximum && (!key->multiple || value % key->multiple == 0) &&
           (!key->is_power_of_two || __builtin_popcountll(value) == 1);
}

bool value_parse(const struct key *key, const char *text, uint64_t *value, struct phrase *problem)
{
    *problem = (struct phrase){""};
    if (key->type == KEY_SOURCE)
        return source_digest_parse(text, value);
    if (key->type == KEY_CHOICE) {
        if (find_choice(key->choices, text, value))
            return true;
        phrase_append(problem, "is unknown; did you mean '%s'? It takes %s", nearest_choice(key->choices, text),
                      value_range(key).text);
        return false;
    }
    const char *fault = "is not a flag";
    if (key->type == KEY_DURATION) {
        fault = parse_duration(key, text, value);
    } else if (key->type != KEY_FLAG) {
        fault = parse_number(key, text, value);
    } else if (find_choice(flag_spellings, text, value)) {
        *value %= 2;
        fault = NULL;
    }
    if (fault)
        phrase_append(problem, "%s; it takes %s", fault, value_range(key).text);
    return !fault;
}
