/* The solver's contract: what it refuses, how it stops, and what its results may not depend on. */
#include "solver/solver.h"
#include "verify/unit/suite.h"

#include <malloc.h>
#include <stdlib.h>
#include <string.h>

static ecf_gas *gas;
static ecf_flux *flux;
static ecf_error error;

static void release(void)
{
    ecf_flux_free(flux);
    ecf_gas_free(gas);
    flux = NULL;
    gas = NULL;
}

static ecf_status waves(void *context, const double x[3], ecf_node *node, ecf_error *unused)
{
    (void)unused;
    const double size = context ? *(const double *)context : 0.1;
    const double phase = 2 * M_PI * (x[0] + x[1] - x[2]);
    *node = (ecf_node){.rho = 300 * (1 + size * sin(phase)),
                       .velocity = {20 + 90 * size * cos(phase), -7, 3 + 50 * size * sin(phase)},
                       .T = 200 * (1 + size * sin(phase + 1))};
    return ECF_OK;
}

static ecf_solver_spec spec_of(const char *flux_name, int dims, int64_t cells)
{
    release();
    assert_ok(ecf_gas_create(&(ecf_gas_spec){0}, &gas, &error), &error);
    assert_ok(ecf_flux_create(&(ecf_flux_spec){.name = flux_name}, &flux, &error), &error);
    return (ecf_solver_spec){.gas = gas,
                             .flux = flux,
                             .threads = 1,
                             .initial = waves,
                             .grid = {dims, {cells, cells, cells}, {0}, {1, 1, 1}}};
}

static ecf_solver *create(const ecf_solver_spec *spec)
{
    ecf_solver *solver;
    assert_ok(ecf_solver_create(spec, &solver, &error), &error);
    return solver;
}

static size_t stored_size(const ecf_solver *solver)
{
    const ecf_box box = ecf_solver_box(solver);
    return (size_t)(box.count[0] * box.count[1] * box.count[2]) * sizeof(double);
}

static double *stored(const ecf_solver *solver, int variable)
{
    const ecf_box box = ecf_solver_box(solver);
    double *const values = malloc(stored_size(solver));
    ecf_solver_read_stored(solver, variable, &box, values);
    return values;
}

/* Frees both. */
static void assert_same_state(ecf_solver *a, ecf_solver *b)
{
    for (int v = 0; v < ECF_VARIABLES; v++) {
        double *const in_a = stored(a, v), *const in_b = stored(b, v);
        ck_assert_msg(memcmp(in_a, in_b, stored_size(a)) == 0, "variable %d differs", v);
        free(in_a);
        free(in_b);
    }
    ecf_solver_free(a);
    ecf_solver_free(b);
}

static void assert_refused(const ecf_solver_spec *spec, const char *words)
{
    ecf_solver *solver;
    ck_assert_int_eq(ecf_solver_create(spec, &solver, &error), ECF_INVALID);
    ck_assert_ptr_null(solver);
    assert_contains(error.message, words);
}

START_TEST(impossible_specs_are_refused_by_name)
{
    const ecf_solver_spec good = spec_of("keep", 3, 9);
    ecf_solver_spec spec = good;
    spec.order = 5;
    assert_refused(&spec, "2, 4, 6 or 8");
    spec = good;
    spec.grid.cells[1] = 4;
    assert_refused(&spec, "4 along y");
    spec = good;
    spec.grid.length[2] = NAN;
    assert_refused(&spec, "positive length along z");
    spec = good;
    spec.relaxation = true;
    spec.evolve = ECF_EVOLVE_ENTROPY;
    assert_refused(&spec, "relaxation");
    spec = good;
    spec.dissipation = (ecf_dissipation)3;
    assert_refused(&spec, "none, upwind or shock");
    spec = spec_of("keep", 3, 100000);
    assert_refused(&spec, "GiB of memory");
    spec = spec_of("keep", 3, INT64_MAX);
    assert_refused(&spec, "GiB of memory");
}
END_TEST

START_TEST(every_public_call_refuses_null)
{
    const ecf_status statuses[] = {ecf_gas_create(NULL, NULL, NULL),
                                   ecf_gas_state(NULL, ECF_RHO_T, 1, 300, NULL, NULL),
                                   ecf_flux_create(NULL, NULL, NULL),
                                   ecf_flux_evaluate(NULL, NULL, NULL, NULL, NULL, NULL),
                                   ecf_solver_create(NULL, NULL, NULL),
                                   ecf_solver_advance(NULL, NULL, NULL),
                                   ecf_solver_diagnose(NULL, NULL, NULL),
                                   ecf_solver_read(NULL, ECF_FIELD_T, NULL, NULL)};
    for (size_t i = 0; i < sizeof statuses / sizeof *statuses; i++)
        ck_assert_int_eq(statuses[i], ECF_INVALID);
}
END_TEST

