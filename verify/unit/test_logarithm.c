/* The vector logarithm against the C library's, in extended precision. */
#include "verify/unit/logarithm.h"
#include "verify/unit/suite.h"

#include <float.h>
#include <gsl/gsl_rng.h>

static const logarithm *const copies[] = {ECF_SIMD_COPIES(vector_logarithm)};

static double error_in_ulp(const logarithm *copy, double x)
{
    const long double exact = logl(x);
    const double size = fabs((double)exact);
    return (double)(fabsl(copy->of(x) - exact) / (nextafter(size, INFINITY) - size));
}

/* Over all exponents, close to 1, and on both sides of the seams at √2 times a power of two. */
static double sample(gsl_rng *rng, int kind)
{
    const double u = gsl_rng_uniform(rng);
    const double nearly_one = 1 + ldexp(u - 0.5, -(int)gsl_rng_uniform_int(rng, 52));
    if (kind == 0)
        return ldexp(1 + u, (int)gsl_rng_uniform_int(rng, 2046) - 1022);
    return kind == 1 ? nearly_one
                     : ldexp(M_SQRT2 * nearly_one, (int)gsl_rng_uniform_int(rng, 6) - 3);
}

/* 2 ulp: the roundings of ln 2, of its multiple, of the mantissa's logarithm and of their sum. */
START_TEST(it_is_within_two_ulp)
{
    gsl_rng *const rng = gsl_rng_alloc(gsl_rng_mt19937);
    for (size_t isa = 0; isa < sizeof copies / sizeof(void *); isa++)
        for (int n = 0; n < 300000 && ecf_isa_available((ecf_isa)isa); n++) {
            const double x = sample(rng, n % 3), error = error_in_ulp(copies[isa], x);
            if (!(error <= 2))
                ck_abort_msg("%s: ln %a is off by %g ulp", ecf_isa_name((ecf_isa)isa), x, error);
        }
    gsl_rng_free(rng);
}
END_TEST

START_TEST(it_is_nan_outside_the_positive_normal_numbers)
{
    const double outside[] = {0, -0.0, -1, DBL_MIN / 2, INFINITY, -INFINITY, NAN};
    for (size_t isa = 0; isa < sizeof copies / sizeof(void *); isa++) {
        if (!ecf_isa_available((ecf_isa)isa))
            continue;
        for (size_t i = 0; i < sizeof outside / sizeof *outside; i++)
            ck_assert(isnan(copies[isa]->of(outside[i])));
        ck_assert(copies[isa]->of(1) == 0);
        ck_assert_double_le(error_in_ulp(copies[isa], DBL_MIN), 2);
        ck_assert_double_le(error_in_ulp(copies[isa], DBL_MAX), 2);
    }
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("logarithm", &tests);
    tcase_add_test(tests, it_is_within_two_ulp);
    tcase_add_test(tests, it_is_nan_outside_the_positive_normal_numbers);
    return suite;
}
