/* Names of fluxes, and ec-dg's closed form against its definition at every size of jump. */
#include "flux/flux.h"
#include "verify/unit/suite.h"

static ecf_error error;

static void assert_refused(const ecf_flux_spec *spec, const char *words)
{
    ecf_flux *flux;
    ck_assert_int_eq(ecf_flux_create(spec, &flux, &error), ECF_INVALID);
    assert_contains(error.message, words);
}

START_TEST(bad_names_and_settings_are_refused)
{
    const char *const names[] = {"roe", "aec", "aecN", "aec-1", "aec17", "keep1x", ""};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        assert_refused(&(ecf_flux_spec){.name = names[i]}, "ec, ec-dg, ranocha");
    assert_refused(&(ecf_flux_spec){.name = "ec", .mass_flux = "mean"}, "arithmetic, log");
    assert_refused(&(ecf_flux_spec){.name = "keep", .mass_flux = "log"}, "only ec");
    assert_refused(&(ecf_flux_spec){.name = "ec", .switch_threshold = -1}, "threshold");
    assert_refused(&(ecf_flux_spec){.name = "ec", .switch_threshold = NAN}, "threshold");
}
END_TEST

static ecf_pair_flux evaluate(const ecf_flux_spec *spec, const ecf_gas *gas, const ecf_node *left,
                              const ecf_node *right)
{
    ecf_flux *flux;
    ecf_pair_flux result;
    assert_ok(ecf_flux_create(spec, &flux, &error), &error);
    assert_ok(ecf_flux_evaluate(flux, gas, left, right, &result, &error), &error);
    ecf_flux_free(flux);
    return result;
}

START_TEST(ec_switches_just_under_its_threshold)
{
    ecf_gas *gas;
    assert_ok(ecf_gas_create(&(ecf_gas_spec){.eos = "vdw"}, &gas, &error), &error);
    const ecf_node left = {300, {1}, 150}, right = {330, {1}, 150.25};
    const double aec2 = evaluate(&(ecf_flux_spec){.name = "aec2"}, gas, &left, &right).mass;
    ecf_flux_spec ec = {.name = "ec", .switch_threshold = 0.25};
    ck_assert(evaluate(&ec, gas, &left, &right).mass == 315);
    ec.switch_threshold = nextafter(0.25, 1);
    ck_assert(evaluate(&ec, gas, &left, &right).mass == aec2);

    ec.switch_threshold = 1e-300;
    ck_assert(evaluate(&ec, gas, &left, &(ecf_node){330, {1}, 150}).mass == aec2);
    ecf_gas_free(gas);
}
END_TEST

/* Peng-Robinson carbon dioxide. The values are the definition's quotients of G and P, taken from
 * the Helmholtz energy in 80 digits with mpmath. The jumps lie on both sides of each series' limit,
 * and the temperatures within and across the ranges of the cp fit. */
START_TEST(ec_dg_holds_at_any_jump_and_across_the_seams)
{
    static const struct {
        double rho1, T1, rho2, T2, rho_tilde, eps_tilde;
    } pairs[] = {
        {500, 400, 500.000001, 400.000001, 500.000000499999999, 43903823.9386246911},
        {500, 400, 494, 409.2, 497.00078179425019, 45972522.0184494442},
        {500, 400, 485, 409.8, 492.50391145168917, 46151503.5740357545},
        {500, 400, 700, 640, 602.349186370734003, 100345221.83791},
        {500, 400, 300, 660, 396.56230347646353, 84610413.8872239472},
        {1400, 400, 0.01, 990, 462.239505458646792, 211672490.547543183},
        {500, 999.999999, 499, 1000.000001, 499.499979822744964, 353641779.026586906},
        {500, 1000, 490, 1000.1, 494.997765196682393, 350703371.042844067},
        {500, 900, 600, 1300, 550.020812010559034, 435266291.416045792},
        {500, 1500, 510, 1520, 504.998060443055382, 659847015.619898223},
        {500, 5999, 480, 6001, 489.9907385228058, 3477029123.28342325},
        {500, 7000, 400, 6500, 449.549371183055238, 3636314161.95020646},
        {30, 9000, 900, 400, 344.309688503596962, 409792777.71629153},
    };
    ecf_gas *gas;
    assert_ok(ecf_gas_create(&(ecf_gas_spec){.fluid = "carbon-dioxide"}, &gas, &error), &error);
    for (size_t i = 0; i < sizeof pairs / sizeof *pairs; i++) {
        const ecf_pair_flux flux = evaluate(&(ecf_flux_spec){.name = "ec-dg"}, gas,
                                            &(ecf_node){pairs[i].rho1, {1}, pairs[i].T1},
                                            &(ecf_node){pairs[i].rho2, {1}, pairs[i].T2});
        /* A few ulp of the terms, which cancel by up to a factor of ten in a dense gas. */
        assert_near(flux.mass / pairs[i].rho_tilde, 1, 1e-14);
        assert_near(flux.internal_energy / pairs[i].eps_tilde, 1, 1e-14);
    }
    ecf_gas_free(gas);
}
END_TEST

/* For an ideal gas both have ρ̃ = δρ/δ ln ρ. Eight ulp allow for the roundings of each form. */
START_TEST(the_logarithmic_mean_is_right_to_a_few_ulp)
{
    ecf_gas *gas;
    assert_ok(ecf_gas_create(&(ecf_gas_spec){.eos = "ideal"}, &gas, &error), &error);
    for (int n = 0; n < 500; n++) {
        const ecf_node left = {1.3, {1}, 300}, right = {1.3 + 1e-15 * pow(1.1, n), {1}, 300};
        const long double jump = (long double)right.rho - left.rho;
        const double mean = (double)(jump / log1pl(jump / left.rho));
        const ecf_flux_spec spec = {.name = _i ? "ranocha" : "ec-dg"};
        assert_near(evaluate(&spec, gas, &left, &right).mass, mean, 8 * 0x1p-53 * mean);
    }
    ecf_gas_free(gas);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("flux", &tests);
    tcase_add_test(tests, bad_names_and_settings_are_refused);
    tcase_add_test(tests, ec_switches_just_under_its_threshold);
    tcase_add_test(tests, ec_dg_holds_at_any_jump_and_across_the_seams);
    tcase_add_loop_test(tests, the_logarithmic_mean_is_right_to_a_few_ulp, 0, 2);
    return suite;
}
