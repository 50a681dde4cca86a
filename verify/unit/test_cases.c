/* The cases, and the error against their exact solutions. */
#include "cases/cases.h"
#include "verify/unit/gases.h"
#include "verify/unit/programs.h"
#include "verify/unit/suite.h"

#include <string.h>

/* `name` may be NULL, to keep every default. */
static ecf_status create(const char *case_name, const ecf_gas *gas, int dims, const char *name,
                         double value, ecf_flow **flow, ecf_error *error)
{
    const ecf_case *definition;
    double parameters[ECF_CASE_PARAMETERS_MAX];
    for (size_t i = 0; i < ECF_COUNT(parameters); i++)
        parameters[i] = NAN;
    ECF_TRY(ecf_case_find(case_name, &definition, error));
    if (name) {
        size_t index;
        ECF_TRY(ecf_case_find_parameter(definition, name, &index, error));
        parameters[index] = value;
    }
    return ecf_flow_create(definition, gas, dims, parameters, flow, error);
}

static ecf_flow *flow_of(const char *case_name, const ecf_gas *gas, int dims)
{
    ecf_flow *flow;
    ecf_error error;
    assert_ok(create(case_name, gas, dims, NULL, 0, &flow, &error), &error);
    return flow;
}

static ecf_node node_at(const ecf_flow *flow, const double x[3], double time)
{
    ecf_node node;
    ecf_error error;
    if (ecf_flow_state(flow, x, time, &node, &error) != ECF_OK)
        ck_abort_msg("%s", error.message);
    return node;
}

static double pressure_of(const ecf_gas *gas, ecf_node node)
{
    return ecf_gas_point(gas, node.rho, node.T).p;
}

static void random_position(const ecf_flow *flow, double x[3])
{
    for (int d = 0; d < 3; d++)
        x[d] = d < flow->dims ? flow->origin[d] + random_between(0, flow->length[d]) : 0;
}

enum {
    GASES = 8
};

static ecf_gas *numbered_gas(int number)
{
    const char *const equations[GASES] = {"vdw",
                                          "pr-paper",
                                          "ideal",
                                          "srk",
                                          "pr",
                                          "vdw",
                                          build_path("examples/virial.so"),
                                          build_path("test/plugins/vdw_properties.so")};
    const ecf_fluid heavy = hexane();
    const ecf_fluid *fluids[GASES] = {
        [3] = ecf_fluid_find("carbon-dioxide"), [4] = &heavy, [5] = &heavy};
    return gas_of(fluids[number], equations[number]);
}

/* ---- The exact solutions solve the Euler equations ------------------------------------------- */

/* The flux along direction d, or the conserved variables for d = 3. */
static void euler_flux(const ecf_gas *gas, ecf_node node, int d, double flux[5])
{
    const ecf_point at = ecf_gas_point(gas, node.rho, node.T);
    const double *u = node.velocity, carrier = d < 3 ? u[d] : 1, p = d < 3 ? at.p : 0;
    const double E = at.e + (u[0] * u[0] + u[1] * u[1] + u[2] * u[2]) / 2;
    flux[0] = at.rho * carrier;
    for (int k = 0; k < 3; k++)
        flux[1 + k] = flux[0] * u[k] + (k == d ? p : 0);
    flux[4] = flux[0] * E + p * carrier;
}

/* ∂U/∂t + ∇·F by differences of order 8 over 1 mm, and the time that sound takes to cross it. */
static void euler_residual(const ecf_flow *flow, const double x[3], double time, double sum[5])
{
    const double weights[] = {4.0 / 5, -1.0 / 5, 4.0 / 105, -1.0 / 280};
    memset(sum, 0, 5 * sizeof *sum);
    for (int d = 0; d <= 3; d++) {
        const double step = d < 3 ? 1e-3 : 1e-3 / 300;
        for (int k = -4; k <= 4 && (d < flow->dims || d == 3); k += k == -1 ? 2 : 1) {
            double at[4] = {x[0], x[1], x[2], time}, flux[5];
            at[d] += k * step;
            euler_flux(flow->gas, node_at(flow, at, at[3]), d, flux);
            for (int v = 0; v < 5; v++)
                sum[v] += (k > 0 ? weights[k - 1] : -weights[-k - 1]) * flux[v] / step;
        }
    }
}

/* The terms are ρc c/L, ρc c²/L and ρc c³/L. States good to 1e-14 over a step of 1e-3 L leave 1e-11
 * of them, and as much again comes from a gas whose derivatives are differences. */
