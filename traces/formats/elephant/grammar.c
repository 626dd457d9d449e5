#include "traces/formats/elephant/grammar.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdarg.h>
#include <string.h>

#include "models/support/map.h"

enum {
    MAX_COLUMNS = 7,
    MAX_SHAPES = 3,
    TYPE_COLUMN = 2,
    MAX_QUOTED = 40,
};

/*
 * A shape has a letter for each column: o object, v value, p previous value, i field or length, s size, y type,
 * t thread, d dimensions, and - for a number that is not used. A kind's shapes differ in length.
 */
struct syntax {
    const char *letters;
    enum record_kind kind;
    const char *shapes[MAX_SHAPES];
    const char *usage;
};

static const struct syntax hex_syntax[] = {
    {"NAIPV", RECORD_ALLOCATION, {"osy-it", "osy-t", "osyt"}, "id size type [site [length]] thread"},
    {"U", RECORD_STORE, {"povit", "povt", "pov"}, "old holder new [[field] thread]"},
    {"D", RECORD_DEATH, {"ot", "o"}, "id [thread]"},
    {"M", RECORD_SIGHTING, {"-ot"}, "method receiver thread"},
    {"E", RECORD_SIGHTING, {"-ovt", "-ot"}, "method receiver [exception] thread"},
    {"XTH", RECORD_SIGHTING, {"-ovt"}, "method receiver exception thread"},
    {"R", RECORD_SIGHTING, {"ot", "o"}, "id [thread]"},
    {"C", RECORD_NONE, {"-----"}, "instructions reads writes reference-reads reference-writes"},
    {0},
};

static const struct syntax decimal_syntax[] = {
    {"N", RECORD_ALLOCATION, {"osy-it"}, "id size type site 0 thread"},
    {"A", RECORD_ALLOCATION, {"osy-itd", "osy-it"}, "id size type site length thread [dimensions]"},
    {"U", RECORD_STORE, {"ovit"}, "holder value field thread` or, in et2, `U holder field value thread"},
    {"D", RECORD_DEATH, {"ot-"}, "id thread time"},
    {"M", RECORD_SIGHTING, {"-ot"}, "method receiver thread"},
    {"E", RECORD_NONE, {"-t"}, "method thread"},
    {"W", RECORD_READ, {"oyt"}, "id class thread"},
    {0},
};

static const struct {
    const struct syntax *syntax;
    unsigned radix;
    const char *number_name, *letters;
} grammars[] = {
    [GRAMMAR_HEX] = {hex_syntax, 16, "hex", "N A I P V U D M E X T H R C"},
    [GRAMMAR_DECIMAL] = {decimal_syntax, 10, "decimal", "N A U D M E W"},
};

struct word {
    const char *start;
    size_t length;
};

struct parser {
    enum grammar grammar;
    const char *next;
    struct parsed_line *line;
};

__attribute__((format(printf, 2, 3))) static bool reject(struct parser *parser, const char *pattern, ...)
{
    va_list arguments;
    va_start(arguments, pattern);
    vsnprintf(parser->line->problem, sizeof parser->line->problem, pattern, arguments);
    va_end(arguments);
    return false;
}

static int quoted_length(struct word word)
{
    return word.length < MAX_QUOTED ? (int)word.length : MAX_QUOTED;
}

/* Empty at the end of the line, and at a comment. */
static struct word next_word(struct parser *parser)
{
    while (*parser->next == ' ')
        parser->next++;
    struct word word = {parser->next, *parser->next == '#' ? 0 : strcspn(parser->next, " ")};
    parser->next += word.length;
    return word;
}

static const struct syntax *find_syntax(enum grammar grammar, char letter)
{
    for (const struct syntax *syntax = grammars[grammar].syntax; syntax->letters; syntax++)
        if (strchr(syntax->letters, letter))
            return syntax;
    return NULL;
}

static unsigned digit_value(char digit)
{
    if (isdigit(digit))
        return (unsigned)(digit - '0');
    return isxdigit(digit) ? (unsigned)(tolower(digit) - 'a' + 10) : UINT8_MAX;
}

static bool to_number(struct word word, unsigned radix, uint64_t *number)
{
    bool has_prefix = radix == 16 && word.length > 2 && word.start[0] == '0' && tolower(word.start[1]) == 'x';
    *number = 0;
    for (size_t i = has_prefix ? 2 : 0; i < word.length; i++) {
        unsigned digit = digit_value(word.start[i]);
        if (digit >= radix || __builtin_mul_overflow(*number, radix, number) ||
            __builtin_add_overflow(*number, digit, number))
            return false;
    }
    return word.length > 0;
}

/* A writer that loses a line end leaves the next record's letter on a number. A hex digit proves no such thing. */
static bool is_torn(const struct parser *parser, struct word word)
{
    unsigned radix = grammars[parser->grammar].radix;
    char last = word.start[word.length - 1];
    uint64_t number;
    return digit_value(last) >= radix && find_syntax(parser->grammar, last) &&
           to_number((struct word){word.start, word.length - 1}, radix, &number);
}

