/* Fluids and the cubic gases. */
#include "base/error.h"
#include "verify/unit/gases.h"
#include "verify/unit/suite.h"

#include <stddef.h>

static const char *const real_gases[] = {"vdw", "srk", "pr", "pr-paper"};

/* From the tests of Caleb Bell's `thermo` library (tests/test_eos.py, commit 2bb466e): liquid
 * hexane at 299 K and 1 MPa, in molar units, less the ideal gas at the same T and p. */
START_TEST(departures_match_published_values)
{
    static const struct {
        const char *eos;
        double V, H, S, Cv;
    } published[] = {
        {"pr", 1.3022212513965863e-4, -31134.750843460362, -72.475619319576, 25.165386034971817},
        {"srk", 1.468210773547258e-4, -31754.66385964974, -74.3732720444703, 28.936530624645115},
        {"vdw", 2.2332985608164609e-4, -13385.727374687076, -32.65923125080434, 0},
    };
    const ecf_fluid fluid = hexane();
    ecf_gas *gas = gas_of(&fluid, published[_i].eos), *ideal = gas_of(&fluid, "ideal");
    const ecf_state real = state_of(gas, ECF_P_T, 1e6, 299);
    const ecf_state base = state_of(ideal, ECF_P_T, 1e6, 299);
    const double M = fluid.molar_mass;

    /* 60-digit arithmetic reproduces the published values to 3e-12. */
    assert_near(M / real.rho / published[_i].V, 1, 1e-11);
    assert_near(M * (real.h - base.h) / published[_i].H, 1, 1e-11);
    assert_near(M * (real.s - base.s) / published[_i].S, 1, 1e-11);
    assert_near(M * (real.cv - base.cv), published[_i].Cv, 1e-11 * published[_i].Cv);
    ecf_gas_free(gas);
    ecf_gas_free(ideal);
}
END_TEST

/* Central differences with a relative step of 1e-5 are good to about 1e-9. */
START_TEST(derivatives_belong_to_p_e_and_s)
{
    ecf_gas *gas = gas_of(ecf_fluid_find("carbon-dioxide"), real_gases[_i]);
    const double temperatures[] = {150, 400, 2000, 9000}, rho = 500, h = 1e-5;
    for (size_t i = 0; i < ECF_COUNT(temperatures); i++) {
        const double T = temperatures[i], R = gas->gas_constant;
        const ecf_point at = ecf_gas_point(gas, rho, T);
        const ecf_point hot = ecf_gas_point(gas, rho, T * (1 + h));
        const ecf_point cold = ecf_gas_point(gas, rho, T * (1 - h));
        const ecf_point dense = ecf_gas_point(gas, rho * (1 + h), T);
        const ecf_point thin = ecf_gas_point(gas, rho * (1 - h), T);
        assert_near((hot.e - cold.e) / (2 * h * T), at.cv, 1e-8 * R);
        assert_near((hot.s - cold.s) / (2 * h), at.cv, 1e-8 * R);
        assert_near((hot.p - cold.p) / (2 * h * T), at.dp_dT, 1e-8 * rho * R);
        assert_near((dense.p - thin.p) / (2 * h * rho), at.dp_drho, 1e-8 * R * T);
        assert_near((dense.s - thin.s) / (2 * h), -at.dp_dT / rho, 1e-8 * R);
    }
    ecf_gas_free(gas);
}
END_TEST

START_TEST(e_and_s_are_continuous_where_ranges_meet)
{
    ecf_gas *gas = gas_of(ecf_fluid_at((size_t)_i), "pr");
    const double seams[] = {1000, 6000};
    for (size_t i = 0; i < ECF_COUNT(seams); i++) {
        const ecf_point below = ecf_gas_point(gas, 10, seams[i]);
        const ecf_point above = ecf_gas_point(gas, 10, nextafter(seams[i], INFINITY));
        assert_near(above.e / below.e, 1, 4e-15);
        assert_near(above.s / below.s, 1, 4e-15);
    }
    ecf_gas_free(gas);
}
END_TEST

