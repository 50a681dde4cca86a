/* The cases with faces, viscosity or shocks, against the equations and against closed forms. */
#include "cases/cases.h"
#include "ecflux_exact.h"
#include "settings/setup.h"
#include "transport/transport.h"
#include "verify/unit/gases.h"
#include "verify/unit/programs.h"
#include "verify/unit/suite.h"

#include <string.h>

static ecf_error error;

static ecf_setup *setup_of(const char *words)
{
    ecf_settings settings = {0};
    ecf_setup *setup;
    assert_ok(ecf_settings_set_all(&settings, &error, "%s", words), &error);
    assert_ok(ecf_setup_create(&settings, &setup, &error), &error);
    return setup;
}

/* A point is x, y, z and the time. */
static ecf_node node_at(const ecf_flow *flow, const double point[4])
{
    ecf_node node;
    if (ecf_flow_state(flow, point, point[3], &node, &error) != ECF_OK)
        ck_abort_msg("%s", error.message);
    return node;
}

/* ---- The Navier-Stokes equations, by differences of the state alone -------------------------- */

typedef void values_fn(const ecf_flow *flow, const double point[4], int d, double values[5]);

/* Of order 8 along axis d, over 4 mm or the time that sound takes to cross them. */
static void differentiate(values_fn *f, const ecf_flow *flow, const double point[4], int d,
                          double slopes[5])
{
    const double weights[] = {4.0 / 5, -1.0 / 5, 4.0 / 105, -1.0 / 280};
    const double step = d < 3 ? 4e-3 : 4e-3 / 300;
    memset(slopes, 0, 5 * sizeof *slopes);
    for (int k = -4; k <= 4 && (d < flow->dims || d == 3); k += k == -1 ? 2 : 1) {
        double at[4] = {point[0], point[1], point[2], point[3]}, values[5];
        at[d] += k * step;
        f(flow, at, d, values);
        for (int v = 0; v < 5; v++)
            slopes[v] += (k > 0 ? weights[k - 1] : -weights[-k - 1]) * values[v] / step;
    }
}

/* u, v, w, T and ρ */
static void primitives(const ecf_flow *flow, const double point[4], int d, double values[5])
{
    (void)d;
    const ecf_node node = node_at(flow, point);
    memcpy(values, node.velocity, sizeof node.velocity);
    values[3] = node.T;
    values[4] = node.rho;
}

/* The stress on a face normal to d, and κ ∂T along d. */
static void diffusion(const ecf_flow *flow, const double point[4], int d, double values[4])
{
    const ecf_node node = node_at(flow, point);
    double slope[3][5], mu, kappa;
    ecf_transport_evaluate(flow->transport, 1, &node.rho, &node.T, &mu, &kappa);
    for (int j = 0; j < 3; j++)
        differentiate(primitives, flow, point, j, slope[j]);
    for (int i = 0; i < 3; i++)
        values[i] = mu * (slope[d][i] + slope[i][d]);
    values[d] +=
        (flow->transport->bulk_viscosity - 2 * mu / 3) * (slope[0][0] + slope[1][1] + slope[2][2]);
    values[3] = kappa * slope[d][3];
}

/* The whole flux along d, or the conserved variables for d = 3. */
static void flux(const ecf_flow *flow, const double point[4], int d, double values[5])
{
    const ecf_node node = node_at(flow, point);
    const ecf_point at = ecf_gas_point(flow->gas, node.rho, node.T);
    const double *const u = node.velocity;
    double stress[4] = {0};
    if (d < 3 && flow->transport)
        diffusion(flow, point, d, stress);
    if (d < 3)
        stress[d] -= at.p;
    values[0] = at.rho * (d < 3 ? u[d] : 1);
    values[4] = values[0] * at.e - stress[3];
    for (int i = 0; i < 3; i++) {
        values[1 + i] = values[0] * u[i] - stress[i];
        values[4] += u[i] * (values[0] * u[i] / 2 - stress[i]);
    }
}

static void random_point(const ecf_flow *flow, double point[4])
{
    for (int d = 0; d < 3; d++)
        point[d] = d < flow->dims ? random_between(0, 1) : 0;
    point[3] = random_between(0, flow->t_ref);
}

/* At Re = 1 the viscous terms are as large as the convective ones. */
#define POWER " transport=power reynolds=1 prandtl=0.7 bulk-viscosity=3000"
#define CHUNG " transport=chung reynolds=1"
#define WALLS "case=manufactured-walls "