START_TEST(impossible_steps_are_refused)
{
    const ecf_solver_spec spec = spec_of("keep", 1, 16);
    ecf_solver *const solver = create(&spec);
    const ecf_advance_spec bad[] = {{.steps = 1},
                                    {.dt = 1e-5},
                                    {.dt = -1e-5, .steps = 1},
                                    {.dt = NAN, .steps = 1},
                                    {.cfl = INFINITY, .steps = 1},
                                    {.dt = 1e-5, .cfl = 1, .steps = 1},
                                    {.dt = 1e-5, .steps = -1},
                                    {.dt = 1e-300, .end_time = 1}};
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++)
        ck_assert_int_eq(ecf_solver_advance(solver, &bad[i], &error), ECF_INVALID);
    ck_assert_int_eq(ecf_solver_progress(solver)->steps, 0);
    ecf_solver_free(solver);
}
END_TEST

static ecf_status one_bad_node(void *context, const double x[3], ecf_node *node, ecf_error *unused)
{
    waves(NULL, x, node, unused);
    if (x[0] == 0.25 && x[1] >= 0.5)
        *node = *(const ecf_node *)context;
    return ECF_OK;
}

START_TEST(a_bad_initial_state_names_its_first_node_and_the_cause)
{
    struct {
        ecf_node node;
        const char *words;
    } cases[] = {{{2000, {0}, 200}, "covolume"},
                 {{300, {0}, 90}, "spinodal"},
                 {{300, {NAN}, 200}, "velocity"},
                 {{850, {0}, 80}, "--energy-offset"}};
    ecf_solver_spec spec = spec_of("ranocha", 2, 128);
    spec.threads = 3;
    spec.initial = one_bad_node;
    spec.context = &cases[_i].node;
    assert_refused(&spec, cases[_i].words);
    assert_contains(error.message, "node (32, 64), x = (0.25, 0.5) m");
}
END_TEST

START_TEST(a_uniform_flow_stays_as_it_is)
{
    ecf_solver_spec spec = spec_of(_i ? "ec" : "ec-dg", 3, 9);
    spec.order = 8;
    spec.relaxation = true;
    spec.context = &(double){0};
    ecf_solver *const solver = create(&spec);
    assert_ok(ecf_solver_advance(solver, &(ecf_advance_spec){.cfl = 1, .steps = 5}, &error),
              &error);
    ecf_diagnostics diagnostics;
    assert_ok(ecf_solver_diagnose(solver, &diagnostics, &error), &error);
    ck_assert(diagnostics.switched_share == _i);
    assert_same_state(solver, create(&spec));
}
END_TEST

START_TEST(the_cfl_number_sets_the_step)
{
    ecf_solver_spec spec = spec_of("keep", 3, 10);
    spec.context = &(double){0};
    spec.grid.length[1] = 2;
    ecf_state state;
    assert_ok(ecf_gas_state(gas, ECF_RHO_T, 300, 200, &state, &error), &error);
    ecf_solver *const solver = create(&spec);
    assert_ok(ecf_solver_advance(solver, &(ecf_advance_spec){.cfl = 0.7, .steps = 1}, &error),
              &error);
    const double dt = 0.7 / (10 * (20 + state.c) + 5 * (7 + state.c) + 10 * (3 + state.c));
    assert_near(ecf_solver_progress(solver)->time, dt, 1e-14 * dt); /* round-off */
    ecf_solver_free(solver);
}
END_TEST

START_TEST(a_run_lands_on_its_end_time)
{
    ecf_solver_spec spec = spec_of("ec-dg", 1, 16);
    spec.relaxation = _i;
    ecf_solver *const solver = create(&spec);
    assert_ok(ecf_solver_advance(solver, &(ecf_advance_spec){.dt = 3e-5, .end_time = 1e-3}, &error),
              &error);
    ck_assert(ecf_solver_progress(solver)->time == 1e-3);
    ck_assert_int_eq(ecf_solver_progress(solver)->steps, 34);
    ecf_solver_free(solver);
}
END_TEST

static void pulsing_heat(void *context, const double x[3], double time, const ecf_node *node,
                         ecf_conserved *rate)
{
    (void)context;
    rate->energy = 1e6 * node->rho * sin(1e5 * time + x[0]);
}

START_TEST(stopping_on_the_way_changes_nothing)
{
    ecf_solver_spec spec = spec_of("ec", 1, 21);
    spec.source = pulsing_heat;
    spec.integrator = (ecf_integrator)_i;
    ecf_solver *const whole = create(&spec), *const pieces = create(&spec);
    assert_ok(ecf_solver_advance(whole, &(ecf_advance_spec){.dt = 1e-5, .end_time = 9e-4}, &error),
              &error);
    for (int piece = 1; piece <= 9; piece++) {
        ecf_diagnostics diagnostics;
        const ecf_advance_spec advance = {.dt = 1e-5, .end_time = piece == 9 ? 9e-4 : piece * 1e-4};
        assert_ok(ecf_solver_advance(pieces, &advance, &error), &error);
        assert_ok(ecf_solver_diagnose(pieces, &diagnostics, &error), &error);
    }
    ck_assert_int_eq(ecf_solver_progress(pieces)->steps, 90);
    assert_same_state(whole, pieces);
}
END_TEST

