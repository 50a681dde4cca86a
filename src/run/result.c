#include "run/result.h"

#include "run/provenance.h"
#include "text/json.h"

static const char *const outcome_names[] = {
    [ECF_RUN_NOT_STARTED] = "not-started", [ECF_RUN_FINISHED] = "finished",
    [ECF_RUN_STOPPED] = "stopped",         [ECF_RUN_BROKE_DOWN] = "broke-down",
    [ECF_RUN_FAILED] = "failed",
};

ecf_string ecf_mixture_warning(double share)
{
    return ecf_format(
        "%.2g%% of the mass is left as a mixture of liquid and vapour. ecflux does not "
        "model two-phase flow: it takes such a node to be in equilibrium only so that "
        "the run can go on, so do not trust the solution near it",
        100 * share);
}

static void add_fallback(json_t *json, const ecf_run_result *result)
{
    ecf_json_set_integer(json, "retaken_steps", result->retaken_steps);
    ecf_json_set_integer(json, "mixture_nodes", result->mixture_nodes);
    ecf_json_set_number(json, "mixture_share", result->mixture_share);
    if (result->mixture_share > 0)
        ecf_json_set_text(json, "warning", ecf_mixture_warning(result->mixture_share).text);
}

json_t *ecf_run_result_json(const ecf_run_result *result)
{
    const ecf_sample *const last = &result->last;
    json_t *const json =
        ecf_json_document("ecflux-result", ecf_settings_format_version(&result->settings));
    ecf_json_set_text(json, "outcome", outcome_names[result->outcome]);
    if (result->cause.message[0] != '\0')
        ecf_json_set_text(json, "cause", result->cause.message);
    ecf_json_set_integer(json, "steps", last->step);
    ecf_json_set_number(json, "time", last->time);
    ecf_json_set_number(json, "entropy_drift", last->entropy_drift);
    ecf_json_set_number(json, "entropy_drift_max", result->entropy_drift_max);
    ecf_json_set_number(json, "mass_drift", last->mass_drift);
    ecf_json_set_number(json, "momentum_drift", last->momentum_drift);
    ecf_json_set_number(json, "energy_drift", last->energy_drift);
    ecf_json_set_number(json, "entropy_produced", last->entropy_produced);
    ecf_json_set_number(json, "entropy_residual", last->entropy_residual);
    const ecf_member *column;
    for (size_t i = 0; (column = ecf_history_later_column(&result->history, i)); i++)
        ecf_json_set_number(json, column->name, ecf_member_number(column, last));
    if (result->has_exact) {
        ecf_json_set_number(json, "error_rho_e", result->error_rho_e);
        ecf_json_set_number(json, "error_rho_l1", result->error_rho_l1);
    }
    ecf_json_set_number(json, "kinetic_energy", last->kinetic_energy);
    ecf_json_set_number(json, "temperature_rms", last->temperature_rms);
    ecf_json_set_number(json, "density_rms", last->density_rms);
    ecf_json_set_number(json, "pressure_rms", last->pressure_rms);
    ecf_json_set_number(json, "switched_share", last->switched_share);
    if (result->settings.dissipation == ECF_DISSIPATION_SHOCK)
        add_fallback(json, result);
    ecf_json_set_number(json, "ns_per_point_stage", result->ns_per_point_stage);
    ecf_json_set_number(json, "stepping_seconds", result->stepping_seconds);
    ecf_json_set_integer(json, "threads", result->threads);
    ecf_json_set_integer(json, "ranks", result->ranks);
    json_object_set_new(json, "settings", ecf_settings_json(&result->settings));
    json_object_set_new(json, "provenance", ecf_provenance());
    return json;
}

void ecf_run_result_free(ecf_run_result *result)
{
    ecf_history_free(&result->history);
}

/* A smooth field switches only the pairs across its crests: 2 in 40 on a coarse density wave. */
#define LARGE_SWITCHED_SHARE 0.1

bool ecf_switch_notice(double share, double threshold, char *notice, size_t size)
{
    if (!(share > LARGE_SWITCHED_SHARE))
        return false;
    snprintf(
        notice, size,
        "ec has switched %.0f%% of its pairs to its fallback, which does not conserve entropy, "
        "because their temperatures differ by less than --switch-threshold (%g K). Lower that, "
        "or use --flux ec-dg, which has no switch",
        100 * share, threshold);
    return true;
}
