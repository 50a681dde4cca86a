/* That a case's exact solution and its source solve the Euler equations. */
#include "verify/gates/cases/measures.h"
#include "verify/gates/instruments/trial.h"

#include <math.h>
#include <stdlib.h>

/* U along time, for direction −1, or the Euler flux along a direction. */
static ecf_status sample(const ecf_flow *flow, const double at[3], double time, int direction,
                         double offset, double values[5], ecf_error *error)
{
    double x[3] = {at[0], at[1], at[2]};
    *(direction < 0 ? &time : &x[direction]) += offset;
    ecf_node node;
    ECF_TRY(ecf_flow_state(flow, x, time, &node, error));
    const ecf_full_state state = ecf_full_state_of(flow->gas, &node);
    if (direction < 0)
        ecf_conserved_vector(&state, values);
    else
        ecf_euler_flux(&state, direction, values);
    return ECF_OK;
}

/* ∂U/∂t + div f − S by central differences of order 12, and the sizes of the differences' terms. */
static ecf_status euler_residual(const ecf_flow *flow, const double x[3], double time,
                                 double residual[5], double size[5], ecf_error *error)
{
    const int half_width = 6;
    for (int direction = -1; direction < flow->dims; direction++) {
        const double h =
            direction < 0 ? flow->convergence_time / 200 : flow->length[direction] / 1000;
        for (int k = -half_width; k <= half_width; k++) {
            if (k == 0)
                continue;
            const double weight = ecf_central_coefficient(half_width, abs(k)) / (k < 0 ? -h : h);
            double values[5];
            ECF_TRY(sample(flow, x, time, direction, k * h, values, error));
            for (int c = 0; c < 5; c++) {
                residual[c] += weight * values[c];
                size[c] += fabs(weight * values[c]);
            }
        }
    }
    ecf_conserved source = {0};
    if (flow->definition->source)
        flow->definition->source(flow, x, time, &source);
    residual[0] -= source.mass;
    for (int d = 0; d < 3; d++)
        residual[1 + d] -= source.momentum[d];
    residual[4] -= source.energy;
    return ECF_OK;
}

ecf_status ecf_measure_exactness(ecf_check *check, ecf_error *error)
{
    ecf_trial trial;
    gsl_rng *random;
    ECF_TRY(ecf_trial_prepare(check, &check->setup, &trial, error));
    ECF_TRY(ecf_random_create(check, &random, error));
    const ecf_flow *const flow = trial.flow;
    for (int i = 0; i < 20; i++) {
        const double time = flow->convergence_time * ecf_random_between(random, 0.1, 0.9);
        double x[3] = {0}, residual[5] = {0}, size[5] = {0};
        for (int d = 0; d < flow->dims; d++)
            x[d] = flow->origin[d] + flow->length[d] * ecf_random_between(random, 0.3, 0.7);
        ECF_TRY(euler_residual(flow, x, time, residual, size, error));
        for (int c = 0; c < 5; c++)
            if ((c <= flow->dims || c == 4) && ecf_check_record(check, fabs(residual[c]) / size[c]))
                ecf_check_explain(check, "%s is out of balance by %g at x = (%g, %g, %g), t = %g",
                                  ecf_component_name(c), residual[c], x[0], x[1], x[2], time);
    }
    return ECF_OK;
}
