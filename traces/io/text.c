#include "traces/io/text.h"

enum {
    BYTE_ORDER_MARK = 0xfeff,
    REPLACEMENT = 0xfffd,
};

void text_begin(struct text *text, struct input *input)
{
    *text = (struct text){.input = input, .encoding = TEXT_BYTES};
    if (input->end - input->next < 2)
        return;
    /* Without a mark, the zero half of an ASCII character gives UTF-16 away. */
    if (input_starts_with(input, "\xff\xfe", 2) || (input->next[0] && !input->next[1]))
        text->encoding = TEXT_UTF16_LITTLE;
    else if (input_starts_with(input, "\xfe\xff", 2) || (!input->next[0] && input->next[1]))
        text->encoding = TEXT_UTF16_BIG;
}

static int next_unit(struct text *text)
{
    if (++text->idle_characters > TEXT_MAX_IDLE) {
        trace_fail(text->input->log, text->line_number + 1,
                   "no record has ended within the limit of %d characters; is this a trace?", TEXT_MAX_IDLE);
        return EOF;
    }
    int first = input_byte(text->input);
    if (first == EOF || text->encoding == TEXT_BYTES)
        return first;
    int second = input_byte(text->input);
    if (second == EOF)
        return REPLACEMENT;
    return text->encoding == TEXT_UTF16_BIG ? first << 8 | second : second << 8 | first;
}

static char to_ascii(int unit)
{
    if (unit == '\t')
        return ' ';
    return (char)(unit >= ' ' && unit <= '~' ? unit : '?');
}

bool text_next_line(struct text *text)
{
    int unit = next_unit(text);
    if (unit == '\n' && text->follows_return)
        unit = next_unit(text);
    if (unit == EOF)
        return false;

    size_t length = 0;
    uint32_t last_bytes = 0;
    text->is_cut = false;
    for (; unit != EOF && unit != '\n' && unit != '\r'; unit = next_unit(text)) {
        last_bytes = last_bytes << 8 | (uint8_t)unit;
        /* Any line may start with a mark, because traces get joined with cat. */
        if ((length == 0 && unit == BYTE_ORDER_MARK) || (length == 2 && last_bytes == 0xefbbbf))
            length = 0;
        else if (length < TEXT_MAX_LINE)
            text->line[length++] = to_ascii(unit);
        else
            text->is_cut = true;
    }
    text->line[length] = '\0';
    text->line_number++;
    text->is_unended = unit == EOF;
    text->follows_return = unit == '\r';
    return !text->input->log->has_failed;
}
