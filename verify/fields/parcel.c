#include "verify/fields/parcel.h"

#include "base/error.h"
#include "base/exact_sum.h"

#include <math.h>
#include <string.h>

static double square_of(const double u[3])
{
    return u[0] * u[0] + u[1] * u[1] + u[2] * u[2];
}

ecf_status ecf_parcel_of(const ecf_gas *gas, const ecf_node *node, ecf_parcel *parcel,
                         ecf_error *error)
{
    memcpy(parcel->u, node->velocity, sizeof parcel->u);
    return ecf_gas_state(gas, ECF_RHO_T, node->rho, node->T, &parcel->state, error);
}

ecf_status ecf_parcel_exact(const ecf_flow *flow, const double x[3], const double width[3],
                            double time, ecf_parcel *parcel, ecf_error *error)
{
    ecf_node node;
    ECF_TRY(width[0] > 0 ? ecf_flow_average(flow, x, width, time, &node, NULL, error)
                         : ecf_flow_state(flow, x, time, &node, error));
    return ecf_parcel_of(flow->gas, &node, parcel, error);
}

ecf_flow_scale ecf_flow_scale_of(const ecf_parcel *parcels, size_t count)
{
    ecf_flow_scale scale = {0};
    for (const ecf_parcel *at = parcels; at < parcels + count; at++) {
        scale.rho += at->state.rho / (double)count;
        scale.speed += (sqrt(square_of(at->u)) + at->state.c) / (double)count;
    }
    return scale;
}

void ecf_parcel_values(const ecf_parcel *parcel, ecf_flow_scale scale,
                       double values[ECF_PARCEL_VALUES])
{
    values[0] = parcel->state.rho / scale.rho;
    for (int d = 0; d < 3; d++)
        values[1 + d] = parcel->u[d] / scale.speed;
    values[4] = parcel->state.p / (scale.rho * scale.speed * scale.speed);
}

double ecf_parcel_distance(const ecf_parcel *a, const ecf_parcel *b, ecf_flow_scale scale)
{
    double first[ECF_PARCEL_VALUES], second[ECF_PARCEL_VALUES], sum = 0;
    ecf_parcel_values(a, scale, first);
    ecf_parcel_values(b, scale, second);
    for (int k = 0; k < ECF_PARCEL_VALUES; k++)
        sum += (first[k] - second[k]) * (first[k] - second[k]);
    return sqrt(sum);
}

void ecf_parcel_densities(const ecf_parcel *parcel, double densities[ECF_TOTALS])
{
    const double rho = densities[ECF_TOTAL_MASS] = parcel->state.rho;
    for (int d = 0; d < 3; d++)
        densities[ECF_TOTAL_MOMENTUM + d] = rho * parcel->u[d];
    densities[ECF_TOTAL_ENERGY] = rho * (parcel->state.e + square_of(parcel->u) / 2);
    densities[ECF_TOTAL_ENTROPY] = rho * parcel->state.s;
}

void ecf_totals_change(const ecf_parcel *before, const ecf_parcel *after, const double *weights,
                       size_t count, double change[ECF_TOTALS])
{
    ecf_exact_sum sums[ECF_TOTALS] = {0};
    double volume = 0, cv = 0;
    for (size_t i = 0; i < count; i++) {
        const double weight = weights ? weights[i] : 1;
        double first[ECF_TOTALS], last[ECF_TOTALS];
        ecf_parcel_densities(&before[i], first);
        ecf_parcel_densities(&after[i], last);
        for (int k = 0; k < ECF_TOTALS; k++)
            ecf_exact_sum_add(&sums[k], weight * (last[k] - first[k]));
        volume += weight;
        cv += before[i].state.cv / (double)count;
    }
    const ecf_flow_scale scale = ecf_flow_scale_of(before, count);
    const double a = scale.speed, sizes[ECF_TOTALS] = {1, a, a, a, a * a, cv};
    for (int k = 0; k < ECF_TOTALS; k++)
        change[k] = ecf_exact_sum_value(&sums[k]) / (volume * scale.rho * sizes[k]);
}

const char *ecf_total_name(int total)
{
    static const char *const names[ECF_TOTALS] = {"mass",       "momentum_x", "momentum_y",
                                                  "momentum_z", "energy",     "entropy"};
    return names[total];
}