static void assert_solves_euler(const ecf_flow *flow)
{
    const double c = 300, mass = flow->gas->critical_density * c;
    const double scales[5] = {mass, mass * c, mass * c, mass * c, mass * c * c * 10};
    for (int i = 0; i < 40; i++) {
        double x[3], residual[5];
        random_position(flow, x);
        const double time = random_between(0, flow->end_time);
        ecf_conserved S = {0};
        if (flow->definition->source)
            flow->definition->source(flow, x, time, &S);
        const double source[5] = {S.mass, S.momentum[0], S.momentum[1], S.momentum[2], S.energy};
        euler_residual(flow, x, time, residual);
        for (int v = 0; v < 5; v++)
            if (!(fabs(residual[v] - source[v]) <= 1e-10 * scales[v]))
                ck_abort_msg("%d-D %s, %s: equation %d is off by %g", flow->dims,
                             flow->definition->name, flow->gas->eos, v,
                             (residual[v] - source[v]) / scales[v]);
    }
}

START_TEST(exact_solutions_solve_the_equations)
{
    ecf_gas *gas = numbered_gas(_i);
    const ecf_case *definition;
    for (size_t i = 0; (definition = ecf_case_at(i)); i++)
        for (int dims = definition->min_dims;
             definition->exact && !definition->shocks && !definition->transport &&
             dims <= definition->max_dims;
             dims++) {
            ecf_flow *flow = flow_of(definition->name, gas, dims);
            assert_solves_euler(flow);
            ecf_flow_free(flow);
        }
    ecf_gas_free(gas);
}
END_TEST

START_TEST(each_periodic_case_is_periodic_and_stable_for_every_gas)
{
    ecf_gas *gas = numbered_gas(_i);
    const ecf_case *definition;
    for (size_t i = 0; (definition = ecf_case_at(i)); i++) {
        if (definition->faces[0][0] != ECF_PERIODIC || definition->transport)
            continue;
        ecf_flow *flow = flow_of(definition->name, gas, definition->max_dims);
        ck_assert(definition->parameter_count <= ECF_CASE_PARAMETERS_MAX);
        ck_assert(flow->t_ref > 0 && flow->end_time > 0 && flow->end_time < flow->breaking_time);
        for (int sample = 0; sample < 60; sample++) {
            const int d = sample % flow->dims;
            double x[3];
            random_position(flow, x);
            const ecf_node inside = node_at(flow, x, 0);
            state_of(gas, ECF_RHO_T, inside.rho, inside.T);
            x[d] = flow->origin[d];
            const ecf_node low = node_at(flow, x, 0);
            x[d] += flow->length[d];
            const ecf_node high = node_at(flow, x, 0);
            assert_near(high.rho / low.rho + high.T / low.T, 2, 1e-14);
            for (int k = 0; k < 3; k++)
                assert_near(high.velocity[k], low.velocity[k], 1e-13);
        }
        ecf_flow_free(flow);
    }
    ecf_gas_free(gas);
}
END_TEST

/* ---- The definitions ------------------------------------------------------------------------- */

START_TEST(the_density_wave_is_the_papers)
{
    ecf_gas *gas = gas_of(NULL, "vdw");
    ecf_flow *flow = flow_of("density-wave", gas, 0);
    const ecf_node crest = node_at(flow, (const double[3]){0.35}, 0.01);
    assert_near(crest.rho, 1.25 * 313.3, 1e-12);
    assert_near(pressure_of(gas, crest), 2 * 3395800, 1e-7);
    ck_assert(crest.velocity[0] == 10 && flow->end_time == 0.6 && flow->convergence_time == 1e-3);
    assert_near(ecf_flow_default_dt(flow, flow->definition->cells), 5e-6, 1e-21);
    ecf_flow_free(flow);
    ecf_gas_free(gas);
}
END_TEST

START_TEST(the_manufactured_wave_is_as_documented)
{
    ecf_gas *gas = gas_of(NULL, "pr");
    ecf_flow *flow = flow_of("manufactured", gas, 1);
    const double theta = ECF_TWO_PI * (0.3 - 50 * 1e-3);
    const ecf_node node = node_at(flow, (const double[3]){0.3}, 1e-3);
    assert_near(node.rho, 313.3 * (1 + 0.2 * sin(theta)), 1e-12);
    assert_near(node.T, 170 * (1 + 0.1 * sin(theta + 1)), 1e-12);
    assert_near(node.velocity[0], 30 + 10 * cos(theta + 0.3), 1e-13);
    ck_assert(node.velocity[1] == 0 && node.velocity[2] == 0);
    ecf_flow_free(flow);
    ecf_gas_free(gas);
}
END_TEST

