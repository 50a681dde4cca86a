#include "base/exact_sum.h"
#include "verify/unit/suite.h"

#include <float.h>
#include <gsl/gsl_randist.h>

static double sum_of(const double *terms, size_t count)
{
    ecf_exact_sum sum = {0};
    for (size_t i = 0; i < count; i++)
        ecf_exact_sum_add(&sum, terms[i]);
    return ecf_exact_sum_value(&sum);
}

START_TEST(one_term_comes_back_unchanged)
{
    const double terms[] = {
        0, 1, -1, 0.1, -1e300, DBL_MAX, DBL_MIN, -DBL_TRUE_MIN, 0x1.fffffp-1030};
    for (size_t i = 0; i < sizeof terms / sizeof *terms; i++)
        ck_assert(sum_of(&terms[i], 1) == terms[i]);
}
END_TEST

START_TEST(large_terms_that_cancel_leave_the_small_one)
{
    ck_assert(sum_of((double[]){1e300, -3e-300, -1e300}, 3) == -3e-300);
    ck_assert(sum_of((double[]){DBL_MAX, DBL_MAX, 1, -DBL_MAX, -DBL_MAX}, 5) == 1);
}
END_TEST

START_TEST(a_term_that_is_not_finite_gives_nan)
{
    ck_assert(isnan(sum_of((double[]){1, NAN}, 2)));
    ck_assert(isnan(sum_of((double[]){INFINITY, 1}, 2)));
}
END_TEST

/* Each random term is there with both signs, so the sum is the one odd term in any order. */
START_TEST(order_and_grouping_do_not_matter)
{
    enum {
        COUNT = 1001
    };
    gsl_rng *const rng = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(rng, (unsigned long)_i + 1);
    double terms[COUNT] = {[COUNT - 1] = -0.3};
    for (int i = 0; i + 1 < COUNT; i += 2) {
        terms[i] = ldexp(gsl_rng_uniform(rng), (int)gsl_rng_uniform_int(rng, 400) - 200);
        terms[i + 1] = -terms[i];
    }
    gsl_ran_shuffle(rng, terms, COUNT, sizeof *terms);
    ecf_exact_sum parts[2] = {0};
    for (int i = 0; i < COUNT; i++)
        ecf_exact_sum_add(&parts[gsl_rng_uniform_int(rng, 2)], terms[i]);
    ecf_exact_sum_merge(&parts[0], &parts[1]);
    ck_assert(ecf_exact_sum_value(&parts[0]) == -0.3);
    gsl_rng_free(rng);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("exact sum", &tests);
    tcase_add_test(tests, one_term_comes_back_unchanged);
    tcase_add_test(tests, large_terms_that_cancel_leave_the_small_one);
    tcase_add_test(tests, a_term_that_is_not_finite_gives_nan);
    tcase_add_loop_test(tests, order_and_grouping_do_not_matter, 0, 5);
    return suite;
}
