/* A nonlinear acoustic wave that runs to the right on one isentrope, on [0, 1) m. The state that
 * starts at ξ travels at λ = u + c:
 *
 *     ρ = ρ₀ (1 + Aσ)        σ = sin 2πξ        u = u₀ + ∫ c/ρ dρ from ρ₀        x = ξ + λ(σ) t
 *
 * u(σ) and λ(σ) are Chebyshev series, converged to round-off. The characteristics first cross at
 * t = 1 / max(−dλ/dξ). */
#include "cases/cases.h"
#include "thermo/root.h"

#include <gsl/gsl_chebyshev.h>

enum {
    DENSITY,
    AMPLITUDE,
    TEMPERATURE,
    SPEED
};

static const ecf_case_parameter parameters[] = {
    [DENSITY] = {"density", "mean density", "kg/m3", ECF_NITROGEN_CRITICAL_DENSITY, 0, INFINITY,
                 ECF_SCALES_WITH_DENSITY, false},
    [AMPLITUDE] = {"amplitude", "relative amplitude of the density", "", 0.1, 0, 1, ECF_UNSCALED,
                   false},
    [TEMPERATURE] = {"temperature", "temperature at the mean density", "K", 170, 0, INFINITY,
                     ECF_SCALES_WITH_TEMPERATURE, false},
    [SPEED] = {"speed", "velocity at the mean density", "m/s", 10, -INFINITY, INFINITY,
               ECF_UNSCALED, false},
};

enum {
    DEGREE = 48
};

/* GSL's series in storage of our own, because gsl_cheb_alloc aborts when memory is short. */
typedef struct {
    gsl_cheb_series gsl;
    double coefficients[DEGREE + 1], samples[DEGREE + 1];
} series;

typedef struct {
    double entropy;
    series u, lambda, dlambda;     /* u up to a constant, λ and dλ/dσ */
    double u_at_zero, mean_lambda; /* the series at σ = 0 */
} simple_wave;

static gsl_cheb_series *init_series(series *storage)
{
    storage->gsl =
        (gsl_cheb_series){storage->coefficients, DEGREE, -1, 1, DEGREE, storage->samples};
    return &storage->gsl;
}

static double density_of(const ecf_flow *flow, double sigma)
{
    return flow->parameters[DENSITY] * (1 + flow->parameters[AMPLITUDE] * sigma);
}

static double velocity_of(const ecf_flow *flow, double sigma)
{
    const simple_wave *wave = flow->derived;
    return flow->parameters[SPEED] + (gsl_cheb_eval(&wave->u.gsl, sigma) - wave->u_at_zero);
}

/* ---- The solution ---------------------------------------------------------------------------- */

typedef struct {
    const simple_wave *wave;
    double x, time; /* x in the frame of the mean state's characteristic */
    double sigma;   /* of the latest characteristic tried */
} target;

static ecf_residual miss_from(void *context, double xi)
{
    target *aim = context;
    const simple_wave *wave = aim->wave;
    const double sigma = aim->sigma = sin(ECF_TWO_PI * xi);
    const double lead = gsl_cheb_eval(&wave->lambda.gsl, sigma) - wave->mean_lambda;
    const double dlambda_dxi =
        gsl_cheb_eval(&wave->dlambda.gsl, sigma) * ECF_TWO_PI * cos(ECF_TWO_PI * xi);
    return (ecf_residual){xi + lead * aim->time - aim->x, 1 + dlambda_dxi * aim->time};
}

static ecf_status state(const ecf_flow *flow, const double x[3], double time, ecf_node *node,
                        ecf_error *error)
{
    /* Before they cross, characteristics drift apart by under half a period. A shift of two periods
     * keeps ξ positive, as the root finder needs. */
    const simple_wave *wave = flow->derived;
    target aim = {wave, 2 + remainder(x[0] - wave->mean_lambda * time, 1), time, NAN};
    const ecf_root_problem problem = {miss_from, &aim, 0.5, 3.5};
    if (ecf_root_near(&problem, aim.x) != ECF_ROOT_FOUND)
        return ECF_FAIL(error, ECF_INVALID, "simple-wave is breaking at x = %g m, t = %g s", x[0],
                        time);
    node->velocity[0] = velocity_of(flow, aim.sigma);
    return ecf_flow_invert(flow, ECF_RHO_S, density_of(flow, aim.sigma), wave->entropy, node,
                           error);
}

/* ---- Fitting the isentrope ------------------------------------------------------------------- */

typedef struct {
    const ecf_flow *flow;
    ecf_status status; /* of the first failure */
    ecf_error *error;
} fit;

