#include "verify/fields/point_state.h"

#include "base/error.h"
#include "base/exact_sum.h"

#include <math.h>
#include <string.h>

static double square_of(const double u[3])
{
    return u[0] * u[0] + u[1] * u[1] + u[2] * u[2];
}

ecf_status ecf_point_state_of(const ecf_gas *gas, const ecf_node *node, ecf_point_state *point,
                              ecf_error *error)
{
    memcpy(point->u, node->velocity, sizeof point->u);
    return ecf_gas_state(gas, ECF_RHO_T, node->rho, node->T, &point->state, error);
}

ecf_status ecf_point_state_exact(const ecf_flow *flow, const double x[3], const double width[3],
                                 double time, ecf_point_state *point, ecf_error *error)
{
    ecf_node node;
    ECF_TRY(width[0] > 0 ? ecf_flow_average(flow, x, width, time, &node, NULL, error)
                         : ecf_flow_state(flow, x, time, &node, error));
    return ecf_point_state_of(flow->gas, &node, point, error);
}

ecf_flow_scale ecf_flow_scale_of(const ecf_point_state *states, size_t count)
{
    ecf_flow_scale scale = {0};
    for (const ecf_point_state *at = states; at < states + count; at++) {
        scale.rho += at->state.rho / (double)count;
        scale.speed += (sqrt(square_of(at->u)) + at->state.c) / (double)count;
    }
    return scale;
}

void ecf_point_state_values(const ecf_point_state *point, ecf_flow_scale scale,
                            double values[ECF_POINT_STATE_VALUES])
{
    values[0] = point->state.rho / scale.rho;
    for (int d = 0; d < 3; d++)
        values[1 + d] = point->u[d] / scale.speed;
    values[4] = point->state.p / (scale.rho * scale.speed * scale.speed);
}

double ecf_point_state_distance(const ecf_point_state *a, const ecf_point_state *b,
                                ecf_flow_scale scale)
{
    double first[ECF_POINT_STATE_VALUES], second[ECF_POINT_STATE_VALUES], sum = 0;
    ecf_point_state_values(a, scale, first);
    ecf_point_state_values(b, scale, second);
    for (int k = 0; k < ECF_POINT_STATE_VALUES; k++)
        sum += (first[k] - second[k]) * (first[k] - second[k]);
    return sqrt(sum);
}

void ecf_point_state_densities(const ecf_point_state *point, double densities[ECF_TOTALS])
{
    const double rho = densities[ECF_TOTAL_MASS] = point->state.rho;
    for (int d = 0; d < 3; d++)
        densities[ECF_TOTAL_MOMENTUM + d] = rho * point->u[d];
    densities[ECF_TOTAL_ENERGY] = rho * (point->state.e + square_of(point->u) / 2);
    densities[ECF_TOTAL_ENTROPY] = rho * point->state.s;
}

void ecf_totals_scales(const ecf_point_state *states, size_t count, double scales[ECF_TOTALS])
{
    double cv = 0;
    for (size_t i = 0; i < count; i++)
        cv += states[i].state.cv / (double)count;
    const ecf_flow_scale scale = ecf_flow_scale_of(states, count);
    const double a = scale.speed, of_unit_mass[ECF_TOTALS] = {1, a, a, a, a * a, cv};
    for (int k = 0; k < ECF_TOTALS; k++)
        scales[k] = scale.rho * of_unit_mass[k];
}

void ecf_totals_change(const ecf_point_state *before, const ecf_point_state *after,
                       const double *weights, size_t count, double change[ECF_TOTALS])
{
    ecf_exact_sum sums[ECF_TOTALS] = {0};
    double volume = 0, scales[ECF_TOTALS];
    for (size_t i = 0; i < count; i++) {
        const double weight = weights ? weights[i] : 1;
        double first[ECF_TOTALS], last[ECF_TOTALS];
        ecf_point_state_densities(&before[i], first);
        ecf_point_state_densities(&after[i], last);
        for (int k = 0; k < ECF_TOTALS; k++)
            ecf_exact_sum_add(&sums[k], weight * (last[k] - first[k]));
        volume += weight;
    }
    ecf_totals_scales(before, count, scales);
    for (int k = 0; k < ECF_TOTALS; k++)
        change[k] = ecf_exact_sum_value(&sums[k]) / (volume * scales[k]);
}

const char *ecf_total_name(int total)
{
    static const char *const names[ECF_TOTALS] = {"mass",       "momentum_x", "momentum_y",
                                                  "momentum_z", "energy",     "entropy"};
    return names[total];
}
