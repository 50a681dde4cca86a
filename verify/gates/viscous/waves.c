/* Small waves in gas at rest, in the periodic unit square, against the linearized equations. A wave
 * of phase φ = k·x has the amplitudes (a, b, c, d):
 *
 *     δρ = a ρ cos φ        δT = c T cos φ        u = (b along k + d across it) c₀ sin φ */
#include "verify/gates/instruments/laws.h"
#include "verify/gates/instruments/survey.h"
#include "verify/gates/viscous/measures.h"

#include <gsl/gsl_linalg.h>
#include <gsl/gsl_math.h>
#include <string.h>

enum {
    DENSITY,
    ALONG,
    TEMPERATURE,
    ACROSS,
    AMPLITUDES
};

/* Its square, by which the equations are not linear, is about the round-off over it. */
#define SMALL 1e-5

typedef struct {
    ecf_state calm;
    double k[2], shift; /* φ = k·x + shift */
    double amplitude[AMPLITUDES];
} wave;

static double phase_at(const wave *w, const double x[3])
{
    return w->k[0] * x[0] + w->k[1] * x[1] + w->shift;
}

static ecf_status wave_node(void *context, const double x[3], ecf_node *node, ecf_error *error)
{
    (void)error;
    const wave *const w = context;
    const double *const A = w->amplitude, *const k = w->k, phase = phase_at(w, x);
    const double speed = w->calm.c * sin(phase) / hypot(k[0], k[1]);
    *node = (ecf_node){w->calm.rho * (1 + A[DENSITY] * cos(phase)),
                       {speed * (A[ALONG] * k[0] - A[ACROSS] * k[1]),
                        speed * (A[ALONG] * k[1] + A[ACROSS] * k[0])},
                       w->calm.T * (1 + A[TEMPERATURE] * cos(phase))};
    return ECF_OK;
}

/* A trial of the wave, whose calm state this sets. The law gives a Reynolds number of 200. */
static ecf_status prepare(ecf_check *check, wave *w, ecf_trial *trial, ecf_error *error)
{
    const ecf_trial_spec *const setup = &check->setup;
    ECF_TRY(ecf_trial_prepare_rough(check, setup, trial, error));
    ECF_TRY(ecf_trial_middle(trial, &w->calm, error));
    trial->spec.grid = (ecf_grid){2, {setup->cells[0], setup->cells[1]}, {0}, {1, 1}};
    trial->spec.initial = wave_node;
    trial->spec.context = w;
    return ecf_check_scaled_law(check, check->gate->data, &w->calm, w->calm.rho * w->calm.c / 200,
                                &trial->spec.transport, error);
}

/* ---- Decay ----------------------------------------------------------------------------------- */

/* The amplitudes at a later time: exp(Mt) times the first. `share` multiplies the diffusion. */
static ecf_status by_theory(const ecf_trial *trial, const wave *w, double share,
                            double later[AMPLITUDES], ecf_error *error)
{
    const ecf_transport *const law = trial->spec.transport;
    const ecf_point at = ecf_gas_point(trial->spec.gas, w->calm.rho, w->calm.T);
    double mu, kappa;
    ECF_TRY(ecf_transport_point(law, at.rho, at.T, &mu, &kappa, error));
    const double k = hypot(w->k[0], w->k[1]), c = w->calm.c, diffusion = share * k * k / at.rho;
    double E[AMPLITUDES][AMPLITUDES];
    double M[AMPLITUDES][AMPLITUDES] = {
        [DENSITY] = {[ALONG] = -k * c},
        [ALONG] = {[DENSITY] = k * at.dp_drho / c,
                   [ALONG] = -diffusion * (4 * mu / 3 + law->bulk_viscosity),
                   [TEMPERATURE] = k * at.T * at.dp_dT / (at.rho * c)},
        [TEMPERATURE] = {[ALONG] = -k * c * at.dp_dT / (at.rho * at.cv),
                         [TEMPERATURE] = -diffusion * kappa / at.cv},
        [ACROSS] = {[ACROSS] = -diffusion * mu},
    };
    gsl_matrix_view exponent = gsl_matrix_view_array(M[0], AMPLITUDES, AMPLITUDES);
    gsl_matrix_view result = gsl_matrix_view_array(E[0], AMPLITUDES, AMPLITUDES);
    gsl_matrix_scale(&exponent.matrix, trial->advance.end_time);
    gsl_linalg_exponential_ss(&exponent.matrix, &result.matrix, GSL_PREC_DOUBLE);
    for (int i = 0; i < AMPLITUDES; i++) {
        later[i] = 0;
        for (int j = 0; j < AMPLITUDES; j++)
            later[i] += E[i][j] * w->amplitude[j];
    }
    return ECF_OK;
}

