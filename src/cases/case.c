#include "cases/cases.h"

#include <stdlib.h>
#include <strings.h>

static const ecf_case *const cases[] = {
    &ecf_density_wave, &ecf_manufactured, &ecf_simple_wave, &ecf_vortex,
    &ecf_shear_layer,  &ecf_taylor_green, &ecf_uniform,     &ecf_shock_tube,
};

const ecf_case *ecf_case_at(size_t index)
{
    return index < ECF_COUNT(cases) ? cases[index] : NULL;
}

ecf_status ecf_case_find(const char *name, const ecf_case **definition, ecf_error *error)
{
    for (size_t i = 0; (*definition = ecf_case_at(i)); i++)
        if (strcasecmp(name, cases[i]->name) == 0)
            return ECF_OK;
    ecf_error_set(error, "unknown case '%.200s'; known:", name);
    for (size_t i = 0; i < ECF_COUNT(cases); i++)
        ecf_error_append(error, "%s %s", i ? "," : "", cases[i]->name);
    return ECF_INVALID;
}

ecf_status ecf_case_find_parameter(const ecf_case *definition, const char *name, size_t *index,
                                   ecf_error *error)
{
    for (*index = 0; *index < definition->parameter_count; ++*index)
        if (strcasecmp(name, definition->parameters[*index].name) == 0)
            return ECF_OK;
    ecf_error_set(error, "%s has no parameter '%.200s'; it has:", definition->name, name);
    for (size_t i = 0; i < definition->parameter_count; i++)
        ecf_error_append(error, "%s %s", i ? "," : "", definition->parameters[i].name);
    return ECF_INVALID;
}

/* ---- Making a flow --------------------------------------------------------------------------- */

static double default_of(const ecf_case_parameter *parameter, const ecf_gas *gas)
{
    const double scales[] = {
        [ECF_UNSCALED] = 1,
        [ECF_SCALES_WITH_TEMPERATURE] =
            gas->critical_temperature / ECF_NITROGEN_CRITICAL_TEMPERATURE,
        [ECF_SCALES_WITH_PRESSURE] = gas->critical_pressure / ECF_NITROGEN_CRITICAL_PRESSURE,
        [ECF_SCALES_WITH_DENSITY] = gas->critical_density / ECF_NITROGEN_CRITICAL_DENSITY,
    };
    return parameter->nitrogen_default * scales[parameter->scaling];
}

static ecf_status check_parameter(const ecf_case_parameter *parameter, double value,
                                  ecf_error *error)
{
    if (parameter->whole && value != floor(value))
        return ECF_FAIL(error, ECF_INVALID, "%s must be a whole number, not %g", parameter->name,
                        value);
    if (value > parameter->above && value < parameter->below)
        return ECF_OK;
    if (isinf(value))
        return ECF_FAIL(error, ECF_INVALID, "%s must be finite", parameter->name);
    ecf_error_set(error, "%s must be above %g", parameter->name, parameter->above);
    if (isfinite(parameter->below))
        ecf_error_append(error, " and below %g", parameter->below);
    ecf_error_append(error, ", not %g", value);
    return ECF_INVALID;
}

static ecf_status check_dims(const ecf_case *definition, int dims, ecf_error *error)
{
    if (dims >= definition->min_dims && dims <= definition->max_dims)
        return ECF_OK;
    if (definition->min_dims == definition->max_dims)
        return ECF_FAIL(error, ECF_INVALID, "the case is %d-D, but the cells are %d-D",
                        definition->min_dims, dims);
    return ECF_FAIL(error, ECF_INVALID, "the case is %d-D to %d-D, but the cells are %d-D",
                    definition->min_dims, definition->max_dims, dims);
}

static ecf_status prepare(ecf_flow *flow, const double *parameters, ecf_error *error)
{
    const ecf_case *definition = flow->definition;
    ECF_TRY(check_dims(definition, flow->dims, error));
    for (size_t i = 0; i < definition->parameter_count; i++) {
        const ecf_case_parameter *parameter = &definition->parameters[i];
        flow->parameters[i] =
            ecf_given_or(parameters ? parameters[i] : NAN, default_of(parameter, flow->gas));
        ECF_TRY(check_parameter(parameter, flow->parameters[i], error));
    }
    return definition->prepare(flow, error);
}

