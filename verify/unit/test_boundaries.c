/* The library's contract for faces, viscosity and the fallback: what it refuses, what it copies,
 * and that whole runs keep their budgets. The gates judge the terms themselves. */
#include "ecflux_transport.h"
#include "solver/solver.h"
#include "verify/unit/suite.h"

#include <stdlib.h>
#include <string.h>

/* A few hundred roundings of totals that are summed exactly. */
#define ROUND_OFF 1e-14

static ecf_gas *gas;
static ecf_flux *flux;
static ecf_transport *transport;
static ecf_boundaries boundaries;
static ecf_error error;

static void make_physics(void)
{
    assert_ok(ecf_gas_create(&(ecf_gas_spec){0}, &gas, &error), &error);
    assert_ok(ecf_flux_create(&(ecf_flux_spec){0}, &flux, &error), &error);
    const ecf_transport_spec law = {
        .name = "power", .viscosity = 20, .conductivity = 3e4, .bulk_viscosity = 5};
    assert_ok(ecf_transport_create(&law, gas, &transport, &error), &error);
    boundaries = (ecf_boundaries){0};
}

static void free_physics(void)
{
    ecf_transport_free(transport);
    ecf_flux_free(flux);
    ecf_gas_free(gas);
}

static ecf_status waves(void *context, const double x[3], ecf_node *node, ecf_error *unused)
{
    (void)context;
    (void)unused;
    const double phase = 2 * M_PI * (x[0] + x[1] - x[2]) + 0.4;
    *node = (ecf_node){.rho = 300 * (1 + 0.1 * sin(phase)),
                       .velocity = {20 + 9 * cos(phase), -7 * sin(phase), 3 + 5 * sin(phase)},
                       .T = 200 * (1 + 0.1 * sin(phase + 1))};
    return ECF_OK;
}

static ecf_solver_spec spec_of(int dims, int64_t cells, int order)
{
    return (ecf_solver_spec){.gas = gas,
                             .flux = flux,
                             .order = order,
                             .threads = 1,
                             .initial = waves,
                             .grid = {dims, {cells, cells + 1, cells + 2}, {0}, {1, 1, 1}},
                             .boundaries = &boundaries};
}

static void bound(int d, ecf_face_kind low, ecf_face_kind high)
{
    boundaries.face[d][0].kind = low;
    boundaries.face[d][1].kind = high;
}

static ecf_solver *create(const ecf_solver_spec *spec)
{
    ecf_solver *solver;
    assert_ok(ecf_solver_create(spec, &solver, &error), &error);
    return solver;
}

static ecf_diagnostics run(ecf_solver *solver, double cfl, int64_t steps)
{
    ecf_diagnostics found;
    assert_ok(ecf_solver_advance(solver, &(ecf_advance_spec){.cfl = cfl, .steps = steps}, &error),
              &error);
    assert_ok(ecf_solver_diagnose(solver, &found, &error), &error);
    return found;
}

static void assert_conserved(const ecf_diagnostics *found)
{
    assert_near(found->mass_drift, 0, ROUND_OFF);
    assert_near(found->momentum_drift, 0, ROUND_OFF);
    assert_near(found->energy_drift, 0, ROUND_OFF);
}

static void assert_refused(const ecf_solver_spec *spec, const char *cause)
{
    ecf_solver *solver;
    ck_assert_int_eq(ecf_solver_create(spec, &solver, &error), ECF_INVALID);
    assert_contains(error.message, cause);
    boundaries = (ecf_boundaries){0};
    bound(1, ECF_SLIP, ECF_SLIP);
}

START_TEST(impossible_faces_are_refused)
{
    ecf_solver_spec spec = spec_of(2, 10, 4);
    bound(1, ECF_SLIP, ECF_PERIODIC);
    assert_refused(&spec, "periodic at both its ends, or at neither");
    bound(1, ECF_WALL, ECF_SLIP);
    assert_refused(&spec, "needs a viscosity");
    boundaries.face[1][1].temperature = 300;
    assert_refused(&spec, "the high face of y: only a no-slip wall");
    boundaries.face[1][0] = (ecf_face){.kind = ECF_WALL, .velocity = {0, 1}};
    assert_refused(&spec, "zero along y");
    boundaries.face[1][0].reserved[3] = &spec;
    assert_refused(&spec, "reserved[3]");
    boundaries.reserved[0] = &spec;
    assert_refused(&spec, "reserved[0]");
    boundaries.stretch[0] = 1;
    assert_refused(&spec, "x is periodic");
    boundaries.stretch[1] = 12;
    assert_refused(&spec, "a stretching of 12 is too strong for 11 nodes");
    boundaries.nodes[1] = (const double[]){0, 1, 2, 3, 4, 5, 5, 7, 8, 9, 10};
    assert_refused(&spec, "node 6 of y: the nodes must increase");
    boundaries.nodes[1] = (const double[]){0, 1, 2, 3, 4, 5, 6, 7, 8, 100, 101};
    assert_refused(&spec, "node 7 of y: the spacing changes so fast");
    spec.order = 6;
    assert_refused(&spec, "at least 12 cells between two faces");
}
END_TEST

