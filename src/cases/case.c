/* The table of cases, and making a flow of one. */
#include "cases/cases.h"
#include "cases/faces.h"
#include "transport/transport.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const ecf_case *const cases[] = {
    &ecf_density_wave,  &ecf_manufactured, &ecf_manufactured_walls, &ecf_simple_wave,
    &ecf_vortex,        &ecf_shear_layer,  &ecf_taylor_green,       &ecf_taylor_green_isothermal,
    &ecf_uniform,       &ecf_sound_pulse,  &ecf_shock_tube,         &ecf_reflected_shock,
    &ecf_shu_osher,     &ecf_two_blasts,   &ecf_blast_box,          &ecf_channel,
    &ecf_viscous_shock,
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

static ecf_status fill_parameters(const ecf_case *definition, const ecf_flow_spec *spec,
                                  double *values, ecf_error *error)
{
    for (size_t i = 0; i < definition->parameter_count; i++) {
        const ecf_case_parameter *const parameter = &definition->parameters[i];
        values[i] = ecf_given_or(spec->parameters ? spec->parameters[i] : NAN,
                                 default_of(parameter, spec->gas));
        ECF_TRY(check_parameter(parameter, values[i], error));
    }
    return ECF_OK;
}

static ecf_status find_scales(const ecf_case *definition, const ecf_flow_spec *spec,
                              ecf_flow_scales *scales, ecf_error *error)
{
    double parameters[ECF_CASE_PARAMETERS_MAX];
    ECF_TRY(fill_parameters(definition, spec, parameters, error));
    const ecf_case_scales own = definition->scales(parameters);
    ECF_TRY(ecf_gas_state(spec->gas, own.inputs, own.first, own.second, &scales->state, error));
    const double otherwise =
        own.stress > 0 ? sqrt(own.stress / scales->state.rho) : scales->state.c;
    scales->speed = own.speed != 0 ? fabs(own.speed) : otherwise;
    scales->length = own.length;
    return ECF_OK;
}

ecf_status ecf_flow_scales_of(const ecf_case *definition, const ecf_flow_spec *spec,
                              ecf_flow_scales *scales, ecf_error *error)
{
    const ecf_status status = find_scales(definition, spec, scales, error);
    if (status != ECF_OK)
        ecf_error_prepend(error, "%s: ", definition->name);
    return status;
}

/* Default speeds do not scale with the gas. In one that is far slower than nitrogen, as in reduced
 * units, the same flow has them in proportion to √(pc/ρc). */
static void suggest_speeds(const ecf_flow *flow, ecf_error *error)
{
    const double ratio = sqrt(flow->gas->critical_pressure / ECF_NITROGEN_CRITICAL_PRESSURE *
                              ECF_NITROGEN_CRITICAL_DENSITY / flow->gas->critical_density);
    const char *lead = ". The default speeds suit nitrogen; for this gas try";
    for (size_t i = 0; ratio < 0.5 && i < flow->definition->parameter_count; i++) {
        const ecf_case_parameter *const parameter = &flow->definition->parameters[i];
        const double value = flow->parameters[i];
        if (strcmp(parameter->unit, "m/s") != 0 || value == 0 ||
            value != parameter->nitrogen_default)
            continue;
        ecf_error_append(error, "%s %s = %.2g", lead, parameter->name, ratio * value);
        lead = ",";
    }
}

/* A fixed step knows nothing of diffusion. This CFL number is about as fine as those steps are. */
#define VISCOUS_CFL 0.1

static ecf_status prepare(ecf_flow *flow, const ecf_flow_spec *spec, ecf_error *error)
{
    const ecf_case *const definition = flow->definition;
    ECF_TRY(check_dims(definition, flow->dims, error));
    ECF_TRY(fill_parameters(definition, spec, flow->parameters, error));
    if (definition->transport && !flow->transport)
        return ECF_FAIL(error, ECF_INVALID, "this case needs a transport law, such as %s",
                        definition->transport);
    if (flow->transport && flow->transport->gas != flow->gas)
        return ECF_FAIL(error, ECF_INVALID, "the transport law was made for another gas");
    ECF_TRY(ecf_flow_begin_faces(flow, spec, error));
    flow->cfl = definition->cfl == 0 && flow->transport ? VISCOUS_CFL : definition->cfl;
    flow->has_source = definition->source && !spec->from_file;
    flow->chosen = spec;
    const ecf_status status = definition->prepare(flow, error);
    flow->chosen = NULL;
    if (status == ECF_INVALID)
        suggest_speeds(flow, error);
    ECF_TRY(status);
    return ecf_flow_finish_faces(flow, spec, error);
}

ecf_status ecf_flow_make(const ecf_case *definition, const ecf_flow_spec *spec, ecf_flow **flow,
                         ecf_error *error)
{
    *flow = malloc(sizeof **flow);
    if (!*flow)
        return ECF_FAIL_MEMORY(error);
    **flow = (ecf_flow){
        .definition = definition,
        .gas = spec->gas,
        .accuracy = spec->accuracy,
        .dims = spec->dims ? spec->dims : definition->min_dims,
        .transport = spec->transport,
        .length = {1, 1, 1},
        .breaking_time = INFINITY,
        .exact_until = INFINITY,
    };
    const ecf_status status = prepare(*flow, spec, error);
    if (status != ECF_OK) {
        ecf_error_prepend(error, "%s: ", definition->name);
        ecf_flow_free(*flow);
        *flow = NULL;
    }
    return status;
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
    const ecf_flow_spec spec = {
        .gas = gas, .accuracy = accuracy, .dims = dims, .parameters = parameters};
    return ecf_flow_make(definition, &spec, flow, error);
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