/* Returns how many there are, or MAX_COLUMNS + 1 if there are more. */
static size_t take_columns(struct parser *parser, const struct syntax *syntax, struct word columns[MAX_COLUMNS + 1])
{
    size_t count = 0;
    for (struct word word; count <= MAX_COLUMNS && (word = next_word(parser)).length;) {
        bool is_type = syntax->kind == RECORD_ALLOCATION && count == TYPE_COLUMN;
        columns[count++] = word;
        if (!is_type && is_torn(parser, word)) {
            columns[count - 1].length--;
            parser->next--;
            break;
        }
    }
    return count;
}

static void take_descriptor(struct word word, struct elephant_record *record)
{
    if (to_number(word, 10, &record->type))
        record->flags |= HAS_NUMERIC_TYPE;
    for (size_t i = 0; i < word.length; i++)
        record->type = hash_number(record->type + (uint8_t)word.start[i]);
    if (word.start[0] == '[')
        record->flags |= word.start[1] == '[' || word.start[1] == 'L' ? IS_ARRAY | IS_REFERENCE_ARRAY : IS_ARRAY;
}

static uint64_t *place_of_column(char role, struct elephant_record *record)
{
    switch (role) {
    case 'o':
        return &record->object;
    case 'v':
        return &record->value;
    case 'p':
        return &record->old_value;
    case 's':
        return &record->size_bytes;
    case 'y':
        return &record->type;
    case 'i':
        record->flags |= HAS_INDEX;
        return &record->index;
    case 't':
        record->flags |= HAS_THREAD;
        return &record->thread;
    default:
        return NULL;
    }
}

static bool take_column(struct parser *parser, char role, struct word word, struct elephant_record *record)
{
    if (role == 'y' && parser->grammar == GRAMMAR_HEX) {
        take_descriptor(word, record);
        return true;
    }
    if (role == 'd') {
        record->flags |= HAS_DIMENSIONS;
        return strspn(word.start, "0123456789,") >= word.length ||
               reject(parser, "'%.*s' is not an array's dimensions; write their number and each length, as in 2,3,4",
                      quoted_length(word), word.start);
    }
    uint64_t unused;
    uint64_t *place = place_of_column(role, record);
    size_t sign = !place && word.start[0] == '-'; /* Java's integers are signed */
    struct word digits = {word.start + sign, word.length - sign};
    return to_number(digits, grammars[parser->grammar].radix, place ? place : &unused) ||
           reject(parser, "'%.*s' is not a %s number below 2^64; correct it", quoted_length(word), word.start,
                  grammars[parser->grammar].number_name);
}

static bool finish_allocation(struct parser *parser, char letter, struct elephant_record *record)
{
    if (letter == 'A')
        record->flags |= IS_ARRAY;
    else if (!record->index) /* also what ET1 writes for a length that it does not know */
        record->flags &= ~(uint64_t)HAS_INDEX;
    if (!record->object)
        return reject(parser, "object 0 is null and cannot be allocated; number objects from 1");
    if (record->flags & IS_ARRAY && record->index > record->size_bytes)
        return reject(parser, "%" PRIu64 " elements cannot fit in %" PRIu64 " bytes; correct the length or the size",
                      record->index, record->size_bytes);
    return true;
}

static bool parse_record(struct parser *parser, struct word kind, struct elephant_record *record)
{
    const struct syntax *syntax = kind.length == 1 ? find_syntax(parser->grammar, *kind.start) : NULL;
    if (!syntax)
        return reject(
            parser, "'%.*s' is not a kind of record; start a line with one of %s and a blank, or with # for a comment",
            quoted_length(kind), kind.start, grammars[parser->grammar].letters);
    struct word columns[MAX_COLUMNS + 1];
    size_t count = take_columns(parser, syntax, columns);
    const char *shape = NULL;
    bool has_longer_shape = false;
    for (size_t i = 0; i < MAX_SHAPES && syntax->shapes[i]; i++) {
        has_longer_shape |= strlen(syntax->shapes[i]) > count;
        if (strlen(syntax->shapes[i]) == count)
            shape = syntax->shapes[i];
    }
    if (!shape) {
        parser->line->is_short = has_longer_shape && !*parser->next;
        return reject(parser, "the record has the wrong number of columns; write it as `%c %s`", *kind.start,
                      syntax->usage);
    }
    *record = (struct elephant_record){.kind = syntax->kind};
    for (size_t i = 0; i < count; i++)
        if (!take_column(parser, shape[i], columns[i], record))
            return false;
    if (record->kind == RECORD_SIGHTING && !record->object && !record->value)
        record->kind = RECORD_NONE;
    return record->kind != RECORD_ALLOCATION || finish_allocation(parser, *kind.start, record);
}

bool elephant_parse_line(const char *text, enum grammar grammar, struct parsed_line *line)
{
    struct parser parser = {grammar, text, line};
    line->problem[0] = '\0';
    line->is_short = false;
    line->count = 0;
    for (struct word kind; (kind = next_word(&parser)).length; line->count++) {
        if (line->count == MAX_RECORDS_IN_LINE)
            return reject(&parser, "over %d records run together; give each a line of its own", MAX_RECORDS_IN_LINE);
        if (!parse_record(&parser, kind, &line->records[line->count]))
            return false;
    }
    return true;
}
