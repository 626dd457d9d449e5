/*
 * Makes the manual page and the bash completion from mxsim's own tables. It copies a template from standard input, and
 * replaces each line that is one of the markers below.
 */
#include <string.h>

#include "sim/cli/options.h"
#include "sim/config/collectors/key_use.h"
#include "sim/support/version.h"

#define X(name) &name##_subcommand,
static const struct subcommand *const subcommands[] = {SUBCOMMANDS(X) NULL};
#undef X

/* `request` starts the line. The text gets roff's escapes, and loses Markdown's backquotes. */
static void roff(const char *request, const char *text)
{
    printf("%s\\&", request);
    for (; *text; text++) {
        const char *escape = *text == '-' ? "\\-" : *text == '\\' ? "\\e" : *text == '\'' ? "\\(aq" : NULL;
        if (escape)
            fputs(escape, stdout);
        else if (*text != '`')
            putchar(*text);
    }
    putchar('\n');
}

static void manual_title(void)
{
    puts(".TH MXSIM 1 \"\" \"mxsim " MXSIM_VERSION "\"");
}

static void manual_command(const struct subcommand *command)
{
    printf(".SS \"mxsim %s %s\"\n", command->name, command->operand);
    roff("", command->summary);
    for (const struct option *option = NULL; (option = options_next(command, option));) {
        struct phrase usage;
        snprintf(usage.text, sizeof usage.text, "%s %s", option->name, option->argument ? option->argument : "");
        roff(".TP\n.B ", usage.text);
        roff("", option->help);
    }
    roff(".PP\nExample:\n.B ", command->example);
}

static void manual_commands(void)
{
    for (const struct subcommand *const *command = subcommands; *command; command++)
        if (!(*command)->is_internal)
            manual_command(*command);
}

static void manual_keys(void)
{
    FOR_EACH_KEY (key, &config_keys) {
        roff(".TP\n.B ", key->name);
        roff("", key->help);
        roff(".br\nValues: ", value_range(key).text);
        roff(".br\nDefault: ", key_default_text(key).text);
        if (key_users_text(key).text[0])
            roff(".br\nUsed by ", key_users_text(key).text);
    }
}

static void completion_commands(void)
{
    for (const struct subcommand *const *command = subcommands; *command; command++) {
        if ((*command)->is_internal)
            continue;
        printf("        ['%s']='%s", (*command)->name, (*command)->operand);
        for (const struct option *option = NULL; (option = options_next(*command, option));)
            printf(" %s%s%s", option->name, option->argument ? "=" : "", option->argument ? option->argument : "");
        puts("'");
    }
}

static void completion_keys(void)
{
    FOR_EACH_KEY (key, &config_keys) {
        printf("        [%s]='%s", key->name,
               key->type == KEY_FLAG     ? "true false"
               : key->type == KEY_SOURCE ? "FILE"
                                         : "");
        for (size_t i = 0; key->type == KEY_CHOICE && key->choices[i]; i++)
            printf(" %s", key->choices[i]);
        puts("'");
    }
}

static const struct {
    const char *line;
    void (*print)(void);
} markers[] = {
    {"@MANUAL_TITLE@\n", manual_title},       {"@MANUAL_COMMANDS@\n", manual_commands},
    {"@MANUAL_KEYS@\n", manual_keys},         {"@COMPLETION_COMMANDS@\n", completion_commands},
    {"@COMPLETION_KEYS@\n", completion_keys},
};

static void expand(const char *line)
{
    for (size_t i = 0; i < sizeof markers / sizeof *markers; i++) {
        if (strcmp(line, markers[i].line) == 0) {
            markers[i].print();
            return;
        }
    }
    fputs(line, stdout);
}

int main(void)
{
    for (char line[BUFSIZ]; fgets(line, sizeof line, stdin);)
        expand(line);
    return fflush(stdout) != 0 || ferror(stdout);
}
