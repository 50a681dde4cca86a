/* The exact Riemann solver at the extremes, against the closed forms of a stiffened gas. A perfect
 * gas is one with p∞ = 0. */
#include "cases/riemann/riemann.h"
#include "verify/unit/gases.h"
#include "verify/unit/programs.h"
#include "verify/unit/suite.h"

typedef struct {
    ecf_gas *gas;
    double gamma, p_infinity;
} stiffened_gas;

static stiffened_gas perfect_gas(double gamma)
{
    ecf_fluid fluid = hexane();
    fluid.cp_over_r[0] = gamma / (gamma - 1);
    return (stiffened_gas){gas_of(&fluid, "perfect"), gamma, 0};
}

/* The change of velocity across the wave from a state to the pressure p. */
static double velocity_change(const stiffened_gas *model, const ecf_state *from, double p)
{
    const double g = model->gamma, ahead = from->p + model->p_infinity;
    const double behind = p + model->p_infinity;
    if (behind > ahead)
        return (behind - ahead) * sqrt(2 / (from->rho * ((g + 1) * behind + (g - 1) * ahead)));
    return 2 * sqrt(g * ahead / from->rho) / (g - 1) * (pow(behind / ahead, (g - 1) / (2 * g)) - 1);
}

/* Each side is ρ, u and p. Returns the star pressure, or NaN for a vacuum. */
static double assert_tube(const stiffened_gas *model, const double left[3], const double right[3],
                          double tolerance)
{
    const ecf_state states[] = {state_of(model->gas, ECF_RHO_P, left[0], left[2]),
                                state_of(model->gas, ECF_RHO_P, right[0], right[2])};
    const double u[] = {left[1], right[1]}, c = states[0].c + states[1].c;
    ecf_riemann tube;
    ecf_error error;
    const ecf_status status = ecf_riemann_solve(model->gas, 0, states, u, &tube, &error);
    if (u[1] - u[0] > 2 * c / (model->gamma - 1)) {
        ck_assert(status == ECF_INVALID && tube.refusal == ECF_RIEMANN_VACUUM);
        return NAN;
    }
    assert_ok(status, &error);
    const double p = tube.sides[ECF_LEFT].star.state.p;
    assert_near(velocity_change(model, &states[0], p) + velocity_change(model, &states[1], p),
                u[0] - u[1], tolerance * (c + fabs(u[0]) + fabs(u[1])));
    return p;
}

/* Density ratios to 1e4, pressure ratios to 1e10, and Mach 20. */
START_TEST(extreme_tubes_of_a_perfect_gas_are_solved)
{
    const stiffened_gas model = perfect_gas((const double[]){1.06, 5.0 / 3, 7.15}[_i]);
    for (int i = 0; i < 12; i++) {
        double sides[2][3] = {{1, 0, 1e5},
                              {pow(10, random_between(-4, 4)), 0, pow(10, random_between(-5, 15))}};
        for (int s = 0; s < 2; s++)
            sides[s][1] = (i % 2 ? 20 : 1) * random_between(-1, 1) *
                          sqrt(model.gamma * sides[s][2] / sides[s][0]);
        assert_tube(&model, sides[0], sides[1], 1e-12);
    }
    ecf_gas_free(model.gas);
}
END_TEST

/* The right state is at 7e-11 K. The star pressure is ExactPack's. */
START_TEST(a_textbook_tube_may_have_any_temperature)
{
    const stiffened_gas model = perfect_gas(5.0 / 3);
    assert_near(
        assert_tube(&model, (double[]){1, 0, 1.0 / 15}, (double[]){0.01, 0, 2e-10 / 3}, 1e-12),
        0.002895213233, 1e-12);
    ecf_gas_free(model.gas);
}
END_TEST

/* The plug-in's sound speed is a finite difference, good to about 1e-11. */
START_TEST(a_liquid_with_no_vapour_bears_tension)
{
    const stiffened_gas water = {gas_of(NULL, fixture_plugin("stiffened")), 2.35, 1e9};
    const double speeds[] = {1, 300, 1500, 2400}; /* a vacuum opens from 2271 m/s */
    const double u = speeds[_i];
    const double p = assert_tube(&water, (double[]){1000, -u, 2e5}, (double[]){1000, u, 2e5}, 1e-9);
    ck_assert(_i == 3 || p < -1e6);
    ecf_gas_free(water.gas);
}
END_TEST

START_TEST(a_liquid_that_can_boil_does_not)
{
    ecf_gas *const gas = gas_of(ecf_fluid_find("water"), _i ? "reference" : "pr");
    const ecf_state water = state_of(gas, ECF_P_T, 2e5, 300);
    ecf_riemann tube;
    ck_assert_int_eq(
        ecf_riemann_solve(gas, 0, (ecf_state[]){water, water}, (double[]){-1, 1}, &tube, NULL),
        ECF_INVALID);
    ck_assert_int_eq(tube.refusal, ECF_RIEMANN_TWO_PHASES);
    ecf_gas_free(gas);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("riemann", &tests);
    tcase_add_loop_test(tests, extreme_tubes_of_a_perfect_gas_are_solved, 0, 3);
    tcase_add_test(tests, a_textbook_tube_may_have_any_temperature);
    tcase_add_loop_test(tests, a_liquid_with_no_vapour_bears_tension, 0, 4);
    tcase_add_loop_test(tests, a_liquid_that_can_boil_does_not, 0, 2);
    return suite;
}
