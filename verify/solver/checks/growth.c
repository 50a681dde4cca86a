/* Linear stability. White noise on a uniform flow holds every wavelength along every direction. The
 * Euler equations keep its energy, so a scheme may keep it or lose it. An integrator may add some,
 * as forward Euler does to a central scheme, but that vanishes with the step. */
#include "verify/solver/job_run.h"
#include "verify/solver/rough.h"

#include <math.h>

static const double cfl = 0.2;

/* The root of the mean energy of sound, shear and entropy waves, about the mean state. */
static double amplitude_of(const ecf_job *job, const ecf_point_state *states)
{
    const ecf_flow_scale scale = {job->initial->state.rho, job->initial->state.c};
    double mean[ECF_POINT_STATE_VALUES] = {0}, value[ECF_POINT_STATE_VALUES], energy = 0;
    for (size_t i = 0; i < job->count; i++) {
        ecf_point_state_values(&states[i], scale, value);
        for (int k = 0; k < ECF_POINT_STATE_VALUES; k++)
            mean[k] += job->weights[i] * value[k];
    }
    for (size_t i = 0; i < job->count; i++) {
        ecf_point_state_values(&states[i], scale, value);
        for (int k = 0; k < ECF_POINT_STATE_VALUES; k++)
            value[k] -= mean[k];
        value[0] -= value[ECF_POINT_STATE_VALUES - 1]; /* δρ − δp/c² */
        for (int k = 0; k < ECF_POINT_STATE_VALUES; k++)
            energy += job->weights[i] * value[k] * value[k];
    }
    return sqrt(energy);
}

/* The logarithm of the amplification, over a time in units of the step of CFL 1. */
static ecf_status find_growth(ecf_check *check, ecf_job job, double time, double step,
                              double *growth, ecf_error *error)
{
    ecf_point_state *final;
    job.dt = step * ecf_job_unit_step(&job);
    job.steps = llround(time / step);
    const ecf_status status = ecf_job_run(check, &job, &final, error);
    if (status != ECF_OK) {
        ecf_error_prepend(error,
                          "on a uniform flow with faint noise, in %d steps: ", (int)job.steps);
        return status;
    }
    *growth = log(amplitude_of(&job, final) / amplitude_of(&job, job.initial));
    return ECF_OK;
}

/* The line through two short steps gives the growth at a step of zero. It overshoots where an
 * integrator of high order damps, and then the shorter step is the nearer. */
static ecf_status judge_growth(ecf_check *check, const ecf_job *job, double mach, double time,
                               double at_first, double allowed, ecf_error *error)
{
    double longer, shorter;
    ECF_TRY(find_growth(check, *job, time, cfl / 4, &longer, error));
    ECF_TRY(find_growth(check, *job, time, cfl / 8, &shorter, error));
    const double left = fmin(shorter, 2 * shorter - longer) - allowed;
    const bool is_integrators = left <= ecf_check_limit(check);
    if (ecf_check_record(check, left))
        ecf_check_explain(check,
                          "at Mach %+g the noise grows %.4g times in %g steps of CFL %g, and %.4g "
                          "times in as long a time at CFL %g:\n%s",
                          mach, exp(at_first), time / cfl, cfl, exp(shorter), cfl / 8,
                          is_integrators ? "that vanishes with the step, so it is the integrator's"
                                         : "that does not vanish with the step. A dissipation or a "
                                           "filter has the wrong sign, or a flux is taken from "
                                           "downwind.");
    if (is_integrators)
        ecf_check_cover(check, "Small disturbances grow at a finite step, as they do under forward "
                               "Euler. That growth vanishes with the step.");
    return ECF_OK;
}

/* Short runs come first, so that a fast growth is measured before it ends in NaN. A compressive
 * limiter, such as superbee, damps the noise at first and then squares off what is left. That can
 * double the first amplitude. So noise that has once decayed may grow back tenfold. */
static ecf_status try_flow(ecf_check *check, double mach, double longest, ecf_error *error)
{
    const double amplitude = fmax(1e-5, 30 * sqrt(check->declared.accuracy));
    ecf_job job = ecf_rough_outline(check);
    if (job.grid.dims == 3)
        job = ecf_smallest_outline(check, 2);
    ECF_TRY(ecf_job_seed(check, (ecf_seeded_field){ECF_ROUGH_FIELD, mach, amplitude}, &job, error));
    double allowed = 0;
    for (int time = 2; time <= longest; time *= 4) {
        double growth;
        ECF_TRY(find_growth(check, job, time, cfl, &growth, error));
        if (!(growth - allowed <= ecf_check_limit(check)))
            return judge_growth(check, &job, mach, time, growth, allowed, error);
        if (ecf_check_record(check, growth - allowed))
            ecf_check_explain(check,
                              "at Mach %+g the noise keeps %.4g of its amplitude in %g steps", mach,
                              exp(growth), time / cfl);
        if (growth < log(0.9))
            allowed = log(10);
    }
    return ECF_OK;
}

static ecf_status measure_subsonic(ecf_check *check, ecf_error *error)
{
    static const double longest[] = {512, 128, 32}; /* by what the grids cost */
    return try_flow(check, 0.3, longest[ecf_check_dims(check) - 1], error);
}

static ecf_status measure_supersonic(ecf_check *check, ecf_error *error)
{
    ECF_TRY(try_flow(check, ECF_SUPERSONIC_MACH, 32, error));
    return try_flow(check, -ECF_SUPERSONIC_MACH, 32, error);
}

static const ecf_gate gates[] = {
    {
        .name = "subsonic",
        .quantity =
            "logarithm of the growth of faint noise on a uniform flow, as the step vanishes",
        .measure = measure_subsonic,
    },
    {
        .name = "supersonic",
        .quantity = "the same in supersonic flow, in both senses along every direction",
        .measure = measure_supersonic,
    },
};

const ecf_gate_group ecf_outside_growth_gates = {
    .name = "growth",
    .title = "Linear stability",
    ECF_GATES(gates),
    .defaults =
        &(const ecf_gate){
            .variants = ECF_EACH_DIMS,
            .takes = ECF_ANY_GAS,
            .limit = 1e-3,
            .inexact = {30, 0.5},
            .reason = "The equations keep the energy of small waves. The line to a step of zero "
                      "leaves about 2e-4 of forward Euler's growth.",
        },
};
