/* The channel and the viscous shock, as a user meets them. The gates hold their values. */
#include "settings/setup.h"
#include "verify/unit/runs.h"
#include "verify/unit/suite.h"

static ecf_error error;

static ecf_status create(const char *words, ecf_setup **setup)
{
    ecf_settings settings = {0};
    assert_ok(ecf_settings_set_all(&settings, &error, "%s", words), &error);
    return ecf_setup_create(&settings, setup, &error);
}

static ecf_setup *setup_of(const char *words)
{
    ecf_setup *setup;
    assert_ok(create(words, &setup), &error);
    return setup;
}

static ecf_node node_at(const ecf_setup *setup, double x, double y, double z)
{
    ecf_node node;
    if (ecf_flow_state(setup->flow, (const double[]){x, y, z}, 0, &node, &error) != ECF_OK)
        ck_abort_msg("%s", error.message);
    return node;
}

static json_t *answer_of(program_result result)
{
    assert_exit(result, 0);
    return parse_object(result.out);
}

/* ---- Refusals -------------------------------------------------------------------------------- */

#define LIQUID "case=channel pressure=2e6 lower-temperature=100 " /* it boils at 115 K */
#define THINNING                                                                                   \
    "case=channel speed=0 transport=power viscosity-exponent=-4 viscosity=1 conductivity=100 "

static const char *const refusals[][2] = {
    {LIQUID "upper-temperature=130", "two phases"},
    {LIQUID "upper-temperature=100 speed=600", "friction heats it past that"},
    {"case=channel lower-adiabatic=1 upper-adiabatic=1", "no steady state"},
    {"case=channel wall-temperature-y-low=adiabatic upper-adiabatic=1", "no steady state"},
    {THINNING "force=1e6", "no steady state"},
    {"case=channel transport=none", "needs a transport law"},
    {"case=channel speed=0 disturbance=0.1", "the gas is at rest"},
    {"case=viscous-shock transport=none", "needs a transport law"},
    {"case=viscous-shock mach=1", "mach must be above 1"},
};

START_TEST(a_flow_that_has_no_solution_is_refused_with_the_cause)
{
    ecf_setup *setup;
    ck_assert_int_eq(create(refusals[_i][0], &setup), ECF_INVALID);
    assert_contains(error.message, refusals[_i][1]);
}
END_TEST

static const struct {
    const char *words;
    bool exact;
} holds[] = {
    {LIQUID "upper-temperature=110", true},
    {THINNING "force=1e3", true},
    {"case=channel cells=5x9x5 stretch-y=1", true},
    {"case=channel wall-temperature-y-low=150 wall-velocity-y-high=5,0,0 body-force=9,0,0", true},
    {"case=channel wall-velocity-y-low=5,0,0", false},
    {"case=channel body-force=0,-10,0", false},
    {"case=channel boundary-y=wall,slip", false},
    {"case=channel boundary-x=open cells=17x17", false},
    {"case=channel disturbance=0.1", false},
    {"case=channel force=1e4 laminar-share=0.3", false},
    {"case=viscous-shock cells=33x8", true},
    {"case=viscous-shock boundary-x=open,slip", false},
};

START_TEST(only_a_solution_that_holds_is_offered)
{
    ecf_setup *const setup = setup_of(holds[_i].words);
    ck_assert(setup->flow->exact == holds[_i].exact);
    ecf_setup_free(setup);
}
END_TEST

/* ---- The program ----------------------------------------------------------------------------- */

#define CONSTANT "--transport constant --viscosity 2 --conductivity 50"

/* With constant μ, the shear is ±μU + f/2, and the walls take all the work that is done. */
START_TEST(exact_gives_the_walls_shear_and_heat)
{
    const json_t *const answer = answer_of(
        RUN_WORDS("ecflux exact channel " CONSTANT " --speed 30 --body-force 48,0,0 --json"));
    assert_near(number_in(answer, "shear_y_low"), 84, 1e-12);
    assert_near(number_in(answer, "shear_y_high"), -36, 1e-12);
    const double work = 36 * 30 + 48 * (30 / 2.0 + 48 / (12 * 2.0));
    assert_near(number_in(answer, "heat_y_low") + number_in(answer, "heat_y_high"), -work, 1e-10);
}
END_TEST

