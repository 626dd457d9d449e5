/* The text format of GarCoSim's TraceFileGen and TraceFileSim. docs/traces.md has the grammar. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "models/support/map.h"
#include "traces/formats/format.h"
#include "traces/formats/garcosim/layout.h"
#include "traces/io/text.h"

#define KEYS "TOP#SNCFIVL"
#define DIGITS "0123456789"

struct record {
    const struct record_kind *kind;
    bool has[128];
    uint64_t values[128]; /* by key; read only those that it has */
};

struct reader {
    struct text text;
    struct trace_log *log;
    struct record record;
    uint64_t last_thread;
    struct map reference_statics; /* those that a `c` has stored to so far */
};

struct record_kind {
    char letter;
    const char *shape;
    void (*translate)(struct reader *reader, struct trace_event *event); /* null if the record is no event */
};

static bool has(const struct reader *reader, char key)
{
    return reader->record.has[(int)key];
}

static uint64_t need(struct reader *reader, char key)
{
    if (has(reader, key))
        return reader->record.values[(int)key];
    trace_fail(reader->log, reader->text.line_number, "the field %c is missing; write this record as %s", key,
               reader->record.kind->shape);
    return 0;
}

static void take_thread(struct reader *reader, struct trace_event *event, bool is_optional)
{
    if (has(reader, 'T') || !is_optional)
        reader->last_thread = need(reader, 'T');
    event->thread = reader->last_thread;
}

static bool names_field_by_index(const struct reader *reader)
{
    return has(reader, 'I') && !has(reader, 'F');
}

static void take_static(struct reader *reader, struct trace_event *event)
{
    event->class_id = need(reader, 'C');
    /* Index 8 and offset 8 are different fields. */
    event->index = names_field_by_index(reader) ? need(reader, 'I') * 2 + 1 : need(reader, 'F') * 2;
}

static uint64_t scalar_word(struct reader *reader)
{
    if (names_field_by_index(reader))
        return need(reader, 'I');
    uint64_t offset = need(reader, 'F');
    return offset < GARCOSIM_HEADER_BYTES ? 0 : (offset - GARCOSIM_HEADER_BYTES) / GARCOSIM_WORD_BYTES;
}

static void translate_allocation(struct reader *reader, struct trace_event *event)
{
    event->kind = EVENT_ALLOCATE;
    take_thread(reader, event, false);
    event->object = need(reader, 'O');
    event->size_bytes = need(reader, 'S');
    event->index = need(reader, 'N');
    if (has(reader, 'P'))
        trace_fail(reader->log, event->line, "an allocation into a parent is not supported; write an `a`, then a `w`");
}

static void translate_root(struct reader *reader, struct trace_event *event)
{
    event->kind = reader->record.kind->letter == '+' ? EVENT_ADD_ROOT : EVENT_REMOVE_ROOT;
    take_thread(reader, event, event->kind == EVENT_ADD_ROOT);
    event->object = need(reader, 'O');
}

static void translate_store(struct reader *reader, struct trace_event *event)
{
    event->kind = EVENT_STORE;
    take_thread(reader, event, false);
    event->object = need(reader, 'P');
    event->index = need(reader, '#');
    event->value = need(reader, 'O');
}

static void translate_static_store(struct reader *reader, struct trace_event *event)
{
    event->kind = EVENT_STORE_STATIC;
    take_thread(reader, event, true);
    take_static(reader, event);
    event->value = need(reader, 'O');
    map_add(&reader->reference_statics, event->class_id, event->index);
}

static void translate_read(struct reader *reader, struct trace_event *event)
{
    take_thread(reader, event, false);
    if (has(reader, 'C') && !has(reader, 'O')) {
        take_static(reader, event);
        bool is_reference = map_find(&reader->reference_statics, event->class_id, event->index);
        event->kind = is_reference ? EVENT_LOAD_STATIC : EVENT_READ_STATIC;
        return;
    }
    event->object = need(reader, 'O');
    event->kind = has(reader, 'I') ? EVENT_LOAD : EVENT_READ;
    event->index = has(reader, 'I') ? need(reader, 'I') : scalar_word(reader);
}

static void translate_scalar_store(struct reader *reader, struct trace_event *event)
{
    take_thread(reader, event, false);
    if (has(reader, 'C') && !has(reader, 'P') && !has(reader, 'O')) {
        event->kind = EVENT_WRITE_STATIC;
        take_static(reader, event);
        return;
    }
    event->kind = EVENT_WRITE;
    event->object = need(reader, has(reader, 'O') && !has(reader, 'P') ? 'O' : 'P');
    event->index = scalar_word(reader);
}