START_TEST(each_range_has_its_own_cp)
{
    ecf_fluid fluid = hexane();
    fluid.cp_over_r_upper[0] = 10;
    fluid.cp_over_r_upper[1] = 0.01;
    fluid.seam_temperature = 800;
    fluid.max_temperature = 2000;
    ecf_gas *gas = gas_of(&fluid, "ideal");
    const double R = gas->gas_constant;
    assert_near(state_of(gas, ECF_RHO_T, 1, 800).cp / R, 17.2, 1e-13);
    assert_near(state_of(gas, ECF_RHO_T, 1, 1500).cp / R, 25, 1e-13);
    assert_near(state_of(gas, ECF_RHO_T, 1, 5000).cp / R, 30, 1e-13);

    /* ∫cp/R dT = 17.2·800 + (10·1200 + 0.005 (2000² − 800²)) + 30·3000 */
    assert_near(state_of(gas, ECF_RHO_T, 1, 5000).h / R, 132560, 1e-9);
    ecf_gas_free(gas);
}
END_TEST

START_TEST(overrides_turn_pr_into_the_papers)
{
    ecf_fluid fluid = *ecf_fluid_find("nitrogen");
    const double w = fluid.acentric_factor;
    fluid.omega_a = 0.45724;
    fluid.omega_b = 0.07780;
    fluid.kappa = 0.379642 + 1.48503 * w - 0.164423 * w * w + 0.016666 * w * w * w;
    ecf_gas *changed = gas_of(&fluid, "pr"), *paper = gas_of(NULL, "pr-paper");
    ecf_gas *ideal = gas_of(&fluid, "ideal");
    assert_near(ecf_gas_point(changed, 300, 150).p / ecf_gas_point(paper, 300, 150).p, 1, 1e-14);
    assert_near(ecf_gas_point(ideal, 300, 150).p / (300 * 150 * ideal->gas_constant), 1, 1e-15);
    ecf_gas_free(changed);
    ecf_gas_free(paper);
    ecf_gas_free(ideal);
}
END_TEST

START_TEST(the_offset_moves_e_alone_in_every_range)
{
    ecf_gas *plain = gas_of(NULL, "pr"), *moved;
    ecf_error error;
    assert_ok(ecf_gas_create(&(ecf_gas_spec){.energy_offset = 2e5}, &moved, &error), &error);
    const double temperatures[] = {150, 2000, 9000};
    for (size_t i = 0; i < ECF_COUNT(temperatures); i++) {
        const ecf_point a = ecf_gas_point(plain, 300, temperatures[i]);
        const ecf_point b = ecf_gas_point(moved, 300, temperatures[i]);
        assert_near(b.e - a.e, 2e5, 1e-8);
        ck_assert(a.p == b.p && a.s == b.s);
    }
    ecf_gas_free(plain);
    ecf_gas_free(moved);
}
END_TEST

/* Hexane's measured critical density is 233 kg/m³. */
START_TEST(a_missing_critical_density_is_estimated)
{
    const ecf_fluid fluid = hexane();
    assert_near(ecf_fluid_critical_density(&fluid), 233, 5);
}
END_TEST

#define SET(member, value) offsetof(ecf_fluid, member), value