START_TEST(the_shear_layer_is_the_papers)
{
    ecf_gas *gas = gas_of(NULL, "pr-paper");
    ecf_flow *flow = flow_of("shear-layer", gas, 0);
    const ecf_node node = node_at(flow, (const double[3]){1.0 / 12, -1.0 / 15}, 0);
    assert_near(node.velocity[0], 20 * (1 - 0.375 * tanh(1)), 1e-14);
    assert_near(node.velocity[1], 0.1 * exp(-4.0 / 15), 1e-16);
    assert_near(node.T, 110 * (1 + 0.375 * tanh(1)), 1e-13);
    assert_near(pressure_of(gas, node), 2 * 3395800, 1e-7);
    ck_assert(flow->end_time == 1.0 / 15);
    ck_assert(ecf_flow_default_dt(flow, flow->definition->cells) == 7.8125e-6);
    ecf_flow_free(flow);
    ecf_gas_free(gas);
}
END_TEST

START_TEST(the_taylor_green_vortex_is_the_papers)
{
    ecf_gas *gas = gas_of(NULL, "vdw");
    ecf_flow *flow = flow_of("taylor-green", gas, 0);
    const ecf_node node = node_at(flow, (const double[3]){0.5, 2, 4}, 0);
    assert_near(node.velocity[0], 20 * sin(0.5) * cos(2) * cos(4), 1e-14);
    assert_near(node.velocity[1], -20 * cos(0.5) * sin(2) * cos(4), 1e-14);
    assert_near(pressure_of(gas, node), 1e7 + 250.64 * 25 * (cos(1) + cos(4)) * (2 + cos(8)), 1e-7);
    assert_near(node.T, 184.3, 0.1);
    ecf_flow_free(flow);
    ecf_gas_free(gas);
}
END_TEST

/* u_θ peaks at r = 0.1 m, and nothing of the vortex is left at r = 0.5 m. */
START_TEST(the_vortex_has_its_swirl_and_ends_inside_the_box)
{
    ecf_gas *gas = gas_of(NULL, "pr");
    ecf_flow *flow = flow_of("vortex", gas, 0);
    assert_near(node_at(flow, (const double[3]){0.1}, 0).velocity[1], 25 + 40, 1e-13);
    const ecf_node edge = node_at(flow, (const double[3]){0.5}, 0);
    ck_assert(edge.rho == 313.3 && edge.T == 170 && edge.velocity[1] == 25);
    ecf_flow_free(flow);
    ecf_gas_free(gas);
}
END_TEST

/* For γ = 3, c = c₀ (1 + Aσ) and u = u₀ + c − c₀, so the wave breaks at 1/(4π c₀ A). */
START_TEST(the_simple_wave_breaks_when_theory_says)
{
    ecf_fluid fluid = hexane();
    fluid.cp_over_r[0] = 1.5;
    ecf_gas *gas = gas_of(&fluid, "ideal");
    ecf_flow *flow;
    ecf_error error;
    assert_ok(create("simple-wave", gas, 0, "temperature", 400, &flow, &error), &error);
    const double c0 = sqrt(3 * gas->gas_constant * 400), breaking = 1 / (2 * ECF_TWO_PI * c0 * 0.1);
    assert_near(flow->breaking_time / breaking, 1, 1e-7);

    const double late = 0.999 * breaking, crest[3] = {0.25 + (10 + 1.2 * c0) * late};
    assert_near(node_at(flow, crest, late).velocity[0], 10 + 0.1 * c0, 1e-11);
    ecf_node node;
    ck_assert_int_eq(ecf_flow_state(flow, crest, 1.001 * breaking, &node, &error), ECF_INVALID);
    assert_contains(error.message, "breaks into a shock");
    ecf_flow_free(flow);
    ecf_gas_free(gas);
}
END_TEST

START_TEST(defaults_scale_with_the_critical_point)
{
    ecf_gas *gas = gas_of(ecf_fluid_find("carbon-dioxide"), "pr");
    ecf_flow *wave = flow_of("density-wave", gas, 0), *layer = flow_of("shear-layer", gas, 0);
    const ecf_node node = node_at(wave, (const double[3]){0}, 0);
    assert_near(node.rho, 467.6, 1e-12);
    assert_near(pressure_of(gas, node), 2 * 7377300, 1e-7);
    assert_near(node_at(layer, (const double[3]){0}, 0).T / 304.1282, 110 / 126.192, 1e-15);
    ecf_flow_free(wave);
    ecf_flow_free(layer);
    ecf_gas_free(gas);
}
END_TEST

