/* Inverting the equation of state. */
#include "thermo/state.h"
#include "verify/unit/gases.h"
#include "verify/unit/programs.h"
#include "verify/unit/suite.h"

#include <float.h>
#include <gsl/gsl_poly.h>

enum {
    CUBICS = 5,
    EQUATIONS = CUBICS + 2,
    FLUIDS = 3,
    ROUND_TRIPS = 400
};

/* The rounding of s, some 100 R for hexane, times a condition number of up to 100. */
static const double round_trip_tolerance = 2e-12;

static ecf_gas *numbered_gas(int number)
{
    const char *equations[EQUATIONS] = {"vdw", "srk", "pr", "pr-paper", "ideal"};
    equations[CUBICS] = build_path("examples/virial.so");
    equations[CUBICS + 1] = build_path("test/plugins/vdw_properties.so");
    const ecf_fluid fluids[FLUIDS] = {*ecf_fluid_at(0), *ecf_fluid_at(1), hexane()};
    return gas_of(&fluids[number % FLUIDS], equations[number / FLUIDS]);
}

static double log_uniform(double low, double high)
{
    return exp(random_between(log(low), log(high)));
}

static void assert_round_trips(const ecf_gas *gas, ecf_state s, double tolerance)
{
    const double inputs[][2] = {{s.rho, s.T}, {s.rho, s.p}, {s.rho, s.e}, {s.rho, s.s},
                                {s.p, s.T},   {s.p, s.s},   {s.h, s.s}};
    for (int k = ECF_RHO_T; k <= ECF_H_S; k++) {
        const ecf_state back = state_of(gas, (ecf_state_inputs)k, inputs[k][0], inputs[k][1]);
        if (!(fabs(back.rho / s.rho - 1) <= tolerance && fabs(back.T / s.T - 1) <= tolerance))
            ck_abort_msg("%s (%s), inputs %d: (%.17g, %.17g) came back as (%.17g, %.17g)",
                         gas->fluid, gas->eos, k, s.rho, s.T, back.rho, back.T);
    }
}

/* Vapours, liquids and supercritical states. */
START_TEST(every_pair_gives_back_a_stable_state)
{
    ecf_gas *gas = numbered_gas(_i);
    for (int i = 0; i < ROUND_TRIPS; i++) {
        const bool wide = i % 2;
        const double p = wide ? log_uniform(1e-6, 1e3) : log_uniform(0.05, 3);
        const double T = wide ? log_uniform(0.3, 60) : random_between(0.6, 1.2);
        assert_round_trips(
            gas, state_of(gas, ECF_P_T, p * gas->critical_pressure, T * gas->critical_temperature),
            round_trip_tolerance);
    }
    ecf_gas_free(gas);
}
END_TEST

/* The vapour's and the liquid's density, from the cubic in Z = p/ρRT in closed form. They are equal
 * where there is one root. */
static void outer_roots(const ecf_gas *gas, double p, double T, double rho[2])
{
    const ecf_cubic *cubic = gas->cubic;
    const double RT = cubic->R * T, root_a = cubic->root_a0 - cubic->root_a1 * sqrt(T);
    const double A = root_a * root_a * p / (RT * RT), B = cubic->b * p / RT;
    const double u = cubic->sigma1 + cubic->sigma2, w = cubic->sigma1 * cubic->sigma2;
    double Z[3];
    const int count = gsl_poly_solve_cubic((u - 1) * B - 1, A + w * B * B - u * B * (1 + B),
                                           -B * (A + w * B * (1 + B)), &Z[0], &Z[1], &Z[2]);
    rho[0] = p / (RT * Z[count - 1]);
    rho[1] = Z[0] > B ? p / (RT * Z[0]) : rho[0];
}

/* Of vdw, srk and pr: ρc = pc/(Zc R Tc). */
static double own_critical_density(const ecf_gas *gas)
{
    const double sigma = gas->cubic->sigma1;
    const double Zc = sigma == 0 ? 3.0 / 8 : sigma == 1 ? 1.0 / 3 : 0.30740130869870386;
    return gas->critical_pressure / (Zc * gas->gas_constant * gas->critical_temperature);
}