static const char *const manufactured[] = {
    "case=manufactured" POWER,
    "case=manufactured cells=9x9x9" CHUNG,
    WALLS "eos=vdw",
    WALLS "cells=9x9 boundary-x=open,slip",
    WALLS "cells=9x9x9 boundary-y=periodic",
    WALLS "boundary-x=slip,wall" POWER,
    WALLS "cells=9x9 boundary-x=periodic" CHUNG,
    WALLS "cells=9x9 boundary-y=periodic boundary-x=wall,slip adiabatic=1" CHUNG,
    WALLS "cells=9x9x9 boundary-x=slip boundary-y=periodic" POWER,
    WALLS "cells=9x9x9 fluid=carbon-dioxide" CHUNG,
    WALLS "cells=9x9x9 boundary-x=periodic boundary-y=slip boundary-z=slip" POWER,
};

/* The terms are ρc/L, ρc²/L and 10 ρc³/L. The differences leave 1e-12 of them. */
START_TEST(the_source_makes_the_fields_a_solution)
{
    ecf_setup *const setup = setup_of(manufactured[_i]);
    const ecf_flow *const flow = setup->flow;
    ck_assert(flow->exact);
    const double c = 300, mass = flow->gas->critical_density * c;
    const double scales[5] = {mass, mass * c, mass * c, mass * c, 10 * mass * c * c};
    for (int i = 0; i < 8; i++) {
        double point[4], slopes[5];
        random_point(flow, point);
        ecf_conserved S;
        assert_ok(ecf_flow_source(flow, point, point[3], &S, &error), &error);
        double residual[5] = {S.mass, S.momentum[0], S.momentum[1], S.momentum[2], S.energy};
        for (int d = 0; d <= 3; d++) {
            differentiate(flux, flow, point, d, slopes);
            for (int v = 0; v < 5; v++)
                residual[v] -= slopes[v];
        }
        for (int v = 0; v < 5; v++)
            assert_near(residual[v] / scales[v], 0, 1e-10);
    }
    ecf_setup_free(setup);
}
END_TEST

/* Stresses are 1e5 Pa and heat fluxes 1e9 W/m², and the differences leave 1e-11 of them. */
static void assert_meets(const ecf_flow *flow, const ecf_face *face, int d, const double point[4])
{
    const ecf_node node = node_at(flow, point);
    double crossing[4] = {0};
    if (flow->transport)
        diffusion(flow, point, d, crossing);
    for (int c = 0; c < 3; c++)
        if (face->kind == ECF_WALL || c == d)
            assert_near(node.velocity[c], face->velocity[c], 1e-13);
        else
            assert_near(crossing[c], 0, 1e-5);
    if (face->temperature > 0)
        assert_near(node.T, face->temperature, 1e-12);
    else
        assert_near(crossing[3], 0, 1e-1);
}

/* A field that is even or odd about the face has no odd or no even part there. */
static void assert_not_symmetric(const ecf_flow *flow, int d, int side)
{
    double odd[5] = {0}, even[5] = {0};
    for (int i = 0; i < 8; i++) {
        double point[4], values[3][5];
        random_point(flow, point);
        for (int k = 0; k < 3; k++) {
            point[d] = side + 0.1 * (k - 1);
            primitives(flow, point, d, values[k]);
        }
        for (int v = 0; v < 5; v++) {
            odd[v] += fabs(values[2][v] - values[0][v]);
            even[v] += fabs(values[2][v] - 2 * values[1][v] + values[0][v]);
        }
    }
    for (int v = 0; v < 5; v++)
        ck_assert((v < 3 && v >= flow->dims) ||
                  fmin(odd[v], even[v]) > 0.02 * fmax(odd[v], even[v]));
}

START_TEST(the_fields_meet_their_walls_and_are_not_symmetric_about_them)
{
    ecf_setup *const setup = setup_of(manufactured[_i]);
    const ecf_flow *const flow = setup->flow;
    for (int number = 0; number < 2 * flow->dims; number++) {
        const int d = number / 2, side = number % 2;
        const ecf_face *const face = &flow->boundaries.face[d][side];
        if (face->kind != ECF_SLIP && face->kind != ECF_WALL)
            continue;
        assert_not_symmetric(flow, d, side);
        for (int i = 0; i < 8; i++) {
            double point[4];
            random_point(flow, point);
            point[d] = side;
            assert_meets(flow, face, d, point);
        }
    }
    ecf_setup_free(setup);
}
END_TEST

/* ---- Which solutions hold -------------------------------------------------------------------- */

