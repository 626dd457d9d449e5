/* The three dialects of Elephant Tracks as trace formats. Only the whole file can tell them apart. */
#include "traces/formats/elephant/grammar.h"
#include "traces/formats/elephant/passes.h"
#include "traces/formats/format.h"
#include "traces/io/text.h"

static void read_dialect(struct input *input, const struct event_sink *sink, enum dialect dialect)
{
    struct elephant_trace trace = {.log = input->log,
                                   .dialect = input->is_format_named ? dialect : DIALECT_UNKNOWN,
                                   .types = map_create(sizeof(uint64_t))};
    struct spool *records = elephant_take_in(&trace, input);
    records = elephant_mark_mentions(&trace, records);
    records = elephant_resolve(&trace, records);
    records = elephant_mark_anchors(&trace, records);
    elephant_emit(&trace, records, sink);
    map_release(&trace.types, NULL);
}

static void read_et1(struct input *input, const struct event_sink *sink)
{
    read_dialect(input, sink, DIALECT_ET1);
}

static void read_et2(struct input *input, const struct event_sink *sink)
{
    read_dialect(input, sink, DIALECT_ET2);
}

static void read_et3(struct input *input, const struct event_sink *sink)
{
    read_dialect(input, sink, DIALECT_ET3);
}

/* True if any line is a record in any dialect. */
static bool recognises_any(struct input *head)
{
    struct text text;
    struct parsed_line line;
    for (text_begin(&text, head); text_next_line(&text);)
        for (enum grammar grammar = 0; grammar < GRAMMAR_COUNT; grammar++)
            if (elephant_parse_line(text.line, grammar, &line) && line.count)
                return true;
    return false;
}

const struct trace_format et1_format = {"et1", recognises_any, read_et1};
const struct trace_format et2_format = {"et2", recognises_any, read_et2};
const struct trace_format et3_format = {"et3", recognises_any, read_et3};
