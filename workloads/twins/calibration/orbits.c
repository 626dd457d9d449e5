/* The twin of Orbits.java. */
#include "../twin.h"

enum {
    BODIES = 10,
    VECTOR_X = 0,
    VECTOR_Y = 1,
};

static const double step = 0.001;

static ref new_vector(double x, double y)
{
    ref vector = new_object(0, 2);
    set_double(vector, VECTOR_X, x);
    set_double(vector, VECTOR_Y, y);
    return vector;
}

static ref advanced(ref vector, ref rate)
{
    return new_vector(double_at(vector, VECTOR_X) + step * double_at(rate, VECTOR_X),
                      double_at(vector, VECTOR_Y) + step * double_at(rate, VECTOR_Y));
}

static ref pull_on(ref places, ref place)
{
    double x = 0;
    double y = 0;
    for (int i = 0; i < BODIES; i++) {
        ref other = load_ref(places, i);
        double dx = double_at(other, VECTOR_X) - double_at(place, VECTOR_X);
        double dy = double_at(other, VECTOR_Y) - double_at(place, VECTOR_Y);
        double strength = 1 / (dx * dx + dy * dy + 0.01);
        x += dx * strength;
        y += dy * strength;
    }
    return new_vector(x, y);
}

uint64_t workload_main(const struct workload *workload)
{
    ref *places = root_push(new_ref_array(BODIES));
    ref *speeds = root_push(new_ref_array(BODIES));
    for (int i = 0; i < BODIES; i++) {
        ref place = new_vector(i, i * i % 7);
        store_ref(*places, i, place);
        ref speed = new_vector(0, 0);
        store_ref(*speeds, i, speed);
    }
    for (uint64_t round = 0; round < workload->scale_thousandths; round++) {
        for (int i = 0; i < BODIES; i++) {
            ref pull = pull_on(*places, load_ref(*places, i));
            ref speed = advanced(load_ref(*speeds, i), pull);
            store_ref(*speeds, i, speed);
            ref place = advanced(load_ref(*places, i), speed);
            store_ref(*places, i, place);
        }
    }
    uint64_t bits = long_at(load_ref(*places, 0), VECTOR_X);
    root_pop(2);
    return bits;
}