static bool liquid_is_stable(const ecf_gas *gas, double p, double T)
{
    double rho[2], g[2];
    outer_roots(gas, p, T, rho);
    if (rho[0] == rho[1])
        return rho[0] > own_critical_density(gas);
    for (int i = 0; i < 2; i++) {
        const ecf_point at = ecf_gas_point(gas, rho[i], T);
        g[i] = at.e + p / rho[i] - T * at.s;
    }
    return g[1] < g[0];
}

static double saturation_pressure(const ecf_gas *gas, double T)
{
    double low = 1e-4 * gas->critical_pressure, high = gas->critical_pressure;
    for (int i = 0; i < 60; i++)
        *(liquid_is_stable(gas, (low + high) / 2, T) ? &high : &low) = (low + high) / 2;
    return low;
}

/* A part in 1e9 either side of saturation, down to a loop a hundredth of ρc wide. */
START_TEST(the_stable_phase_wins_beside_saturation)
{
    ecf_gas *gas = numbered_gas(_i);
    const double below_critical[] = {0.45, 0.3, 0.1, 0.03, 0.01, 1e-3, 1e-4, 1e-5};
    for (size_t i = 0; i < ECF_COUNT(below_critical); i++) {
        const double T = gas->critical_temperature * (1 - below_critical[i]);
        const double saturation = saturation_pressure(gas, T);
        for (int phase = 0; phase < 2; phase++) {
            const double p = saturation * (phase ? 1 + 1e-9 : 1 - 1e-9);
            double rho[2];
            outer_roots(gas, p, T, rho);
            ck_assert(rho[1] > 1.01 * rho[0]);

            /* The closed form loses half of its digits on the liquid. */
            const ecf_state state = state_of(gas, ECF_P_T, p, T);
            assert_near(state.rho / rho[phase], 1, 1e-6);
            assert_round_trips(gas, state, 1e-9);
        }
    }
    ecf_gas_free(gas);
}
END_TEST

/* Lekner's parametric solution of van der Waals coexistence, in reduced units, with the entropy of
 * evaporation 2yR. It shares nothing with the product, and checks the plug-in gas as well. */
START_TEST(van_der_waals_boils_where_theory_says)
{
    ecf_gas *gas = numbered_gas(_i ? (CUBICS + 1) * FLUIDS : 0);
    const double y = 0.9, f = (y * cosh(y) - sinh(y)) / (sinh(y) * cosh(y) - y);
    const double liquid = 3 * f * exp(y) / (1 + f * exp(y));
    const double vapour = 3 * f * exp(-y) / (1 + f * exp(-y));
    const double T = (liquid + vapour) * (3 - liquid) * (3 - vapour) / 8 * 126.192;
    const double p = liquid * vapour * (3 - liquid - vapour) * 3395800;
    const double rho_c = gas->max_density / 3;
    assert_near(state_of(gas, ECF_P_T, p * (1 + 1e-11), T).rho / rho_c, liquid, 1e-10);
    assert_near(state_of(gas, ECF_P_T, p * (1 - 1e-11), T).rho / rho_c, vapour, 1e-10);
    ecf_gas_free(gas);
}
END_TEST

/* p − pc goes as (ρ − ρc)³, so rounding fixes ρ to its cube root, 1e-5. */
START_TEST(the_critical_point_has_a_state)
{
    ecf_gas *gas = numbered_gas(_i);
    const double Tc = gas->critical_temperature, pc = gas->critical_pressure;
    const double rho_c = own_critical_density(gas);
    for (int i = -3; i <= 3; i++)
        for (int j = -3; j <= 3; j++) {
            const ecf_state state =
                state_of(gas, ECF_P_T, pc * (1 + i * DBL_EPSILON), Tc * (1 + j * DBL_EPSILON));
            assert_near(state.rho / rho_c, 1, 5e-5);
            ck_assert(state.cp > 1e8 * state.cv && isfinite(state.c));
        }
    const ecf_state critical = state_of(gas, ECF_RHO_T, rho_c, Tc);
    assert_near(critical.p / pc, 1, 1e-14);
    ck_assert(critical.cp > 1e12 * critical.cv);
    assert_near(state_of(gas, ECF_RHO_P, rho_c, pc).T / Tc, 1, 1e-14);
    assert_near(state_of(gas, ECF_P_S, pc, critical.s).rho / rho_c, 1, round_trip_tolerance);
    assert_near(state_of(gas, ECF_H_S, critical.h, critical.s).rho / rho_c, 1,
                round_trip_tolerance);
    ecf_gas_free(gas);
}
END_TEST

