#include "tests/models/core/random/sequence.h"

#include <inttypes.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include "tests/models/core/random/bits.h"
#include "tests/models/core/random/grammar.h"

enum {
    BLOCKS = 150,
    DEEPEST_WINDOW = 40,
    WORD_BYTES = 64,
};

struct generator {
    FILE *source;
    struct random random;
    unsigned line, labels;
};

struct variables {
    char values['z' - 'a' + 1][WORD_BYTES];
};

static void expand(struct generator *generator, const char *text, struct variables *variables, FILE *out);

/* Returns the first of `stops` that is not in nested braces, or the end of the text. */
static const char *skip_to(const char *text, const char *stops)
{
    for (int depth = 0; *text && (depth > 0 || !strchr(stops, *text)); text++)
        depth += (*text == '{') - (*text == '}');
    return text;
}

static const char *choose(struct generator *generator, const char *choices)
{
    uint64_t count = 1;
    for (const char *end = skip_to(choices, "|}"); *end == '|'; end = skip_to(end + 1, "|}"))
        count++;
    for (uint64_t skipped = random_below(&generator->random, count); skipped > 0; skipped--)
        choices = skip_to(choices, "|") + 1;
    return choices;
}

static void expand_range(struct generator *generator, const char *range, FILE *out)
{
    char *rest = NULL;
    long long low = strtoll(range, &rest, 10);
    long long high = strtoll(rest + strlen(".."), &rest, 10);
    long long step = *rest == '*' ? strtoll(rest + 1, NULL, 10) : 1;
    fprintf(out, "%lld", (low + (long long)random_below(&generator->random, (uint64_t)(high - low + 1))) * step);
}

/* Expands what stood in angle brackets. */
static void expand_name(struct generator *generator, const char *name, struct variables *variables, FILE *out)
{
    if (name[1] == '=') {
        FILE *value = fmemopen(variables->values[*name - 'a'], WORD_BYTES, "w");
        expand_name(generator, name + 2, variables, value);
        fclose(value);
    }
    if (name[1] == '=' || name[1] == '\0') {
        fputs(variables->values[*name - 'a'], out);
    } else if (strstr(name, "..")) {
        expand_range(generator, name, out);
    } else if (strcmp(name, "label") == 0) {
        fprintf(out, ".L%u", ++generator->labels);
    } else if (strcmp(name, "bits") == 0) {
        fprintf(out, "0x%" PRIx64, random_bits(&generator->random));
    } else if (strcmp(name, "line") == 0) {
        fprintf(out, "%u", generator->line);
    } else if (grammar_rule(name)) {
        expand(generator, choose(generator, grammar_rule(name)), &(struct variables){0}, out);
    } else {
        fprintf(stderr, "the grammar has no rule <%s>\n", name);
        abort();
    }
}

/* Expands text up to the end of its choice. */
static void expand(struct generator *generator, const char *text, struct variables *variables, FILE *out)
{
    for (; *text && *text != '|' && *text != '}'; text++) {
        if (*text == '{') {
            expand(generator, choose(generator, text + 1), variables, out);
            text = skip_to(text + 1, "}");
        } else if (*text == '<') {
            const char *end = strchr(text, '>');
            char name[WORD_BYTES];
            snprintf(name, sizeof name, "%.*s", (int)(end - text - 1), text + 1);
            expand_name(generator, name, variables, out);
            text = end;
        } else {
            generator->line += *text == ';';
            fputc(*text == ';' ? '\n' : *text, out);
        }
    }
}

static void emit(struct generator *generator, const char *text)
{
    expand(generator, text, &(struct variables){0}, generator->source);
}

static void define_offset(struct generator *generator, const char *symbol, size_t offset)
{
    fprintf(generator->source, ".set %s, %d", symbol, (int)offset - (int)offsetof(struct snapshot, data));
    emit(generator, ";");
}

static void emit_beginning(struct generator *generator)
{
    define_offset(generator, "REGISTERS", offsetof(struct snapshot, registers));
    define_offset(generator, "DOUBLES", offsetof(struct snapshot, doubles));
    define_offset(generator, "CCR", offsetof(struct snapshot, ccr));
    define_offset(generator, "Y", offsetof(struct snapshot, y));
    define_offset(generator, "ASI", offsetof(struct snapshot, asi));
    define_offset(generator, "FSR", offsetof(struct snapshot, fsr));
    define_offset(generator, "SOURCE_LINE", offsetof(struct snapshot, source_line));
    define_offset(generator, "SPARE", sizeof(struct snapshot));
    emit(generator, ".include \"tests/models/core/random/frame.s\";begin;");
    for (int offset = 0; offset < SEQUENCE_DATA_BYTES; offset += 8) {
        emit(generator, "setx <bits>, %g6, %g1;");
        fprintf(generator->source, "stx %%g1, [%%g7 + %d]", offset);
        emit(generator, ";");
    }
    emit(generator, "<snapshot>;");
}

void sequence_write(FILE *source, uint32_t seed)
{
    struct generator generator = {.source = source, .random = random_from_seed(seed), .line = 1};
    emit_beginning(&generator);

    /* The depth of calls heads for one goal after another, so that runs of spills and of fills are long. */
    uint64_t depth = 0;
    uint64_t goal = 0;
    for (int block = 0; block < BLOCKS; block++) {
        if (depth == goal)
            goal = random_below(&generator.random, DEEPEST_WINDOW);
        for (uint64_t moves = random_below(&generator.random, 4); moves > 0 && depth != goal; moves--) {
            emit(&generator, depth < goal ? "<enter>;" : "<leave>;");
            depth = depth < goal ? depth + 1 : depth - 1;
        }
        if (depth > 0 && random_below(&generator.random, 16) == 0)
            emit(&generator, "{<inspect_caller>|<change_caller>};");
        emit(&generator, "<block>;");
    }
    emit(&generator, "finish;");
}