START_TEST(what_cannot_be_is_refused)
{
    static const struct {
        const char *name;
        int dims;
        const char *parameter;
        double value;
        const char *message;
    } refusals[] = {
        {"sod", 0, NULL, 0, "known: density-wave, manufactured"},
        {"vortex", 3, NULL, 0, "the case is 2-D, but the cells are 3-D"},
        {"manufactured", 4, NULL, 0, "1-D to 3-D"},
        {"vortex", 0, "radius", 1, "it has: density, temperature, swirl"},
        {"density-wave", 0, "amplitude", 1, "amplitude must be above -1 and below 1, not 1"},
        {"density-wave", 0, "speed", INFINITY, "speed must be finite"},
        {"density-wave", 0, "density", 1000, "beyond the covolume"},
        {"density-wave", 0, "pressure", 2e6, "inside the spinodal"},
        {"shear-layer", 0, "waves", 2.5, "whole number"},
        {"manufactured", 1, "temperature", 125, "inside the spinodal"},
        {"simple-wave", 0, "amplitude", 0.9, "inside the spinodal"},
        {"simple-wave", 0, "temperature", 1000, "not smooth enough"},
        {"vortex", 0, "swirl", 400, "the swirl is too strong"},
    };
    ecf_gas *gas = gas_of(NULL, "pr");
    for (size_t i = 0; i < ECF_COUNT(refusals); i++) {
        ecf_flow *flow = NULL;
        ecf_error error;
        ck_assert_msg(create(refusals[i].name, gas, refusals[i].dims, refusals[i].parameter,
                             refusals[i].value, &flow, &error) == ECF_INVALID,
                      "row %zu is accepted", i);
        ck_assert_ptr_null(flow);
        assert_contains(error.message, refusals[i].message);
    }
    ecf_gas_free(gas);
}
END_TEST

/* ---- The error norm -------------------------------------------------------------------------- */

/* Of one flow's initial state against another flow. */
static double error_between(const ecf_flow *solved, const int64_t *cells, const ecf_flow *exact,
                            ecf_team *team)
{
    ecf_flux *flux;
    ecf_solver *solver;
    ecf_error error;
    double value;
    assert_ok(ecf_flux_create(&(ecf_flux_spec){0}, &flux, &error), &error);
    ecf_solver_spec spec = {.flux = flux};
    ecf_flow_fill_spec(solved, cells, &spec);
    assert_ok(ecf_solver_create(&spec, &solver, &error), &error);
    assert_ok(ecf_flow_error_rho_e(exact, solver, team, &value, &error), &error);
    ecf_solver_free(solver);
    ecf_flux_free(flux);
    return value;
}

/* The rows are longer than the piece that is read at a time. */
START_TEST(the_initial_state_has_no_error)
{
    ecf_gas *gas = gas_of(NULL, "pr");
    ecf_flow *flow = flow_of("manufactured", gas, 3);
    assert_near(error_between(flow, (const int64_t[]){600, 5, 7}, flow, NULL), 0, 1e-14);
    ecf_flow_free(flow);
    ecf_gas_free(gas);
}
END_TEST

/* Another rank, whose largest exact value is twice this one's. */
static void double_the_scale(ecf_team *team, double *values, int count)
{
    (void)team;
    ck_assert_int_gt(count, 1);
    values[1] *= 2;
}

static void add_nothing(ecf_team *team, int64_t *values, int count)
{
    (void)team;
    values[count - 1] += 0;
}

/* For a perfect gas ρe is proportional to p. */
START_TEST(the_error_is_relative_to_the_teams_largest_exact_value)
{
    const ecf_fluid fluid = hexane();
    ecf_gas *gas = gas_of(&fluid, "ideal");
    ecf_flow *solved = flow_of("density-wave", gas, 0), *exact;
    ecf_error error;
    assert_ok(create("density-wave", gas, 0, "pressure", 2.5 * 3025000, &exact, &error), &error);
    const int64_t *cells = solved->definition->cells;
    assert_near(error_between(solved, cells, exact, NULL), 0.2, 1e-14);
    assert_near(error_between(solved, cells, exact,
                              &(ecf_team){.max = double_the_scale, .sum = add_nothing}),
                0.1, 1e-14);
    ecf_flow_free(solved);
    ecf_flow_free(exact);
    ecf_gas_free(gas);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("cases", &tests);
    tcase_add_loop_test(tests, exact_solutions_solve_the_equations, 0, GASES);
    tcase_add_loop_test(tests, each_periodic_case_is_periodic_and_stable_for_every_gas, 0, GASES);
    tcase_add_test(tests, the_density_wave_is_the_papers);
    tcase_add_test(tests, the_manufactured_wave_is_as_documented);
    tcase_add_test(tests, the_shear_layer_is_the_papers);
    tcase_add_test(tests, the_taylor_green_vortex_is_the_papers);
    tcase_add_test(tests, the_vortex_has_its_swirl_and_ends_inside_the_box);
    tcase_add_test(tests, the_simple_wave_breaks_when_theory_says);
    tcase_add_test(tests, defaults_scale_with_the_critical_point);
    tcase_add_test(tests, what_cannot_be_is_refused);
    tcase_add_test(tests, the_initial_state_has_no_error);
    tcase_add_test(tests, the_error_is_relative_to_the_teams_largest_exact_value);
    return suite;
}
