/* The twin of Calls.java. */
#include "../twin.h"

enum {
    DEPTH = 8
};

enum {
    CONSTANT,
    VARIABLE,
    SUM,
    PRODUCT,
    CLASSES
};

enum {
    OPERATION_LEFT,
    OPERATION_RIGHT,
    OPERATION_SLOTS
};

static uint64_t value(ref expression, uint64_t x);

static uint64_t constant_value(ref constant, uint64_t x)
{
    (void)x;
    return int_field(constant);
}

static uint64_t variable_value(ref variable, uint64_t x)
{
    (void)variable;
    return x;
}

static uint64_t sum_value(ref sum, uint64_t x)
{
    uint64_t left = value(load_ref(sum, OPERATION_LEFT), x);
    return left + value(load_ref(sum, OPERATION_RIGHT), x);
}

static uint64_t product_value(ref product, uint64_t x)
{
    uint64_t left = value(load_ref(product, OPERATION_LEFT), x);
    return left * value(load_ref(product, OPERATION_RIGHT), x);
}

static uint64_t value(ref expression, uint64_t x)
{
    static uint64_t (*const methods[CLASSES])(ref, uint64_t) = {
        [CONSTANT] = constant_value, [VARIABLE] = variable_value, [SUM] = sum_value, [PRODUCT] = product_value};
    return methods[class_of(expression)](expression, x);
}

static ref new_expression(uint32_t class_id, size_t references)
{
    ref expression = new_object(references, 0);
    set_class(expression, class_id);
    return expression;
}

static ref build(uint64_t random, int depth)
{
    bool heads = draw(&random, 2) == 0;
    if (depth > 0) {
        ref *operation = root_push(new_expression(heads ? SUM : PRODUCT, OPERATION_SLOTS));
        ref left = build(random, depth - 1);
        store_ref(*operation, OPERATION_LEFT, left);
        ref right = build(~random, depth - 1);
        store_ref(*operation, OPERATION_RIGHT, right);
        ref result = *operation;
        root_pop(1);
        return result;
    }
    if (heads)
        return new_expression(VARIABLE, 0);
    ref constant = new_expression(CONSTANT, 0);
    set_int_field(constant, (int32_t)draw(&random, 100));
    return constant;
}

uint64_t workload_main(const struct workload *workload)
{
    ref *expression = root_push(build(1, DEPTH));
    uint64_t sum = 0;
    for (uint64_t round = 0; round < workload->scale_thousandths; round++) {
        safepoint_poll();
        sum = sum * 31 + value(*expression, round);
    }
    root_pop(1);
    return sum;
}
