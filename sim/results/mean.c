#include "sim/results/mean.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

#include "models/support/allocation.h"
#include "sim/results/result.h"

/* P(|t| < sqrt(degrees) tan(angle)), by the finite series of Abramowitz and Stegun, 26.7.3 and 26.7.4. */
static double share_within(double angle, size_t degrees)
{
    bool is_odd = degrees % 2;
    double sum = 0;
    double term = is_odd ? cos(angle) : 1;
    double square = cos(angle) * cos(angle);
    for (size_t power = is_odd; power + 2 <= degrees; power += 2) {
        sum += term;
        term *= square * (double)(power + 1) / (double)(power + 2);
    }
    return is_odd ? (angle + sin(angle) * sum) / M_PI_2 : sin(angle) * sum;
}

double student_t_95(size_t degrees_of_freedom)
{
    double low = 0;
    double high = M_PI_2;
    for (int step = 0; step < 52; step++) {
        double middle = (low + high) / 2;
        *(share_within(middle, degrees_of_freedom) < 0.95 ? &low : &high) = middle;
    }
    return sqrt((double)degrees_of_freedom) * tan(low);
}

/* What the runs have under one name. */
struct named_values {
    json_t *values;
    bool are_equal, are_numbers, are_objects;
};

static struct named_values take_sample(const json_t *objects, const char *name)
{
    struct named_values sample = {required(json_array()), true, true, true};
    const json_t *first = json_object_get(json_array_get(objects, 0), name);
    for (size_t i = 0; i < json_array_size(objects); i++) {
        json_t *value = json_object_get(json_array_get(objects, i), name);
        json_array_append(sample.values, value);
        sample.are_equal &= json_equal(value, first) != 0;
        sample.are_numbers &= json_is_number(value);
        sample.are_objects &= json_is_object(value);
    }
    return sample;
}

static void set_mean(struct mean mean, const char *name, struct named_values sample, double t)
{
    size_t count = json_array_size(sample.values);
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += json_number_value(json_array_get(sample.values, i));
    double average = sum / (double)count;
    double squares = 0;
    for (size_t i = 0; i < count; i++)
        squares += pow(json_number_value(json_array_get(sample.values, i)) - average, 2);
    json_object_set_new(mean.result, name,
                        sample.are_equal ? json_incref(json_array_get(sample.values, 0)) : json_real(average));
    json_object_set_new(mean.intervals, name,
                        sample.are_equal ? json_integer(0)
                                         : json_real(t * sqrt(squares / (double)(count - 1) / (double)count)));
}

static struct mean empty_mean(void)
{
    return (struct mean){required(json_object()), required(json_object())};
}

// NOLINTNEXTLINE(misc-no-recursion): as deep as a result
static struct mean mean_of_objects(const json_t *objects, double t, bool are_figures)
{
    struct mean mean = empty_mean();
    const char *name;
    json_t *first;
    json_object_foreach (json_array_get(objects, 0), name, first) {
        struct named_values sample = take_sample(objects, name);
        bool is_figure = are_figures && !result_is_label(name);
        if (sample.are_objects) {
            struct mean inner = mean_of_objects(sample.values, t, is_figure);
            json_object_set_new(mean.result, name, inner.result);
            json_object_set_new(mean.intervals, name, inner.intervals);
        } else if (sample.are_numbers && is_figure) {
            set_mean(mean, name, sample, t);
        } else if (sample.are_equal) {
            json_object_set(mean.result, name, first);
        }
        json_decref(sample.values);
    }
    return mean;
}

static bool has_status(const json_t *run, const char *status)
{
    return strcmp(json_string_value(json_object_get(run, "status")), status) == 0;
}

struct mean mean_of_runs(const json_t *runs)
{
    size_t count = json_array_size(runs);
    const json_t *worst = NULL;
    for (size_t i = 0; i < count; i++)
        if (!has_status(json_array_get(runs, i), "ok") && (!worst || has_status(worst, "missing")))
            worst = json_array_get(runs, i);
    if (worst) {
        struct mean mean = empty_mean();
        json_object_set(mean.result, "status", json_object_get(worst, "status"));
        json_object_set(mean.result, "failure", json_object_get(worst, "failure"));
        return mean;
    }
    if (count == 1)
        return (struct mean){json_incref(json_array_get(runs, 0)), required(json_object())};
    return mean_of_objects(runs, student_t_95(count - 1), true);
}

void mean_release(struct mean mean)
{
    json_decref(mean.result);
    json_decref(mean.intervals);
}