static const struct {
    const char *words;
    bool exact;
} holds[] = {
    {"case=vortex boundary-x=open", true},
    {"case=vortex boundary-y=slip", false},
    {"case=vortex" CHUNG, false},
    {"case=density-wave body-force=1,0,0", false},
    {"case=density-wave body-force=0,0,0", true},
    {"case=manufactured boundary-x=open", true},
    {"case=manufactured boundary-x=open" CHUNG, false},
    {"case=manufactured boundary-x=slip", false},
    {WALLS "boundary-x=wall,open" CHUNG, false},
    {WALLS "wall-temperature-x-low=170" CHUNG, true},
    {WALLS "wall-temperature-x-low=171" CHUNG, false},
    {WALLS "wall-temperature-x-high=adiabatic" CHUNG, false},
    {WALLS "cells=9x9 wall-velocity-y-high=1,0,0" CHUNG, false},
    {"case=shock-tube boundary-x=open", true},
    {"case=shock-tube boundary-x=open" CHUNG, false},
    {"case=reflected-shock", true},
    {"case=reflected-shock boundary-x=slip", false},
    {"case=reflected-shock boundary-x=open", false},
};

START_TEST(only_an_exact_solution_that_holds_is_offered)
{
    ecf_setup *const setup = setup_of(holds[_i].words);
    const ecf_flow *const flow = setup->flow;
    ecf_node node;
    ck_assert(flow->exact == holds[_i].exact);
    ck_assert((ecf_flow_state(flow, (double[3]){0.1}, 1e-5, &node, NULL) == ECF_OK) == flow->exact);
    for (int side = 0; side < 2; side++) {
        const ecf_face *const face = &flow->boundaries.face[0][side];
        ck_assert((face->outside != NULL) == (face->kind == ECF_OPEN && flow->exact));
    }
    ecf_setup_free(setup);
}
END_TEST

/* ---- Shocks in a gas with γ = 1.4 ------------------------------------------------------------ */

#define AIR " fluid=fluids/air.ini eos=ideal"
#define SOD                                                                                        \
    "case=shock-tube left-density=1 left-pressure=1e5 right-density=0.125 right-pressure=1e4 "

/* Sod's shock runs at 1.75216 √(p/ρ) of the left state (Toro, table 4.3). */
START_TEST(a_tube_between_walls_is_exact_until_a_wave_arrives)
{
    ecf_setup *setup = setup_of(SOD "boundary-x=slip end-time=1" AIR);
    assert_near(setup->flow->exact_until * 1.75216 * sqrt(1e5), 0.5, 2e-6);
    ecf_setup_free(setup);
    setup = setup_of(SOD "boundary-x=slip,open" AIR);
    assert_near(setup->flow->exact_until * sqrt(1.4e5), 0.5, 1e-12);
    ecf_setup_free(setup);
    setup = setup_of(SOD "boundary-x=slip left-speed=1" AIR);
    ck_assert(setup->flow->exact_until == 0);
    ecf_setup_free(setup);
}
END_TEST

/* At Mach 2 the pressure rises 4.5 times and the density 8/3 times. The reflected shock has Mach √3
 * and leaves 15 and 6 times. It moves at the first speed of sound. */
START_TEST(the_reflected_shock_has_the_closed_form)
{
    ecf_setup *const setup = setup_of("case=reflected-shock density=1 pressure=1e5" AIR);
    const ecf_flow *const flow = setup->flow;
    const double c = sqrt(1.4e5), arrival = 0.25 / c;
    assert_near(flow->end_time * c, 0.75, 1e-12);
    const double points[][5] = {/* x, time, ρ, u, p */
                                {0.749, arrival / 2, 8.0 / 3, 1.25 * c, 4.5e5},
                                {0.751, arrival / 2, 1, 0, 1e5},
                                {0.749, 2 * arrival, 8.0 / 3, 1.25 * c, 4.5e5},
                                {0.751, 2 * arrival, 6, 0, 15e5},
                                {1, 2 * arrival, 6, 0, 15e5}};
    for (size_t i = 0; i < ECF_COUNT(points); i++) {
        const ecf_node node = node_at(flow, (double[4]){points[i][0], 0, 0, points[i][1]});
        assert_near(node.rho, points[i][2], 1e-11);
        assert_near(node.velocity[0], points[i][3], 1e-9);
        assert_near(ecf_gas_point(flow->gas, node.rho, node.T).p, points[i][4], 1e-5);
    }
    ecf_setup_free(setup);
}
END_TEST

START_TEST(shu_and_oshers_state_is_the_published_one)
{
    ecf_setup *const setup = setup_of("case=shu-osher" AIR);
    const ecf_node node = node_at(setup->flow, (double[4]){-4.5});
    assert_near(node.rho, 3.857143, 5e-7);
    assert_near(node.velocity[0], 2.629369, 5e-7);
    assert_near(ecf_gas_point(setup->gas, node.rho, node.T).p, 10.33333, 5e-6);
    ecf_setup_free(setup);
}
END_TEST