static double sound_speed_of(fit *job, double sigma)
{
    const simple_wave *wave = job->flow->derived;
    ecf_state state = {0};
    if (job->status == ECF_OK)
        job->status = ecf_gas_state(job->flow->gas, ECF_RHO_S, density_of(job->flow, sigma),
                                    wave->entropy, &state, job->error);
    return state.c;
}

static double du_dsigma(double sigma, void *context)
{
    fit *job = context;
    const double amplitude = job->flow->parameters[AMPLITUDE];
    return sound_speed_of(job, sigma) * amplitude / (1 + amplitude * sigma);
}

static double lambda_of(double sigma, void *context)
{
    fit *job = context;
    return velocity_of(job->flow, sigma) + sound_speed_of(job, sigma);
}

/* The limit leaves room for the noise of a gas whose derivatives are finite differences. */
static bool has_converged(const series *fitted)
{
    const double *c = fitted->coefficients;
    return fabs(c[DEGREE - 2]) + fabs(c[DEGREE - 1]) + fabs(c[DEGREE]) <= 1e-10 * fabs(c[0]);
}

/* Term k is about Aᵏ. A table's sound speed is good to about the root of its accuracy, and terms
 * under that would fit its steps, which would break the wave at once. */
static void drop_noise(const ecf_flow *flow, series *fitted)
{
    for (int k = 3; k <= DEGREE; k++)
        if (pow(flow->parameters[AMPLITUDE], k - 1) < sqrt(flow->accuracy))
            fitted->coefficients[k] = 0;
}

static ecf_status fit_isentrope(const ecf_flow *flow, simple_wave *wave, ecf_error *error)
{
    fit job = {flow, ECF_OK, error};
    series slope;
    sound_speed_of(&job, -1);
    sound_speed_of(&job, 1);
    gsl_cheb_init(init_series(&slope), &(gsl_function){du_dsigma, &job}, -1, 1);
    ECF_TRY(job.status);
    drop_noise(flow, &slope);
    if (!has_converged(&slope))
        return ECF_FAIL(error, ECF_INVALID,
                        "the sound speed is not smooth enough along this isentrope for an exact "
                        "solution: lower the amplitude, or keep away from a seam of the cp fit");

    gsl_cheb_calc_integ(init_series(&wave->u), &slope.gsl);
    wave->u_at_zero = gsl_cheb_eval(&wave->u.gsl, 0);
    gsl_cheb_init(init_series(&wave->lambda), &(gsl_function){lambda_of, &job}, -1, 1);
    drop_noise(flow, &wave->lambda);
    gsl_cheb_calc_deriv(init_series(&wave->dlambda), &wave->lambda.gsl);
    wave->mean_lambda = gsl_cheb_eval(&wave->lambda.gsl, 0);
    return job.status;
}

/* Each σ occurs on both flanks, so one of them steepens whatever the sign of dλ/dσ. The samples
 * find the maximum to 1e-7. */
static double breaking_time_of(const simple_wave *wave)
{
    const int samples = 8192;
    double steepest = 0;
    for (int i = 0; i < samples; i++) {
        const double theta = ECF_TWO_PI / 2 * i / samples;
        const double dlambda = gsl_cheb_eval(&wave->dlambda.gsl, cos(theta));
        steepest = fmax(steepest, ECF_TWO_PI * fabs(dlambda) * sin(theta));
    }
    return 1 / steepest;
}

static ecf_status prepare(ecf_flow *flow, ecf_error *error)
{
    ecf_state mean;
    ECF_TRY(ecf_gas_state(flow->gas, ECF_RHO_T, flow->parameters[DENSITY],
                          flow->parameters[TEMPERATURE], &mean, error));
    ECF_TRY(ecf_flow_allocate(flow, sizeof(simple_wave), error));
    simple_wave *wave = flow->derived;
    wave->entropy = mean.s;
    ECF_TRY(fit_isentrope(flow, wave, error));

    flow->t_ref = 1 / mean.c;
    flow->breaking_time = breaking_time_of(wave);
    flow->end_time = fmin(flow->breaking_time / 2, flow->t_ref);
    flow->convergence_time = fmin(flow->breaking_time / 10, flow->t_ref);
    return ECF_OK;
}

static ecf_case_scales scales(const double *given)
{
    return (ecf_case_scales){ECF_RHO_T, given[DENSITY], given[TEMPERATURE], 0, .length = 1};
}

const ecf_case ecf_simple_wave = {
    .name = "simple-wave",
    .summary = "a nonlinear acoustic wave on one isentrope, before it breaks",
    .parameters = parameters,
    .parameter_count = ECF_COUNT(parameters),
    .min_dims = 1,
    .max_dims = 1,
    .exact = true,
    .cells = {64},
    .order = 4,
    .dt_per_spacing = 1e-4,
    .convergence_cells = {24, 34, 48, 68},
    .scales = scales,
    .prepare = prepare,
    .state = state,
};
