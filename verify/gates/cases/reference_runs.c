/* Runs of the cases against another solver's, whose results are the tables in reference/. */
#include "reference/tables.h"
#include "verify/gates/cases/measures.h"
#include "verify/gates/instruments/survey.h"

#include <math.h>
#include <string.h>

static bool is_for(const ecf_check *check, const char *eos, const char *flux)
{
    return strcmp(eos, check->gas_name) == 0 && strcmp(flux, check->flux_name) == 0;
}

/* Records the difference in units of what the table allows. */
static void compare(ecf_check *check, const ecf_trial *trial, const char *name, double value,
                    double expected, double relative, double absolute)
{
    if (ecf_check_record(check, fabs(value - expected) / (relative * fabs(expected) + absolute)))
        ecf_check_explain(check, "%s: %s is %.10g and should be %.10g",
                          ecf_trial_describe(trial).text, name, value, expected);
}

ecf_status ecf_measure_wave_table(ecf_check *check, ecf_error *error)
{
    for (const ecf_density_wave_row *row = ecf_density_wave_table; row->eos; row++) {
        if (!is_for(check, row->eos, row->flux))
            continue;
        ecf_trial_spec setup = {.flow = check->setup.flow,
                                .order = row->order,
                                .cells = {row->cells[0]},
                                .dt = row->dt,
                                .end_time = row->end_time};
        ecf_trial trial;
        double found;
        ECF_TRY(ecf_trial_run(check, &setup, &trial, error));
        ECF_TRY(ecf_flow_error_rho_e(trial.flow, trial.solver, NULL, &found, error));
        compare(check, &trial, "error_rho_e", found, row->error_rho_e, 0.01, 2e-11);
    }
    return ECF_OK;
}

/* The largest |p/p₀ − 1| at any node and step. */
static ecf_status largest_pressure_error(ecf_check *check, const ecf_trial *trial, double p0,
                                         double *found, ecf_error *error)
{
    double *const p = ecf_check_allocate(check, trial->count, sizeof *p);
    if (!p)
        return ECF_FAIL_MEMORY(error);
    ecf_advance_spec step = trial->advance;
    step.steps = 1;
    *found = 0;
    while (ecf_solver_progress(trial->solver)->time < step.end_time) {
        ECF_TRY(ecf_solver_advance(trial->solver, &step, error));
        ECF_TRY(ecf_solver_read(trial->solver, ECF_FIELD_P, p, error));
        for (size_t i = 0; i < trial->count; i++)
            *found = ecf_worst(*found, fabs(p[i] / p0 - 1));
    }
    return ECF_OK;
}

ecf_status ecf_measure_transcritical_table(ecf_check *check, ecf_error *error)
{
    const double p0 = 5e6, parameters[] = {425, 368.1 / 425, 100, p0};
    const ecf_flow *flow;
    ECF_TRY(ecf_check_make_flow(check, check->setup.flow, parameters, &flow, error));
    for (const ecf_transcritical_wave_row *row = ecf_transcritical_wave_table; row->flux; row++) {
        if (strcmp(row->flux, check->flux_name) != 0 || row->order != check->setup.order)
            continue;
        ecf_trial trial = ecf_trial_of_flow(check, &check->setup, flow, 1);
        double found;
        ECF_TRY(ecf_trial_start(check, &trial, error));
        ECF_TRY(largest_pressure_error(check, &trial, p0, &found, error));
        const double last_digit = pow(10, floor(log10(row->pressure_error)) - 1);
        compare(check, &trial, "the pressure error", found, row->pressure_error, 0.01,
                last_digit / 2);
    }
    return ECF_OK;
}

static ecf_status compare_flow(ecf_check *check, const ecf_flows_row *row, ecf_error *error)
{
    ecf_trial_spec *const setup = &check->setup;
    setup->order = row->order;
    memcpy(setup->cells, row->cells, sizeof setup->cells);
    setup->dt = row->dt;
    setup->end_time = row->end_time;
    ecf_trial trial;
    ECF_TRY(ecf_trial_prepare(check, setup, &trial, error));
    ECF_TRY(ecf_trial_start(check, &trial, error));
    ECF_TRY(ecf_trial_survey(check, &trial, error));
    const ecf_totals first = ecf_trial_totals(&trial);
    ECF_TRY(ecf_solver_advance(trial.solver, &trial.advance, error));
    ECF_TRY(ecf_trial_survey(check, &trial, error));
    const ecf_totals last = ecf_trial_totals(&trial);
    compare(check, &trial, "kinetic_energy", last.kinetic_energy, row->kinetic_energy, 1e-7, 0);
    compare(check, &trial, "temperature_rms", last.temperature_rms, row->temperature_rms, 1e-7, 0);
    compare(check, &trial, "entropy_drift", ecf_entropy_drift(&first, &last), row->entropy_drift,
            0.01, 5e-15);
    return ECF_OK;
}

ecf_status ecf_measure_flow_table(ecf_check *check, ecf_error *error)
{
    for (const ecf_flows_row *row = ecf_flows_table; row->eos; row++)
        if (is_for(check, row->eos, row->flux) && strcmp(row->flow, check->setup.flow) == 0)
            ECF_TRY(compare_flow(check, row, error));
    return ECF_OK;
}
