/* ec-dg through the gas's batch interface. */
#include "flux/flux.h"
#include "verify/unit/gases.h"
#include "verify/unit/programs.h"
#include "verify/unit/suite.h"

#include <float.h>

typedef struct {
    double rho, eps;
} means;

static means flux_between(const ecf_gas *gas, ecf_point a, ecf_point b)
{
    const ecf_nodes left = {.rho = &a.rho, .T = &a.T, .p = &a.p, .e = &a.e, .s = &a.s};
    const ecf_nodes right = {.rho = &b.rho, .T = &b.T, .p = &b.p, .e = &b.e, .s = &b.s};
    means flux;
    ecf_ec_dg_general(NULL, gas, 1, &left, &right, &flux.rho, &flux.eps);
    return flux;
}

/* Zero now and then, and otherwise from one bit up to `largest`, of either sign. */
static double random_jump(double largest)
{
    const double size = exp(random_between(log(DBL_EPSILON), log(largest)));
    const double draw = random_between(-1, 1);
    return fabs(draw) < 0.1 ? 0 : copysign(size, draw);
}

static void random_pair(const ecf_gas *gas, double rho, double T, ecf_point pair[2])
{
    const double drho = random_jump(0.15), dT = random_jump(0.15);
    const double where = random_between(0, 1);
    pair[0] = ecf_gas_point(gas, rho * (1 - where * drho), T * (1 - where * dT));
    pair[1] = ecf_gas_point(gas, pair[0].rho * (1 + drho), pair[0].T * (1 + dT));
}

/* ε̃ δβ − ρ̃ δG + δP over the size of ρ̃G's terms, in extended precision. */
static double entropy_residual(const ecf_point pair[2], means flux)
{
    long double residual = 0, size = 0;
    for (int i = 0; i < 2; i++) {
        const ecf_point *at = &pair[i];
        const long double beta = 1.0L / at->T, h = at->e + (long double)at->p / at->rho;
        residual += (2 * i - 1) * (flux.eps * beta - flux.rho * (h * beta - at->s) + at->p * beta);
        size += flux.rho * ((fabs(at->e) + fabs(at->p) / at->rho) * beta + fabs(at->s));
    }
    return (double)(residual / size);
}

/* Around T, and up to 85% of the covolume limit. Each node's G is rounded some three times, and the
 * flux accepts a residual of about 6 ulp on this scale. */
static void assert_conserves_entropy(ecf_gas *gas, double T)
{
    for (int i = 0; i < 20000; i++) {
        ecf_point pair[2];
        random_pair(gas, random_between(1, 0.7 * fmin(gas->max_density, 1000)), T, pair);
        const means flux = flux_between(gas, pair[0], pair[1]);
        const means back = flux_between(gas, pair[1], pair[0]);
        if (!(fabs(entropy_residual(pair, flux)) <= 8 * DBL_EPSILON) || flux.rho != back.rho ||
            flux.eps != back.eps)
            ck_abort_msg("%s: residual %g between (%.17g, %.17g) and (%.17g, %.17g)", gas->eos,
                         entropy_residual(pair, flux), pair[0].rho, pair[0].T, pair[1].rho,
                         pair[1].T);
    }
    ecf_gas_free(gas);
}

START_TEST(it_is_symmetric_and_conserves_entropy_at_every_jump)
{
    const char *const equations[] = {"vdw", "pr", build_path("examples/virial.so"),
                                     build_path("test/plugins/vdw_properties.so")};
    assert_conserves_entropy(gas_of(NULL, equations[_i]), 160);
}
END_TEST

/* Every pair straddles the seam or the top of the fit, where e has a kink. */
START_TEST(it_conserves_entropy_across_a_kink)
{
    ecf_fluid fluid = *ecf_fluid_at(0);
    fluid.cp_over_r_upper[0] += 0.05;
    assert_conserves_entropy(gas_of(&fluid, "pr"), _i ? 6000 : 1000);
}
END_TEST

static double logarithmic_mean(double a, double b)
{
    return a == b ? a : (b - a) / log1p((b - a) / a);
}

