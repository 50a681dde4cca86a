/* Seeded shock tubes across the gases, with density ratios to 1e4, pressure ratios to 1e10 and
 * streams to Mach 20. Every one that the exact solver can solve must run between open faces,
 * conserve, lose no entropy, and come nearer to the exact solution on a finer grid. */
#include "cases/cases.h"
#include "thermo/fluid.h"
#include "verify/gates/instruments/tubes.h"
#include "verify/unit/programs.h"
#include "verify/unit/suite.h"

#include <gsl/gsl_randist.h>
#include <gsl/gsl_rng.h>
#include <string.h>

enum {
    TUBES = 200,
    COARSE = 32,
    FINE = 80,
    SAMPLES = 600,
    TRIES = 10000
};

/* A row with a γ is a perfect gas. */
static const struct {
    const char *fluid, *eos;
    double gamma;
} gases[] = {
    {"air", "ideal", 1.4},
    {"air", "ideal", 1.1},
    {"air", "ideal", 5.0 / 3},
    {"air", "ideal", 7.15},
    {"nitrogen", "ideal", 0},
    {"nitrogen", "pr", 0},
    {"carbon-dioxide", "srk", 0},
    {"water", "vdw", 0},
    {"air", "vdw", 1.0125},
    {"nitrogen", "reference", 0},
    {"carbon-dioxide", "reference", 0},
    {"methane", "reference", 0},
    {"water", "reference", 0},
    {"nitrogen", "virial", 0},
    {"water", "stiffened", 0},
};

static ecf_error error;

static ecf_gas *gas_at(size_t index)
{
    ecf_gas *gas;
    ecf_gas_spec spec = {.fluid = gases[index].fluid, .eos = gases[index].eos};
    if (gases[index].gamma > 0) {
        ecf_fluid fluid;
        ck_assert(ecf_tube_fluid(spec.fluid, &fluid));
        fluid.cp_over_r[0] = gases[index].gamma / (gases[index].gamma - 1);
        assert_ok(ecf_cubic_gas_create(&fluid, spec.eos, 0, &gas, &error), &error);
        return gas;
    }
    if (strcmp(spec.eos, "virial") == 0)
        spec.eos = example_plugin(spec.eos);
    else if (strcmp(spec.eos, "stiffened") == 0)
        spec.eos = fixture_plugin(spec.eos);
    assert_ok(ecf_gas_create(&spec, &gas, &error), &error);
    return gas;
}

static double log_uniform(gsl_rng *random, double low, double high)
{
    return exp(gsl_ran_flat(random, log(low), log(high)));
}

/* The side of the higher pressure is a gas or a liquid about the critical point, and either may be
 * the denser. Half the tubes start at rest. False if there is no such state. */
static bool draw_sides(gsl_rng *random, const ecf_gas *gas, double sides[6])
{
    const double dense = gas->critical_density * log_uniform(random, 0.03, 3);
    const double light = dense / log_uniform(random, 1, 1e4);
    const bool dense_drives = gsl_rng_uniform(random) < 0.7, moves = gsl_rng_uniform(random) < 0.5;
    const double T = gas->critical_temperature * log_uniform(random, 0.8, 20);
    ecf_state states[2];
    if (ecf_gas_state(gas, ECF_RHO_T, dense_drives ? dense : light, T, &states[0], NULL) !=
            ECF_OK ||
        ecf_gas_state(gas, ECF_RHO_P, dense_drives ? light : dense,
                      states[0].p / log_uniform(random, 1, 1e10), &states[1], NULL) != ECF_OK)
        return false;
    const size_t first = gsl_rng_uniform_int(random, 2);
    for (size_t side = 0; side < 2; side++) {
        const ecf_state *const state = &states[side ^ first];
        const double mach = copysign(log_uniform(random, 0.2, 20), gsl_ran_flat(random, -1, 1));
        sides[3 * side] = state->rho;
        sides[3 * side + 1] = moves ? mach * state->c : 0;
        sides[3 * side + 2] = state->p;
    }
    return true;
}

/* The only tubes that are passed over are those with no exact solution. */
static ecf_flow *draw_tube(gsl_rng *random, const ecf_gas *gas)
{
    double sides[6];
    const ecf_flow_spec spec = {
        .gas = gas, .parameters = sides, .faces = {{true, {ECF_OPEN, ECF_OPEN}}}};
    ecf_flow *flow = NULL;
    for (int try = 0; try < TRIES; try++)
        if (draw_sides(random, gas, sides) &&
            ecf_flow_make(&ecf_shock_tube, &spec, &flow, NULL) == ECF_OK)
            break;
    ck_assert_ptr_nonnull(flow);
    return flow;
}

