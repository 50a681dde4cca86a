#include "thermo/custom.h"
#include "thermo/saturation.h"
#include "verify/unit/gases.h"
#include "verify/unit/suite.h"

#include <math.h>

/* The van der Waals dome in closed form and reduced units: with y
 * half the jump in s/R, each phase has 1/(3/ρ − 1) = f exp(±y). */
static ecf_saturation reduced_dome(long double y, double *T)
{
    const long double f = (y * coshl(y) - sinhl(y)) / (sinhl(y) * coshl(y) - y);
    const long double g = 1 + 2 * f * coshl(y) + f * f;
    *T = (double)(27 * f * (f + coshl(y)) / (4 * g * g));
    return (ecf_saturation){(double)(27 * f * f * (1 - f * f) / (g * g)),
                            (double)(3 / (1 + expl(y) / f)), (double)(3 / (1 + expl(-y) / f))};
}

static void assert_dome_of_vdw(const ecf_gas *gas, double y, double tolerance)
{
    double T;
    const ecf_saturation exact = reduced_dome(y, &T);
    const double Tc = gas->critical_temperature, pc = gas->critical_pressure;
    const double rho_c = 8 * pc / (3 * gas->gas_constant * Tc);
    ecf_saturation dome;
    ck_assert_msg(ecf_gas_saturation(gas, T * Tc, &dome), "no dome at %.12g Tc", T);
    assert_near(dome.p / pc / exact.p, 1, tolerance);
    assert_near(dome.vapour_density / rho_c / exact.vapour_density, 1, tolerance);
    assert_near(dome.liquid_density / rho_c / exact.liquid_density, 1, tolerance);
}

/* From 0.1 Tc to within 1e-7 of it. The densities lose digits as 1/y³. */
START_TEST(the_van_der_waals_dome_is_the_closed_form)
{
    ecf_gas *const gas = gas_of(NULL, "vdw");
    for (int i = 0; i < 15; i++) {
        const double y = ldexp(16, -i);
        assert_dome_of_vdw(gas, y, 1e-12 + 1e-13 / (y * y * y));
    }
    ecf_saturation dome;
    ck_assert(!ecf_gas_saturation(gas, gas->critical_temperature * (1 + 1e-9), &dome));
    ecf_gas_free(gas);
}
END_TEST

START_TEST(states_are_sorted_by_the_dome_and_the_spinodal)
{
    ecf_gas *const gas = gas_of(NULL, "vdw"), *const ideal = gas_of(NULL, "ideal");
    const double T = 0.9 * gas->critical_temperature, rho_c = gas->max_density / 3;
    /* The dome spans 0.4257 to 1.6573 ρc, and the spinodal, 4T = ρ(3 − ρ)², 0.6542 to 1.3916. */
    static const struct {
        double rho;
        ecf_stability is;
    } states[] = {{1e-20, ECF_STABLE},     {0.425, ECF_STABLE},     {0.426, ECF_METASTABLE},
                  {0.654, ECF_METASTABLE}, {0.655, ECF_UNSTABLE},   {1.391, ECF_UNSTABLE},
                  {1.392, ECF_METASTABLE}, {1.657, ECF_METASTABLE}, {1.658, ECF_STABLE},
                  {2.9999, ECF_STABLE},    {3.1, ECF_UNDEFINED}};
    for (size_t i = 0; i < sizeof states / sizeof *states; i++) {
        ck_assert_int_eq(ecf_gas_stability(gas, states[i].rho * rho_c, T), states[i].is);
        ck_assert_int_eq(ecf_gas_stability(ideal, states[i].rho * rho_c, T), ECF_STABLE);
    }
    ecf_gas_free(gas);
    ecf_gas_free(ideal);
}
END_TEST

/* Van der Waals, spoilt only between 0.7 and 1.3 ρc: by NaN, or by a well in the Helmholtz energy
 * whose floor looks more stable than either phase. */