START_TEST(a_bad_fluid_is_refused_by_key)
{
    static const struct {
        size_t member;
        double value;
        const char *message;
    } faults[] = {
        {SET(molar_mass, NAN), "molar_mass is missing"},
        {SET(molar_mass, 28.01348), "for 28.01348 g/mol write 0.02801348"},
        {SET(critical_pressure, -1), "critical_pressure must be above 0, not -1"},
        {SET(critical_temperature, INFINITY), "critical_temperature must be finite"},
        {SET(acentric_factor, 22.4), "acentric_factor must lie between"},
        {SET(cp_over_r[0], NAN), "cp_over_r is missing"},
        {SET(cp_over_r[0], 0.9), "cp_over_r gives cp/R = 0.87"},
        {SET(cp_over_r_upper[1], -1e-3), "cp_over_r_upper gives"},
        {SET(cp_over_r_upper[4], INFINITY), "cp_over_r_upper gives"},
        {SET(seam_temperature, NAN), "needs both"},
        {SET(max_temperature, 900), "must increase"},
        {SET(omega_b, 0), "omega_b must be above 0"},
    };
    for (size_t i = 0; i < ECF_COUNT(faults); i++) {
        ecf_fluid fluid = *ecf_fluid_find("nitrogen");
        *(double *)((char *)&fluid + faults[i].member) = faults[i].value;
        ecf_gas *gas;
        ecf_error error;
        ck_assert_int_eq(ecf_cubic_gas_create(&fluid, "pr", 0, &gas, &error), ECF_INVALID);
        ck_assert_ptr_null(gas);
        assert_contains(error.message, faults[i].message);
    }
}
END_TEST

START_TEST(a_bad_spec_says_what_is_known)
{
    ecf_gas *gas;
    ecf_error error;
    ck_assert_int_eq(ecf_gas_create(&(ecf_gas_spec){.eos = "rk"}, &gas, &error), ECF_INVALID);
    assert_contains(error.message, "ideal, vdw, srk, pr, pr-paper");
    ck_assert_int_eq(ecf_gas_create(&(ecf_gas_spec){.fluid = "air"}, &gas, &error), ECF_INVALID);
    assert_contains(error.message, "carbon-dioxide");
    ck_assert_int_eq(ecf_gas_create(&(ecf_gas_spec){.energy_offset = NAN}, &gas, &error),
                     ECF_INVALID);
    assert_contains(error.message, "offset must be finite");
    ck_assert_int_eq(ecf_gas_create(NULL, &gas, &error), ECF_INVALID);
    ck_assert_int_eq(ecf_gas_create(&(ecf_gas_spec){0}, NULL, &error), ECF_INVALID);
}
END_TEST

START_TEST(leaving_the_fit_gets_a_notice)
{
    const ecf_fluid unlimited = hexane();
    ecf_gas *gas = gas_of(NULL, "pr"), *other = gas_of(&unlimited, "pr");
    char notice[256];
    ck_assert(!ecf_gas_fit_notice(gas, 200, 6000, notice, sizeof notice));
    ck_assert(!ecf_gas_fit_notice(other, 1, 1e5, notice, sizeof notice));
    ck_assert(ecf_gas_fit_notice(gas, 110, 185, notice, sizeof notice));
    assert_contains(notice, "110 K, below the cp fit of nitrogen (from 200 K)");
    ck_assert(ecf_gas_fit_notice(gas, 300, 7000, notice, sizeof notice));
    assert_contains(notice, "held constant");
    ck_assert(ecf_gas_fit_notice(gas, 100, 7000, notice, sizeof notice));
    assert_contains(notice, "100 to 7000 K");
    ecf_gas_free(gas);
    ecf_gas_free(other);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("gas", &tests);
    tcase_add_loop_test(tests, departures_match_published_values, 0, 3);
    tcase_add_loop_test(tests, derivatives_belong_to_p_e_and_s, 0, (int)ECF_COUNT(real_gases));
    tcase_add_loop_test(tests, e_and_s_are_continuous_where_ranges_meet, 0, 2);
    tcase_add_test(tests, each_range_has_its_own_cp);
    tcase_add_test(tests, overrides_turn_pr_into_the_papers);
    tcase_add_test(tests, the_offset_moves_e_alone_in_every_range);
    tcase_add_test(tests, a_missing_critical_density_is_estimated);
    tcase_add_test(tests, a_bad_fluid_is_refused_by_key);
    tcase_add_test(tests, a_bad_spec_says_what_is_known);
    tcase_add_test(tests, leaving_the_fit_gets_a_notice);
    return suite;
}
