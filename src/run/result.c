#include "run/result.h"

#include "run/provenance.h"
#include "text/json.h"

enum {
    RESULT_VERSION = 1
};

static const char *const outcome_names[] = {
    [ECF_RUN_NOT_STARTED] = "not-started", [ECF_RUN_FINISHED] = "finished",
    [ECF_RUN_STOPPED] = "stopped",         [ECF_RUN_BROKE_DOWN] = "broke-down",
    [ECF_RUN_FAILED] = "failed",
};

json_t *ecf_run_result_json(const ecf_run_result *result)
{
    const ecf_sample *const last = &result->last;
    json_t *const json = ecf_json_document("ecflux-result", RESULT_VERSION);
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
    if (result->has_exact) {
        ecf_json_set_number(json, "error_rho_e", result->error_rho_e);
        ecf_json_set_number(json, "error_rho_l1", result->error_rho_l1);
    }
    ecf_json_set_number(json, "kinetic_energy", last->kinetic_energy);
    ecf_json_set_number(json, "temperature_rms", last->temperature_rms);
    ecf_json_set_number(json, "density_rms", last->density_rms);
    ecf_json_set_number(json, "pressure_rms", last->pressure_rms);
    ecf_json_set_number(json, "switched_share", last->switched_share);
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
