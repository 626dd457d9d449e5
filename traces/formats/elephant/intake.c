/* Reads the text once, and finds its dialect. Until a line tells hex from decimal, both readings are spooled. */
#include <inttypes.h>

#include "traces/formats/elephant/columns.h"
#include "traces/formats/elephant/grammar.h"
#include "traces/formats/elephant/passes.h"
#include "traces/io/text.h"

#define NO_DEATHS "the trace records no deaths, so "

struct reading {
    bool is_possible;
    struct parsed_line line;
    uint64_t thread;
    uint64_t first_store_line, store_flags;
};

struct intake {
    struct elephant_trace *trace;
    struct trace_log *log;
    struct text text;
    struct spool *records; /* a stack for each grammar */
    struct reading readings[GRAMMAR_COUNT];
    uint64_t telling_line; /* that ruled out a grammar */
    struct column_poll poll;
    uint64_t first_death_line;
    bool has_dimensions;
};

static const char *const dialect_names[] = {[DIALECT_ET1] = "et1", [DIALECT_ET2] = "et2", [DIALECT_ET3] = "et3"};

static const struct repair torn_line = {"records run together on one line", "they are split"};
static const struct repair cut_record = {"the file ends in the middle of a record", "the record is left out"};

static bool is_undecided(const struct intake *intake)
{
    return intake->readings[GRAMMAR_HEX].is_possible && intake->readings[GRAMMAR_DECIMAL].is_possible;
}

/* While undecided, either will do. */
static enum grammar chosen_grammar(const struct intake *intake)
{
    return intake->readings[GRAMMAR_DECIMAL].is_possible ? GRAMMAR_DECIMAL : GRAMMAR_HEX;
}

/* ET1 writes a type as a descriptor, which is never a number. */
static void weigh_grammars(struct intake *intake)
{
    const struct parsed_line *hex = &intake->readings[GRAMMAR_HEX].line;
    bool suits_decimal = !*intake->readings[GRAMMAR_DECIMAL].line.problem;
    bool suits_hex = !*hex->problem && !(suits_decimal && hex->count && hex->records[0].flags & HAS_NUMERIC_TYPE);
    if (suits_hex == suits_decimal)
        return;
    intake->readings[suits_hex ? GRAMMAR_DECIMAL : GRAMMAR_HEX].is_possible = false;
    intake->telling_line = intake->text.line_number;
}

static void report_problem(struct intake *intake)
{
    const struct parsed_line *line = &intake->readings[chosen_grammar(intake)].line;
    uint64_t number = intake->text.line_number;
    if (line->is_short && intake->text.is_unended)
        trace_repair(intake->log, number, &cut_record);
    else if (is_undecided(intake))
        trace_fail(intake->log, number, "as et1, %s; as et2 or et3, %s", intake->readings[GRAMMAR_HEX].line.problem,
                   line->problem);
    else if (intake->telling_line)
        trace_fail(intake->log, number, "%s (line %" PRIu64 " showed the trace to be %s; --format overrides that)",
                   line->problem, intake->telling_line, chosen_grammar(intake) == GRAMMAR_HEX ? "et1" : "et2 or et3");
    else
        trace_fail(intake->log, number, "%s", line->problem);
}

/* ET1 writes the field in every store or in none. A store that differs would have its columns misread. */
static bool is_like_first_store(struct intake *intake, struct reading *reading, const struct elephant_record *store)
{
    if (!reading->first_store_line) {
        reading->first_store_line = store->line;
        reading->store_flags = store->flags;
    }
    if (store->flags == reading->store_flags)
        return true;
    if (intake->text.is_unended && store->flags < reading->store_flags)
        trace_repair(intake->log, store->line, &cut_record);
    else
        trace_fail(intake->log, store->line,
                   "this store has other columns than that on line %" PRIu64 "; give every U the same columns",
                   reading->first_store_line);
    return false;
}

static void take_record(struct intake *intake, enum grammar grammar, struct elephant_record *record)
{
    struct reading *reading = &intake->readings[grammar];
    record->line = intake->text.line_number;
    if (record->kind == RECORD_STORE && !is_like_first_store(intake, reading, record))
        return;
    if (record->flags & HAS_THREAD)
        reading->thread = record->thread;
    record->thread = reading->thread;
    if (record->kind == RECORD_DEATH && !intake->first_death_line)
        intake->first_death_line = record->line;
    intake->has_dimensions |= (record->flags & HAS_DIMENSIONS) != 0;
    if (grammar == GRAMMAR_DECIMAL)
        column_poll_add(&intake->poll, record);
    if (record->kind != RECORD_NONE)
        record_push(intake->records, grammar, record);
}