ecf_status ecf_flow_create(const ecf_case *definition, const ecf_gas *gas, int dims,
                           const double *parameters, ecf_flow **flow, ecf_error *error)
{
    return ecf_flow_create_inexact(definition, gas, 0, dims, parameters, flow, error);
}

ecf_status ecf_flow_create_inexact(const ecf_case *definition, const ecf_gas *gas, double accuracy,
                                   int dims, const double *parameters, ecf_flow **flow,
                                   ecf_error *error)
{
    *flow = malloc(sizeof **flow);
    if (!*flow)
        return ECF_FAIL_MEMORY(error);
    **flow = (ecf_flow){
        .definition = definition,
        .gas = gas,
        .accuracy = accuracy,
        .dims = dims ? dims : definition->min_dims,
        .length = {1, 1, 1},
        .breaking_time = INFINITY,
    };
    const ecf_status status = prepare(*flow, parameters, error);
    if (status != ECF_OK) {
        ecf_error_prepend(error, "%s: ", definition->name);
        ecf_flow_free(*flow);
        *flow = NULL;
    }
    return status;
}

void ecf_flow_free(ecf_flow *flow)
{
    if (flow)
        free(flow->derived);
    free(flow);
}

ecf_status ecf_flow_allocate(ecf_flow *flow, size_t size, ecf_error *error)
{
    flow->derived = calloc(1, size);
    return flow->derived ? ECF_OK : ECF_FAIL_MEMORY(error);
}

/* ---- Using a flow ---------------------------------------------------------------------------- */

ecf_status ecf_flow_invert(const ecf_flow *flow, ecf_state_inputs inputs, double first,
                           double second, ecf_node *node, ecf_error *error)
{
    ecf_state state;
    ECF_TRY(ecf_gas_state(flow->gas, inputs, first, second, &state, error));
    node->rho = state.rho;
    node->T = state.T;
    return ECF_OK;
}

ecf_status ecf_flow_check_time(const ecf_flow *flow, double time, ecf_error *error)
{
    if (flow->definition->check_time)
        return flow->definition->check_time(flow, time, error);
    if (time < flow->breaking_time)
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

ecf_status ecf_flow_source(const ecf_flow *flow, const double x[3], double time,
                           ecf_conserved *rate, ecf_error *error)
{
    ECF_TRY(check_finite(x, time, error));
    *rate = (ecf_conserved){0};
    if (flow->definition->source)
        flow->definition->source(flow, x, time, rate);
    return ECF_OK;
}

ecf_status ecf_flow_state(const ecf_flow *flow, const double x[3], double time, ecf_node *node,
                          ecf_error *error)
{
    ECF_TRY(check_finite(x, time, error));
    if (time != 0 && !flow->definition->exact)
        return ECF_FAIL(error, ECF_INVALID,
                        "%s has no exact solution, only its initial state at time 0",
                        flow->definition->name);
    if (!flow->definition->check_time)
        ECF_TRY(ecf_flow_check_time(flow, time, error));
    *node = (ecf_node){0};
    return flow->definition->state(flow, x, time, node, error);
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
    if (flow->definition->mirrored)
        grid.length[0] /= 2;
    return ecf_geometry_periodic(&grid);
}

void ecf_flow_fill_spec(const ecf_flow *flow, const int64_t *cells, ecf_solver_spec *spec)
{
    spec->gas = flow->gas;
    spec->grid = box_of(flow, cells);
    if (flow->definition->mirrored && cells[0] > 0 && cells[0] <= INT64_MAX / 2) {
        const ecf_geometry proper = ecf_flow_geometry(flow, cells);
        spec->grid.cells[0] *= 2;
        spec->grid.origin[0] = ecf_geometry_coordinate(&proper, 0, 0.5);
    }
    spec->initial = initial_state;
    spec->source = flow->definition->source ? source : NULL;
    spec->context = (void *)flow; /* only read */
}

double ecf_flow_default_dt(const ecf_flow *flow, const int64_t *cells)
{
    const ecf_geometry geometry = ecf_flow_geometry(flow, cells);
    double dt = INFINITY;
    for (int d = 0; d < flow->dims; d++)
        dt = fmin(dt, ecf_geometry_spacing_times(&geometry, d, flow->definition->dt_per_spacing));
    return dt;
}
