#include "settings/setup.h"

#include "flux/flux.h"
#include "settings/keys.h"
#include "solver/solver.h"
#include "thermo/gas_create.h"
#include "transport/transport.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *or_null(const char *text)
{
    return *text ? text : NULL;
}

ecf_status ecf_settings_create_gas(const ecf_settings *settings, ecf_gas **gas, ecf_error *error)
{
    return ecf_gas_create_for(*settings->fluid ? &settings->fluid_data : NULL,
                              or_null(settings->eos), settings->energy_offset, gas, error);
}

const char *ecf_settings_flux_name(const ecf_settings *settings)
{
    if (*settings->flux)
        return settings->flux;
    const bool from_fluid = !*settings->eos && *settings->fluid;
    const char *const eos =
        from_fluid ? ecf_fluid_default_eos(&settings->fluid_data) : settings->eos;
    return strcmp(eos, ECF_REFERENCE_EOS) == 0 ? "ec-nodal" : ECF_DEFAULT_FLUX;
}

ecf_status ecf_settings_create_flux(const ecf_settings *settings, ecf_flux **flux, ecf_error *error)
{
    const ecf_flux_spec spec = {.name = ecf_settings_flux_name(settings),
                                .mass_flux = or_null(settings->mass_flux),
                                .switch_threshold = settings->switch_threshold};
    return ecf_flux_create(&spec, flux, error);
}

/* ---- Defaults -------------------------------------------------------------------------------- */

static ecf_status default_text(ecf_settings *settings, const char *key, const char *text,
                               ecf_error *error)
{
    return ecf_settings_has(settings, key) ? ECF_OK : ecf_settings_set(settings, key, text, error);
}

static ecf_status default_number(ecf_settings *settings, const char *key, double value,
                                 ecf_error *error)
{
    return ecf_settings_has(settings, key) ? ECF_OK
                                           : ecf_settings_set_number(settings, key, value, error);
}

static ecf_status default_method(ecf_settings *s, const ecf_case *definition, ecf_error *error)
{
    ECF_TRY(default_text(s, "fluid", ECF_DEFAULT_FLUID, error));
    const char *const eos = ecf_fluid_default_eos(&s->fluid_data);
    const bool leaves_choice = strcmp(eos, ECF_REFERENCE_EOS) != 0;
    ECF_TRY(
        default_text(s, "eos", definition->eos && leaves_choice ? definition->eos : eos, error));
    ECF_TRY(default_number(s, "energy-offset", definition->energy_offset, error));
    ECF_TRY(default_text(s, "flux", ecf_settings_flux_name(s), error));
    if (strcmp(s->flux, "ec") == 0) {
        ECF_TRY(default_text(s, "mass-flux", ecf_mass_flux_name(ECF_MASS_ARITHMETIC), error));
        ECF_TRY(default_number(s, "switch-threshold", ECF_DEFAULT_SWITCH_THRESHOLD, error));
    }
    if (definition->shocks)
        ECF_TRY(default_text(s, "dissipation", "shock", error));
    ECF_TRY(default_number(s, "order", definition->order, error));
    ECF_TRY(default_text(s, "integrator", "rk4", error));
    ECF_TRY(default_text(s, "relaxation", "false", error));
    return default_text(s, "evolve", "energy", error);
}

/* A flow that is inviscid in any case does not say so, and any release can then read its file. */
static ecf_status default_transport(ecf_settings *s, const ecf_case *definition, ecf_error *error)
{
    if (definition->transport && !*s->transport) {
        ECF_TRY(ecf_settings_set(s, "transport", definition->transport, error));
        if (s->transport_scale == 0)
            ECF_TRY(default_number(s, "reynolds", definition->reynolds, error));
    }
    const ecf_transport_law *const law = ecf_transport_law_find(s->transport);
    const unsigned takes = law ? law->takes : 0;
    if (!law)
        ecf_settings_unset(s, "transport");
    if (takes & ECF_TRANSPORT_TAKES_VALUES)
        ECF_TRY(
            default_number(s, "transport-temperature", ECF_DEFAULT_TRANSPORT_TEMPERATURE, error));
    if (takes & ECF_TRANSPORT_TAKES_EXPONENT)
        ECF_TRY(default_number(s, "viscosity-exponent", ECF_DEFAULT_VISCOSITY_EXPONENT, error));
    if (takes & ECF_TRANSPORT_TAKES_SUTHERLAND_CONSTANT)
        ECF_TRY(default_number(s, "sutherland-constant", ECF_DEFAULT_SUTHERLAND_CONSTANT, error));
    return ECF_OK;
}