static bool has_comment(const char *line)
{
    for (const char *next = line; *next; next++)
        if (*next == '#' && (next == line || next[-1] == ' '))
            return true;
    return false;
}

static void take_line(struct intake *intake)
{
    const struct text *text = &intake->text;
    if (text->is_cut && !has_comment(text->line))
        trace_fail(intake->log, text->line_number,
                   "the line is over %d characters long; give each record a line of its own", TEXT_MAX_LINE);
    for (enum grammar grammar = 0; grammar < GRAMMAR_COUNT; grammar++)
        if (intake->readings[grammar].is_possible)
            elephant_parse_line(text->line, grammar, &intake->readings[grammar].line);
    if (is_undecided(intake))
        weigh_grammars(intake);

    const struct parsed_line *line = &intake->readings[chosen_grammar(intake)].line;
    if (*line->problem)
        report_problem(intake);
    if (line->count)
        intake->text.idle_characters = 0;
    if (line->count > 1)
        trace_repair(intake->log, text->line_number, &torn_line);
    for (enum grammar grammar = 0; grammar < GRAMMAR_COUNT; grammar++) {
        struct reading *reading = &intake->readings[grammar];
        for (unsigned i = 0; reading->is_possible && i < reading->line.count; i++)
            take_record(intake, grammar, &reading->line.records[i]);
    }
}

static enum dialect dialect_by_votes(const struct column_poll *poll)
{
    if (column_poll_is_won(poll->et2_votes, poll->et3_votes))
        return DIALECT_ET2;
    return column_poll_is_won(poll->et3_votes, poll->et2_votes) ? DIALECT_ET3 : DIALECT_UNKNOWN;
}

static enum dialect detect_dialect(struct intake *intake)
{
    if (is_undecided(intake))
        trace_fail(intake->log, 0,
                   "nothing shows whether the numbers of this Elephant Tracks trace are hex or decimal; give --format "
                   "et1 for hex, or et2 or et3 for decimal");
    if (chosen_grammar(intake) == GRAMMAR_HEX)
        return DIALECT_ET1;
    enum dialect voted = dialect_by_votes(&intake->poll);
    bool has_et3_records = intake->first_death_line || intake->has_dimensions;
    if (has_et3_records && voted != DIALECT_ET2)
        return DIALECT_ET3;
    if (!has_et3_records && voted != DIALECT_UNKNOWN)
        return voted;
    /* With no such store, ET2 and ET3 read the file alike. */
    if (intake->poll.first_telling_line)
        trace_fail(intake->log, intake->poll.first_telling_line,
                   "the order of the columns of U is ambiguous; give --format et2 for `U holder field value thread`, "
                   "or --format et3 for `U holder value field thread`");
    return DIALECT_ET2;
}

static void check_named_dialect(struct intake *intake)
{
    enum dialect named = intake->trace->dialect;
    enum dialect voted = dialect_by_votes(&intake->poll);
    if (named == DIALECT_ET2 && intake->first_death_line)
        trace_fail(intake->log, intake->first_death_line,
                   "et2 has no deaths; give --format et3, or remove the D lines");
    if (voted != DIALECT_UNKNOWN && voted != named)
        trace_warn(intake->log, intake->poll.first_telling_line,
                   "the columns of U seem to be in the order of %s, but are read as %s; check --format",
                   dialect_names[voted], dialect_names[named]);
}

struct spool *elephant_take_in(struct elephant_trace *trace, struct input *input)
{
    struct intake intake = {.trace = trace,
                            .log = trace->log,
                            .records = spool_create(GRAMMAR_COUNT, trace->log),
                            .poll = column_poll_create()};
    intake.readings[GRAMMAR_HEX].is_possible = trace->dialect == DIALECT_UNKNOWN || trace->dialect == DIALECT_ET1;
    intake.readings[GRAMMAR_DECIMAL].is_possible = trace->dialect != DIALECT_ET1;
    for (text_begin(&intake.text, input); text_next_line(&intake.text);)
        take_line(&intake);

    if (trace->dialect == DIALECT_UNKNOWN)
        trace->dialect = detect_dialect(&intake);
    else
        check_named_dialect(&intake);
    trace->log->format = dialect_names[trace->dialect];
    trace->first_stack = chosen_grammar(&intake);
    trace->has_deaths = trace->dialect == DIALECT_ET1 || intake.first_death_line;
    if (!intake.first_death_line)
        trace_add_caveat(trace->log, trace->has_deaths ? NO_DEATHS "every object lives to the end"
                                                       : NO_DEATHS
                                         "an object lives only until its last mention or while it can be reached; the "
                                         "live set may be far smaller than the program's");
    column_poll_release(&intake.poll);
    return intake.records;
}