/* Then it is Ranocha's flux. A quotient at the smallest jump that takes one, 3%, multiplies the
 * rounding of G (about 100 R for hexane) by 30. */
START_TEST(a_perfect_gas_gives_logarithmic_means)
{
    const ecf_fluid fluid = hexane();
    ecf_gas *gas = gas_of(&fluid, "ideal");
    for (int i = 0; i < 20000; i++) {
        ecf_point pair[2];
        random_pair(gas, random_between(1, 500), random_between(300, 900), pair);
        const means flux = flux_between(gas, pair[0], pair[1]);
        const double rho = logarithmic_mean(pair[0].rho, pair[1].rho);
        const double eps = rho / logarithmic_mean(1 / pair[0].e, 1 / pair[1].e);
        const double jump =
            fmax(fabs(pair[1].rho / pair[0].rho - 1), fabs(pair[1].T / pair[0].T - 1));
        const double tolerance = jump < 0.029 ? 8 * DBL_EPSILON : 2 * 3000 * DBL_EPSILON;
        if (!(fabs(flux.rho / rho - 1) <= tolerance && fabs(flux.eps / eps - 1) <= tolerance))
            ck_abort_msg("errors %g and %g at a jump of %g", flux.rho / rho - 1, flux.eps / eps - 1,
                         jump);
    }
    ecf_gas_free(gas);
}
END_TEST

/* An independent model gives these for ρ = 300 and 330 at 150 K, where `ec` has its pole. */
START_TEST(it_has_no_pole)
{
    ecf_gas *gas = gas_of(NULL, "vdw");
    const double dT[] = {1, 0.01, 0.001}, expected[] = {57680, 57311, 57308};
    for (size_t i = 0; i < ECF_COUNT(dT); i++) {
        const means flux =
            flux_between(gas, ecf_gas_point(gas, 300, 150), ecf_gas_point(gas, 330, 150 + dT[i]));
        assert_near(flux.eps / flux.rho, expected[i], 0.5);
    }
    ecf_gas_free(gas);
}
END_TEST

START_TEST(a_pair_does_not_depend_on_its_batch)
{
    ecf_gas *gas = gas_of(NULL, "pr");
    ecf_point pairs[ECF_BATCH_MAX][2];
    double values[2][5][ECF_BATCH_MAX], rho[ECF_BATCH_MAX], eps[ECF_BATCH_MAX];
    ecf_nodes sides[2];
    for (int i = 0; i < ECF_BATCH_MAX; i++)
        random_pair(gas, 300, 160, pairs[i]);
    for (int side = 0; side < 2; side++) {
        double(*v)[ECF_BATCH_MAX] = values[side];
        sides[side] = (ecf_nodes){.rho = v[0], .T = v[1], .p = v[2], .e = v[3], .s = v[4]};
        for (int i = 0; i < ECF_BATCH_MAX; i++) {
            const ecf_point *at = &pairs[i][side];
            const double members[] = {at->rho, at->T, at->p, at->e, at->s};
            for (size_t k = 0; k < ECF_COUNT(members); k++)
                v[k][i] = members[k];
        }
    }
    ecf_ec_dg_general(NULL, gas, ECF_BATCH_MAX - 1, &sides[0], &sides[1], rho, eps);
    for (int i = 0; i < ECF_BATCH_MAX - 1; i++) {
        const means single = flux_between(gas, pairs[i][0], pairs[i][1]);
        ck_assert(single.rho == rho[i] && single.eps == eps[i]);
    }
    ecf_gas_free(gas);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("ec_dg_general", &tests);
    tcase_add_loop_test(tests, it_is_symmetric_and_conserves_entropy_at_every_jump, 0, 4);
    tcase_add_loop_test(tests, it_conserves_entropy_across_a_kink, 0, 2);
    tcase_add_test(tests, a_perfect_gas_gives_logarithmic_means);
    tcase_add_test(tests, it_has_no_pole);
    tcase_add_test(tests, a_pair_does_not_depend_on_its_batch);
    return suite;
}
