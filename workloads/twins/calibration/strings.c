/* The twin of Strings.java. */
#include "../twin.h"

enum {
    NUMBERS = 32,
    MOST_BYTES_A_NUMBER = 7,
};

static int32_t append(ref text, int32_t end, int32_t number)
{
    do {
        set_byte(text, end++, '0' + number % 10);
        number /= 10;
    } while (number > 0);
    set_byte(text, end++, ' ');
    return end;
}

static ref substring(const ref *text, int32_t begin, int32_t end)
{
    ref word = new_scalar_array(end - begin, 1);
    ref from = *text;
    for (int32_t i = begin; i < end; i++)
        set_byte(word, i - begin, byte_at(from, i));
    return word;
}

static int32_t hash_of(ref word)
{
    uint32_t hash = 0;
    for (int32_t i = 0, length = length_of(word); i < length; i++)
        hash = 31 * hash + byte_at(word, i);
    return (int32_t)hash;
}

static int32_t compare(ref a, ref b)
{
    int32_t common = min(length_of(a), length_of(b));
    for (int32_t i = 0; i < common; i++) {
        int32_t difference = byte_at(a, i) - byte_at(b, i);
        if (difference != 0)
            return difference;
    }
    return length_of(a) - length_of(b);
}

uint64_t workload_main(const struct workload *workload)
{
    ref *text = root_push(NULL);
    ref *last = root_push(NULL);
    uint64_t random = 1;
    uint64_t sum = 0;
    for (uint64_t round = 0; round < workload->scale_thousandths; round++) {
        *text = new_scalar_array(NUMBERS * MOST_BYTES_A_NUMBER, 1);
        int32_t end = 0;
        for (int i = 0; i < NUMBERS; i++)
            end = append(*text, end, (int32_t)draw(&random, 1000000));
        *last = NULL;
        for (int32_t begin = 0, i = 0; i < end; i++) {
            if (byte_at(*text, i) == ' ') {
                ref word = substring(text, begin, i);
                sum = sum * 31 + hash_of(word) + (*last ? compare(*last, word) : 0);
                *last = word;
                begin = i + 1;
            }
        }
    }
    root_pop(2);
    return sum;
}