/* Where κ/μ = cp/Pr is constant, Couette flow peaks at T + Pr U²/(8 cp), whatever μ(T) is. */
START_TEST(a_core_far_hotter_than_the_walls_is_found)
{
    const json_t *const answer =
        answer_of(RUN_WORDS("ecflux exact channel --eos perfect --transport sutherland --viscosity "
                            "2 --conductivity 2500 --speed 1.2e4 --json"));
    const double rise = 2.0 / 2500 * 1.2e4 * 1.2e4 / 8;
    assert_near(number_in(answer, "highest_temperature"), 170 + rise, 1e-9 * rise);
}
END_TEST

/* A steady solution is asked for at time 0, where an initial state looks just like it. */
START_TEST(exact_says_when_it_gives_only_an_initial_state)
{
    const program_result sliding = RUN_WORDS("ecflux exact channel --wall-velocity-y-low 5,0,0");
    assert_exit(sliding, 0);
    assert_contains(sliding.err, "no exact solution");
    assert_contains(RUN_WORDS("ecflux exact shock-tube --transport chung --time 0").err,
                    "no exact solution");
    ck_assert_int_eq(count_of(RUN_WORDS("ecflux exact channel").err, "no exact solution"), 0);
}
END_TEST

/* Order 4 on these grids leaves 1e-5 at most. A wall or a force that the run lacked leaves 0.1. */
START_TEST(a_run_keeps_the_steady_channel)
{
    static const char *const files[] = {"couette", "poiseuille", "adiabatic", "transcritical"};
    const char *const file = text_of("cases/channel-%s.ini", files[_i]);
    const json_t *const exact = answer_of(run_program(ARGS("ecflux", "exact", file, "--json")));
    const json_t *const run = answer_of(
        run_program(ARGS("ecflux", "run", file, "--steps", "100", "--threads", "1", "--json")));
    for (const char *const *key = ARGS("shear_y_low", "shear_y_high", "heat_y_low", "heat_y_high");
         *key; key++)
        assert_near(number_in(run, *key), number_in(exact, *key),
                    1e-4 * fabs(number_in(exact, *key)));
    assert_near(number_in(run, "error_rho_l1"), 0, 1e-5);
}
END_TEST

START_TEST(a_shock_that_reaches_the_faces_has_no_error)
{
    const json_t *const thin = answer_of(RUN_WORDS("ecflux run viscous-shock --steps 5 --json"));
    assert_near(number_in(thin, "error_rho_l1"), 0, 1e-4);

    const program_result thick =
        RUN_WORDS("ecflux run viscous-shock --reynolds 10 --steps 5 --json");
    ck_assert(!json_is_number(json_object_get(answer_of(thick), "error_rho_l1")));
    assert_contains(thick.err, "beyond the open faces");
    const json_t *const exact =
        answer_of(RUN_WORDS("ecflux exact viscous-shock --reynolds 10 --time 1 --json"));
    ck_assert(number_in(exact, "tail") > 1e-3);
}
END_TEST

/* ---- The disturbance ------------------------------------------------------------------------- */

#define STIRRED "case=channel cells=9x9x9 length=3 width=2 speed=40 lower-temperature=130 "