/* Likewise a direction that is periodic in any case. */
static ecf_status note_faces(ecf_settings *settings, const ecf_flow *flow, ecf_error *error)
{
    for (int d = 0; d < 3; d++) {
        const ecf_face *const face = flow->boundaries.face[d];
        const ecf_chosen_faces faces = {true, {face[0].kind, face[1].kind}};
        const ecf_string key = ecf_direction_key("boundary", d);
        ecf_settings_unset(settings, key.text);
        if (d < flow->dims &&
            (face[0].kind != ECF_PERIODIC || flow->definition->faces[d][0] != ECF_PERIODIC))
            ECF_TRY(ecf_settings_set(settings, key.text, ecf_faces_text(&faces).text, error));
        if (settings->stretch[d] == 0)
            ecf_settings_unset(settings, ecf_direction_key("stretch", d).text);
    }
    return ECF_OK;
}

/* Without any cells, the grid has as many directions as the other keys speak of. */
static int dims_of(const ecf_settings *settings, const ecf_case *definition)
{
    if (settings->cells.dims > 0)
        return settings->cells.dims > 1 ? settings->cells.dims : definition->min_dims;
    int dims = ecf_case_least_dims(definition, settings->boundary);
    for (int d = dims; d < definition->max_dims; d++)
        if (settings->stretch[d] > 0 || *settings->nodes[d])
            dims = d + 1;
    return dims;
}

/* A direction whose count is left open takes that of its nodes, or else the case's. */
static ecf_status take_cells(ecf_setup *setup, const ecf_case *definition, int order,
                             ecf_error *error)
{
    ecf_settings *const settings = &setup->settings;
    const ecf_shape given = settings->cells;
    ecf_shape *const cells = &settings->cells;
    cells->dims = dims_of(settings, definition);
    for (int d = 0; d < 3; d++) {
        const int64_t wanted = d < cells->dims ? given.count[given.dims > 1 ? d : 0] : 0;
        ecf_coordinates *const nodes = &setup->nodes[d];
        if (*settings->nodes[d] && !nodes->x)
            ECF_TRY(ecf_nodes_read(settings->nodes[d], d, wanted, order, nodes, error));
        const int64_t own = definition->cells[d < definition->min_dims ? d : 0];
        cells->count[d] = d >= cells->dims ? 0 : nodes->x ? nodes->count : wanted ? wanted : own;
    }
    settings->given |= ecf_key_bit(ecf_key_find("cells"));
    return ECF_OK;
}

static ecf_status default_times(ecf_settings *settings, const ecf_flow *flow, ecf_error *error)
{
    const double dt = ecf_flow_default_dt(flow, settings->cells.count);
    if (settings->dt == 0 && settings->cfl == 0)
        ECF_TRY(dt > 0 ? ecf_settings_set_number(settings, "dt", dt, error)
                       : ecf_settings_set_number(settings, "cfl", flow->cfl, error));
    return settings->steps > 0 ? ECF_OK
                               : default_number(settings, "end-time", flow->end_time, error);
}

/* ---- The objects ----------------------------------------------------------------------------- */

static ecf_flow_spec flow_spec_of(const ecf_setup *setup, const double *parameters)
{
    const ecf_settings *const s = &setup->settings;
    ecf_flow_spec spec = {.gas = setup->gas,
                          .dims = s->cells.dims,
                          .parameters = parameters,
                          .body_force = s->body_force,
                          .from_file = *s->initial != '\0'};
    for (int d = 0; d < 3; d++) {
        spec.faces[d] = s->boundary[d];
        spec.stretch[d] = s->stretch[d];
        spec.nodes[d] = setup->nodes[d].x;
        spec.node_count[d] = setup->nodes[d].count;
        for (int side = 0; side < 2; side++) {
            spec.wall_temperature[d][side] = s->wall_temperature[d][side];
            spec.wall_velocity[d][side] = s->wall_velocity[d][side];
        }
    }
    return spec;
}

static ecf_status create_transport(ecf_setup *setup, const ecf_case *definition,
                                   const ecf_flow_spec *spec, ecf_error *error)
{
    const ecf_settings *const settings = &setup->settings;
    if (settings->prandtl > 0 || settings->reynolds > 0)
        ECF_TRY(ecf_flow_scales_of(definition, spec, &setup->scales, error));
    return ecf_settings_create_transport(settings, setup->gas, &setup->scales, &setup->transport,
                                         error);
}

static ecf_status create_flow(ecf_setup *setup, const ecf_case *definition, ecf_error *error)
{
    ecf_settings *const settings = &setup->settings;
    double values[ECF_CASE_PARAMETERS_MAX];
    for (size_t i = 0; i < ECF_COUNT(values); i++)
        values[i] = NAN;
    for (size_t i = 0; i < settings->parameter_count; i++) {
        size_t index;
        ECF_TRY(ecf_case_find_parameter(definition, settings->parameters[i].name, &index, error));
        values[index] = settings->parameters[i].value;
    }
    ecf_flow_spec spec = flow_spec_of(setup, values);
    ECF_TRY(create_transport(setup, definition, &spec, error));
    spec.transport = setup->transport;
    ECF_TRY(ecf_flow_make(definition, &spec, &setup->flow, error));
    ECF_TRY(note_faces(settings, setup->flow, error));

    settings->parameter_count = 0;
    for (size_t i = 0; i < definition->parameter_count; i++)
        ECF_TRY(ecf_settings_set_number(settings, definition->parameters[i].name,
                                        setup->flow->parameters[i], error));
    return ECF_OK;
}

