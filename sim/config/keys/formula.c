/* Recursive descent that computes as it reads. */
#include "sim/config/keys/formula.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum {
    MAX_DEPTH = 32
};

struct reader {
    const char *next;
    const struct formula_scope *scope;
    struct phrase *problem; /* empty until the first fault, after which nothing more is read */
    bool is_skipping;       /* in a branch whose value is not wanted */
    unsigned depth;
};

/* Loosest first. Of two that start alike, the longer comes first. */
enum level {
    LEVEL_OR,
    LEVEL_AND,
    LEVEL_COMPARISON,
    LEVEL_SUM,
    LEVEL_PRODUCT,
    LEVEL_OPERAND,
};

enum operation {
    OR,
    AND,
    EQUAL,
    UNEQUAL,
    AT_MOST,
    AT_LEAST,
    BELOW,
    ABOVE,
    PLUS,
    MINUS,
    TIMES,
    OVER,
    OPERATIONS,
};

static const struct {
    const char *sign;
    enum level level;
} operations[OPERATIONS] = {
    [OR] = {"or", LEVEL_OR},
    [AND] = {"and", LEVEL_AND},
    [EQUAL] = {"==", LEVEL_COMPARISON},
    [UNEQUAL] = {"!=", LEVEL_COMPARISON},
    [AT_MOST] = {"<=", LEVEL_COMPARISON},
    [AT_LEAST] = {">=", LEVEL_COMPARISON},
    [BELOW] = {"<", LEVEL_COMPARISON},
    [ABOVE] = {">", LEVEL_COMPARISON},
    [PLUS] = {"+", LEVEL_SUM},
    [MINUS] = {"-", LEVEL_SUM},
    [TIMES] = {"*", LEVEL_PRODUCT},
    [OVER] = {"/", LEVEL_PRODUCT},
};

__attribute__((format(printf, 2, 3))) static int64_t fault(struct reader *reader, const char *pattern, ...)
{
    if (!reader->problem->text[0]) {
        va_list arguments;
        va_start(arguments, pattern);
        vsnprintf(reader->problem->text, sizeof reader->problem->text, pattern, arguments);
        va_end(arguments);
    }
    reader->next = "";
    return 0;
}

static int64_t expected(struct reader *reader, const char *what)
{
    return *reader->next ? fault(reader, "needs %s before '%.20s'", what, reader->next)
                         : fault(reader, "needs %s at its end", what);
}

/* A hyphen or an equals sign between two letters is part of a name, as in collector.zeroing=block-init. */
static size_t word_length(const char *text)
{
    size_t length = 0;
    for (;; length++) {
        char letter = text[length];
        bool joins = length && (letter == '-' || letter == '=') && isalpha((unsigned char)text[0]) &&
                     isalnum((unsigned char)text[length + 1]);
        if (!isalnum((unsigned char)letter) && letter != '_' && letter != '.' && !joins)
            return length;
    }
}

static bool take(struct reader *reader, const char *sign)
{
    reader->next += strspn(reader->next, " \t\n");
    size_t length = strlen(sign);
    if (strncmp(reader->next, sign, length) != 0 ||
        (isalpha((unsigned char)*sign) && word_length(reader->next) != length))
        return false;
    reader->next += length;
    return true;
}

static int64_t apply(struct reader *reader, enum operation operation, int64_t left, int64_t right)
{
    int64_t result = 0;
    bool overflows = false;
    switch (operation) {
    case OR:
        return left || right;
    case AND:
        return left && right;
    case EQUAL:
        return left == right;
    case UNEQUAL:
        return left != right;
    case AT_MOST:
        return left <= right;
    case AT_LEAST:
        return left >= right;
    case BELOW:
        return left < right;
    case ABOVE:
        return left > right;
    case PLUS:
        overflows = __builtin_add_overflow(left, right, &result);
        break;
    case MINUS:
        overflows = __builtin_sub_overflow(left, right, &result);
        break;
    case TIMES:
        overflows = __builtin_mul_overflow(left, right, &result);
        break;
    default:
        if (right == 0)
            return fault(reader, "divides by zero");
        overflows = left == INT64_MIN && right == -1;
        result = overflows ? 0 : left / right;
    }
    return overflows ? fault(reader, "comes to more than 2^63") : result;
}

// NOLINTBEGIN(misc-no-recursion): no deeper than MAX_DEPTH

static int64_t read_level(struct reader *reader, enum level level);

static int64_t read_nested(struct reader *reader, enum level level, bool is_wanted)
{
    if (reader->depth == MAX_DEPTH)
        return fault(reader, "nests deeper than the limit of %d", MAX_DEPTH);
    bool was_skipping = reader->is_skipping;
    reader->is_skipping |= !is_wanted;
    reader->depth++;
    int64_t value = read_level(reader, level);
    reader->depth--;
    reader->is_skipping = was_skipping;
    return value;
}

