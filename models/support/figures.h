/* Numbers written for people. Each comes back by value, so that `figure_bytes(n).text` can be an argument of printf. */
#ifndef MODELS_SUPPORT_FIGURES_H
#define MODELS_SUPPORT_FIGURES_H

#include <stdint.h>

struct figure {
    char text[32];
};

/* Every digit: "12,345,678". */
struct figure figure_exact(uint64_t count);

/* Exact below a million, and three digits from there on: "999,999", "12.3 M", "1.20 G". */
struct figure figure_count(double count);

/* "512 B", "1.50 KiB", "64 MiB". */
struct figure figure_bytes(double bytes);

/* "250 ns", "88.2 ms", "3.10 s". */
struct figure figure_seconds(double seconds);

/* "12.3%", "0.25%". Only 0 gives "0%" and only 1 gives "100%": next to them are "<0.01%" and ">99.99%". */
struct figure figure_percent(double share);

#endif