static ecf_status fill_specs(ecf_setup *setup, ecf_error *error)
{
    ecf_settings *const s = &setup->settings;
    setup->solver = (ecf_solver_spec){.flux = setup->flux,
                                      .order = (int)s->order,
                                      .integrator = (ecf_integrator)s->integrator,
                                      .evolve = (ecf_evolve)s->evolve,
                                      .dissipation = (ecf_dissipation)s->dissipation,
                                      .relaxation = s->relaxation,
                                      .threads = (int)s->threads};
    ecf_flow_fill_spec(setup->flow, s->cells.count, &setup->solver);
    ECF_TRY(ecf_solver_check_spec(&setup->solver, error));
    ECF_TRY(default_times(s, setup->flow, error));
    setup->advance =
        (ecf_advance_spec){.dt = s->dt, .cfl = s->cfl, .end_time = s->end_time, .steps = s->steps};
    ECF_TRY(ecf_solver_check_advance(&setup->advance, error));
    if (*s->initial) /* then the case's own flow, and its time of breaking, do not apply */
        return ECF_OK;
    return ecf_flow_check_time(setup->flow, fmax(s->end_time, (double)s->steps * s->dt), error);
}

static ecf_status resolve(ecf_setup *setup, bool for_run, ecf_error *error)
{
    ecf_settings *const settings = &setup->settings;
    const ecf_case *definition;
    ECF_TRY(ecf_case_find(settings->case_name, &definition, error));
    ECF_TRY(default_method(settings, definition, error));
    ECF_TRY(default_transport(settings, definition, error));
    ECF_TRY(ecf_settings_create_gas(settings, &setup->gas, error));
    if (!for_run) {
        ECF_TRY(take_cells(setup, definition, 2, error)); /* any increasing nodes suit order 2 */
        return create_flow(setup, definition, error);
    }
    ECF_TRY(ecf_settings_create_flux(settings, &setup->flux, error));
    if (setup->flux->traits & ECF_ENTROPY_STABLE) { /* whatever a case asks: the run says so */
        ECF_TRY(ecf_settings_set_number(settings, "order", 2, error));
        if (settings->dissipation != ECF_DISSIPATION_NONE)
            ECF_TRY(ecf_settings_set(settings, "dissipation", "none", error));
    }
    ECF_TRY(take_cells(setup, definition, (int)settings->order, error));
    ECF_TRY(create_flow(setup, definition, error));
    return fill_specs(setup, error);
}

static ecf_status copy_nodes(const ecf_coordinates from[3], ecf_coordinates to[3], ecf_error *error)
{
    for (int d = 0; d < 3; d++) {
        if (!from[d].x)
            continue;
        const size_t size = (size_t)from[d].count * sizeof *from[d].x;
        to[d] = (ecf_coordinates){malloc(size), from[d].count};
        if (!to[d].x)
            return ECF_FAIL_MEMORY(error);
        memcpy(to[d].x, from[d].x, size);
    }
    return ECF_OK;
}

static ecf_status create(const ecf_settings *settings, const ecf_coordinates *nodes, bool for_run,
                         ecf_setup **setup, ecf_error *error)
{
    *setup = calloc(1, sizeof **setup);
    if (!*setup)
        return ECF_FAIL_MEMORY(error);
    (*setup)->settings = *settings;
    ecf_status status = nodes ? copy_nodes(nodes, (*setup)->nodes, error) : ECF_OK;
    if (status == ECF_OK)
        status = resolve(*setup, for_run, error);
    if (status != ECF_OK) {
        ecf_setup_free(*setup);
        *setup = NULL;
    }
    return status;
}

ecf_status ecf_setup_create(const ecf_settings *settings, ecf_setup **setup, ecf_error *error)
{
    return create(settings, NULL, true, setup, error);
}

ecf_status ecf_setup_create_on(const ecf_settings *settings, const ecf_coordinates nodes[3],
                               ecf_setup **setup, ecf_error *error)
{
    return create(settings, nodes, true, setup, error);
}

ecf_status ecf_setup_create_flow(const ecf_settings *settings, ecf_setup **setup, ecf_error *error)
{
    return create(settings, NULL, false, setup, error);
}

void ecf_setup_free(ecf_setup *setup)
{
    if (!setup)
        return;
    ecf_flow_free(setup->flow);
    for (int d = 0; d < 3; d++)
        free(setup->nodes[d].x);
    ecf_transport_free(setup->transport);
    ecf_flux_free(setup->flux);
    ecf_gas_free(setup->gas);
    free(setup);
}