/* For van der Waals 1/ρ − b = RT/(p + aρ²), which converges at once as an iteration here. */
START_TEST(very_high_and_very_low_pressures_have_states)
{
    ecf_gas *gas = gas_of(NULL, "vdw");
    const double RT = gas->gas_constant * 100, b = 1 / gas->max_density;
    const double a = 27 * gas->critical_pressure * b * b;
    for (int exponent = 10; exponent <= 19; exponent++) {
        const double p = pow(10, exponent);
        double rho = 1 / b;
        for (int i = 0; i < 10; i++)
            rho = 1 / (b + RT / (p + a * rho * rho));
        assert_near(state_of(gas, ECF_P_T, p, 100).rho / rho, 1, 4 * DBL_EPSILON);
    }
    assert_near(state_of(gas, ECF_P_T, 1e-30, 100).rho * RT / 1e-30, 1, 4 * DBL_EPSILON);
    ecf_gas_free(gas);
}
END_TEST

/* In the second gas cp doubles at the seam. */
START_TEST(inversion_crosses_the_seams)
{
    ecf_fluid fluid = *ecf_fluid_at(0);
    fluid.cp_over_r_upper[0] += 4 * _i;
    ecf_gas *gas = gas_of(&fluid, "pr");
    const double seams[] = {1000, 6000}, nearby[] = {-1e-3, -1e-9, -1e-15, 0, 1e-15, 1e-9, 1e-3};
    for (size_t i = 0; i < ECF_COUNT(seams); i++)
        for (size_t j = 0; j < ECF_COUNT(nearby); j++)
            assert_round_trips(gas, state_of(gas, ECF_RHO_T, 80, seams[i] * (1 + nearby[j])),
                               1e-13);
    ecf_gas_free(gas);
}
END_TEST

/* With helium's κ < 0, s has a least value at each density, so part of an isentrope is missing. */
START_TEST(a_dense_state_is_found_where_its_isentrope_breaks_off)
{
    ecf_fluid fluid = hexane();
    fluid.acentric_factor = -0.39;
    fluid.cp_over_r[0] = 2.5;
    ecf_gas *gas = gas_of(&fluid, "srk");
    assert_round_trips(gas, state_of(gas, ECF_P_T, 416 * 3025000.0, 0.315 * 507.6),
                       round_trip_tolerance);
    ecf_gas_free(gas);
}
END_TEST

START_TEST(metastable_states_exist)
{
    ecf_gas *gas = gas_of(NULL, "pr");
    const ecf_state stretched = state_of(gas, ECF_RHO_T, 700, 100);
    ck_assert(stretched.p < 0);
    assert_near(state_of(gas, ECF_RHO_P, 700, stretched.p).T, 100, 1e-12);
    assert_near(state_of(gas, ECF_H_S, stretched.h, stretched.s).rho, 700, 1e-10);

    const ecf_state supercooled = state_of(gas, ECF_RHO_T, 50, 100);
    ecf_state back;
    ecf_error error;
    ck_assert(state_of(gas, ECF_P_T, supercooled.p, 100).rho > 700);
    assert_ok(ecf_gas_state_near(gas, ECF_P_T, supercooled.p, 100, &(ecf_state){.rho = 40}, &back,
                                 &error),
              &error);
    assert_near(back.rho, 50, 1e-12);
    ecf_gas_free(gas);
}
END_TEST