static int64_t extreme(const int64_t *values, size_t count, bool is_most)
{
    int64_t best = values[0];
    for (size_t i = 1; i < count; i++)
        best = (values[i] > best) == is_most ? values[i] : best;
    return best;
}

static int64_t call(struct reader *reader, const char *name, const int64_t *given, size_t count)
{
    if (strcmp(name, "min") == 0 || strcmp(name, "max") == 0)
        return extreme(given, count, strcmp(name, "max") == 0);
    if (strcmp(name, "if") == 0 && count == 3)
        return given[0] ? given[1] : given[2];
    if (strcmp(name, "clamp") == 0 && count == 3)
        return given[0] < given[1] ? given[1] : extreme((int64_t[]){given[0], given[2]}, 2, false);
    if (strcmp(name, "power_of_two_below") == 0 && count == 1)
        return given[0] > 0 ? INT64_C(1) << (63 - __builtin_clzll((uint64_t)given[0])) : 0;
    const struct formula_scope *scope = reader->scope;
    int64_t value = 0;
    if (scope->call && scope->call(scope->context, name, given, count, reader->is_skipping ? NULL : &value))
        return value;
    return fault(reader, "calls %s with %zu argument%s, and there is no such function", name, count,
                 count == 1 ? "" : "s");
}

static int64_t read_call(struct reader *reader, const char *name)
{
    int64_t given[MAX_FORMULA_ARGUMENTS] = {0};
    size_t count = 0;
    do {
        if (count == MAX_FORMULA_ARGUMENTS)
            return fault(reader, "gives %s over the limit of %d arguments", name, MAX_FORMULA_ARGUMENTS);
        bool is_other_branch = strcmp(name, "if") == 0 && count == (given[0] ? 2 : 1);
        given[count] = read_nested(reader, LEVEL_OR, !is_other_branch);
        count++;
    } while (take(reader, ","));
    return take(reader, ")") ? call(reader, name, given, count) : expected(reader, "')'");
}

static int64_t number_of(struct reader *reader, const char *word)
{
    static const struct key any_size = {.type = KEY_SIZE, .maximum = UNLIMITED};
    uint64_t value = 0;
    struct phrase problem;
    return value_parse(&any_size, word, &value, &problem)
               ? (int64_t)value
               : fault(reader, "has '%s', which is not a whole number such as 12 or 4KiB", word);
}

static int64_t read_operand(struct reader *reader)
{
    if (take(reader, "not"))
        return !read_nested(reader, LEVEL_COMPARISON, true);
    if (take(reader, "(")) {
        int64_t inside = read_nested(reader, LEVEL_OR, true);
        return take(reader, ")") ? inside : expected(reader, "')'");
    }
    size_t length = word_length(reader->next);
    if (!length)
        return expected(reader, "a number or a name");
    char word[MAX_KEY_NAME_BYTES];
    snprintf(word, sizeof word, "%.*s", (int)length, reader->next);
    reader->next += length;
    if (isdigit((unsigned char)word[0]))
        return number_of(reader, word);
    if (take(reader, "("))
        return read_call(reader, word);
    int64_t value = strcmp(word, "true") == 0;
    if (value || strcmp(word, "false") == 0 || reader->scope->find(reader->scope->context, word, &value))
        return value;
    return fault(reader, "has the unknown name '%s'%s", word,
                 strpbrk(word, "-=") ? "; put spaces around a minus, and compare numbers with ==" : "");
}

static int64_t read_level(struct reader *reader, enum level level)
{
    if (level == LEVEL_OPERAND)
        return read_operand(reader);
    int64_t left = read_level(reader, level + 1);
    for (;;) {
        enum operation operation = 0;
        while (operation < OPERATIONS &&
               (operations[operation].level != level || !take(reader, operations[operation].sign)))
            operation++;
        if (operation == OPERATIONS)
            return left;
        bool is_settled = (operation == OR && left) || (operation == AND && !left);
        int64_t right = read_nested(reader, level + 1, !is_settled);
        left = reader->is_skipping ? 0 : apply(reader, operation, left, right);
    }
}

// NOLINTEND(misc-no-recursion)

static bool read_whole(struct reader reader, int64_t *value)
{
    reader.problem->text[0] = '\0';
    *value = read_level(&reader, LEVEL_OR);
    if (*reader.next)
        expected(&reader, "an operator");
    return !reader.problem->text[0];
}

bool formula_evaluate(const char *text, const struct formula_scope *scope, int64_t *value, struct phrase *problem)
{
    return read_whole((struct reader){.next = text, .scope = scope, .problem = problem}, value);
}

bool formula_check(const char *text, const struct formula_scope *scope, struct phrase *problem)
{
    int64_t value = 0;
    return read_whole((struct reader){.next = text, .scope = scope, .problem = problem, .is_skipping = true}, &value);
}