/* Every kind of face meets every other in a corner. */
static void mix_faces(void)
{
    bound(0, ECF_OPEN, ECF_WALL);
    bound(1, ECF_WALL, ECF_SLIP);
    bound(2, ECF_WALL, ECF_OPEN);
    boundaries.face[0][1].temperature = 210;
    boundaries.face[1][0].temperature = 190;
    boundaries.face[1][0].velocity[0] = 15;
    boundaries.face[2][0].velocity[1] = -4;
    boundaries.stretch[0] = 0.5;
    boundaries.stretch[1] = 0.8;
    boundaries.stretch[2] = 0.3;
}

START_TEST(a_run_with_every_term_keeps_its_budgets)
{
    ecf_solver_spec spec = spec_of(1 + _i % 3, 16, 2 + 2 * (_i / 3));
    mix_faces();
    spec.transport = transport;
    spec.body_force = (const double[]){3e4, -1e4, 2e4};
    spec.dissipation = (ecf_dissipation)((_i + _i / 3) % 3);
    spec.integrator = _i % 2 ? ECF_RK3 : ECF_RK4;
    spec.relaxation = true;
    ecf_solver *const solver = create(&spec);
    ck_assert_double_gt(ecf_solver_wall_adjustment(solver), 0.01);
    const ecf_diagnostics found = run(solver, 0.3, 4);
    assert_conserved(&found);
    ck_assert_double_gt(found.entropy_produced, 1e3 * ROUND_OFF);
    assert_near(found.entropy_residual, 0, ROUND_OFF);
    ecf_solver_free(solver);
}
END_TEST

static double *read_field(ecf_solver *solver, ecf_field field, size_t *size)
{
    *size = (size_t)ecf_geometry_nodes(ecf_solver_geometry(solver)) * sizeof(double);
    double *const values = malloc(*size);
    assert_ok(ecf_solver_read(solver, field, values, &error), &error);
    return values;
}

static void assert_same_state(ecf_solver *a, ecf_solver *b)
{
    for (ecf_field field = ECF_FIELD_RHO; field <= ECF_FIELD_T; field++) {
        size_t size;
        double *const first = read_field(a, field, &size), *const second =
                                                               read_field(b, field, &size);
        ck_assert_int_eq(memcmp(first, second, size), 0);
        free(first);
        free(second);
    }
    ck_assert_mem_eq(ecf_solver_progress(a), ecf_solver_progress(b), sizeof(ecf_progress));
    ecf_solver_free(a);
    ecf_solver_free(b);
}

START_TEST(the_solver_copies_what_its_spec_points_to)
{
    double nodes[12], force[3] = {1e4, 0, 0};
    for (int i = 0; i < 12; i++)
        nodes[i] = (i + 0.02 * i * i) / 13;
    ecf_solver_spec spec = spec_of(2, 11, 4);
    bound(1, ECF_SLIP, ECF_OPEN);
    boundaries.nodes[1] = nodes;
    spec.body_force = force;
    ecf_solver *const kept = create(&spec), *const spoilt = create(&spec);
    run(kept, 0.5, 3);
    memset(nodes, 0xff, sizeof nodes);
    memset(force, 0xff, sizeof force);
    memset(&boundaries, 0xff, sizeof boundaries);
    run(spoilt, 0.5, 3);
    assert_near(ecf_geometry_coordinate(ecf_solver_geometry(spoilt), 1, 5), 5.5 / 13, 1e-15);
    assert_same_state(kept, spoilt);
}
END_TEST

static void turns_bad(void *context, const double x[3], double time, ecf_node *node)
{
    waves(context, x, node, NULL);
    node->rho *= time > 1e-3 ? -1 : 1;
}

START_TEST(a_bad_outside_state_stops_the_run_at_the_last_good_step)
{
    const ecf_solver_spec spec = spec_of(1, 20, 4);
    bound(0, ECF_SLIP, ECF_OPEN);
    boundaries.face[0][1].outside = turns_bad;
    ecf_solver *const solver = create(&spec);
    ck_assert_int_eq(
        ecf_solver_advance(solver, &(ecf_advance_spec){.dt = 3e-5, .steps = 99}, &error),
        ECF_BREAKDOWN);
    assert_contains(error.message, "step 34");
    assert_contains(error.message,
                    "node 19, x = 1 m, lies on an open face whose outside state is not");
    ecf_solver_free(solver);
}
END_TEST

