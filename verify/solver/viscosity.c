#include "verify/solver/viscosity.h"

#include "settings/setup.h"
#include "transport/transport.h"
#include "verify/solver/rough.h"

#include <math.h>

double ecf_power_of_two(double value)
{
    return exp2(round(log2(value)));
}

static void release_law(void *law)
{
    ecf_transport_free(law);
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
    return ecf_check_own(check, made, release_law, error);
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
    ECF_TRY(ecf_check_own(check, law, release_law, error));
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