START_TEST(threads_change_nothing)
{
    static const int64_t cells[] = {13001, 131, 25};
    ecf_solver_spec spec = spec_of("ec", _i + 1, cells[_i]);
    spec.relaxation = true;
    ecf_solver *const one = create(&spec);
    spec.threads = 3;
    ecf_solver *const three = create(&spec);
    ck_assert_int_eq(ecf_solver_threads(three), 3);
    const ecf_advance_spec advance = {.cfl = 1, .steps = 3};
    assert_ok(ecf_solver_advance(one, &advance, &error), &error);
    assert_ok(ecf_solver_advance(three, &advance, &error), &error);
    assert_same_state(one, three);
}
END_TEST

/* The step sizes make the fault show in different stages, and in the state that a step leaves. */
START_TEST(a_breakdown_leaves_the_last_good_step)
{
    ecf_solver_spec spec = spec_of("keep", 1, 32);
    spec.integrator = (ecf_integrator)(_i % 2);
    ecf_solver *const broken = create(&spec), *const stopped = create(&spec);
    ecf_advance_spec advance = {.dt = 2.2e-4 * pow(1.25, _i), .steps = 100000};
    ck_assert_int_eq(ecf_solver_advance(broken, &advance, &error), ECF_BREAKDOWN);
    assert_contains(error.message, "broke down in step");
    assert_contains(error.message, "rho = ");
    assert_contains(error.message, "the step is too large");

    ecf_diagnostics diagnostics;
    assert_ok(ecf_solver_diagnose(broken, &diagnostics, &error), &error);
    advance.steps = diagnostics.steps;
    if (advance.steps > 0)
        assert_ok(ecf_solver_advance(stopped, &advance, &error), &error);
    ecf_solver *const further = create(&spec);
    advance.steps++;
    ck_assert_int_eq(ecf_solver_advance(further, &advance, &error), ECF_BREAKDOWN);
    ecf_solver_free(further);
    assert_same_state(broken, stopped);
}
END_TEST

/* Only glibc from 2.33 on tells the size of the heap. */
#if defined(__GLIBC__) && (__GLIBC__ > 2 || __GLIBC_MINOR__ >= 33)
#define HAS_MALLINFO2
static void watch_heap(void *context, const double x[3], double time, const ecf_node *node,
                       ecf_conserved *rate)
{
    (void)x, (void)time, (void)node, (void)rate;
    const struct mallinfo2 heap = mallinfo2();
    size_t *const most = context;
    *most = heap.uordblks + heap.hblkhd > *most ? heap.uordblks + heap.hblkhd : *most;
}

static ecf_status plain_waves(void *context, const double x[3], ecf_node *node, ecf_error *unused)
{
    (void)context;
    return waves(NULL, x, node, unused);
}

/* The source is called from the middle of every stage. */
START_TEST(stepping_takes_nothing_from_the_heap)
{
    size_t most = 0;
    ecf_solver_spec spec = spec_of("ec-dg", 2, 9);
    spec.relaxation = true;
    spec.initial = plain_waves;
    spec.source = watch_heap;
    spec.context = &most;
    ecf_solver *const solver = create(&spec);
    watch_heap(&most, NULL, 0, NULL, NULL);
    const size_t before = most;
    assert_ok(ecf_solver_advance(solver, &(ecf_advance_spec){.cfl = 1, .steps = 3}, &error),
              &error);
    ck_assert_uint_eq(most, before);
    ecf_solver_free(solver);
}
END_TEST
#endif

START_TEST(rk4_needs_under_170_bytes_a_node)
{
    ecf_solver_spec spec = spec_of(_i ? "ec" : "ec-dg", 3, 64);
    spec.order = 6;
    ck_assert_double_le(ecf_solver_memory_needed(&spec, NULL) / (64 * 64 * 64), 170);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("solver", &tests);
    tcase_add_checked_fixture(tests, NULL, release);
    tcase_add_test(tests, impossible_specs_are_refused_by_name);
    tcase_add_test(tests, every_public_call_refuses_null);
    tcase_add_test(tests, impossible_steps_are_refused);
    tcase_add_loop_test(tests, a_bad_initial_state_names_its_first_node_and_the_cause, 0, 4);
    tcase_add_loop_test(tests, a_uniform_flow_stays_as_it_is, 0, 2);
    tcase_add_test(tests, the_cfl_number_sets_the_step);
    tcase_add_loop_test(tests, a_run_lands_on_its_end_time, 0, 2);
    tcase_add_loop_test(tests, stopping_on_the_way_changes_nothing, 0, 2);
    tcase_add_loop_test(tests, threads_change_nothing, 0, 3);
    tcase_add_loop_test(tests, a_breakdown_leaves_the_last_good_step, 0, 24);
#ifdef HAS_MALLINFO2
    tcase_add_test(tests, stepping_takes_nothing_from_the_heap);
#endif
    tcase_add_loop_test(tests, rk4_needs_under_170_bytes_a_node, 0, 2);
    return suite;
}
