#include "verify/solver/viscosity.h"

#include "settings/setup.h"
#include "verify/gates/instruments/laws.h"
#include "verify/solver/job_run.h"
#include "verify/solver/rough.h"

#include <math.h>

double ecf_power_of_two(double value)
{
    return exp2(round(log2(value)));
}

ecf_status ecf_check_make_law(ecf_check *check, double magnification, const ecf_transport **law,
                              ecf_error *error)
{
    *law = NULL;
    if (!check->outside->transport)
        return ECF_OK;
    ecf_settings settings = *check->outside->transport;
    const double own = settings.transport_scale > 0 ? settings.transport_scale : 1;
    ecf_transport *made;
    ECF_TRY(ecf_settings_set_number(&settings, "transport-scale", own / magnification, error));
    ECF_TRY(ecf_settings_create_transport(&settings, check->gas, NULL, &made, error));
    *law = made;
    return ecf_check_own_law(check, made, error);
}

ecf_status ecf_diffusivity(const ecf_transport *law, const ecf_state *state, double *diffusivity,
                           ecf_error *error)
{
    double mu, kappa;
    ECF_TRY(ecf_transport_point(law, state->rho, state->T, &mu, &kappa, error));
    *diffusivity = fmax(4 * mu / 3 + law->bulk_viscosity, kappa / state->cv) / state->rho;
    return ECF_OK;
}

ecf_status ecf_job_magnify(ecf_check *check, double magnification, ecf_job *job, ecf_error *error)
{
    const ecf_transport *law;
    ECF_TRY(ecf_check_make_law(check, magnification, &law, error));
    job->magnification = magnification;
    job->diffusivity = 0;
    for (size_t i = 0; law && i < job->count; i++) {
        double diffusivity;
        ECF_TRY(ecf_diffusivity(law, &job->initial[i].state, &diffusivity, error));
        job->diffusivity = fmax(job->diffusivity, diffusivity);
    }
    return ECF_OK;
}

ecf_status ecf_job_set_reynolds(ecf_check *check, double reynolds, double length, ecf_job *job,
                                ecf_error *error)
{
    ECF_TRY(ecf_job_magnify(check, 1, job, error));
    const double unmagnified = job->initial->state.c * length / job->diffusivity;
    return ecf_job_magnify(check, ecf_power_of_two(reynolds / unmagnified), job, error);
}

/* Adds `share` of what the viscous terms change in the job's time, over that time. */
static ecf_status add_difference(ecf_check *check, ecf_job job, double share, ecf_rate *rates,
                                 ecf_error *error)
{
    ecf_point_state *viscous, *inviscid;
    job.may_rest = true;
    ECF_TRY(ecf_job_run(check, &job, &viscous, error));
    job.magnification = 0;
    ECF_TRY(ecf_job_run(check, &job, &inviscid, error));
    for (size_t i = 0; i < job.count; i++) {
        double with[ECF_TOTALS], without[ECF_TOTALS];
        ecf_point_state_densities(&viscous[i], with);
        ecf_point_state_densities(&inviscid[i], without);
        for (int k = 0; k < ECF_EQUATIONS; k++)
            rates[i][k] += share * (with[k] - without[k]) / (job.dt * (double)job.steps);
    }
    return ECF_OK;
}

ecf_status ecf_job_viscous_rates(ecf_check *check, const ecf_job *job, double wavenumber,
                                 ecf_rate **rates, ecf_error *error)
{
    /* Of the parabola through the steps dt, dt/2 and dt/4, at zero. */
    static const double shares[] = {1.0 / 3, -2, 8.0 / 3};
    if (!(*rates = ecf_check_allocate(check, job->count, sizeof **rates)))
        return ECF_FAIL_MEMORY(error);
    const double frequency = (job->initial->state.c + job->diffusivity * wavenumber) * wavenumber;
    ecf_job run = *job;
    ecf_job_span(&run, 4 * ecf_least_cfl(check, ECF_COUNT(shares)) / frequency,
                 0.4 * ecf_job_unit_step(job));
    for (size_t k = 0; k < ECF_COUNT(shares); k++, run.dt /= 2)
        ECF_TRY(add_difference(check, run, shares[k], *rates, error));
    return ECF_OK;
}

static ecf_status take(ecf_check *check, const ecf_settings *settings, ecf_error *error)
{
    ecf_outside *const outside = check->outside;
    ecf_transport *law;
    ecf_state middle;
    double diffusivity;
    ECF_TRY(ecf_check_make_gas(check, &outside->subject->gas, &check->gas, error));
    ECF_TRY(ecf_settings_create_transport(settings, check->gas, NULL, &law, error));
    if (!law)
        return ECF_OK;
    ECF_TRY(ecf_check_own_law(check, law, error));
    ECF_TRY(ecf_middle_state(check, &middle, error));
    ECF_TRY(ecf_diffusivity(law, &middle, &diffusivity, error));
    outside->transport = settings;
    outside->claims |= ECF_SOLVER_VISCOUS;

    /* Of a box of 1 m, by the speed of sound. Diffusion across a cell is then lost in rounding. */
    const double reynolds = 1e3 / fmax(check->declared.accuracy, 1e-14);
    outside->magnification = ecf_power_of_two(fmax(reynolds * diffusivity / middle.c, 1));
    return ECF_OK;
}

ecf_status ecf_outside_take_transport(ecf_outside *outside, const ecf_settings *settings,
                                      ecf_error *error)
{
    outside->magnification = 1;
    if (ecf_settings_has(settings, "reynolds"))
        return ECF_FAIL(error, ECF_INVALID,
                        "--reynolds does not apply: give the solver's own law, in SI units. The "
                        "size of a job's box sets its Reynolds number");
    if (!ecf_settings_has_any(settings, ECF_KEYS_TRANSPORT))
        return ECF_OK;
    ecf_check check = {
        .outside = outside, .users_gas = true, .declared = outside->subject->declared};
    const ecf_status status = take(&check, settings, error);
    ecf_check_release(&check);
    return status;
}