/* ---- Transport from the case's scales -------------------------------------------------------- */

START_TEST(reynolds_and_prandtl_hold_at_the_typical_state)
{
    static const char *const laws[] = {"constant prandtl=0.71",
                                       "sutherland prandtl=0.71 viscosity=2e-5",
                                       "power prandtl=0.71 bulk-viscosity=3", "chung"};
    ecf_setup *const setup = setup_of(
        text_of("case=taylor-green density=200 speed=15 reynolds=1600 transport=%s", laws[_i]));
    const ecf_state typical = state_of(setup->gas, ECF_RHO_P, 200, 1e7);
    ecf_transport_properties at;
    assert_ok(ecf_transport_state(setup->transport, typical.rho, typical.T, &at, &error), &error);
    assert_near(200 * 15 / at.viscosity, 1600, 1e-11);
    if (_i < 3)
        assert_near(at.prandtl, 0.71, 1e-14);
    assert_near(at.bulk_viscosity, _i == 2 ? 3 : 0, 0);
    ecf_setup_free(setup);
}
END_TEST

/* ---- The public interface -------------------------------------------------------------------- */

START_TEST(a_program_gets_the_bounded_viscous_solution)
{
    ecf_setup *const setup =
        setup_of(WALLS "cells=9x9 boundary-x=periodic boundary-y=wall,slip" CHUNG);
    ecf_exact_spec spec = {.name = "manufactured-walls",
                           .gas = setup->gas,
                           .boundaries = "x=periodic y=wall,slip",
                           .transport = setup->transport};
    ecf_exact *exact;
    assert_ok(ecf_exact_create(&spec, &exact, &error), &error);
    const double x[3] = {0.3, 0.8};
    ecf_conserved got, expected;
    assert_ok(ecf_exact_sources(exact, 1e-3, 1, &x[0], &x[1], NULL, &got, &error), &error);
    assert_ok(ecf_flow_source(setup->flow, x, 1e-3, &expected, &error), &error);
    ck_assert(got.energy == expected.energy && got.momentum[1] == expected.momentum[1]);
    ecf_exact_free(exact);

    for (const char *const *bad = ARGS("wall", "y=wal", "y=slip y=slip", "y=slip,periodic"); *bad;
         bad++) {
        spec.boundaries = *bad;
        ck_assert_int_eq(ecf_exact_create(&spec, &exact, &error), ECF_INVALID);
    }
    ecf_gas *const other = gas_of(NULL, "perfect");
    spec = (ecf_exact_spec){.name = "manufactured", .gas = other, .transport = setup->transport};
    ck_assert_int_eq(ecf_exact_create(&spec, &exact, &error), ECF_INVALID);
    assert_contains(error.message, "another gas");
    ecf_gas_free(other);
    ecf_setup_free(setup);
}
END_TEST

START_TEST(a_program_gets_the_values_of_a_solution)
{
    ecf_setup *const setup = setup_of("case=uniform" AIR);
    ecf_exact *exact;
    const ecf_exact_spec spec = {
        .name = "reflected-shock", .gas = setup->gas, .parameters = "pressure=2"};
    assert_ok(ecf_exact_create(&spec, &exact, &error), &error);
    double value;
    assert_ok(ecf_exact_value(exact, "reflected_pressure", &value, &error), &error);
    assert_near(value, 30, 1e-10);
    ck_assert_int_eq(ecf_exact_value(exact, "thickness", &value, &error), ECF_INVALID);
    assert_contains(error.message, "incident_speed");
    ecf_exact_free(exact);
    ecf_setup_free(setup);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("bounded_cases", &tests);
    tcase_add_loop_test(tests, the_source_makes_the_fields_a_solution, 0, ECF_COUNT(manufactured));
    tcase_add_loop_test(tests, the_fields_meet_their_walls_and_are_not_symmetric_about_them, 2,
                        ECF_COUNT(manufactured));
    tcase_add_loop_test(tests, only_an_exact_solution_that_holds_is_offered, 0, ECF_COUNT(holds));
    tcase_add_test(tests, a_tube_between_walls_is_exact_until_a_wave_arrives);
    tcase_add_test(tests, the_reflected_shock_has_the_closed_form);
    tcase_add_test(tests, shu_and_oshers_state_is_the_published_one);
    tcase_add_loop_test(tests, reynolds_and_prandtl_hold_at_the_typical_state, 0, 4);
    tcase_add_test(tests, a_program_gets_the_bounded_viscous_solution);
    tcase_add_test(tests, a_program_gets_the_values_of_a_solution);
    return suite;
}