static const struct record_kind kinds[] = {
    {'a', "`a T<thread> O<object> S<bytes> N<slots>`", translate_allocation},
    {'+', "`+ T<thread> O<object>`", translate_root},
    {'-', "`- T<thread> O<object>`", translate_root},
    {'w', "`w T<thread> P<parent> #<slot> O<object>`", translate_store},
    {'c', "`c T<thread> C<class> F<offset> O<object>`", translate_static_store},
    {'r', "`r T<thread> O<object> I<slot>`, `r T<thread> O<object> F<offset>` or `r T<thread> C<class> F<offset>`",
     translate_read},
    {'s', "`s T<thread> P<object> F<offset>` or `s T<thread> C<class> F<offset>`", translate_scalar_store},
    {'x', "`x L<0 or 1>`", NULL},
};

/* Only the first character counts, but what follows it must not be a field that has lost its blank. */
static const struct record_kind *find_kind(const char *word)
{
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++)
        if (word[0] == kinds[i].letter)
            return word[1 + strspn(word + 1, "abcdefghijklmnopqrstuvwxyz")] ? NULL : &kinds[i];
    return NULL;
}

static bool parse_field(struct reader *reader, const char *word)
{
    uint64_t line = reader->text.line_number;
    if (word[0] == 'R')
        return trace_fail(reader->log, line, "'%.40s' is a numbered root of the old dialect; use `+` and `-` records",
                          word);
    if (!strchr(KEYS, word[0]))
        return trace_fail(reader->log, line, "'%.40s' is not a field; a field is one of " KEYS " and then a number",
                          word);
    if (!word[1] || word[1 + strspn(word + 1, DIGITS)])
        return trace_fail(reader->log, line, "'%.40s' is not a field; write %c and then decimal digits only, as in %c1",
                          word, word[0], word[0]);
    errno = 0;
    reader->record.values[(int)word[0]] = (uint64_t)strtoll(word + 1, NULL, 10);
    reader->record.has[(int)word[0]] = true;
    return !errno || trace_fail(reader->log, line, "'%.40s' is too large; numbers must be below 2^63", word);
}

/* Returns the line's first word, or null if it has only blanks and a comment. `rest` is for strtok_r. */
static char *first_word(char *line, char **rest)
{
    line[strcspn(line, "%")] = '\0';
    return strtok_r(line, " ", rest);
}

/* Says whether the line holds a well-formed record. */
static bool parse_line(struct reader *reader)
{
    struct text *text = &reader->text;
    if (text->is_cut && !strchr(text->line, '%'))
        return trace_fail(reader->log, text->line_number,
                          "the line is over %d characters long; give each record a line of its own", TEXT_MAX_LINE);
    char *rest = NULL;
    char *word = first_word(text->line, &rest);
    if (!word)
        return false;
    reader->record.kind = find_kind(word);
    if (!reader->record.kind)
        return trace_fail(reader->log, text->line_number,
                          "'%.40s' is not a kind of record; start a line with one of a + - w c r s x and a blank, or "
                          "with %% for a comment",
                          word);
    memset(reader->record.has, 0, sizeof reader->record.has);
    while ((word = strtok_r(NULL, " ", &rest)))
        if (!parse_field(reader, word))
            return false;
    return true;
}

static void read_garcosim(struct input *input, const struct event_sink *sink)
{
    struct reader reader = {.log = input->log, .reference_statics = map_create(0)};
    text_begin(&reader.text, input);
    while (text_next_line(&reader.text)) {
        if (!parse_line(&reader))
            continue;
        reader.text.idle_characters = 0;
        if (!reader.record.kind->translate) {
            need(&reader, 'L');
            continue;
        }
        struct trace_event event = {.line = reader.text.line_number};
        reader.record.kind->translate(&reader, &event);
        if (!reader.log->has_failed)
            sink->accept(sink->context, &event);
    }
    map_release(&reader.reference_statics, NULL);
}

/* True if any line starts like a record, or if there is nothing but comments. */
static bool recognises_garcosim(struct input *head)
{
    struct text text;
    bool has_other_lines = false;
    for (text_begin(&text, head); text_next_line(&text);) {
        char *rest = NULL;
        const char *kind = first_word(text.line, &rest);
        const char *field = kind ? strtok_r(NULL, " ", &rest) : NULL;
        if (field && find_kind(kind) && strchr(KEYS, field[0]) && strspn(field + 1, DIGITS))
            return true;
        has_other_lines |= kind != NULL;
    }
    return text.line_number && !has_other_lines;
}

const struct trace_format garcosim_format = {"garcosim", recognises_garcosim, read_garcosim};
