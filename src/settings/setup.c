#include "settings/setup.h"

#include "flux/flux.h"
#include "settings/keys.h"
#include "solver/solver.h"
#include "thermo/gas_create.h"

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
    ECF_TRY(default_text(s, "eos", ecf_fluid_default_eos(&s->fluid_data), error));
    ECF_TRY(default_number(s, "energy-offset", definition->energy_offset, error));
    ECF_TRY(default_text(s, "flux", ecf_settings_flux_name(s), error));
    if (strcmp(s->flux, "ec") == 0) {
        ECF_TRY(default_text(s, "mass-flux", ecf_mass_flux_name(ECF_MASS_ARITHMETIC), error));
        ECF_TRY(default_number(s, "switch-threshold", ECF_DEFAULT_SWITCH_THRESHOLD, error));
    }
    if (definition->jumps)
        ECF_TRY(default_text(s, "dissipation", "shock", error));
    ECF_TRY(default_number(s, "order", definition->order, error));
    ECF_TRY(default_text(s, "integrator", "rk4", error));
    ECF_TRY(default_text(s, "relaxation", "false", error));
    return default_text(s, "evolve", "energy", error);
}

static void default_cells(ecf_settings *settings, const ecf_case *definition)
{
    ecf_shape *const cells = &settings->cells;
    if (cells->dims > 1)
        return;
    const int64_t single = cells->count[0];
    cells->dims = definition->min_dims;
    for (int d = 0; d < cells->dims; d++)
        cells->count[d] = single ? single : definition->cells[d];
    settings->given |= ecf_key_bit(ecf_key_find("cells"));
}

static ecf_status default_times(ecf_settings *settings, const ecf_flow *flow, ecf_error *error)
{
    const double dt = ecf_flow_default_dt(flow, settings->cells.count);
    if (settings->dt == 0 && settings->cfl == 0)
        ECF_TRY(dt > 0 ? ecf_settings_set_number(settings, "dt", dt, error)
                       : ecf_settings_set_number(settings, "cfl", flow->definition->cfl, error));
    return settings->steps > 0 ? ECF_OK
                               : default_number(settings, "end-time", flow->end_time, error);
}

/* ---- The objects ----------------------------------------------------------------------------- */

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
    ECF_TRY(
        ecf_flow_create(definition, setup->gas, settings->cells.dims, values, &setup->flow, error));

    settings->parameter_count = 0;
    for (size_t i = 0; i < definition->parameter_count; i++)
        ECF_TRY(ecf_settings_set_number(settings, definition->parameters[i].name,
                                        setup->flow->parameters[i], error));
    return ECF_OK;
}

static ecf_status fill_specs(ecf_setup *setup, ecf_error *error)
{
    const ecf_settings *const s = &setup->settings;
    setup->solver = (ecf_solver_spec){.flux = setup->flux,
                                      .order = (int)s->order,
                                      .integrator = (ecf_integrator)s->integrator,
                                      .evolve = (ecf_evolve)s->evolve,
                                      .dissipation = (ecf_dissipation)s->dissipation,
                                      .relaxation = s->relaxation,
                                      .threads = (int)s->threads};
    ecf_flow_fill_spec(setup->flow, s->cells.count, &setup->solver);
    setup->advance =
        (ecf_advance_spec){.dt = s->dt, .cfl = s->cfl, .end_time = s->end_time, .steps = s->steps};
    ECF_TRY(ecf_solver_check_spec(&setup->solver, error));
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
    default_cells(settings, definition);
    ECF_TRY(ecf_settings_create_gas(settings, &setup->gas, error));
    if (!for_run)
        return create_flow(setup, definition, error);
    ECF_TRY(ecf_settings_create_flux(settings, &setup->flux, error));
    if (setup->flux->traits & ECF_ENTROPY_STABLE) { /* whatever a case asks: the run says so */
        ECF_TRY(ecf_settings_set_number(settings, "order", 2, error));
        if (settings->dissipation != ECF_DISSIPATION_NONE)
            ECF_TRY(ecf_settings_set(settings, "dissipation", "none", error));
    }
    ECF_TRY(create_flow(setup, definition, error));
    ECF_TRY(default_times(settings, setup->flow, error));
    return fill_specs(setup, error);
}

static ecf_status create(const ecf_settings *settings, bool for_run, ecf_setup **setup,
                         ecf_error *error)
{
    *setup = calloc(1, sizeof **setup);
    if (!*setup)
        return ECF_FAIL_MEMORY(error);
    (*setup)->settings = *settings;
    const ecf_status status = resolve(*setup, for_run, error);
    if (status != ECF_OK) {
        ecf_setup_free(*setup);
        *setup = NULL;
    }
    return status;
}

ecf_status ecf_setup_create(const ecf_settings *settings, ecf_setup **setup, ecf_error *error)
{
    return create(settings, true, setup, error);
}

ecf_status ecf_setup_create_flow(const ecf_settings *settings, ecf_setup **setup, ecf_error *error)
{
    return create(settings, false, setup, error);
}

void ecf_setup_free(ecf_setup *setup)
{
    if (!setup)
        return;
    ecf_flow_free(setup->flow);
    ecf_flux_free(setup->flux);
    ecf_gas_free(setup->gas);
    free(setup);
}
