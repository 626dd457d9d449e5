/* The twin of Polynomials.java. */
#include "../twin.h"

enum {
    DEGREE = 12,
    TERM_REST = 0,
    TERM_FACTOR = 0,
};

static void add_term(int32_t power, uint64_t factor, ref *terms)
{
    ref term = new_object(1, 1);
    set_int_field(term, power);
    set_long(term, TERM_FACTOR, factor);
    store_ref(term, TERM_REST, *terms);
    *terms = term;
}

static ref derivative(ref terms)
{
    ref *result = root_push(NULL);
    for (ref *term = root_push(terms); *term; *term = load_ref(*term, TERM_REST)) {
        int32_t power = int_field(*term);
        if (power > 0)
            add_term(power - 1, long_at(*term, TERM_FACTOR) * (uint64_t)power, result);
    }
    ref first = *result;
    root_pop(2);
    return first;
}

static ref sum(ref first, ref second)
{
    ref *result = root_push(NULL);
    for (ref *a = root_push(first), *b = root_push(second); *a && *b;
         *a = load_ref(*a, TERM_REST), *b = load_ref(*b, TERM_REST))
        add_term(int_field(*a), long_at(*a, TERM_FACTOR) + long_at(*b, TERM_FACTOR), result);
    ref terms = *result;
    root_pop(3);
    return terms;
}

uint64_t workload_main(const struct workload *workload)
{
    ref *terms = root_push(NULL);
    uint64_t answer = 0;
    for (uint64_t round = 0; round < workload->scale_thousandths; round++) {
        *terms = NULL;
        for (int32_t power = 0; power <= DEGREE; power++)
            add_term(power, round + (uint64_t)power, terms);
        for (int degree = DEGREE; degree > 0; degree--) {
            ref slope = derivative(*terms);
            *terms = sum(slope, slope);
        }
        answer = answer * 31 + long_at(*terms, TERM_FACTOR);
    }
    root_pop(1);
    return answer;
}
