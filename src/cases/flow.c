/* Using a flow: its states and sources, and what it gives a solver. */
#include "cases/cases.h"
#include "ecflux_transport.h"

ecf_status ecf_flow_invert(const ecf_flow *flow, ecf_state_inputs inputs, double first,
                           double second, ecf_node *node, ecf_error *error)
{
    ecf_state state;
    ECF_TRY(ecf_gas_state(flow->gas, inputs, first, second, &state, error));
    node->rho = state.rho;
    node->T = state.T;
    return ECF_OK;
}

ecf_status ecf_flow_check_state(const ecf_flow *flow, double rho, double T, ecf_error *error)
{
    ecf_state state;
    ecf_transport_properties properties;
    return flow->transport ? ecf_transport_state(flow->transport, rho, T, &properties, error)
                           : ecf_gas_state(flow->gas, ECF_RHO_T, rho, T, &state, error);
}

ecf_status ecf_flow_check_time(const ecf_flow *flow, double time, ecf_error *error)
{
    if (flow->definition->check_time)
        return flow->definition->check_time(flow, time, error);
    if (time < flow->breaking_time || !flow->exact)
        return ECF_OK;
    return ECF_FAIL(error, ECF_INVALID,
                    "%s breaks into a shock at %.6g s, so it has no smooth solution at %.6g s: end "
                    "sooner or lower the amplitude",
                    flow->definition->name, flow->breaking_time, time);
}

static ecf_status check_finite(const double x[3], double time, ecf_error *error)
{
    if (isfinite(x[0] + x[1] + x[2] + time))
        return ECF_OK;
    return ECF_FAIL(error, ECF_INVALID, "the point (%g, %g, %g) m and the time %g s must be finite",
                    x[0], x[1], x[2], time);
}

/* `sum` is that of a result's members. A finite time or point can still overflow a phase. */
static ecf_status check_result(const ecf_flow *flow, double sum, const double x[3], double time,
                               ecf_error *error)
{
    if (isfinite(sum))
        return ECF_OK;
    return ECF_FAIL(error, ECF_INVALID,
                    "%s has no finite value at (%g, %g, %g) m and the time %g s",
                    flow->definition->name, x[0], x[1], x[2], time);
}

ecf_status ecf_flow_source(const ecf_flow *flow, const double x[3], double time,
                           ecf_conserved *rate, ecf_error *error)
{
    ECF_TRY(check_finite(x, time, error));
    *rate = (ecf_conserved){0};
    if (flow->has_source)
        flow->definition->source(flow, x, time, rate);
    const double *const force = rate->momentum;
    return check_result(flow, rate->mass + force[0] + force[1] + force[2] + rate->energy, x, time,
                        error);
}

ecf_status ecf_flow_state(const ecf_flow *flow, const double x[3], double time, ecf_node *node,
                          ecf_error *error)
{
    ECF_TRY(check_finite(x, time, error));
    if (time != 0 && !flow->exact)
        return ECF_FAIL(error, ECF_INVALID,
                        "%s has no exact solution%s, only its initial state at time 0",
                        flow->definition->name,
                        flow->definition->exact ? " with these faces, forces and transport" : "");
    if (time > flow->exact_until)
        return ECF_FAIL(error, ECF_INVALID,
                        "%s has no exact solution after %.6g s, when a wave is at a wall",
                        flow->definition->name, flow->exact_until);
    if (!flow->definition->check_time)
        ECF_TRY(ecf_flow_check_time(flow, time, error));
    *node = (ecf_node){0};
    ECF_TRY(flow->definition->state(flow, x, time, node, error));
    const double *const u = node->velocity;
    return check_result(flow, node->rho + u[0] + u[1] + u[2] + node->T, x, time, error);
}

static bool has_body_force(const ecf_flow *flow)
{
    return flow->body_force[0] != 0 || flow->body_force[1] != 0 || flow->body_force[2] != 0;
}

ecf_status ecf_flow_forcing(const ecf_flow *flow, const double x[3], double time,
                            ecf_conserved *rate, ecf_error *error)
{
    ECF_TRY(ecf_flow_source(flow, x, time, rate, error));
    if (!has_body_force(flow))
        return ECF_OK;
    ecf_node node;
    ECF_TRY(ecf_flow_state(flow, x, time, &node, error));
    for (int d = 0; d < 3; d++) {
        rate->momentum[d] += flow->body_force[d];
        rate->energy += node.velocity[d] * flow->body_force[d];
    }
    return ECF_OK;
}

size_t ecf_flow_values(const ecf_flow *flow, ecf_case_value values[ECF_CASE_VALUES_MAX])
{
    return flow->exact && flow->definition->values ? flow->definition->values(flow, values) : 0;
}

static ecf_status initial_state(void *flow, const double x[3], ecf_node *node, ecf_error *error)
{
    return ecf_flow_state(flow, x, 0, node, error);
}

static void source(void *context, const double x[3], double time, const ecf_node *node,
                   ecf_conserved *rate)
{
    const ecf_flow *flow = context;
    (void)node;
    flow->definition->source(flow, x, time, rate);
}

static ecf_grid box_of(const ecf_flow *flow, const int64_t *cells)
{
    ecf_grid grid = {.dims = flow->dims};
    for (int d = 0; d < 3; d++) {
        grid.cells[d] = d < flow->dims ? cells[d] : 1;
        grid.origin[d] = flow->origin[d];
        grid.length[d] = flow->length[d];
    }
    return grid;
}

ecf_geometry ecf_flow_geometry(const ecf_flow *flow, const int64_t *cells)
{
    ecf_grid grid = box_of(flow, cells);
    if (flow->mirrored)
        grid.length[0] /= 2;
    return ecf_geometry_make(&grid, &flow->boundaries, 2);
}

void ecf_flow_fill_spec(const ecf_flow *flow, const int64_t *cells, ecf_solver_spec *spec)
{
    spec->gas = flow->gas;
    spec->grid = box_of(flow, cells);
    if (flow->mirrored && cells[0] > 0 && cells[0] <= INT64_MAX / 2) {
        const ecf_geometry proper = ecf_flow_geometry(flow, cells);
        spec->grid.cells[0] *= 2;
        spec->grid.origin[0] = ecf_geometry_coordinate(&proper, 0, 0.5);
    }
    spec->initial = initial_state;
    spec->source = flow->has_source ? source : NULL;
    spec->boundaries = &flow->boundaries;
    spec->transport = flow->transport;
    spec->body_force = has_body_force(flow) ? flow->body_force : NULL;
    spec->context = (void *)flow; /* only read */
}

/* Over the mean spacing. */
static double least_spacing(const ecf_geometry *geometry, int d)
{
    const ecf_direction *const along = &geometry->direction[d];
    double least = 1;
    for (int64_t i = 0; (along->stretch != 0 || along->nodes) && i < along->count; i++)
        least = fmin(least, ecf_geometry_local_spacing(geometry, d, i));
    return least;
}

double ecf_flow_default_dt(const ecf_flow *flow, const int64_t *cells)
{
    if (flow->cfl > 0)
        return 0;
    const ecf_geometry geometry = ecf_flow_geometry(flow, cells);
    double dt = INFINITY;
    for (int d = 0; d < flow->dims; d++)
        dt = fmin(dt,
                  least_spacing(&geometry, d) *
                      ecf_geometry_spacing_times(&geometry, d, flow->definition->dt_per_spacing));
    return dt;
}