START_TEST(a_disturbance_has_its_size_and_no_mean)
{
    ecf_setup *const calm = setup_of(STIRRED), *const stirred = setup_of(STIRRED "disturbance=0.1");
    const int points = 12, layers = 40;
    double square = 0;
    for (int j = 0; j < layers; j++) {
        const double y = (j + 0.5) / layers;
        const ecf_node steady = node_at(calm, 0, y, 0);
        double mean[3] = {0};
        for (int i = 0; i < points * points; i++) {
            const int along = i % points, across = i / points;
            const ecf_node node = node_at(stirred, 3.0 * along / points, y, 2.0 * across / points);
            for (int c = 0; c < 3; c++) {
                mean[c] += node.velocity[c] - steady.velocity[c];
                square += pow(node.velocity[c] - steady.velocity[c], 2);
            }
        }
        assert_near(fabs(mean[0]) + fabs(mean[1]) + fabs(mean[2]), 0, 1e-11);
    }
    assert_near(sqrt(square / (layers * points * points)), 0.1 * 40, 1e-3);
    ecf_setup_free(calm);
    ecf_setup_free(stirred);
}
END_TEST

START_TEST(a_disturbance_meets_the_walls_and_compresses_nothing)
{
    ecf_setup *const setup = setup_of(STIRRED "disturbance=0.1");
    for (int side = 0; side < 2; side++) {
        const ecf_node wall = node_at(setup, 0.7, side, 0.4);
        ck_assert(wall.velocity[0] == 40 * side && wall.velocity[1] == 0 && wall.velocity[2] == 0);
    }
    const double h = 1e-5;
    double divergence = 0, size = 0;
    for (int d = 0; d < 3; d++) {
        double flux[2];
        for (int side = 0; side < 2; side++) {
            double x[] = {0.7, 0.3, 0.4};
            x[d] += side ? h : -h;
            const ecf_node node = node_at(setup, x[0], x[1], x[2]);
            flux[side] = node.rho * node.velocity[d];
        }
        divergence += flux[1] - flux[0];
        size += fabs(flux[1] - flux[0]);
    }
    assert_near(divergence / size, 0, 1e-7);
    ecf_setup_free(setup);
}
END_TEST

START_TEST(the_seed_and_not_the_grid_sets_a_disturbance)
{
    static const char *const words[] = {"", "cells=12x17x10", "seed=0"};
    double v[3];
    for (int i = 0; i < 3; i++) {
        ecf_setup *const setup = setup_of(
            text_of("case=channel disturbance=0.1 %s %s", i == 1 ? "" : "cells=9x9x9", words[i]));
        v[i] = node_at(setup, 0.7, 0.3, 0.4).velocity[1];
        ecf_setup_free(setup);
    }
    ck_assert(v[0] == v[1] && v[0] != v[2]);
}
END_TEST

START_TEST(a_channel_can_start_slower_than_its_force)
{
    ecf_setup *const setup = setup_of("case=channel transport=constant viscosity=2 conductivity=50 "
                                      "speed=0 force=800 laminar-share=0.25");
    assert_near(node_at(setup, 0, 0.5, 0).velocity[0], 0.25 * 800 / (8 * 2), 1e-12);
    ck_assert(setup->flow->body_force[0] == 800);
    ecf_setup_free(setup);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("viscous_cases", &tests);
    tcase_add_loop_test(tests, a_flow_that_has_no_solution_is_refused_with_the_cause, 0,
                        ECF_COUNT(refusals));
    tcase_add_loop_test(tests, only_a_solution_that_holds_is_offered, 0, ECF_COUNT(holds));
    tcase_add_test(tests, exact_gives_the_walls_shear_and_heat);
    tcase_add_test(tests, a_core_far_hotter_than_the_walls_is_found);
    tcase_add_test(tests, exact_says_when_it_gives_only_an_initial_state);
    tcase_add_loop_test(tests, a_run_keeps_the_steady_channel, 0, 4);
    tcase_add_test(tests, a_shock_that_reaches_the_faces_has_no_error);
    tcase_add_test(tests, a_disturbance_has_its_size_and_no_mean);
    tcase_add_test(tests, a_disturbance_meets_the_walls_and_compresses_nothing);
    tcase_add_test(tests, the_seed_and_not_the_grid_sets_a_disturbance);
    tcase_add_test(tests, a_channel_can_start_slower_than_its_force);
    return suite;
}