START_TEST(a_refusal_says_why)
{
    static const struct {
        ecf_state_inputs inputs;
        double first, second;
        const char *message;
    } refusals[] = {
        {ECF_RHO_T, 1200, 300, "beyond the covolume"},
        {ECF_RHO_P, 1200, 1e7, "beyond the covolume"},
        {ECF_P_T, 1e30, 300, "cannot be told from the covolume"},
        {ECF_RHO_T, 300, 110, "inside the spinodal"},
        {ECF_RHO_P, 300, 1e6, "inside the spinodal"},
        {ECF_RHO_E, 300, 0, "inside the spinodal"},
        {ECF_P_S, 1e6, 4150, "inside the spinodal"},
        {ECF_H_S, 3e4, 4400, "inside the spinodal"},
        {ECF_RHO_E, 300, -1e6, "no solution: e is below"},
        {ECF_RHO_P, 300, -1e9, "no solution: p is below"},
        {ECF_RHO_S, 300, 1e6, "no solution: s is above"},
        {ECF_H_S, -1e6, 7000, "no solution"},
        {ECF_RHO_T, 0, 300, "rho must be positive"},
        {ECF_RHO_T, 300, -1, "T must be positive"},
        {ECF_P_T, -1e5, 300, "p must be positive"},
        {ECF_RHO_E, 300, NAN, "e must be finite"},
        {(ecf_state_inputs)8, 1, 1, "not an ecf_state_inputs"},
    };
    ecf_gas *gas = gas_of(NULL, "pr");
    for (size_t i = 0; i < ECF_COUNT(refusals); i++) {
        ecf_state state;
        ecf_error error;
        ck_assert_msg(ecf_gas_state(gas, refusals[i].inputs, refusals[i].first, refusals[i].second,
                                    &state, &error) == ECF_INVALID,
                      "row %zu has a state", i);
        assert_contains(error.message, refusals[i].message);
    }
    ecf_gas_free(gas);
}
END_TEST

/* cp/R = 17.2 − 0.01 T, so cv vanishes at 1620 K. */
START_TEST(a_fit_that_turns_over_is_named)
{
    ecf_fluid fluid = hexane();
    fluid.cp_over_r[1] = -0.01;
    ecf_gas *gas = gas_of(&fluid, "ideal");
    ecf_state state;
    ecf_error error;
    assert_round_trips(gas, state_of(gas, ECF_RHO_T, 10, 1500), 1e-12);
    ck_assert_int_eq(ecf_gas_state(gas, ECF_RHO_E, 10, 1e8, &state, &error), ECF_INVALID);
    assert_contains(error.message, "e stops rising with T at 1620 K");
    ck_assert_int_eq(ecf_gas_state(gas, ECF_RHO_T, 10, 1700, &state, &error), ECF_INVALID);
    assert_contains(error.message, "cp fit");
    ecf_gas_free(gas);
}
END_TEST

/* GSL's default handler is in place, and would abort the test. */
START_TEST(wild_inputs_give_a_state_or_a_message)
{
    ecf_gas *gas = numbered_gas(_i * FLUIDS + _i % FLUIDS);
    const double values[] = {-DBL_MAX, -1e9, -1,  0,   DBL_TRUE_MIN, 1e-200, 1e-9,    1,
                             100,      4000, 1e5, 1e9, 1e30,         1e200,  DBL_MAX, INFINITY};
    const size_t count = ECF_COUNT(values);
    for (size_t i = 0; i < (ECF_H_S + 1) * count * count; i++) {
        ecf_state s;
        ecf_error error = {""};
        const ecf_status status =
            ecf_gas_state(gas, (ecf_state_inputs)(i / (count * count)), values[i % count],
                          values[i / count % count], &s, &error);
        if (status == ECF_OK ? !(s.rho > 0 && s.T > 0 && isfinite(s.p + s.h + s.s + s.c))
                             : !error.message[0])
            ck_abort_msg("%s, inputs %zu: %g, %g", gas->eos, i / (count * count), values[i % count],
                         values[i / count % count]);
    }
    ecf_gas_free(gas);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("state", &tests);
    tcase_add_loop_test(tests, every_pair_gives_back_a_stable_state, 0, EQUATIONS * FLUIDS);
    tcase_add_loop_test(tests, the_stable_phase_wins_beside_saturation, 0, 3 * FLUIDS);
    tcase_add_loop_test(tests, van_der_waals_boils_where_theory_says, 0, 2);
    tcase_add_loop_test(tests, the_critical_point_has_a_state, 0, 3 * FLUIDS);
    tcase_add_test(tests, very_high_and_very_low_pressures_have_states);
    tcase_add_loop_test(tests, inversion_crosses_the_seams, 0, 2);
    tcase_add_test(tests, a_dense_state_is_found_where_its_isentrope_breaks_off);
    tcase_add_test(tests, metastable_states_exist);
    tcase_add_test(tests, a_refusal_says_why);
    tcase_add_test(tests, a_fit_that_turns_over_is_named);
    tcase_add_loop_test(tests, wild_inputs_give_a_state_or_a_message, 0, EQUATIONS);
    return suite;
}