/* A steady state leaves relaxation nothing but round-off to balance, step after step. */
START_TEST(relaxation_lasts_through_a_steady_state)
{
    ecf_solver_spec spec = spec_of(1, 12, 4);
    bound(0, ECF_WALL, ECF_WALL);
    boundaries.face[0][0].temperature = 180;
    boundaries.face[0][1].temperature = 230;
    ecf_transport_free(transport);
    assert_ok(ecf_transport_create(
                  &(ecf_transport_spec){.name = "constant", .viscosity = 3e3, .conductivity = 3e6},
                  gas, &transport, &error),
              &error);
    spec.transport = transport;
    spec.relaxation = true;
    ecf_solver *const solver = create(&spec);
    run(solver, 0.8, 20000);

    /* With a constant κ the temperature is linear, and the heat flux is κ ΔT over the metre. */
    ecf_wall_load loads[3][2];
    assert_ok(ecf_solver_wall_loads(solver, loads, &error), &error);
    assert_near(loads[0][1].heat / (3e6 * 50), 1, 1e-4);
    assert_near(loads[0][0].heat / loads[0][1].heat, -1, 1e-10);
    ecf_solver_free(solver);
}
END_TEST

/* A disc at 1e9 times the pressure and 1e3 times the density of the gas around it. */
static ecf_status burst(void *context, const double x[3], ecf_node *node, ecf_error *unused)
{
    (void)context;
    (void)unused;
    const bool inside = hypot(hypot(x[0] - 0.1, x[1] - 0.2), x[2]) < 0.4;
    *node = (ecf_node){.rho = inside ? 1 : 1e-3, .T = inside ? 1e3 : 1e-3};
    return ECF_OK;
}

static ecf_solver_spec burst_spec(int dims, int64_t cells)
{
    free_physics();
    assert_ok(ecf_gas_create(&(ecf_gas_spec){.eos = "perfect"}, &gas, &error), &error);
    assert_ok(ecf_flux_create(&(ecf_flux_spec){0}, &flux, &error), &error);
    assert_ok(
        ecf_transport_create(
            &(ecf_transport_spec){.name = "constant", .viscosity = 1e-6, .conductivity = 1e-9}, gas,
            &transport, &error),
        &error);
    ecf_solver_spec spec = spec_of(dims, cells, 6);
    bound(0, ECF_SLIP, ECF_OPEN);
    bound(1, ECF_OPEN, ECF_SLIP);
    boundaries.stretch[1] = 0.6;
    spec.initial = burst;
    spec.dissipation = ECF_DISSIPATION_SHOCK;
    return spec;
}

/* A step's result fails late in one call and at once in many, and the outcome is the same. */
START_TEST(the_fallback_depends_on_neither_threads_nor_pauses)
{
    static const int64_t cells[] = {100, 92, 20};
    ecf_solver_spec spec = burst_spec(1 + _i, cells[_i]);
    spec.transport = _i == 1 ? transport : NULL;
    spec.relaxation = _i < 2;
    ecf_solver *const paused = create(&spec);
    spec.threads = 2;
    ecf_solver *const straight = create(&spec);
    for (int n = 0; n < 6; n++)
        run(paused, 0.4, 1);
    const ecf_diagnostics found = run(straight, 0.4, 6);
    ck_assert_int_eq(found.steps, 6);
    ck_assert_int_gt(found.retaken_steps, 0);
    assert_conserved(&found);
    assert_same_state(paused, straight);
}
END_TEST

static void drain(void *context, const double x[3], double time, const ecf_node *node,
                  ecf_conserved *rate)
{
    (void)context;
    (void)time;
    (void)node;
    rate->mass = x[0] > 0.5 ? -1e9 : 0;
}

START_TEST(a_step_that_cannot_be_saved_ends_the_run)
{
    ecf_solver_spec spec = burst_spec(1, 30);
    spec.source = drain;
    ecf_solver *const solver = create(&spec);
    ck_assert_int_eq(
        ecf_solver_advance(solver, &(ecf_advance_spec){.cfl = 0.4, .steps = 9}, &error),
        ECF_BREAKDOWN);
    assert_contains(error.message, "step 1,");
    assert_contains(error.message, "the density is not positive");
    assert_contains(error.message, "a smaller step will not help");
    ecf_solver_free(solver);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("boundaries", &tests);
    tcase_add_checked_fixture(tests, make_physics, free_physics);
    tcase_add_test(tests, impossible_faces_are_refused);
    tcase_add_loop_test(tests, a_run_with_every_term_keeps_its_budgets, 0, 12);
    tcase_add_test(tests, the_solver_copies_what_its_spec_points_to);
    tcase_add_test(tests, a_bad_outside_state_stops_the_run_at_the_last_good_step);
    tcase_add_test(tests, relaxation_lasts_through_a_steady_state);
    tcase_add_loop_test(tests, the_fallback_depends_on_neither_threads_nor_pauses, 0, 3);
    tcase_add_test(tests, a_step_that_cannot_be_saved_ends_the_run);
    return suite;
}