static void project(const ecf_trial *trial, const wave *w, double found[AMPLITUDES])
{
    const double *const k = w->k, weight = 2 / (double)trial->count;
    memset(found, 0, AMPLITUDES * sizeof *found);
    for (size_t i = 0; i < trial->count; i++) {
        const ecf_node *const node = &trial->states[i].node;
        double x[3];
        ecf_geometry_position(ecf_solver_geometry(trial->solver), (int64_t)i, x);
        const double phase = phase_at(w, x), *const u = node->velocity;
        const double per_speed = weight * sin(phase) / (w->calm.c * hypot(k[0], k[1]));
        found[DENSITY] += weight * cos(phase) * (node->rho / w->calm.rho - 1);
        found[TEMPERATURE] += weight * cos(phase) * (node->T / w->calm.T - 1);
        found[ALONG] += per_speed * (u[0] * k[0] + u[1] * k[1]);
        found[ACROSS] += per_speed * (u[1] * k[0] - u[0] * k[1]);
    }
}

/* The wave is oblique, so that the cross terms count. A heat wave starts at uniform pressure. */
ecf_status ecf_measure_decay(ecf_check *check, ecf_error *error)
{
    wave w = {.k = {2 * M_PI, 4 * M_PI}};
    ecf_trial trial;
    ECF_TRY(prepare(check, &w, &trial, error));
    const ecf_point at = ecf_gas_point(check->gas, w.calm.rho, w.calm.T);
    if (strcmp(check->variant, "heat") == 0) {
        w.amplitude[TEMPERATURE] = SMALL;
        w.amplitude[DENSITY] = -SMALL * at.T * at.dp_dT / (at.rho * at.dp_drho);
    } else {
        w.amplitude[strcmp(check->variant, "shear") == 0 ? ACROSS : ALONG] = SMALL;
    }
    trial.advance = (ecf_advance_spec){.cfl = check->setup.cfl, .end_time = 0.3 / w.calm.c};
    ECF_TRY(ecf_trial_start(check, &trial, error));
    ECF_TRY(ecf_solver_advance(trial.solver, &trial.advance, error));
    ECF_TRY(ecf_trial_survey(check, &trial, error));

    double found[AMPLITUDES], viscous[AMPLITUDES], inviscid[AMPLITUDES], off = 0, decay = 0;
    project(&trial, &w, found);
    ECF_TRY(by_theory(&trial, &w, 1, viscous, error));
    ECF_TRY(by_theory(&trial, &w, 0, inviscid, error));
    for (int i = 0; i < AMPLITUDES; i++) {
        off = hypot(off, found[i] - viscous[i]);
        decay = hypot(decay, inviscid[i] - viscous[i]);
    }
    ecf_check_record(check, off / decay);
    ecf_check_explain(check, "diffusion changes the wave by %.3g of its amplitude", decay / SMALL);
    return ECF_OK;
}

/* ---- The shortest wave ----------------------------------------------------------------------- */

/* The usual narrow second difference has the coefficients 2a_k/k, and so damps the wave (−1)ⁱ at
 * 8 Σ a_k/k over the odd k, in ν/h². D·D alone would leave it as it is. */
ecf_status ecf_measure_shortest_wave(ecf_check *check, ecf_error *error)
{
    const double cells = (double)check->setup.cells[0];
    wave w = {.k = {M_PI * cells},
              .shift = M_PI / 4,
              .amplitude = {[TEMPERATURE] = SMALL, [ACROSS] = SMALL}};
    ecf_trial trial;
    ecf_arrays rate;
    double mu, kappa, damping = 0;
    ECF_TRY(prepare(check, &w, &trial, error));
    ECF_TRY(ecf_trial_rate(check, &trial, &rate, error));
    ECF_TRY(ecf_transport_point(trial.spec.transport, w.calm.rho, w.calm.T, &mu, &kappa, error));
    for (int k = 1; k <= check->setup.order / 2; k += 2)
        damping += 8 * ecf_central_coefficient(check->setup.order / 2, k) / k * cells * cells;
    const ecf_node *const node = &trial.states[0].node;
    ecf_check_record(check, fabs(rate.of[2][0] / (-damping * mu * node->velocity[1]) - 1));
    ecf_check_record(check, fabs(rate.of[4][0] / (-damping * kappa * (node->T - w.calm.T)) - 1));
    return ECF_OK;
}