static void spoilt(const ecf_plugin_fluid *fluid, size_t n, const double *rho, const double *T,
                   double *p, double *e, double *s)
{
    const double R = fluid->gas_constant, Tc = fluid->critical_temperature;
    const double b = R * Tc / (8 * fluid->critical_pressure), a = 27 * R * Tc * b / 8;
    const double depth = fluid->acentric_factor > 0 ? 5 * R * Tc : NAN;
    for (size_t i = 0; i < n; i++) {
        p[i] = rho[i] * (R * T[i] / (1 - b * rho[i]) - a * rho[i]);
        e[i] = 2.5 * R * T[i] - a * rho[i];
        s[i] = R * (2.5 * log(T[i]) - log(rho[i] / (1 - b * rho[i])));
        const double x = (3 * b * rho[i] - 1) / 0.3, w = 1 - x * x;
        if (w > 0) {
            e[i] -= depth * w * w * w * w;
            p[i] += rho[i] * rho[i] * depth * 8 * x * w * w * w * 3 * b / 0.3;
        }
    }
}

START_TEST(what_lies_inside_the_spinodal_does_not_matter)
{
    ecf_fluid fluid = *ecf_fluid_find("nitrogen");
    fluid.acentric_factor = _i;
    ecf_gas *gas;
    ecf_error error;
    const ecf_custom_gas custom = {.name = "spoilt", .properties = spoilt};
    assert_ok(ecf_custom_gas_create(&custom, &fluid, 0, &gas, &error), &error);
    assert_dome_of_vdw(gas, 2, 1e-11);
    const double rho_c = 8 * gas->critical_pressure / (3 * gas->gas_constant * 126.192);
    ck_assert_int_eq(ecf_gas_stability(gas, 1.002 * rho_c, 90), _i ? ECF_UNSTABLE : ECF_UNDEFINED);
    ecf_gas_free(gas);
}
END_TEST

/* As a table that starts at 0.1 ρc would be. */
static void clipped(const ecf_plugin_fluid *fluid, size_t n, const double *rho, const double *T,
                    double *p, double *e, double *s)
{
    spoilt(fluid, n, rho, T, p, e, s);
    for (size_t i = 0; i < n; i++)
        if (rho[i] < 0.1 * fluid->critical_density)
            p[i] = e[i] = s[i] = NAN;
}

/* At 0.6 Tc the saturated vapour has 0.06 ρc, and at 0.75 Tc it has 0.18 ρc. */
START_TEST(no_dome_is_made_up_where_the_vapour_is_undefined)
{
    ecf_gas *gas;
    ecf_error error;
    ecf_saturation dome;
    const ecf_custom_gas custom = {.name = "clipped", .properties = clipped};
    assert_ok(ecf_custom_gas_create(&custom, ecf_fluid_find("nitrogen"), 0, &gas, &error), &error);
    ck_assert(!ecf_gas_saturation(gas, 0.6 * gas->critical_temperature, &dome));
    ck_assert(ecf_gas_saturation(gas, 0.75 * gas->critical_temperature, &dome));
    ecf_gas_free(gas);
}
END_TEST

START_TEST(a_perfect_gas_keeps_the_cp_of_room_temperature)
{
    const ecf_fluid *const fluid = ecf_fluid_at((size_t)_i);
    ecf_gas *const gas = gas_of(fluid, "perfect"), *const ideal = gas_of(fluid, "ideal");
    const ecf_state room = state_of(ideal, ECF_RHO_T, 1, 298.15);
    const ecf_state hot = state_of(gas, ECF_RHO_T, 1, 9000);
    const double cv = _i == 0 ? 2.5 * gas->gas_constant : room.cv; /* nitrogen has γ = 1.4 */
    assert_near(hot.cv, cv, 1e-11);
    assert_near(hot.e, cv * 9000, 1e-7);
    assert_near(hot.s, room.s + cv * log(9000 / 298.15), 1e-10);
    ecf_gas_free(gas);
    ecf_gas_free(ideal);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("saturation", &tests);
    tcase_add_test(tests, the_van_der_waals_dome_is_the_closed_form);
    tcase_add_test(tests, states_are_sorted_by_the_dome_and_the_spinodal);
    tcase_add_loop_test(tests, what_lies_inside_the_spinodal_does_not_matter, 0, 2);
    tcase_add_test(tests, no_dome_is_made_up_where_the_vapour_is_undefined);
    tcase_add_loop_test(tests, a_perfect_gas_keeps_the_cp_of_room_temperature, 0, 2);
    return suite;
}
