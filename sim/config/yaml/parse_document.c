#include "sim/config/yaml/parse_document.h"

#include <stdlib.h>
#include <string.h>

#include "models/support/allocation.h"
#include "models/support/message.h"
#include "sim/config/yaml/decode_text.h"

struct source {
    const char *path;
    char *text;
    FILE *messages;
};

static struct place at_line(const struct source *source, size_t line)
{
    return (struct place){.path = source->path, .line = line};
}

/* libyaml refuses a tab at the start of a line even where it indents nothing, so those become spaces. */
static void blank_idle_tabs(char *text)
{
    for (char *line = text; *line;) {
        size_t indent = strspn(line, " \t");
        if (line[indent] == '\0' || line[indent] == '\n' || line[indent] == '#')
            memset(line, ' ', indent);
        line += strcspn(line, "\n");
        line += *line == '\n';
    }
}

static const char *first_nonspace_of_line(const char *text, size_t line)
{
    for (; line > 1 && *text; text++)
        line -= *text == '\n';
    return text + strspn(text, " ");
}

static bool refuse_syntax(const struct source *source, const yaml_parser_t *parser)
{
    const char *problem = parser->problem ? parser->problem : "out of memory";
    size_t line = parser->error == YAML_READER_ERROR ? text_line_at(source->text, parser->problem_offset)
                                                     : parser->problem_mark.line + 1;
    const char *start = first_nonspace_of_line(source->text, line);
    if (strncmp(start, "```", 3) == 0)
        return report_at(source->messages, at_line(source, line), "a Markdown fence is not YAML; remove this line");
    if (*start == '\t')
        return report_at(source->messages, at_line(source, line), "a tab is used as indentation; YAML needs spaces");
    if (!parser->context)
        return report_at(source->messages, at_line(source, line),
                         "not valid YAML: %s; check the indentation, and that each key is followed by ': '", problem);
    return report_at(source->messages, at_line(source, line), "not valid YAML: %s (%s on line %zu)", problem,
                     parser->context, parser->context_mark.line + 1);
}

static void start_parser(yaml_parser_t *parser, const struct source *source)
{
    if (!yaml_parser_initialize(parser))
        host_out_of_memory();
    yaml_parser_set_input_string(parser, (const unsigned char *)source->text, strlen(source->text));
}

static int nesting_change(yaml_token_type_t type)
{
    switch (type) {
    case YAML_BLOCK_SEQUENCE_START_TOKEN:
    case YAML_BLOCK_MAPPING_START_TOKEN:
    case YAML_FLOW_SEQUENCE_START_TOKEN:
    case YAML_FLOW_MAPPING_START_TOKEN:
        return 1;
    case YAML_BLOCK_END_TOKEN:
    case YAML_FLOW_SEQUENCE_END_TOKEN:
    case YAML_FLOW_MAPPING_END_TOKEN:
        return -1;
    default:
        return 0;
    }
}

/* libyaml takes time quadratic in nesting and in anchors, so both are bounded before it builds anything. */
static bool check_limits(const struct source *source)
{
    yaml_parser_t parser;
    start_parser(&parser, source);
    bool is_within = true;
    yaml_token_t token;
    /* A syntax error ends the scan. Loading finds it again, or an earlier one. */
    for (int count = 0, depth = 0; is_within && yaml_parser_scan(&parser, &token) && token.type != YAML_NO_TOKEN;) {
        struct place place = at_line(source, token.start_mark.line + 1);
        depth += nesting_change(token.type);
        depth = depth < 0 ? 0 : depth;
        yaml_token_delete(&token);
        if (depth > MAX_YAML_NESTING)
            is_within = report_at(source->messages, place, "nested deeper than the limit of %d", MAX_YAML_NESTING);
        else if (++count > MAX_YAML_TOKENS)
            is_within = report_at(source->messages, place, "over the limit of %d YAML tokens", MAX_YAML_TOKENS);
    }
    yaml_parser_delete(&parser);
    return is_within;
}

/* A closing "---" with nothing after it is harmless; anything more would be ignored in silence. */
static bool check_nothing_follows(const struct source *source, yaml_parser_t *parser)
{
    for (;;) {
        yaml_document_t next;
        if (!yaml_parser_load(parser, &next))
            return refuse_syntax(source, parser);
        const yaml_node_t *root = yaml_document_get_root_node(&next);
        bool is_end = !root;
        bool is_empty = is_end || (root->type == YAML_SCALAR_NODE && root->data.scalar.length == 0);
        struct place place = at_line(source, next.start_mark.line + 1);
        yaml_document_delete(&next);
        if (!is_empty)
            return report_at(source->messages, place, "a second YAML document starts here; remove the '---'");
        if (is_end)
            return true;
    }
}

static bool load(const struct source *source, yaml_document_t *document)
{
    yaml_parser_t parser;
    start_parser(&parser, source);
    bool is_loaded = yaml_parser_load(&parser, document) || refuse_syntax(source, &parser);
    if (is_loaded && !check_nothing_follows(source, &parser)) {
        yaml_document_delete(document);
        is_loaded = false;
    }
    yaml_parser_delete(&parser);
    return is_loaded;
}

bool document_parse(const char *text, const char *path, yaml_document_t *document, FILE *messages)
{
    struct source source = {path, required(strdup(text)), messages};
    blank_idle_tabs(source.text);
    bool is_read = check_limits(&source) && load(&source, document);
    free(source.text);
    return is_read;
}

bool document_read(FILE *file, const char *path, yaml_document_t *document, FILE *messages)
{
    char *text = text_read(file, path, messages);
    bool is_read = text && document_parse(text, path, document, messages);
    free(text);
    return is_read;
}