static const char *describe(const ecf_flow *flow, int order, int64_t nodes)
{
    const double *const p = flow->parameters;
    return text_of(
        "%s %s, order %d, %d nodes, (rho, u, p) = (%.17g, %.17g, %.17g) | (%.17g, %.17g, %.17g)",
        flow->gas->fluid, flow->gas->eos, order, (int)nodes, p[0], p[1], p[2], p[3], p[4], p[5]);
}

static double sample_at(int k)
{
    return (k + 0.5) / SAMPLES;
}

/* The mean of |δρ| along the tube, with each node standing for its cell. error_rho_l1 will not do:
 * it samples only the nodes, which on a coarse grid may all miss a thin shell behind a shock. */
static double density_error(ecf_solver *solver, int64_t nodes, const double exact[SAMPLES])
{
    double rho[FINE], sum = 0;
    assert_ok(ecf_solver_read(solver, ECF_FIELD_RHO, rho, &error), &error);
    for (int k = 0; k < SAMPLES; k++)
        sum += fabs(rho[lround(sample_at(k) * (double)(nodes - 1))] - exact[k]);
    return sum / SAMPLES;
}

/* At the defaults of the case and the gas. Returns the error of the density. */
static double run_tube(const ecf_flow *flow, int order, int64_t nodes, const double exact[SAMPLES])
{
    const char *const tube = describe(flow, order, nodes);
    ecf_flux *flux;
    const ecf_flux_spec usual = {.name = flow->gas->reference ? "ec-nodal" : NULL};
    assert_ok(ecf_flux_create(&usual, &flux, &error), &error);
    ecf_solver_spec spec = {
        .flux = flux, .order = order, .dissipation = ECF_DISSIPATION_SHOCK, .threads = 1};
    ecf_flow_fill_spec(flow, &nodes, &spec);
    const ecf_advance_spec advance = {
        .cfl = flow->cfl, .end_time = flow->end_time, .steps = 100 * nodes};
    ecf_solver *solver;
    ecf_diagnostics d;
    ck_assert_msg(ecf_solver_create(&spec, &solver, &error) == ECF_OK &&
                      ecf_solver_advance(solver, &advance, &error) == ECF_OK &&
                      ecf_solver_diagnose(solver, &d, &error) == ECF_OK,
                  "%s: %s", tube, error.message);
    ck_assert_msg(d.time == flow->end_time, "%s: stalled at %g s of %g", tube, d.time,
                  flow->end_time);

    /* A drift is over a first total, which may be far under what the waves then carry. */
    ck_assert_msg(fabs(d.mass_drift) <= 1e-12 && fabs(d.momentum_drift) <= 1e-12 &&
                      fabs(d.energy_drift) <= 1e-12,
                  "%s: drifts of %g, %g and %g", tube, d.mass_drift, d.momentum_drift,
                  d.energy_drift);
    ck_assert_msg(d.entropy_produced + d.entropy_residual >= -1e-12, "%s: the entropy fell by %g",
                  tube, -(d.entropy_produced + d.entropy_residual));
    const double found = density_error(solver, nodes, exact);
    ecf_solver_free(solver);
    ecf_flux_free(flux);
    return found;
}

/* The count of the gases is odd, so each meets every order. */
START_TEST(a_tube_runs_conserves_and_converges)
{
    gsl_rng *const random = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(random, (unsigned long)_i + 1);
    ecf_gas *const gas = gas_at((size_t)_i % ECF_COUNT(gases));
    ecf_flow *const flow = draw_tube(random, gas);
    const int order = 2 + 2 * (_i % 4);
    double exact[SAMPLES];
    for (int k = 0; k < SAMPLES; k++) {
        ecf_node node;
        assert_ok(
            ecf_flow_state(flow, (const double[3]){sample_at(k)}, flow->end_time, &node, &error),
            &error);
        exact[k] = node.rho;
    }
    const double coarse = run_tube(flow, order, COARSE, exact);
    const double fine = run_tube(flow, order, FINE, exact);
    ck_assert_msg(fine < coarse, "%s: an error of %g, after %g on %d nodes",
                  describe(flow, order, FINE), fine, coarse, COARSE);
    ecf_flow_free(flow);
    ecf_gas_free(gas);
    gsl_rng_free(random);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests;
    Suite *const suite = suite_with_case("tubes", &tests);
    tcase_add_loop_test(tests, a_tube_runs_conserves_and_converges, 0, TUBES);
    return suite;
}
