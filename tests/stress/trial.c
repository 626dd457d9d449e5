#include "tests/stress/trial.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "workloads/programs/random.h"

void give_up(const char *pattern, ...)
{
    va_list arguments;
    va_start(arguments, pattern);
    fputs("stress: ", stderr);
    vfprintf(stderr, pattern, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    exit(2);
}

uint64_t between(struct trial *trial, uint64_t low, uint64_t high)
{
    return low + scramble(trial->random++) % (high - low + 1);
}

static uint64_t log2_of(uint64_t value)
{
    return 63 - (uint64_t)__builtin_clzll(value);
}

uint64_t power_of_two(struct trial *trial, uint64_t low, uint64_t high)
{
    return UINT64_C(1) << between(trial, log2_of(low), log2_of(high));
}

uint64_t skewed(struct trial *trial, uint64_t low, uint64_t high)
{
    uint64_t power = power_of_two(trial, low, high);
    return between(trial, power > low ? power : low, 2 * power <= high ? 2 * power - 1 : high);
}

bool chance(struct trial *trial, unsigned percent)
{
    return between(trial, 1, 100) <= percent;
}

bool wins(struct trial *trial, uint64_t weight, uint64_t *total)
{
    *total += weight;
    return between(trial, 1, *total) <= weight;
}

void append(char command[MAX_COMMAND_BYTES], const char *pattern, ...)
{
    size_t used = strlen(command);
    va_list arguments;
    va_start(arguments, pattern);
    int added = vsnprintf(command + used, MAX_COMMAND_BYTES - used, pattern, arguments);
    va_end(arguments);
    if (added < 0 || used + (size_t)added >= MAX_COMMAND_BYTES)
        give_up("a command is longer than %d bytes", MAX_COMMAND_BYTES);
}

void set_number(struct trial *trial, const char *key, uint64_t value)
{
    append(trial->command, " --set %s=%" PRIu64, key, value);
}

void set_name(struct trial *trial, const char *key, const char *value)
{
    append(trial->command, " --set %s=%s", key, value);
}

const char *set_any(struct trial *trial, const char *name)
{
    static const char *const flags[] = {"false", "true", NULL};
    FOR_EACH_KEY (key, &config_keys) {
        if (strcmp(key->name, name) != 0 || (key->type != KEY_FLAG && key->type != KEY_CHOICE))
            continue;
        const char *const *choices = key->type == KEY_FLAG ? flags : key->choices;
        size_t last = 0;
        while (choices[last + 1])
            last++;
        const char *value = choices[between(trial, 0, last)];
        set_name(trial, name, value);
        return value;
    }
    give_up("%s is not a flag or a choice", name);
}

bool is_listed(const char *list, const char *name)
{
    list += strspn(list, ", ");
    if (!*list)
        return true;
    for (size_t length; (length = strcspn(list, ", ")); list += length + strspn(list + length, ", "))
        if (length == strlen(name) && strncmp(list, name, length) == 0)
            return true;
    return false;
}

void trial_draw(struct trial *trial, const struct campaign *campaign, uint64_t seed)
{
    *trial = (struct trial){.seed = seed, .random = scramble(seed)};
    draw_program(trial, campaign);
    draw_collector(trial, campaign);
    draw_machine(trial);
    for (char *const *setting = campaign->settings; *setting; setting++)
        append(trial->command, " --set '%s'", *setting);
}
