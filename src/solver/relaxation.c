/* Relaxation (Ranocha et al., SIAM J. Sci. Comput. 2020): finds the γ near 1 at which
 *
 *     r(γ) = S(U + γ dt K) − S₀ − produced − γ dt Σ b_i w·R_i
 *
 * vanishes. `produced` is what the spatial scheme made in all earlier steps. Without the last two
 * terms any flux would seem to conserve entropy. */
#include "solver/private.h"

#include <float.h>
#include <math.h>

enum {
    ITERATIONS_MAX = 10
};

/* A γ farther from 1 than this means that the step is far too large. */
#define GAMMA_RANGE 0.5

/* In a flow that hardly changes, r is flat and has no root near 1. It is then only round-off that
 * has built up over the steps, which this many ulp of S allow for. */
#define FLAT_RESIDUAL_ULPS 64

typedef struct {
    double value, slope;
} residual;

static bool evaluate(ecf_solver *solver, const ecf_input *whole, double rate, double gamma,
                     residual *r)
{
    const double dt = whole->step;
    ecf_pass pass = {.input = *whole, .sums = ECF_SUM_ENTROPY + 1};
    pass.input.step = gamma * dt;
    if (!ecf_run_pointwise(solver, solver->kernels->survey, &pass))
        return false;
    ecf_exact_sum *const entropy = &solver->tally.sum[ECF_SUM_ENTROPY];
    ecf_exact_sum_add(entropy, -solver->progress.baseline.entropy);
    ecf_exact_sum_add(entropy, -solver->progress.entropy_produced);
    ecf_exact_sum_add(entropy, -gamma * dt * rate);
    r->value = ecf_exact_sum_value(entropy);
    r->slope = dt * (ecf_exact_sum_value(&solver->tally.sum[ECF_SUM_ENTROPY_RATE]) - rate);
    return true;
}

/* In a steady state the rates are round-off too small to change U, but they go on adding to
 * `produced`. If this step adds no more than round-off to r, what has built up is written off. */
static bool write_off_round_off(ecf_solver *solver, const ecf_input *whole, double at_one,
                                double round_off, ecf_step *step)
{
    residual before;
    if (!evaluate(solver, whole, 0, 0, &before))
        return false;
    step->written_off = at_one;
    return fabs(at_one - before.value) <= FLAT_RESIDUAL_ULPS * round_off;
}

/* r(0) = 0 and r is nearly a parabola, so Newton's method runs on r/γ, which is nearly a line. A
 * correction δ then leaves a residual under |r δ|, and one evaluation of S is usually enough. */
bool ecf_relax(ecf_solver *solver, const ecf_input *whole, ecf_step *step)
{
    double *const gamma = &step->gamma;
    const double round_off = DBL_EPSILON * solver->progress.baseline.entropy_scale;
    double at_one = 0;
    *gamma = 1;
    for (int n = 0; n < ITERATIONS_MAX && fabs(*gamma - 1) <= GAMMA_RANGE; n++) {
        residual r;
        if (!evaluate(solver, whole, step->entropy_rate, *gamma, &r))
            return false;
        if (n == 0)
            at_one = r.value;
        if (fabs(r.value) <= round_off)
            return true;
        const double correction = -r.value / (r.slope - r.value / *gamma);
        *gamma += correction;
        if (fabs(r.value * correction) <= round_off && fabs(*gamma - 1) <= GAMMA_RANGE)
            return true;
    }
    *gamma = 1;
    return fabs(at_one) <= FLAT_RESIDUAL_ULPS * round_off ||
           write_off_round_off(solver, whole, at_one, round_off, step);
}

bool ecf_forgo_relaxation(ecf_solver *solver, const ecf_input *whole, ecf_step *step)
{
    residual r;
    if (!evaluate(solver, whole, step->entropy_rate, 1, &r))
        return false;
    step->written_off = r.value;
    return true;
}
