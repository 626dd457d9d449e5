/* The twin of Signals.java. */
#include "../twin.h"

enum {
    WINDOW = 2048,
    FRAMES = 16,
    LEAST_SAMPLES = 32,
    SAMPLE_RANGE = 160,
};

static ref noise(uint64_t seed, int32_t samples)
{
    ref frame = new_scalar_array(samples, sizeof(int64_t));
    uint64_t random = seed;
    for (int32_t i = 0; i < samples; i++) {
        random = next(random);
        set_long(frame, i, (int64_t)random >> 44);
    }
    return frame;
}

static ref filter(ref frame, int32_t samples)
{
    ref *held = root_push(frame);
    ref smooth = new_scalar_array(samples, sizeof(double));
    frame = *held;
    root_pop(1);
    double last = 0;
    double before_last = 0;
    for (int32_t i = 0; i < samples; i++) {
        double value = 0.25 * (double)(int64_t)long_at(frame, i) + 1.125 * last - 0.375 * before_last;
        set_double(smooth, i, value);
        before_last = last;
        last = value;
    }
    return smooth;
}

static ref quantise(ref smooth, int32_t samples)
{
    ref *held = root_push(smooth);
    ref levels = new_scalar_array(samples, sizeof(int32_t));
    smooth = *held;
    root_pop(1);
    for (int32_t i = 0; i < samples; i++)
        set_int(levels, i, max(-2048, min(2047, (int32_t)double_at(smooth, i) >> 7)));
    return levels;
}

static int64_t correlate(ref a, ref b)
{
    int32_t samples = min(length_of(a), length_of(b));
    int64_t sum = 0;
    for (int32_t i = 0; i < samples; i++)
        sum += (int64_t)int_at(a, i) * int_at(b, i);
    return sum;
}

uint64_t workload_main(const struct workload *workload)
{
    ref *window = root_push(new_ref_array(WINDOW));
    uint64_t random = 1;
    uint64_t sum = 0;
    for (uint64_t frame = 0; frame < workload->scale_thousandths * FRAMES; frame++) {
        int32_t samples = LEAST_SAMPLES + (int32_t)draw(&random, SAMPLE_RANGE);
        ref levels = quantise(filter(noise(random ^ frame, samples), samples), samples);
        ref old = load_ref(*window, frame % WINDOW);
        if (old)
            sum = sum * 31 + correlate(levels, old);
        store_ref(*window, frame % WINDOW, levels);
    }
    root_pop(1);
    return sum;
}
