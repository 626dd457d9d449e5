#include "models/support/figures.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

struct figure figure_exact(uint64_t count)
{
    char digits[24];
    int length = snprintf(digits, sizeof digits, "%" PRIu64, count);
    struct figure figure = {0};
    char *end = figure.text;
    for (int i = 0; i < length; i++) {
        if (i > 0 && (length - i) % 3 == 0)
            *end++ = ',';
        *end++ = digits[i];
    }
    return figure;
}

/* `units` ends with null, and each is `step` times the one before. */
static struct figure in_units(double amount, double step, const char *const *units)
{
    for (; units[1] && round(amount) >= step; units++)
        amount /= step;
    int decimals = 2;
    if (amount == floor(amount) || amount >= 99.95)
        decimals = 0;
    else if (amount >= 9.995)
        decimals = 1;
    struct figure figure;
    snprintf(figure.text, sizeof figure.text, "%.*f %s", decimals, amount, *units);
    return figure;
}

struct figure figure_count(double count)
{
    if (count < 1e6)
        return figure_exact((uint64_t)round(count));
    return in_units(count / 1e6, 1000, (const char *const[]){"M", "G", "T", NULL});
}

struct figure figure_bytes(double bytes)
{
    return in_units(bytes, 1024, (const char *const[]){"B", "KiB", "MiB", "GiB", "TiB", NULL});
}

struct figure figure_seconds(double seconds)
{
    return in_units(seconds * 1e9, 1000, (const char *const[]){"ns", "us", "ms", "s", NULL});
}

struct figure figure_percent(double share)
{
    double percent = 100 * share;
    if (percent > 0 && percent < 0.01)
        return (struct figure){"<0.01%"};
    if (percent > 99.99 && percent < 100)
        return (struct figure){">99.99%"};
    int decimals = percent < 1 || percent > 99 ? 2 : 1;
    struct figure figure;
    snprintf(figure.text, sizeof figure.text, "%.*f%%", share == 0 || share == 1 ? 0 : decimals, percent);
    return figure;
}
