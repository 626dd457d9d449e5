#include "models/support/figures.h"
#include "tests/support/test.h"

/* Check's macro would keep a pointer into a figure that no longer exists. */
static void assert_reads(struct figure figure, const char *expected)
{
    ck_assert_str_eq(figure.text, expected);
}

START_TEST(counts_are_exact_below_a_million)
{
    assert_reads(figure_exact(0), "0");
    assert_reads(figure_exact(UINT64_MAX), "18,446,744,073,709,551,615");
    assert_reads(figure_count(999), "999");
    assert_reads(figure_count(999999), "999,999");
    assert_reads(figure_count(1234567), "1.23 M");
    assert_reads(figure_count(12345678), "12.3 M");
}
END_TEST

START_TEST(rounding_carries_into_the_next_unit)
{
    assert_reads(figure_count(9999000), "10.0 M");
    assert_reads(figure_count(999400000), "999 M");
    assert_reads(figure_count(999600000), "1.00 G");
    assert_reads(figure_bytes(1023), "1023 B");
    assert_reads(figure_bytes(1536), "1.50 KiB");
    assert_reads(figure_bytes(1048575), "1.00 MiB");
    assert_reads(figure_bytes(64 << 20), "64 MiB");
    assert_reads(figure_seconds(0.08824), "88.2 ms");
    assert_reads(figure_seconds(7200.4), "7200 s");
}
END_TEST

START_TEST(a_share_is_never_rounded_to_nothing_or_to_all)
{
    assert_reads(figure_percent(0), "0%");
    assert_reads(figure_percent(1e-9), "<0.01%");
    assert_reads(figure_percent(0.0025), "0.25%");
    assert_reads(figure_percent(0.1234), "12.3%");
    assert_reads(figure_percent(0.9996), "99.96%");
    assert_reads(figure_percent(1 - 1e-9), ">99.99%");
    assert_reads(figure_percent(1), "100%");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, counts_are_exact_below_a_million);
    tcase_add_test(tests, rounding_carries_into_the_next_unit);
    tcase_add_test(tests, a_share_is_never_rounded_to_nothing_or_to_all);
}
