/* The means of a flow over a cell, as a finite-volume solver stores them. */
#include "cases/cases.h"
#include "thermo/state.h"

#include <gsl/gsl_integration.h>
#include <gsl/gsl_sort_double.h>

/* Gauss points a direction, for order 12. GSL has this rule in a table, and so allocates nothing.
 */
enum {
    POINTS = 6
};

typedef struct {
    const ecf_flow *flow;
    double time;
    ecf_conserved content, source;
    ecf_state near;
} cell_sum;

static void add(ecf_conserved *sum, double weight, const ecf_conserved *term)
{
    sum->mass += weight * term->mass;
    for (int d = 0; d < 3; d++)
        sum->momentum[d] += weight * term->momentum[d];
    sum->energy += weight * term->energy;
}

static double kinetic_energy(const double u[3])
{
    return (u[0] * u[0] + u[1] * u[1] + u[2] * u[2]) / 2;
}

static ecf_status add_point(cell_sum *sum, const double x[3], double weight, ecf_error *error)
{
    ecf_node node;
    ecf_conserved source;
    ECF_TRY(ecf_flow_state(sum->flow, x, sum->time, &node, error));
    ECF_TRY(ecf_flow_forcing(sum->flow, x, sum->time, &source, error));
    const double *const u = node.velocity, e = ecf_gas_point(sum->flow->gas, node.rho, node.T).e;
    add(&sum->content, weight * node.rho,
        &(ecf_conserved){1, {u[0], u[1], u[2]}, e + kinetic_energy(u)});
    add(&sum->source, weight, &source);
    sum->near.T += weight * node.T;
    return ECF_OK;
}

/* A box in which the flow is smooth, and which is this share of the cell. */
static ecf_status add_box(cell_sum *sum, const double centre[3], const double width[3],
                          double share, ecf_error *error)
{
    gsl_integration_glfixed_table *const rule = gsl_integration_glfixed_table_alloc(POINTS);
    ecf_status status = ECF_OK;
    const size_t count = (size_t)pow(POINTS, sum->flow->dims);
    for (size_t i = 0; i < count && status == ECF_OK; i++) {
        double x[3] = {0}, weight = share;
        size_t rest = i;
        for (int d = 0; d < 3 && d < sum->flow->dims; d++, rest /= POINTS) {
            double offset, part;
            gsl_integration_glfixed_point(-0.5, 0.5, rest % POINTS, &offset, &part, rule);
            x[d] = centre[d] + offset * width[d];
            weight *= part;
        }
        status = add_point(sum, x, weight, error);
    }
    gsl_integration_glfixed_table_free(rule);
    return status;
}

ecf_status ecf_flow_average(const ecf_flow *flow, const double x[3], const double width[3],
                            double time, ecf_node *node, ecf_conserved *source, ecf_error *error)
{
    double cuts[ECF_CASE_JUMPS_MAX + 1];
    const size_t count = flow->definition->jumps ? flow->definition->jumps(flow, time, cuts) : 0;
    gsl_sort(cuts, 1, count);
    cuts[count] = INFINITY;

    cell_sum sum = {.flow = flow, .time = time};
    double from = -0.5; /* along x, in widths from the centre */
    for (size_t i = 0; i <= count; i++) {
        const double to = fmin((cuts[i] - x[0]) / width[0], 0.5);
        if (to <= from)
            continue;
        ECF_TRY(add_box(&sum, (const double[]){x[0] + (from + to) / 2 * width[0], x[1], x[2]},
                        (const double[]){(to - from) * width[0], width[1], width[2]}, to - from,
                        error));
        from = to;
    }

    node->rho = sum.content.mass;
    for (int d = 0; d < 3; d++)
        node->velocity[d] = sum.content.momentum[d] / node->rho;
    const double e = sum.content.energy / node->rho - kinetic_energy(node->velocity);
    ecf_state state;
    if (ecf_gas_state_near(flow->gas, ECF_RHO_E, node->rho, e, &sum.near, &state, error) !=
        ECF_OK) {
        ecf_error_prepend(error, "the mean of the cell at x = %g m is no state of the gas: ", x[0]);
        return ECF_INVALID;
    }
    node->T = state.T;
    if (source)
        *source = sum.source;
    return ECF_OK;
}
